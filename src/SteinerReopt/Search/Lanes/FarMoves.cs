namespace SteinerReopt.Search.Lanes;

/// <summary>
/// Widens a window by the places far away where its best move may end. A new edge inside closes a cycle, and pays off by dropping a
/// long path anywhere on it. A path dropped inside may be replaced anywhere along the border between the two halves.
/// </summary>
internal sealed class FarMoves(Window window)
{
    private static readonly int BallSize = Tuning.Get("BALL", 3);

    private readonly Graph _graph = window.Graph;
    private readonly RootedTree _tree = window.Tree;
    private readonly MinHeap _best = new();
    private readonly List<int> _borders = [];
    private PathSearch? _regions;

    /// <summary>Adds the ends of the longest key paths that run between the window's parts along the tree.</summary>
    public void AddLongPaths(int count, Budget budget)
    {
        _best.Clear();
        foreach (int place in window.Skeleton())
        {
            if (_tree.IsKey(place) && !window.Has(_tree[place].Vertex)) _best.Push(-_tree.KeyPathAbove(place).Cost, place);
        }

        for (; count > 0 && _best.TryPop(out _, out int place); count--)
        {
            window.AddBall(_tree[place].Vertex, BallSize, budget);
            window.AddBall(_tree[_tree.KeyPathAbove(place).Top].Vertex, BallSize, budget);
        }
    }

    /// <summary>Adds the paths outside the tree that come closest to replacing a key path inside the window.</summary>
    public void AddLinks(int count, Budget budget)
    {
        PathSearch regions = _regions ??= FindRegions(budget);

        // Cut the tree at the window's key vertices. Each piece knows the piece above and the cost of the key path to it.
        var pieceOf = new int[_tree.Count];
        List<int> above = [0];
        List<long> cost = [0];
        for (int place = 1; place < _tree.Count; place++)
        {
            pieceOf[place] = pieceOf[_tree[place].Parent];
            if (!_tree.IsKey(place) || !window.Has(_tree[place].Vertex)) continue;
            above.Add(pieceOf[place]);
            cost.Add(_tree.KeyPathAbove(place).Cost);
            pieceOf[place] = above.Count - 1;
        }

        _best.Clear();
        foreach (int edge in _borders)
        {
            (int u, int v, long length) = _graph.EdgeAt(edge);
            int from = _tree.PlaceOf(regions.Origin(u)), to = _tree.PlaceOf(regions.Origin(v));
            if (from < 0 || to < 0 || pieceOf[from] == pieceOf[to] || (window.Has(u) && window.Has(v))) continue;
            long longest = 0;
            for (int a = pieceOf[from], b = pieceOf[to]; a != b; (a, b) = (above[Math.Max(a, b)], Math.Min(a, b))) longest = Math.Max(longest, cost[Math.Max(a, b)]);
            _best.Push(regions.Distance(u) + length + regions.Distance(v) - longest, edge);
        }

        budget.Spend(2L * (_tree.Count + _borders.Count) + 20L * _best.Count);
        var taken = new HashSet<long>();
        while (count > 0 && _best.TryPop(out _, out int edge))
        {
            (int u, int v, _) = _graph.EdgeAt(edge);
            int from = _tree.KeyBelow(_tree.PlaceOf(regions.Origin(u))), to = _tree.KeyBelow(_tree.PlaceOf(regions.Origin(v)));
            if (!taken.Add((long)Math.Min(from, to) << 32 | (uint)Math.Max(from, to))) continue;
            AddPathFrom(u, regions, budget);
            AddPathFrom(v, regions, budget);
            count--;
        }
    }

    private void AddPathFrom(int vertex, PathSearch regions, Budget budget)
    {
        for (int arc; (arc = regions.ArcInto(vertex)) >= 0; vertex = _graph.Tail(arc)) window.Add(vertex);
        window.AddBall(vertex, BallSize, budget);
    }

    /// <summary>The Voronoi regions of the tree's vertices. They are kept while the tree changes a little, since they only suggest places.</summary>
    private PathSearch FindRegions(Budget budget)
    {
        var regions = new PathSearch(_graph.VertexCount);
        for (int place = 0; place < _tree.Count; place++) regions.AddSource(_tree[place].Vertex, _tree[place].Vertex);
        regions.Run(_graph);
        for (int edge = 0; edge < _graph.EdgeCount; edge++)
        {
            Edge ends = _graph.EdgeAt(edge);
            if (!ends.IsRemoved && regions.Origin(ends.U) != regions.Origin(ends.V) && !_tree.HasEdge(edge)) _borders.Add(edge);
        }

        budget.Spend(8L * _graph.EdgeCount);
        return regions;
    }
}
