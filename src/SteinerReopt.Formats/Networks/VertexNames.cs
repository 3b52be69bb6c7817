using System.Globalization;
using SteinerReopt.Formats.Text;

namespace SteinerReopt.Formats.Networks;

/// <summary>Names for vertices. The first <see cref="Numbered"/> are called 1, 2, … and need no table.</summary>
/// <param name="capacity">How many other names to make room for.</param>
internal sealed class VertexNames(int numbered = 0, int capacity = 0)
{
    /// <summary>JSON readers keep a whole number of this many digits exactly.</summary>
    private const int MostDigits = 15;

    private readonly List<string> _names = new(capacity);
    private readonly Dictionary<string, int> _vertices = new(capacity);

    /// <summary>Filled on demand, up to the name at <see cref="_folded"/>. A key that names share holds −1.</summary>
    private readonly Dictionary<string, int> _byFolded = [];
    private int _folded;

    /// <summary>Other spellings, which only <see cref="Match"/> knows: the places that a request names.</summary>
    private Dictionary<string, int>? _aliases;

    public int Numbered { get; } = numbered;

    public int Count => Numbered + _names.Count;

    public string this[int vertex] =>
        vertex < Numbered ? (vertex + 1).ToString(CultureInfo.InvariantCulture) : _names[vertex - Numbered];

    /// <summary>A name as a whole number, if it is a short one with no leading zero; otherwise −1.</summary>
    public static long AsNumber(string name)
    {
        if (name.Length is 0 or > MostDigits || (name[0] == '0' && name.Length > 1))
            return -1;
        long number = 0;
        foreach (char digit in name)
        {
            if (!char.IsAsciiDigit(digit))
                return -1;
            number = 10 * number + (digit - '0');
        }

        return number;
    }

    /// <inheritdoc cref="Names.FindFault"/>
    public static string? FindFault(string name) => Names.FindFault(name);

    /// <summary>The vertex with exactly this name, or −1.</summary>
    public int Find(string name) => FindNumbered(name) ?? _vertices.GetValueOrDefault(name, -1);

    /// <summary>
    /// The vertex that another file means by this name: the exact one, or else the only one that differs just in
    /// spelling. −1 if there is none.
    /// </summary>
    public int Match(string name)
    {
        if (Find(name) is >= 0 and var exact)
            return exact;
        if (_aliases is not null && _aliases.TryGetValue(name, out int meant))
            return meant;
        string key = Fold(name);
        if (FindNumbered(key) is { } vertex)
            return vertex;
        lock (_byFolded)
        {
            for (; _folded < _names.Count; _folded++)
            {
                string folded = Fold(_names[_folded]);
                _byFolded[folded] = _byFolded.ContainsKey(folded) ? -1 : Numbered + _folded;
            }

            return _byFolded.GetValueOrDefault(key, -1);
        }
    }

    public int FindOrAdd(string name)
    {
        if (FindNumbered(name) is { } numbered)
            return numbered;
        if (!_vertices.TryAdd(name, Count))
            return _vertices[name];
        _names.Add(name);
        return Count - 1;
    }

    public void AddAlias(string alias, int vertex) => (_aliases ??= [])[alias] = vertex;

    public VertexNames Copy()
    {
        var copy = new VertexNames(Numbered, _names.Count) { _aliases = _aliases is null ? null : new(_aliases) };
        foreach (string name in _names)
            copy.FindOrAdd(name);
        return copy;
    }

    private int? FindNumbered(string name)
    {
        long number = Numbered > 0 ? AsNumber(name) : -1;
        return number > 0 && number <= Numbered ? (int)number - 1 : null;
    }

    /// <summary>Without letter case, and without the ".0" that spreadsheets put after a whole number.</summary>
    private static string Fold(string name) =>
        name.EndsWith(".0", StringComparison.Ordinal) && AsNumber(name[..^2]) >= 0
            ? name[..^2]
            : name.ToUpperInvariant();
}
