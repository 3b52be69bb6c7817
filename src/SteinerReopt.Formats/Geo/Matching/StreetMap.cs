using SteinerReopt.Formats.Geo.Cleaning;
using SteinerReopt.Formats.Geo.Systems;
using SteinerReopt.Formats.Networks;
using SteinerReopt.Graphs;

namespace SteinerReopt.Formats.Geo.Matching;

/// <summary>A straight piece of an edge, with the metres along the edge at both of its ends.</summary>
internal readonly record struct EdgeStroke(int Edge, double FromMetres, double ToMetres);

/// <summary>
/// A network's streets as geometry: what lies near a place, and where a spot is. Service lines, and edges without
/// coordinates, are no streets. Not thread-safe.
/// </summary>
internal sealed class StreetMap
{
    /// <summary>In metres: how far the search for the nearest street looks first. It then widens.</summary>
    private const double FirstLook = 32;

    /// <summary>By edge; 0 for one that is no street.</summary>
    private readonly long[] _millimetres;

    /// <summary>By edge: where its strokes begin.</summary>
    private readonly int[] _firstStroke;
    private StrokeIndex? _index;
    private ILookup<int, int>? _loops;

    /// <param name="network">Has a layout.</param>
    public StreetMap(Network network, Metric metric)
    {
        Network = network;
        Layout = network.Layout!;
        Metric = metric;
        int edgeCount = network.Instance.Edges.Length;
        _millimetres = new long[edgeCount];
        _firstStroke = new int[edgeCount + 1];
        for (int edge = 0; edge < edgeCount; edge++)
            _firstStroke[edge + 1] = _firstStroke[edge] + CountStrokes(edge);
        Strokes = new Stroke[_firstStroke[^1]];
        Owners = new EdgeStroke[Strokes.Length];
        for (int edge = 0; edge < edgeCount; edge++)
        {
            if (_firstStroke[edge + 1] > _firstStroke[edge])
                Measure(edge);
        }
    }

    public Network Network { get; private set; }

    public Layout Layout { get; private set; }

    public Metric Metric { get; }

    /// <summary>In the plane of metres.</summary>
    public Stroke[] Strokes { get; }

    /// <summary>By stroke.</summary>
    public EdgeStroke[] Owners { get; }

    public StrokeIndex Index => _index ??= new StrokeIndex(Strokes);

    /// <param name="layout">Has the same positions and bends.</param>
    public StreetMap With(Layout layout)
    {
        var map = (StreetMap)MemberwiseClone();
        map.Network = Network.With(layout);
        map.Layout = layout;
        return map;
    }

    public bool IsStreet(int edge) => _millimetres[edge] > 0;

    /// <summary>An edge that is no street counts as one millimetre, so that it has no spot but its ends.</summary>
    public long MillimetresOf(int edge) => Math.Max(1, _millimetres[edge]);

    public Reach Whole(int edge) => new(edge, 0, MillimetresOf(edge));

    /// <summary>The streets that begin and end at one vertex.</summary>
    public IEnumerable<int> LoopsAt(int vertex)
    {
        _loops ??= Enumerable
            .Range(0, _millimetres.Length)
            .Where(edge => IsStreet(edge) && Network.Instance.Edges[edge].U == Network.Instance.Edges[edge].V)
            .ToLookup(edge => Network.Instance.Edges[edge].U);
        return _loops[vertex];
    }

    /// <summary>How many streets meet at a vertex.</summary>
    public int DegreeOf(int vertex)
    {
        int degree = 2 * LoopsAt(vertex).Count();
        foreach (Arc arc in Network.Instance.Graph.ArcsOf(vertex))
            degree += IsStreet(arc.Edge) ? 1 : 0;
        return degree;
    }

    public decimal CostOf(Reach reach)
    {
        decimal cost = Network.CostOf(reach.Edge);
        long whole = MillimetresOf(reach.Edge);
        return Prices.Share(cost, reach.High, whole) - Prices.Share(cost, reach.Low, whole);
    }

    /// <summary>What a length off the streets costs at one street's price per metre.</summary>
    public decimal PriceLike(int edge, long millimetres) =>
        Layout.IsCostedByLength
            ? Prices.Of(rate: 1, millimetres)
            : Prices.Share(Network.CostOf(edge), millimetres, MillimetresOf(edge));

    public Spot SpotAt(int edge, long millimetres)
    {
        Edge ends = Network.Instance.Edges[edge];
        if (millimetres <= 0)
            return Spot.At(ends.U);
        return millimetres >= MillimetresOf(edge) ? Spot.At(ends.V) : new Spot(Vertex: -1, edge, millimetres);
    }

    /// <summary>How far along its edge a stroke comes nearest to a point of the plane.</summary>
    public long MillimetresAt(int stroke, Position point)
    {
        EdgeStroke owner = Owners[stroke];
        double fraction = Strokes[stroke].Nearest(point);
        if (fraction == 1 && stroke + 1 == _firstStroke[owner.Edge + 1])
            return MillimetresOf(owner.Edge);

        // Not double.Lerp, whose last bit depends on the processor: every worker must cut at the same millimetre.
        return Metric.Millimetres(owner.FromMetres + fraction * (owner.ToMetres - owner.FromMetres));
    }

