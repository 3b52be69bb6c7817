using System.Runtime.InteropServices;
using SteinerReopt.Graphs;

namespace SteinerReopt.Formats.Geo.Cleaning;

/// <summary>Gathers nodes to merge and nodes to put into segments, and then rewrites the lines at one go.</summary>
internal sealed class MeshEdit(LineMesh mesh)
{
    private readonly DisjointSets _merged = new(mesh.Lines.Nodes.Length);
    private readonly List<int>?[] _inserted = new List<int>?[mesh.Segments.Length];

    /// <summary>The node that stands for this one and all that were merged with it.</summary>
    public int Survivor(int node) => _merged.Find(node);

    /// <summary>A segment with its ends where they are now.</summary>
    public Stroke StrokeOf(int segment) =>
        new(mesh.PlaneOf(Survivor(mesh.Segments[segment].From)), mesh.PlaneOf(Survivor(mesh.Segments[segment].To)));

    /// <summary>
    /// A loose end moves to a node that lines pass through. Otherwise the line of higher rank stays put.
    /// </summary>
    public void Merge(int one, int other)
    {
        int stays = Math.Min(Survivor(one), Survivor(other));
        int moves = Math.Max(Survivor(one), Survivor(other));
        if (mesh.SegmentsAt(stays).Length < 2 && mesh.SegmentsAt(moves).Length >= 2)
            (stays, moves) = (moves, stays);
        _merged.Union(moves, into: stays);
        mesh.Lines.Nodes[stays].IsEnd |= mesh.IsEnd(moves);
    }

    /// <summary>Makes every line that takes a segment pass through a node on the way.</summary>
    public void Insert(int node, int segment) => (_inserted[segment] ??= []).Add(node);

    public LineMesh Apply()
    {
        for (int segment = 0; segment < _inserted.Length; segment++)
        {
            if (_inserted[segment] is { } nodes)
                Arrange(nodes, segment);
        }

        var steps = new List<LineStep>();
        for (int walk = 0; walk < mesh.Lines.Walks.Length; walk++)
            Rewrite(mesh.Lines.Walks[walk], mesh.SegmentsOf(walk), steps);
        return new LineMesh(mesh.Lines);
    }

    /// <summary>Sorts the nodes that go into a segment from its start to its end.</summary>
    private void Arrange(List<int> nodes, int segment)
    {
        for (int i = 0; i < nodes.Count; i++)
            nodes[i] = Survivor(nodes[i]);
        int from = Survivor(mesh.Segments[segment].From);
        int to = Survivor(mesh.Segments[segment].To);
        nodes.RemoveAll(node => node == from || node == to);
        Stroke stroke = StrokeOf(segment);
        nodes.Sort((one, other) => Key(one).CompareTo(Key(other)));

        (double, int) Key(int node) => (stroke.Projection(mesh.PlaneOf(node)), node);
    }

    private void Rewrite(LineWalk walk, ReadOnlySpan<int> segments, List<LineStep> steps)
    {
        steps.Clear();
        for (int i = 0; i < walk.Steps.Length; i++)
        {
            (int node, int piece) = walk.Steps[i];
            Add(Survivor(node), piece);
            if (i == segments.Length || _inserted[segments[i]] is not { } between)
                continue;
            bool isForward = mesh.Segments[segments[i]].From == node;
            for (int k = 0; k < between.Count; k++)
                Add(between[isForward ? k : between.Count - 1 - k], piece);
        }

        if (!CollectionsMarshal.AsSpan(steps).SequenceEqual(walk.Steps))
            walk.Steps = [.. steps];

        void Add(int node, int piece)
        {
            if (steps.Count > 0 && steps[^1].Node == node)
                steps.RemoveAt(steps.Count - 1);
            steps.Add(new LineStep(node, piece));
        }
    }
}
