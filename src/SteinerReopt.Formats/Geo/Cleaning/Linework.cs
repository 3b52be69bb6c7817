using System.Runtime.InteropServices;
using SteinerReopt.Formats.Geo.Systems;
using SteinerReopt.Formats.Networks;
using SteinerReopt.Graphs;

namespace SteinerReopt.Formats.Geo.Cleaning;

/// <summary>A point that lines pass through. Lines are joined where they have a node in common.</summary>
/// <param name="Own">In the layer's coordinates.</param>
/// <param name="Plane">In metres.</param>
/// <param name="IsEnd">Some line begins or ends here.</param>
internal record struct LineNode(Position Own, Position Plane, bool IsEnd);

/// <summary>A node of a line, and the straight step from there to the next.</summary>
/// <param name="Piece">
/// A feature's pieces are numbered from 1, and part at the coordinates that it shares in the file. Edge ids are made of
/// these numbers, so that no mending changes them.
/// </param>
internal readonly record struct LineStep(int Node, int Piece);

/// <summary>A line as a walk through nodes.</summary>
/// <param name="IsBackward">The walk runs against the feature's direction.</param>
internal sealed record LineWalk(StreetLine Line, bool IsBackward)
{
    public LineStep[] Steps { get; set; } = [];
}

/// <summary>
/// The lines of a layer while they are mended. They are sorted and turned by their geometry first, so nothing that
/// follows depends on the order or the direction of the features.
/// </summary>
internal sealed class Linework
{
    private readonly Metric _metric;
    private readonly List<LineNode> _nodes;

    public Linework(List<StreetLine> lines, Metric metric)
    {
        _metric = metric;
        var places = new SharedPlaces(lines, metric);
        _nodes = new List<LineNode>(places.Count);
        PieceCounts = new int[lines.Count == 0 ? 0 : lines[^1].Feature + 1];
        var drafts = new List<Draft>(lines.Count);
        for (int line = 0; line < lines.Count; line++)
        {
            if (places.OfLine[line].Length > 1)
                drafts.Add(MakeDraft(lines[line], places.OfLine[line], places));
        }

        drafts.Sort((one, other) => CompareRank(one, other, places));
        Walks = [.. drafts.Select(draft => draft.Walk)];
        MakeNodes(places);
    }

    /// <summary>
    /// By rank: the cheapest line first, and of equally cheap ones the longest. Nodes are in that order too.
    /// </summary>
    public LineWalk[] Walks { get; }

    /// <summary>By feature.</summary>
    public int[] PieceCounts { get; }

    /// <summary>Each list holds the nodes that lines of different levels have at one coordinate.</summary>
    public List<List<int>> Stacks { get; } = [];

    public Span<LineNode> Nodes => CollectionsMarshal.AsSpan(_nodes);

    public int AddNode(Position plane)
    {
        _nodes.Add(new LineNode(ToOwn(plane), plane, IsEnd: false));
        return _nodes.Count - 1;
    }

    public void Move(int node, Position plane)
    {
        if (Stroke.Distance(Nodes[node].Plane, plane) > Stroke.SamePlace)
            Nodes[node] = Nodes[node] with { Own = ToOwn(plane), Plane = plane };
    }

    public Position ToOwn(Position plane) => _metric.FromPlane(plane);

    /// <summary>Numbers the pieces and turns the line. Its steps hold places until <see cref="MakeNodes"/>.</summary>
    private Draft MakeDraft(StreetLine line, int[] points, SharedPlaces places)
    {
        ref int piece = ref PieceCounts[line.Feature];
        var pieces = new int[points.Length - 1];
        for (int i = 0; i < pieces.Length; i++)
        {
            if (i == 0 || places.IsShared(points[i]))
                piece++;
            pieces[i] = piece;
        }

        int[] turned = [.. points];
        Array.Reverse(turned);
        bool isBackward = places.Compare(turned, points) < 0;
        if (isBackward)
        {
            points = turned;
            Array.Reverse(pieces);
        }

        var steps = new LineStep[points.Length];
        double metres = 0;
        for (int i = 0; i < pieces.Length; i++)
        {
            steps[i] = new LineStep(points[i], pieces[i]);
            metres += _metric.Distance(places[points[i]], places[points[i + 1]]);
        }

        steps[^1] = new LineStep(points[^1], pieces[^1]);
        return new Draft(new LineWalk(line, isBackward) { Steps = steps }, points, line.Rate, metres);
    }

    private static int CompareRank(Draft one, Draft other, SharedPlaces places)
    {
        int order = one.Rate.CompareTo(other.Rate);
        if (order == 0)
            order = other.Metres.CompareTo(one.Metres);
        if (order == 0)
            order = places.Compare(one.Points, other.Points);
        if (order == 0)
            order = one.Walk.Line.Level.CompareTo(other.Walk.Line.Level);
        return order != 0 ? order : string.CompareOrdinal(one.Walk.Line.Id, other.Walk.Line.Id);
    }

    /// <summary>Makes one node for each level that uses a place.</summary>
    private void MakeNodes(SharedPlaces places)
    {
        var first = Arrays.Filled(places.Count, (Node: -1, Level: 0));
        var others = new Dictionary<(int Place, int Level), int>();
        var stacks = new Dictionary<int, List<int>>();
        foreach (LineWalk walk in Walks)
        {
            foreach (ref LineStep step in walk.Steps.AsSpan())
                step = step with { Node = NodeAt(step.Node, walk.Line.Level) };
            Nodes[walk.Steps[0].Node].IsEnd = true;
            Nodes[walk.Steps[^1].Node].IsEnd = true;
        }

        int NodeAt(int place, int level)
        {
            if (first[place].Node < 0)
                first[place] = (NewNode(place), level);
            if (first[place].Level == level)
                return first[place].Node;
            if (others.TryGetValue((place, level), out int node))
                return node;

            node = others[(place, level)] = NewNode(place);
            if (stacks.TryAdd(place, [first[place].Node]))
                Stacks.Add(stacks[place]);
            stacks[place].Add(node);
            return node;
        }

        int NewNode(int place)
        {
            _nodes.Add(new LineNode(places[place], _metric.ToPlane(places[place]), IsEnd: false));
            return _nodes.Count - 1;
        }
    }

    private readonly record struct Draft(LineWalk Walk, int[] Points, double Rate, double Metres);
}
