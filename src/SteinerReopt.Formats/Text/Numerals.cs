using System.Globalization;

namespace SteinerReopt.Formats.Text;

/// <summary>Numbers as word processors, web pages and East Asian keyboards spell them.</summary>
internal static class Numerals
{
    /// <summary>The true minus sign, the hyphens and dashes that stand in for it, and its small form.</summary>
    private const string Minuses = "\u2212\u2010\u2011\u2012\u2013\u2014\uFE63";

    /// <summary>The full-width forms of ASCII's signs and digits lie this far above them.</summary>
    private const int FullWidthOffset = '０' - '0';

    /// <summary>The text with every kind of minus as "-", and with full-width signs and digits as plain ones.</summary>
    public static string Plain(string text)
    {
        if (System.Text.Ascii.IsValid(text))
            return text;
        char[] letters = text.ToCharArray();
        foreach (ref char letter in letters.AsSpan())
            letter = Plain(letter);
        return new string(letters);
    }

    /// <summary>The text with its full-width letters, too, as plain ones.</summary>
    public static string Narrow(string text) =>
        System.Text.Ascii.IsValid(text)
            ? text
            : string.Concat(
                text.Select(letter => letter is >= '！' and <= '～' ? (char)(letter - FullWidthOffset) : letter)
            );

    public static char Plain(char letter) =>
        letter switch
        {
            < '\u0080' => letter,
            >= '＋' and <= '９' => (char)(letter - FullWidthOffset),
            _ => Minuses.Contains(letter, StringComparison.Ordinal) ? '-' : letter,
        };

    /// <summary>A stored number as it was typed, without the noise of its last binary digits.</summary>
    public static string Spell(double value) =>
        Math.Abs(value) < (double)decimal.MaxValue
            ? ((decimal)value).ToString(CultureInfo.InvariantCulture)
            : value.ToString(CultureInfo.InvariantCulture);
}
