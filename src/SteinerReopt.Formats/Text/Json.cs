using System.Runtime.InteropServices;
using System.Text;
using System.Text.Json;

namespace SteinerReopt.Formats.Text;

/// <summary>What the readers of JSON share.</summary>
internal static class Json
{
    /// <summary>The most bytes that one character takes in UTF-8.</summary>
    private const int CharacterBytes = 4;

    public delegate T TokenReader<T>(ref Utf8JsonReader json);

    private static JsonReaderOptions Leniency =>
        new()
        {
            MaxDepth = Limits.Nesting,
            AllowTrailingCommas = true,
            CommentHandling = JsonCommentHandling.Skip,
        };

    public static bool Marks(Source source) =>
        source.Sheet is null
        && (source.FirstByte == '{' || source.Start.StartsWith("//"u8) || source.Start.StartsWith("/*"u8));

    /// <summary>Parses the file and reads it, turning every fault of syntax or shape into a refusal.</summary>
    /// <param name="expected">What the file should be, as in "a result".</param>
    public static T Read<T>(Source source, string expected, Func<JsonElement, T> read) => Guard(source, expected, () =>
        {
            var options = new JsonDocumentOptions
            {
                MaxDepth = Leniency.MaxDepth,
                AllowTrailingCommas = Leniency.AllowTrailingCommas,
                CommentHandling = Leniency.CommentHandling,
            };
            using JsonDocument document = JsonDocument.Parse(source.Bytes, options);
            return read(document.RootElement);
        });

    /// <summary>As <see cref="Read"/>, without building a document, which takes more memory than the file.</summary>
    public static T ReadTokens<T>(Source source, string expected, TokenReader<T> read) => Guard(source, expected, () =>
        {
            var json = new Utf8JsonReader(source.Bytes.Span, Leniency);
            try
            {
                json.Read();
                T result = read(ref json);
                CheckRest(json);
                return result;
            }
            catch (InputException)
            {
                // A fault of syntax further on comes first, since a lost bracket may have caused this refusal.
                CheckRest(json);
                throw;
            }
        });

    private static void CheckRest(Utf8JsonReader json)
    {
        while (json.Read())
            json.Skip();
    }

    private static T Guard<T>(Source source, string expected, Func<T> read)
    {
        source.WarnIfEncodingIsInDoubt();
        if (source.Bytes.Span.IndexOf("NaN"u8) >= 0)
            source.Bytes = WithoutNaN(source.Bytes.ToArray());
        try
        {
            return read();
        }
        catch (JsonException fault)
        {
            throw source.Error((int?)fault.LineNumber + 1, $"this is not valid JSON: {Explain(source, fault)}");
        }
        catch (InvalidOperationException fault)
            when (fault.Source?.StartsWith("System.Text.Json", StringComparison.Ordinal) == true)
        {
            throw source.Error(null, $"this is not {expected}: {fault.Message}");
        }
    }

    /// <summary>An object's member, in any letter case; null if it is missing or null.</summary>
    public static JsonElement? Member(this JsonElement element, string name)
    {
        if (element.ValueKind != JsonValueKind.Object)
            return null;
        if (!element.TryGetProperty(name, out JsonElement value))
        {
            foreach (JsonProperty property in element.EnumerateObject())
            {
                if (property.Name.AsSpan().Trim().Equals(name, StringComparison.OrdinalIgnoreCase))
                    value = property.Value;
            }
        }

        return value.ValueKind is JsonValueKind.Null or JsonValueKind.Undefined ? null : value;
    }

    /// <summary>
    /// A member as text: a string's content, or a number as it is written. Null if it is missing or blank.
    /// </summary>
    public static string? Text(this JsonElement element, string name) =>
        element.Member(name) is { } value && AsText(value) is { Length: > 0 } text ? text : null;

    /// <summary>An object's members as text, without the null ones.</summary>
    public static Dictionary<string, string> Attributes(this JsonElement element)
    {
        var attributes = new Dictionary<string, string>();
        if (element.ValueKind != JsonValueKind.Object)
            return attributes;
        foreach (JsonProperty property in element.EnumerateObject())
        {
            if (property.Value.ValueKind != JsonValueKind.Null)
                attributes[property.Name] = property.Value.AsText();
        }

        return attributes;
    }

    /// <summary>The line on which an element starts. It counts from the top, so it is for messages only.</summary>
    public static int LineOf(this Source source, JsonElement element)
    {
        source.Bytes.Span.Overlaps(JsonMarshal.GetRawUtf8Value(element), out int offset);
        return source.LineAt(offset);
    }

    /// <summary>The parser names a stray character by its first byte, which tells a user nothing.</summary>
    private static string Explain(Source source, JsonException fault)
    {
        char stray = CharacterAt(source.Bytes.Span, fault.LineNumber ?? 0, fault.BytePositionInLine ?? 0);
        if (stray != '-' && Numerals.Plain(stray) == '-')
            return $"a number has the typographic minus '{stray}'; write '-'";
        if (stray is '\t' or '\n' or '\r' && fault.Message.Contains("within a JSON string", StringComparison.Ordinal))
            return $"a text has {Names.NameOfControl(stray)} inside it, or lacks its closing quote";
        return fault.Message.Split(" LineNumber")[0];
    }

    /// <summary>The line and the offset in it count from 0. Past the end there is NUL.</summary>
    private static char CharacterAt(ReadOnlySpan<byte> text, long line, long offset)
    {
        for (long passed = 0; passed < line; passed++)
            text = text[(text.IndexOf((byte)'\n') + 1)..];
        text = text[(int)Math.Min(offset, text.Length)..];
        return Encoding.UTF8.GetString(text[..Math.Min(text.Length, CharacterBytes)]).FirstOrDefault();
    }

    /// <summary>Python writes a missing value as NaN, which is no JSON. It becomes an empty string.</summary>
    private static byte[] WithoutNaN(byte[] text)
    {
        bool isInString = false;
        for (int at = 0; at < text.Length; at++)
        {
            if (text[at] == '"')
                isInString = !isInString;
            else if (text[at] == '\\')
                at++;
            else if (!isInString && text.AsSpan(at).StartsWith("NaN"u8))
                " \"\""u8.CopyTo(text.AsSpan(at));
        }

        return text;
    }

    /// <summary>A value as text. An array is a tuple, as networkx writes a grid's vertex.</summary>
    public static string AsText(this JsonElement value) =>
        value.ValueKind switch
        {
            JsonValueKind.String => Tidy(value.GetString()!),
            JsonValueKind.Array => $"({string.Join(", ", value.EnumerateArray().Select(AsText))})",
            _ => value.GetRawText(),
        };

    public static string Tidy(string text) => Accents.Compose(text.Trim());
}
