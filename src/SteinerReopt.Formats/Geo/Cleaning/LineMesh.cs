using System.Numerics;
using SteinerReopt.Formats.Networks;

namespace SteinerReopt.Formats.Geo.Cleaning;

/// <summary>A straight step between two nodes. Lines that take the same step on one level share it.</summary>
/// <param name="Walk">The first line by rank that takes it.</param>
internal readonly record struct MeshSegment(int From, int To, int Walk, int Level)
{
    public bool Has(int node) => From == node || To == node;

    public int Other(int node) => node == From ? To : From;

    public bool Touches(MeshSegment other) => Has(other.From) || Has(other.To);
}

/// <summary>The graph of a <see cref="Linework"/> as it stands. It is made anew after each round of mending.</summary>
internal sealed class LineMesh
{
    /// <summary>The cosine of 135°. Two segments that open wider than that are a street that goes on.</summary>
    private const double GoesOnCosine = -0.7;

    /// <summary>By walk: where its steps begin in <see cref="_segmentOfStep"/>.</summary>
    private readonly int[] _firstStep;
    private readonly int[] _segmentOfStep;

    /// <summary>By node: where its segments begin in <see cref="_incident"/>.</summary>
    private readonly int[] _firstIncident;
    private readonly int[] _incident;

    private readonly Dictionary<int, double> _metresLeft = [];
    private readonly Stack<int> _open = [];
    private StrokeIndex? _index;

    public LineMesh(Linework lines)
    {
        Lines = lines;
        _firstStep = new int[lines.Walks.Length + 1];
        for (int walk = 0; walk < lines.Walks.Length; walk++)
            _firstStep[walk + 1] = _firstStep[walk] + lines.Walks[walk].Steps.Length - 1;
        _segmentOfStep = new int[_firstStep[^1]];
        Segments = FindSegments();
        Strokes = new Stroke[Segments.Length];
        for (int segment = 0; segment < Strokes.Length; segment++)
            Strokes[segment] = new Stroke(PlaneOf(Segments[segment].From), PlaneOf(Segments[segment].To));

        _firstIncident = new int[lines.Nodes.Length + 1];
        _incident = new int[2 * Segments.Length];
        ListIncidentSegments();
    }

    public Linework Lines { get; }

    /// <summary>In the order of their lines' ranks.</summary>
    public MeshSegment[] Segments { get; }

    /// <summary>By segment.</summary>
    public Stroke[] Strokes { get; }

    public StrokeIndex Index => _index ??= new StrokeIndex(Strokes);

    public Position PlaneOf(int node) => Lines.Nodes[node].Plane;

    public bool IsEnd(int node) => Lines.Nodes[node].IsEnd;

    public string IdOf(int segment) => Lines.Walks[Segments[segment].Walk].Line.Id;

    public ReadOnlySpan<int> SegmentsOf(int walk) => _segmentOfStep.AsSpan(_firstStep[walk].._firstStep[walk + 1]);

    public ReadOnlySpan<int> SegmentsAt(int node) =>
        node + 1 < _firstIncident.Length ? _incident.AsSpan(_firstIncident[node].._firstIncident[node + 1]) : [];

    /// <summary>Whether a street really ends at a node, and is not just split into two features there.</summary>
    public bool Stops(int node)
    {
        ReadOnlySpan<int> segments = SegmentsAt(node);
        for (int i = 0; i < segments.Length; i++)
        {
            foreach (int other in segments[..i])
            {
                if (Leaving(node, segments[i]).Cosine(Leaving(node, other)) < GoesOnCosine)
                    return false;
            }
        }

        return IsEnd(node);
    }

    /// <summary>Whether the lines lead from a node to a point on a segment within so many metres.</summary>
    public bool Leads(int start, int target, Position point, double metres)
    {
        if (metres < 0)
            return false;
        _metresLeft.Clear();
        _open.Clear();
        _metresLeft[start] = metres;
        _open.Push(start);
        while (_open.TryPop(out int node))
        {
            double left = _metresLeft[node];
            if (Segments[target].Has(node) && Stroke.Distance(PlaneOf(node), point) <= left)
                return true;
            foreach (int segment in SegmentsAt(node))
            {
                int next = Segments[segment].Other(node);
                double leftThere = left - Strokes[segment].Length;
                if (leftThere < 0 || leftThere <= _metresLeft.GetValueOrDefault(next, -1))
                    continue;
                _metresLeft[next] = leftThere;
                _open.Push(next);
            }
        }

        return false;
    }

    private Stroke Leaving(int node, int segment) => new(PlaneOf(node), PlaneOf(Segments[segment].Other(node)));

    private MeshSegment[] FindSegments()
    {
        var segments = new SegmentTable(_segmentOfStep.Length);
        for (int walk = 0; walk < Lines.Walks.Length; walk++)
        {
            LineStep[] steps = Lines.Walks[walk].Steps;
            int level = Lines.Walks[walk].Line.Level;
            for (int i = 0; i + 1 < steps.Length; i++)
            {
                var step = new MeshSegment(steps[i].Node, steps[i + 1].Node, walk, level);
                _segmentOfStep[_firstStep[walk] + i] = segments.FindOrAdd(step);
            }
        }

        return segments.ToArray();
    }

    private void ListIncidentSegments()
    {
        foreach (MeshSegment segment in Segments)
        {
            _firstIncident[segment.From]++;
            _firstIncident[segment.To]++;
        }

        // Each entry first marks the end of its node's list, and counts down to the start as the list is filled.
        for (int node = 1; node < _firstIncident.Length; node++)
            _firstIncident[node] += _firstIncident[node - 1];
        for (int segment = Segments.Length - 1; segment >= 0; segment--)
        {
            _incident[--_firstIncident[Segments[segment].From]] = segment;
            _incident[--_firstIncident[Segments[segment].To]] = segment;
        }
    }

    /// <summary>Numbers segments by their ends and level. It is built like <see cref="EdgeIndex"/>.</summary>
    private sealed class SegmentTable(int capacity)
    {
        private readonly MeshSegment[] _segments = new MeshSegment[capacity];

        // Both hold a segment's number plus one, so that a new array means "none".
        private readonly int[] _first = new int[BitOperations.RoundUpToPowerOf2((uint)capacity + 1)];
        private readonly int[] _next = new int[capacity];
        private int _count;

        public int FindOrAdd(MeshSegment step)
        {
            ref int first = ref _first[EdgeIndex.Hash(step.From, step.To) & (_first.Length - 1)];
            for (int link = first; link > 0; link = _next[link - 1])
            {
                MeshSegment known = _segments[link - 1];
                if (known.Has(step.From) && known.Other(step.From) == step.To && known.Level == step.Level)
                    return link - 1;
            }

            _segments[_count] = step;
            _next[_count] = first;
            first = ++_count;
            return _count - 1;
        }

        public MeshSegment[] ToArray() => _segments[.._count];
    }
}
