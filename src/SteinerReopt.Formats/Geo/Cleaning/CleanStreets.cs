using SteinerReopt.Formats.Geo.Systems;
using SteinerReopt.Formats.Networks;
using SteinerReopt.Graphs;

namespace SteinerReopt.Formats.Geo.Cleaning;

/// <summary>A street from one vertex to the next. It will be an edge.</summary>
/// <param name="Shape">From U to V, in the layer's coordinates.</param>
/// <param name="Walk">The cheapest line that runs here. The stretch has that walk's direction.</param>
/// <param name="Piece">The piece of that line's feature in which the stretch begins.</param>
/// <param name="Offset">How many millimetres into that piece, in the feature's own direction.</param>
internal readonly record struct CleanStretch(
    int U,
    int V,
    Position[] Shape,
    long Millimetres,
    LineWalk Walk,
    int Piece,
    long Offset
);

/// <summary>Mended lines, cut into stretches. A vertex is a line's end, or a node where streets fork.</summary>
internal sealed class CleanStreets
{
    private readonly LineMesh _mesh;
    private readonly Metric _metric;

    /// <summary>By node: its number in <see cref="Vertices"/>, or −1.</summary>
    private readonly int[] _vertexOfNode;

    /// <summary>By segment: its number in <see cref="Stretches"/>, or −1 while it has none.</summary>
    private readonly int[] _stretchOfSegment;

    public CleanStreets(LineMesh mesh, Metric metric, List<Finding> findings)
    {
        _mesh = mesh;
        _metric = metric;
        _vertexOfNode = Arrays.Filled(mesh.Lines.Nodes.Length, -1);
        _stretchOfSegment = Arrays.Filled(mesh.Segments.Length, -1);
        Findings = findings;
        Stretches = new List<CleanStretch>(Walks.Length);

        int[] order = ZOrder.Of(Walks.Length, StartOf);
        foreach (int walk in order)
            Cut(walk);

        var hasGivenWay = new bool[Walks.Length];
        for (int walk = 0; walk < Walks.Length; walk++)
        {
            foreach (int segment in mesh.SegmentsOf(walk))
                hasGivenWay[walk] |= mesh.Segments[segment].Walk != walk;
        }

        foreach (int walk in order)
        {
            if (hasGivenWay[walk])
                ReportOverlaps(walk);
        }
    }

    public List<Position> Vertices { get; } = [];

    public List<CleanStretch> Stretches { get; }

    public List<Finding> Findings { get; }

    public LineWalk[] Walks => _mesh.Lines.Walks;

    public int PieceCountOf(int feature) => _mesh.Lines.PieceCounts[feature];

    /// <summary>
    /// The stretches that a line runs along, in order, including those that a cheaper line has taken.
    /// </summary>
    public List<int> StretchesOf(int walk)
    {
        var stretches = new List<int>();
        foreach (int segment in _mesh.SegmentsOf(walk))
        {
            if (stretches.Count == 0 || stretches[^1] != _stretchOfSegment[segment])
                stretches.Add(_stretchOfSegment[segment]);
        }

        return stretches;
    }

    private Position StartOf(int walk) => _mesh.PlaneOf(Walks[walk].Steps[0].Node);

    private Position OwnOf(LineStep step) => _mesh.Lines.Nodes[step.Node].Own;

    /// <summary>
    /// Makes a stretch of each run of segments, between vertices, that this line is the first to take.
    /// </summary>
    private void Cut(int walk)
    {
        LineStep[] steps = Walks[walk].Steps;
        ReadOnlySpan<int> segments = _mesh.SegmentsOf(walk);
        double[] offsets = OffsetsOf(Walks[walk]);
        for (int start = 0; start < segments.Length; )
        {
            int end = start;
            while (end < segments.Length && IsFree(segments[end]) && (end == start || !IsVertex(steps[end].Node)))
                _stretchOfSegment[segments[end++]] = Stretches.Count;
            if (end > start)
                Add(Walks[walk], start, end, offsets);
            start = Math.Max(end, start + 1);
        }

        bool IsFree(int segment) => _mesh.Segments[segment].Walk == walk && _stretchOfSegment[segment] < 0;
    }

    private bool IsVertex(int node) => _mesh.IsEnd(node) || _mesh.SegmentsAt(node).Length != 2;

    /// <summary>By step: the metres from the start of its piece, in the feature's own direction.</summary>
    private double[] OffsetsOf(LineWalk walk)
    {
        LineStep[] steps = walk.Steps;
        var offsets = new double[steps.Length - 1];
        for (int count = 1; count < offsets.Length; count++)
        {
            int step = walk.IsBackward ? offsets.Length - 1 - count : count;
            int before = walk.IsBackward ? step + 1 : step - 1;
            if (steps[step].Piece == steps[before].Piece)
                offsets[step] = offsets[before] + _metric.Distance(OwnOf(steps[before]), OwnOf(steps[before + 1]));
        }

        return offsets;
    }

    private void Add(LineWalk walk, int start, int end, double[] offsets)
    {
        var shape = new Position[end - start + 1];
        for (int i = 0; i < shape.Length; i++)
            shape[i] = OwnOf(walk.Steps[start + i]);
        long millimetres = Math.Max(1, Metric.Millimetres(_metric.Along(shape)[^1]));

        int first = walk.IsBackward ? end - 1 : start;
        long offset = Metric.Millimetres(offsets[first]);
        int u = VertexOf(walk.Steps[start]);
        int v = VertexOf(walk.Steps[end]);
        Stretches.Add(new CleanStretch(u, v, shape, millimetres, walk, walk.Steps[first].Piece, offset));
    }

    private int VertexOf(LineStep step)
    {
        if (_vertexOfNode[step.Node] < 0)
        {
            _vertexOfNode[step.Node] = Vertices.Count;
            Vertices.Add(OwnOf(step));
        }

        return _vertexOfNode[step.Node];
    }

    /// <summary>One finding for each run of stretches that a line has given up to one other line.</summary>
    private void ReportOverlaps(int walk)
    {
        LineWalk? last = null;
        foreach (int number in StretchesOf(walk))
        {
            CleanStretch stretch = Stretches[number];
            double metres = stretch.Millimetres / 1000.0;
            bool isOwn = ReferenceEquals(stretch.Walk, Walks[walk]);
            if (!isOwn && ReferenceEquals(stretch.Walk, last))
            {
                Findings[^1] = Findings[^1] with { Metres = Findings[^1].Metres + metres };
            }
            else if (!isOwn)
            {
                Position middle = new Stroke(stretch.Shape[0], stretch.Shape[1]).At(0.5);
                string id = Walks[walk].Line.Id;
                Findings.Add(new Finding(FindingKind.MergedOverlap, middle, metres, id, stretch.Walk.Line.Id));
            }

            last = stretch.Walk;
        }
    }
}
