using System.Globalization;
using System.Text;
using System.Text.Json;

namespace SteinerReopt.Formats.Text;

/// <summary>Buffered UTF-8 text. It formats numbers itself, so that writing a result loads no more code than reading a graph did.</summary>
internal sealed class Output(Stream stream)
{
    private readonly byte[] _buffer = new byte[1 << 16];
    private int _used;

    /// <summary>A cost as text, exact and with no trailing zeros.</summary>
    public static string Format(long units, int decimals)
    {
        using var text = new MemoryStream();
        new Output(text).Number(units, decimals).Flush();
        return Encoding.UTF8.GetString(text.ToArray());
    }

    public Output Text(string text)
    {
        if (3 * text.Length > _buffer.Length - _used) Flush();
        if (3 * text.Length > _buffer.Length) stream.Write(Encoding.UTF8.GetBytes(text));
        else _used += Encoding.UTF8.GetBytes(text, _buffer.AsSpan(_used));
        return this;
    }

    /// <summary>Writes <paramref name="units"/> × 10^−<paramref name="decimals"/>, which is not negative.</summary>
    public Output Number(long units, int decimals = 0)
    {
        if (_buffer.Length - _used < 24) Flush();
        for (; decimals > 0 && units % 10 == 0; decimals--) units /= 10;
        int count = 1;
        for (long rest = units; rest >= 10; rest /= 10) count++;
        count = Math.Max(count, decimals + 1);
        int at = _used += count + (decimals > 0 ? 1 : 0);
        for (int place = 0; place < count; place++, units /= 10)
        {
            if (place == decimals && place > 0) _buffer[--at] = (byte)'.';
            _buffer[--at] = (byte)('0' + units % 10);
        }

        return this;
    }

    public Output Real(double value) => value == 0 ? Text("0") : Text(value.ToString(CultureInfo.InvariantCulture));

    /// <summary>A JSON string that is also safe inside an HTML script element.</summary>
    public Output JsonString(string text)
    {
        bool isPlain = true;
        foreach (char letter in text) isPlain &= letter is >= ' ' and <= '~' and not ('"' or '\\' or '<' or '>' or '&');
        return Text("\"").Text(isPlain ? text : Escape(text)).Text("\"");
    }

    public void Flush()
    {
        stream.Write(_buffer, 0, _used);
        _used = 0;
    }

    // Through UTF-8, which replaces half a surrogate pair where the encoder would throw.
    private static string Escape(string text) => JsonEncodedText.Encode(Encoding.UTF8.GetBytes(text)).Value;
}
