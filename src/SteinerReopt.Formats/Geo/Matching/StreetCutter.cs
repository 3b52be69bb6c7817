using System.Runtime.InteropServices;
using SteinerReopt.Formats.Networks;

namespace SteinerReopt.Formats.Geo.Matching;

/// <summary>An edge that is added to the streets: a service line, or a built line that follows no street.</summary>
internal readonly record struct Link(int U, int V, decimal Cost, string Id)
{
    public Position[]? Bends { get; init; }

    public Street? Street { get; init; }
}

/// <summary>Makes a network from a map's, with streets cut at some spots, and with more vertices and edges.</summary>
/// <remarks>
/// Cuts fall on whole millimetres, and the parts of a street add up to its cost. So a tree costs the same however the
/// streets are cut. Vertices keep their numbers, and the parts of an edge follow one another from its U to its V.
/// </remarks>
internal sealed class StreetCutter(StreetMap map)
{
    /// <summary>By edge: its cuts, from U to V.</summary>
    private readonly List<Cut>?[] _cuts = new List<Cut>?[map.Network.Instance.Edges.Length];
    private readonly List<Position> _positions = [.. AllPositions(map)];
    private readonly Dictionary<int, string> _names = [];
    private readonly Dictionary<int, string> _ids = [];
    private readonly List<Link> _links = [];

    /// <summary>By edge of the map: the number of its first part. The last entry is that of the first link.</summary>
    private int[] _firstPart = [];

    public StreetMap Map => map;

    /// <summary>The vertex at a spot, for which the street is cut if need be.</summary>
    public int VertexAt(Spot spot)
    {
        if (spot.IsVertex)
            return spot.Vertex;
        List<Cut> cuts = _cuts[spot.Edge] ??= [];
        int place = PlaceOfCut(spot.Edge, spot.Millimetres);
        if (place >= 0)
            return cuts[place].Vertex;
        cuts.Insert(~place, new Cut(spot.Millimetres, AddVertex(map.PositionOf(spot))));
        return cuts[~place].Vertex;
    }

    /// <summary>
    /// The cut or end of its edge that lies within so many millimetres of a spot, or else the spot itself.
    /// </summary>
    public Spot CutNear(Spot spot, long millimetres)
    {
        if (spot.IsVertex)
            return spot;
        long nearest = MarksOf(spot.Edge).MinBy(mark => Math.Abs(mark - spot.Millimetres));
        return Math.Abs(nearest - spot.Millimetres) <= millimetres ? map.SpotAt(spot.Edge, nearest) : spot;
    }

    public void CutOut(Reach reach)
    {
        VertexAt(map.SpotAt(reach.Edge, reach.From));
        VertexAt(map.SpotAt(reach.Edge, reach.To));
    }

    /// <summary>Adds a vertex, which is called after its place unless it gets a name.</summary>
    public int AddVertex(Position position)
    {
        _positions.Add(position);
        return _positions.Count - 1;
    }

    /// <param name="name">No other vertex may keep it.</param>
    public void Name(int vertex, string name) => _names[vertex] = name;

    /// <summary>Gives an edge of the map another id.</summary>
    public void Identify(int edge, string id) => _ids[edge] = id;

    /// <returns>The link's number, for <see cref="EdgeOfLink"/>.</returns>
    public int Add(Link link)
    {
        _links.Add(link);
        return _links.Count - 1;
    }

    /// <summary>A link's edge in the network that was built.</summary>
    public int EdgeOfLink(int link) => _firstPart[^1] + link;

    /// <summary>
    /// The edges, in the network that was built, of a reach that was cut out. Each comes with its extent.
    /// </summary>
    public IEnumerable<(int Edge, Reach Part)> PartsOf(Reach reach)
    {
        List<Cut> cuts = _cuts[reach.Edge] ?? [];
        int first = Math.Max(0, PlaceOfCut(reach.Edge, reach.Low) + 1);
        long from = reach.Low;
        for (int part = first; from < reach.High; part++)
        {
            long to = part < cuts.Count ? cuts[part].Millimetres : map.MillimetresOf(reach.Edge);
            yield return (_firstPart[reach.Edge] + part, new Reach(reach.Edge, from, to));
            from = to;
        }
    }

