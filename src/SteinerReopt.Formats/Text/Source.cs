using System.Text;
using System.Text.Unicode;

namespace SteinerReopt.Formats.Text;

/// <summary>An input file, unpacked and in UTF-8. Every reader starts here, so all take the same encodings.</summary>
internal sealed class Source
{
    private readonly List<string> _warnings;
    private readonly bool _isGuessed;
    private bool _hasWarned;

    /// <param name="codePage">The encoding of a file that is neither marked nor valid UTF-8; null to assume Windows-1252.</param>
    public Source(InputFile file, Encoding? codePage, List<string> warnings)
    {
        (Name, _warnings) = (file.Name, warnings);
        Bytes = Gzip.Marks(file.Content.Span) ? Gzip.Unpack(file) : file.Content;
        if (SavedNetwork.Marks(Bytes.Span)) return;
        if (Bytes.Span is [(byte)'P', (byte)'K', 3, 4, ..] or [0xD0, 0xCF, 0x11, 0xE0, ..]) throw Error(null, "this is a workbook or a zip archive; save the sheet as CSV, or unpack the file");
        if (WideEncoding(Bytes.Span) is { } wide) Bytes = ToUtf8(wide);
        while (Bytes.Span is [0xEF, 0xBB, 0xBF, ..]) Bytes = Bytes[3..];
        if (!Utf8.IsValid(Bytes.Span))
        {
            codePage ??= DeclaredEncoding();
            _isGuessed = codePage is null;
            Bytes = codePage is null ? MendUtf8() : ToUtf8(codePage);
        }

        // Combining marks start with this byte.
        if (Bytes.Span.Contains((byte)0xCC)) Bytes = Encoding.UTF8.GetBytes(Accents.Compose(Decode(Encoding.UTF8)));

        // DOS tools end a file with Ctrl+Z.
        if (Bytes.Span is [.., 0x1A]) Bytes = Bytes[..^1];
        if (Bytes.Span.StartsWith("```"u8)) Bytes = WithoutFence(Bytes);
        if (Bytes.Span.IndexOf((byte)0) is >= 0 and var nul) throw Error(Bytes.Span[..nul].Count((byte)'\n') + 1, "there is a NUL byte, so this is not a text file; export it as GeoJSON, CSV, GraphML or .stp");
    }

    public string Name { get; }

    public ReadOnlyMemory<byte> Bytes { get; set; }

    /// <summary>The user's word on whether "1,234" and "1.234" have decimals.</summary>
    public char? DecimalMark { get; init; }

    /// <summary>The text without the white space before it.</summary>
    public ReadOnlySpan<byte> Start
    {
        get
        {
            ReadOnlySpan<byte> text = Bytes.Span;
            while (text is [<= (byte)' ', ..]) text = text[1..];
            return text;
        }
    }

    /// <summary>0 for a blank file.</summary>
    public byte FirstByte => Start is [var first, ..] ? first : default;

    public static Encoding? FindEncoding(string name)
    {
        Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
        try
        {
            return int.TryParse(name.StartsWith("cp", StringComparison.OrdinalIgnoreCase) ? name[2..] : name, out int number) ? Encoding.GetEncoding(number) : Encoding.GetEncoding(name);
        }
        catch (Exception fault) when (fault is ArgumentException or NotSupportedException)
        {
            return null;
        }
    }

    public TextReader OpenText() => new StreamReader(Gzip.AsStream(Bytes), Encoding.UTF8, detectEncodingFromByteOrderMarks: false, 1 << 16);

    public InputException Error(int? line, string cause) => new(Name, line, _hasWarned && _isGuessed ? $"{cause.TrimEnd('.')} (the file is not UTF-8; --encoding names its code page)" : cause);

    public void Warn(int? line, string cause) => _warnings.Add(InputException.Describe(Name, line, cause));

    /// <summary>For readers that take names from the text: only there can a wrong code page show.</summary>
    public void WarnIfEncodingIsGuessed()
    {
        if (_isGuessed && !_hasWarned) Warn(null, "this is not UTF-8, so it was read as Windows-1252; if names look wrong, give --encoding");
        _hasWarned = true;
    }

    /// <summary>A code fence comes along when a file is copied from a chat or a README. Its line break stays, so that lines keep their numbers.</summary>
    private static ReadOnlyMemory<byte> WithoutFence(ReadOnlyMemory<byte> text)
    {
        (int start, int end) = (text.Span.IndexOf((byte)'\n'), text.Span.LastIndexOf("\n```"u8));
        return start >= 0 && end >= start && text.Span[(end + 4)..].Trim(" \r\n"u8).IsEmpty ? text[start..(end + 1)] : text;
    }

    private static Encoding? WideEncoding(ReadOnlySpan<byte> bytes) => bytes switch
    {
        [0xFF, 0xFE, 0, 0, ..] => Encoding.UTF32,
        [0, 0, 0xFE, 0xFF, ..] => new UTF32Encoding(bigEndian: true, byteOrderMark: false),
        [0xFF, 0xFE, ..] or [not 0, 0, not 0, 0, ..] => Encoding.Unicode,
        [0xFE, 0xFF, ..] or [0, not 0, 0, not 0, ..] => Encoding.BigEndianUnicode,
        _ => null,
    };

    /// <summary>The encoding in an XML declaration.</summary>
    private Encoding? DeclaredEncoding()
    {
        string[] parts = Encoding.Latin1.GetString(Bytes.Span[..Math.Min(Bytes.Length, 100)]).Split('"', '\'');
        int before = Array.FindIndex(parts, part => part.Replace(" ", "", StringComparison.Ordinal) == "encoding=");
        return FirstByte == '<' && before >= 0 && before + 1 < parts.Length && FindEncoding(parts[before + 1]) is { IsSingleByte: true } declared ? declared : null;
    }

    /// <summary>Reads as Windows-1252 only the bytes that are no UTF-8, since a file edited on two systems can hold both.</summary>
    private byte[] MendUtf8()
    {
        string western = FindEncoding("windows-1252")!.GetString([.. Enumerable.Range(0, 256).Select(code => (byte)code)]);
        char[] text = Decode(Encoding.Latin1).ToCharArray();
        int length = 0;
        for (ReadOnlySpan<byte> rest = Bytes.Span; !rest.IsEmpty;)
        {
            Utf8.ToUtf16(rest, text.AsSpan(length), out int read, out int written, replaceInvalidSequences: false);
            length += written;
            if (read < rest.Length) text[length++] = western[rest[read++]];
            rest = rest[read..];
        }

        return Encoding.UTF8.GetBytes(text, 0, length);
    }

    private byte[] ToUtf8(Encoding encoding) => Encoding.UTF8.GetBytes(Decode(encoding));

    private string Decode(Encoding encoding)
    {
        // One byte can become three, and the result must fit in an array.
        if (Bytes.Length > Limits.FileBytes / 2) throw Error(null, Limits.Exceeded("the file has too many bytes for one that is not UTF-8", Limits.FileBytes / 2));
        return encoding.GetString(Bytes.Span);
    }
}
