using System.Globalization;
using System.Text;
using System.Text.Unicode;
using NetTopologySuite.IO.Esri.Dbf;
using SteinerReopt.Formats.Text;
using static System.Buffers.Binary.BinaryPrimitives;

namespace SteinerReopt.Formats.Geo.Layers;

/// <summary>
/// A Shapefile's attributes. The library refuses a whole .dbf for a field named "Länge", a memo field or one odd date,
/// all of which real files have. So it is given a plain header, in which every field is text with a number for a name.
/// </summary>
internal sealed class DbaseTable : IDisposable
{
    /// <summary>The size of the header's first part, and of each field's description after it.</summary>
    private const int BlockBytes = 32;

    private const int HeaderLengthAt = 8;
    private const int LanguageAt = 29;
    private const int FieldTypeAt = 11;
    private const byte HeaderEnd = 0x0D;

    /// <summary>The language byte that GDAL writes by default, for Latin-1. The library does not know it.</summary>
    private const byte Ansi = 0x57;

    private readonly List<(byte[] Name, char Type)> _fields = [];
    private readonly string[] _names;
    private readonly DbfReader _reader;
    private readonly List<KeyValuePair<string, string>> _values = [];

    /// <param name="bytes">The .dbf, whose header is overwritten.</param>
    /// <param name="codePage">The text of the .cpg; null if there is none.</param>
    public DbaseTable(Layer layer, byte[] bytes, string? codePage)
    {
        int recordsAt = bytes.Length < BlockBytes ? 0 : ReadUInt16LittleEndian(bytes.AsSpan(HeaderLengthAt));
        if (recordsAt <= BlockBytes || recordsAt > bytes.Length)
            throw layer.Error("the .dbf is cut off within its header, or is no dBASE table");
        int start = Simplify(bytes.AsSpan(0, recordsAt));
        DbfReader Open(Encoding? encoding) => new(new MemoryStream(bytes, start, bytes.Length - start), encoding);

        try
        {
            using DbfReader plain = Open(null);
            CheckLength(layer, plain, bytes.Length - recordsAt);
            Encoding marked = bytes[start + LanguageAt] == Ansi ? Western : plain.Encoding;
            Encoding encoding = Choose(layer, codePage, marked, bytes.AsSpan(recordsAt));
            _names = [.. _fields.Select(field => Accents.Compose(encoding.GetString(field.Name).Trim()))];
            _reader = Open(encoding);
        }
        catch (Exception fault) when (fault is ArgumentException or NotSupportedException or IOException)
        {
            throw layer.Error("the header of the .dbf is damaged");
        }
    }

    public int Count => _reader.RecordCount;

    private static Encoding Western => Encodings.Find("windows-1252")!;

    /// <summary>The next record's values; null if it is marked as deleted.</summary>
    public KeyValuePair<string, string>[]? Next()
    {
        _reader.Read(out bool isDeleted);
        _values.Clear();
        for (int field = 0; field < _names.Length; field++)
        {
            string text = ((string?)_reader.Fields[field].Value)?.Trim() ?? "";
            if (Spell(text, _fields[field].Type) is { Length: > 0 } value)
                _values.Add(new(_names[field], value));
        }

        return isDeleted ? null : [.. _values];
    }

    public void Dispose() => _reader.Dispose();

    /// <summary>A value as the other formats would give it; empty for dBASE's several ways to say "none".</summary>
    private static string Spell(string text, char type) =>
        (type, text) switch
        {
            ('N' or 'F', ['*', ..]) or ('L', "?") or ('D', "00000000") => "",
            ('N' or 'F', _)
                when text.Contains('.') && double.TryParse(text, CultureInfo.InvariantCulture, out double real) =>
                Numerals.Spell(real),
            ('L', [var flag]) => flag is 'T' or 't' or 'Y' or 'y' ? "true" : "false",
            _ => Accents.Compose(text),
        };

    private static void CheckLength(Layer layer, DbfReader table, int bytes)
    {
        if (table.RecordCount < 0 || table.RecordSize <= table.Fields.Sum(field => field.Length))
            throw layer.Error("the header of the .dbf is damaged");
        if (bytes / table.RecordSize < table.RecordCount)
            throw layer.Error($"feature {bytes / table.RecordSize + 1}: the .dbf is cut off here");
    }

    /// <summary>The .cpg comes first. Valid UTF-8 is hardly ever anything else, so that comes next.</summary>
    /// <param name="marked">What the header's language byte says; UTF-8 if it says nothing.</param>
    private Encoding Choose(Layer layer, string? codePage, Encoding marked, ReadOnlySpan<byte> records)
    {
        bool isUtf8 = Utf8.IsValid(records) && _fields.TrueForAll(field => Utf8.IsValid(field.Name));
        Encoding? named = codePage is null ? null : Encodings.Find(NameOfCodePage(codePage));
        if (codePage is not null && named is null)
            layer.Warn($"its .cpg names {InputException.Quote(codePage)}, which is not a known encoding");
        if (named?.GetByteCount(" ") == 1 && (isUtf8 || named is not UTF8Encoding))
            return named;
        if (isUtf8)
            return Encoding.UTF8;
        if (layer.Options.CodePage is { } chosen)
            return chosen;
        if (named is UTF8Encoding)
        {
            // Some programs cut a long value in the middle of a letter.
            layer.Warn("its .cpg says UTF-8, but some attributes are not; if names look wrong, give --encoding");
            return named;
        }

        if (marked is not UTF8Encoding)
            return marked;
        layer.Warn("it has no .cpg, so attributes were read as Windows-1252; if names look wrong, give --encoding");
        return Western;
    }

    /// <summary>Esri writes "ANSI 1252", "OEM 850", "88591" and "UTF8".</summary>
    private static string NameOfCodePage(string text) =>
        text.Split(' ')[^1].ToUpperInvariant() switch
        {
            "UTF8" => "utf-8",
            "SJIS" => "shift_jis",
            ['8', '8', '5', '9', .. var part] => $"iso-8859-{part.TrimStart('-', '_')}",
            var name => name,
        };

    /// <summary>Notes the fields, and writes the plain header so that it ends where the old one did.</summary>
    /// <returns>Where the plain header starts.</returns>
    private int Simplify(Span<byte> header)
    {
        // The library looks for its code pages once, when it is first used.
        Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
        int end = BlockBytes;
        for (; end + BlockBytes < header.Length && header[end] != HeaderEnd; end += BlockBytes)
        {
            Span<byte> field = header.Slice(end, BlockBytes);
            Span<byte> name = field[..FieldTypeAt];
            _fields.Add(
                (name[..(name.IndexOf((byte)0) is >= 0 and var nul ? nul : ^0)].ToArray(), (char)field[FieldTypeAt])
            );
            name.Clear();
            Encoding.ASCII.GetBytes($"F{_fields.Count}", name);
            field[FieldTypeAt] = (byte)'C';
        }

        // The version, dBASE III, and a date that exists.
        ReadOnlySpan<byte> versionAndDate = [3, 100, 1, 1];
        versionAndDate.CopyTo(header);
        header[end] = HeaderEnd;
        int length = end + 1;
        WriteUInt16LittleEndian(header[HeaderLengthAt..], (ushort)length);
        header[..length].CopyTo(header[^length..]);
        return header.Length - length;
    }
}
