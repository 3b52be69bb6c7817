using SteinerReopt.Formats.Text;
using SteinerReopt.Graphs;

namespace SteinerReopt.Formats.Networks;

/// <summary>Builds a network from a file that names its vertices. They are numbered as they first appear.</summary>
internal sealed class NetworkBuilder(Source source)
{
    private readonly EdgeCollector _edges = new(source);
    private readonly VertexNames _names = new();
    private readonly UniqueNames _uniqueIds = new();
    private readonly List<Position> _positions = [];
    private string?[] _ids = [];
    private Position[]?[] _bends = [];

    public int VertexCount => _names.Count;

    public int EdgeCount => _edges.Count;

    public int Vertex(string name, int? line)
    {
        if (_names.Find(name) is >= 0 and var known)
            return known;
        if (Names.FindFault(name) is { } fault)
            throw source.Error(line, fault);
        if (_names.Count == Limits.Vertices)
            throw source.Error(line, Limits.Exceeded("the graph has too many vertices", Limits.Vertices));
        return _names.FindOrAdd(name);
    }

    public void Place(int vertex, Position position)
    {
        while (_positions.Count <= vertex)
            _positions.Add(Position.Unknown);
        _positions[vertex] = position;
    }

    public Position PositionOf(int vertex) => vertex < _positions.Count ? _positions[vertex] : Position.Unknown;

    public void AddEdge(int u, int v, Amount cost, string? id, int? line, Position[]? bends = null)
    {
        _edges.Add(u, v, cost);
        if (bends is { Length: > 0 })
            Set(ref _bends, bends);
        if (string.IsNullOrEmpty(id))
            return;
        if (Names.FindFault(id) is { } fault)
            throw source.Error(line, fault);
        Set(ref _ids, _uniqueIds.Claim(id));
    }

    /// <param name="style">Has all of the layout but its positions and bends.</param>
    public Network Build(Layout? style = null)
    {
        if (_names.Count == 0)
            throw source.Error(null, "it has no edges");
        WarnOfRepeatedIds();
        WarnOfNearTwins();
        Layout? layout = null;
        if (_positions.Count > 0)
            layout = (style ?? new([], [])) with { Positions = [.. _positions], Bends = _bends };
        string?[] ids = _ids.Length > EdgeCount ? _ids[..EdgeCount] : _ids;
        return _edges.Finish(_names, terminals: [], ids, layout);
    }

    /// <summary>Sets the newest edge's entry.</summary>
    private void Set<T>(ref T[] byEdge, T value)
    {
        Arrays.Grow(ref byEdge, EdgeCount);
        byEdge[EdgeCount - 1] = value;
    }

    private void WarnOfRepeatedIds()
    {
        if (_uniqueIds.FirstRepeat is not { } id)
            return;
        const string Remedy = "the later ones are told apart by ~2, ~3 and so on";
        source.Warn(null, $"several edges have the id {InputException.Quote(id)}; {Remedy}");
    }

    /// <summary>Warns of the first two names that differ only in case or width, or by a final "." or ".0".</summary>
    private void WarnOfNearTwins()
    {
        var seen = new Dictionary<string, string>(StringComparer.OrdinalIgnoreCase);
        for (int vertex = 0; vertex < _names.Count; vertex++)
        {
            string name = _names[vertex];
            if (TwinOf(name) is not { } twin)
                continue;
            string both = $"{InputException.Quote(twin)} and {InputException.Quote(name)}";
            source.Warn(null, $"{both} differ only in spelling, and were read as two vertices");
            return;
        }

        string? TwinOf(string name)
        {
            if (name.EndsWith(".0", StringComparison.Ordinal) && _names.Find(name[..^2]) >= 0)
                return name[..^2];
            if (VertexNames.AsNumber(name) >= 0)
                return null;
            string plain = Numerals.Narrow(name).TrimEnd('.');
            if (VertexNames.AsNumber(plain) >= 0 && _names.Find(plain) >= 0)
                return plain;
            return seen.TryAdd(plain, name) ? null : seen[plain];
        }
    }
}

/// <summary>Hands out each name once: a repeat of "a" becomes "a~2".</summary>
internal sealed class UniqueNames(int capacity = 0)
{
    private readonly Dictionary<string, int> _uses = new(capacity);

    public string? FirstRepeat { get; private set; }

    public string Claim(string name)
    {
        string unique = name;
        while (!_uses.TryAdd(unique, 1))
        {
            FirstRepeat ??= name;
            unique = $"{name}~{++_uses[name]}";
        }

        return unique;
    }
}