    /// <inheritdoc cref="PartsOf"/>
    public IEnumerable<int> EdgesOf(Reach reach) => PartsOf(reach).Select(part => part.Edge);

    public Network Build()
    {
        Network old = map.Network;
        var edges = new DraftEdges(old.Instance.Edges.Length + 2 * _links.Count);
        _firstPart = new int[_cuts.Length + 1];
        for (int edge = 0; edge < _cuts.Length; edge++)
        {
            AddParts(edge, edges);
            _firstPart[edge + 1] = edges.Count;
        }

        foreach (Link link in _links)
            edges.Add(new Edge(link.U, link.V, 0), link.Cost, link.Id, link.Bends, link.Street);
        Layout layout = map.Layout with
        {
            Positions = [.. _positions],
            Existing = map.Layout.ExistingIn(edge => EdgesOf(map.Whole(edge))),
        };
        return edges.Build(NameAll(), TerminalSet.Of(old), layout, old.HasLostDigits);
    }

    private static IEnumerable<Position> AllPositions(StreetMap map) =>
        Enumerable.Range(0, map.Network.Instance.VertexCount).Select(map.Layout.PositionOf);

    private IEnumerable<long> MarksOf(int edge) =>
        [0, .. _cuts[edge]?.Select(cut => cut.Millimetres) ?? [], map.MillimetresOf(edge)];

    /// <summary>Negative if there is none: then the complement of the place that it would have.</summary>
    private int PlaceOfCut(int edge, long millimetres) =>
        CollectionsMarshal.AsSpan(_cuts[edge]).BinarySearch(new Cut(millimetres, Vertex: -1));

    private void AddParts(int edge, DraftEdges edges)
    {
        Edge whole = map.Network.Instance.Edges[edge];
        string? id = _ids.GetValueOrDefault(edge) ?? map.Network.IdOf(edge);
        Street? street = map.Layout.StreetOf(edge);
        if (_cuts[edge] is not { } cuts)
        {
            edges.Add(whole, map.Network.CostOf(edge), id, map.Layout.BendsOf(edge), street);
            return;
        }

        long length = map.MillimetresOf(edge);
        for (int i = 0; i <= cuts.Count; i++)
        {
            Cut from = i == 0 ? new Cut(0, whole.U) : cuts[i - 1];
            Cut to = i == cuts.Count ? new Cut(length, whole.V) : cuts[i];
            var part = new Reach(edge, from.Millimetres, to.Millimetres);
            var ends = new Edge(from.Vertex, to.Vertex, 0);
            long offset = street is { IsBackward: true } ? length - part.To : part.From;
            edges.Add(ends, map.CostOf(part), id is null ? null : PartIds.Of(id, offset), map.BendsOf(part), street);
        }
    }

    private VertexNames NameAll()
    {
        var names = new VertexNames(capacity: _positions.Count);
        var reserved = new HashSet<string>(_names.Values);
        Func<string, bool> isTaken = name => names.Find(name) >= 0 || reserved.Contains(name);
        for (int vertex = 0; vertex < _positions.Count; vertex++)
        {
            if (_names.TryGetValue(vertex, out string? given))
                names.FindOrAdd(given);
            else if (vertex < map.Network.Names.Count)
                names.FindOrAdd(map.Network.NameOf(vertex));
            else
                names.FindOrAdd(FreeNames.Like(map.Metric.NameOf(_positions[vertex]), isTaken));
        }

        return names;
    }

    /// <param name="Millimetres">From the edge's U.</param>
    private readonly record struct Cut(long Millimetres, int Vertex) : IComparable<Cut>
    {
        public int CompareTo(Cut other) => Millimetres.CompareTo(other.Millimetres);
    }
}