    public Spot SpotOn(int stroke, Position point) => SpotAt(Owners[stroke].Edge, MillimetresAt(stroke, point));

    /// <summary>In the network's own coordinates.</summary>
    public Position PositionOf(Spot spot)
    {
        if (spot.IsVertex)
            return Layout.PositionOf(spot.Vertex);
        int stroke = StrokeAt(spot.Edge, spot.Millimetres);
        EdgeStroke owner = Owners[stroke];
        double metres = (double)spot.Millimetres / Prices.MillimetresPerMetre;
        double fraction = (metres - owner.FromMetres) / (owner.ToMetres - owner.FromMetres);
        return Metric.FromPlane(Strokes[stroke].At(fraction));
    }

    public Position PlaneOf(Spot spot) => Metric.ToPlane(PositionOf(spot));

    /// <summary>The bends of an edge that lie within a reach of it, from U to V.</summary>
    public Position[] BendsOf(Reach reach)
    {
        Position[] bends = Layout.BendsOf(reach.Edge);
        if (bends.Length == 0 || !IsStreet(reach.Edge))
            return bends;

        // An edge's n-th stroke ends at its n-th bend.
        int first = reach.Low == 0 ? 0 : StrokeAt(reach.Edge, reach.Low) - _firstStroke[reach.Edge];
        bool isLast = reach.High == MillimetresOf(reach.Edge);
        return bends[first..(isLast ? bends.Length : StrokeAt(reach.Edge, reach.High) - _firstStroke[reach.Edge])];
    }

    /// <summary>The strokes within so many metres of a point of the plane, the nearest first.</summary>
    public List<int> StrokesNear(Position point, double metres)
    {
        List<int> near = Index.Near(point, metres).FindAll(stroke => Strokes[stroke].DistanceTo(point) <= metres);
        near.Sort((one, other) => Key(one).CompareTo(Key(other)));
        return near;

        (double, int) Key(int stroke) => (Strokes[stroke].DistanceTo(point), stroke);
    }

    /// <summary>The stroke nearest to a point of the plane, however far. The map must have one.</summary>
    public int NearestStroke(Position point)
    {
        for (double metres = FirstLook; ; metres *= 2)
        {
            if (StrokesNear(point, metres) is [int nearest, ..])
                return nearest;
        }
    }

    /// <summary>The nearest spot within so many metres of a point of the plane; null if there is none.</summary>
    /// <param name="vertexMetres">A vertex this near is taken, even if the middle of a street is nearer.</param>
    public Spot? SpotNear(Position point, double metres, double vertexMetres = Stroke.SamePlace)
    {
        List<int> near = StrokesNear(point, metres);
        Spot? best = near.Count == 0 ? null : SpotOn(near[0], point);
        foreach (int stroke in near)
        {
            Edge ends = Network.Instance.Edges[Owners[stroke].Edge];
            foreach (Spot end in (ReadOnlySpan<Spot>)[Spot.At(ends.U), Spot.At(ends.V)])
            {
                double distance = Stroke.Distance(PlaneOf(end), point);
                if (distance < vertexMetres)
                    (best, vertexMetres) = (end, distance);
            }
        }

        return best;
    }

    private int CountStrokes(int edge)
    {
        Edge ends = Network.Instance.Edges[edge];
        if (ends.IsRemoved || ServiceEdges.IsId(Network.IdOf(edge)))
            return 0;
        bool isPlaced = Layout.PositionOf(ends.U).IsKnown && Layout.PositionOf(ends.V).IsKnown;
        return isPlaced ? Layout.BendsOf(edge).Length + 1 : 0;
    }

    private void Measure(int edge)
    {
        Position[] shape = Network.ShapeOf(edge);
        double[] along = Metric.Along(shape);
        _millimetres[edge] = Math.Max(1, Metric.Millimetres(along[^1]));
        for (int i = 1; i < shape.Length; i++)
        {
            int stroke = _firstStroke[edge] + i - 1;
            Strokes[stroke] = new Stroke(Metric.ToPlane(shape[i - 1]), Metric.ToPlane(shape[i]));
            Owners[stroke] = new EdgeStroke(edge, along[i - 1], along[i]);
        }
    }

    /// <summary>The first of an edge's strokes that reaches so far.</summary>
    private int StrokeAt(int edge, long millimetres)
    {
        double metres = (double)millimetres / Prices.MillimetresPerMetre;
        int low = _firstStroke[edge];
        int high = _firstStroke[edge + 1] - 1;
        while (low < high)
        {
            int middle = (low + high) / 2;
            if (Owners[middle].ToMetres < metres)
                low = middle + 1;
            else
                high = middle;
        }

        return low;
    }
}
