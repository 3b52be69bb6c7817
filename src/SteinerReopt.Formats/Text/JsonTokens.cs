using System.Text;
using System.Text.Json;

namespace SteinerReopt.Formats.Text;

/// <summary>
/// Reads JSON token by token, as leniently as <see cref="Json"/> reads a whole document. Whatever takes a value finds
/// the reader on its first token, and leaves it on the last. A copy of a reader looks ahead.
/// </summary>
internal static class JsonTokens
{
    /// <summary>Goes to the value of an object's next member that is not null; false at the object's end.</summary>
    public static bool NextMember(ref this Utf8JsonReader json, out JsonName name)
    {
        while (json.Read() && json.TokenType == JsonTokenType.PropertyName)
        {
            name = new JsonName(json.ValueIsEscaped ? Encoding.UTF8.GetBytes(json.GetString()!) : json.ValueSpan);
            json.Read();
            if (json.TokenType != JsonTokenType.Null)
                return true;
        }

        name = default;
        return false;
    }

    /// <summary>Goes to an array's next item; false at the array's end.</summary>
    public static bool NextItem(ref this Utf8JsonReader json) =>
        json.Read() && json.TokenType != JsonTokenType.EndArray;

    /// <summary>From anywhere between an array's items to its end.</summary>
    public static void SkipItems(ref this Utf8JsonReader json)
    {
        while (json.NextItem())
            json.Skip();
    }

    /// <summary>A value as <see cref="Json.AsText"/> gives it; null if it is null or blank.</summary>
    public static string? TakeText(ref this Utf8JsonReader json)
    {
        string text = json.TokenType switch
        {
            JsonTokenType.Null => "",
            JsonTokenType.String => Json.Tidy(json.GetString()!),
            JsonTokenType.StartArray or JsonTokenType.StartObject => JsonElement.ParseValue(ref json).AsText(),
            _ => Encoding.UTF8.GetString(json.ValueSpan),
        };
        return text.Length > 0 ? text : null;
    }
}

/// <summary>A member's name. Its letter case and the spaces around it do not count.</summary>
internal readonly ref struct JsonName(ReadOnlySpan<byte> text)
{
    private readonly ReadOnlySpan<byte> _text = text[Ascii.Trim(text)];

    public bool Is(ReadOnlySpan<byte> name) => _text.Length == name.Length && Ascii.EqualsIgnoreCase(_text, name);
}
