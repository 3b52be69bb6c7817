namespace SteinerReopt.Graphs;

/// <summary>
/// One vertex dominates another if every path from the root to the other passes it. This is the iterative method of
/// Cooper, Harvey and Kennedy (2001), on some of a graph's arcs.
/// </summary>
internal sealed class Dominators
{
    private const int None = -1;

    // By vertex: its place in the order, and its nearest dominator.
    private readonly int[] _placeOf;
    private readonly int[] _above;

    // By vertex. Those that it dominates, itself included, have the next so many numbers from its own on.
    private readonly int[] _number;
    private readonly int[] _dominated;

    /// <param name="hasArc">By arc id.</param>
    public Dominators(Graph graph, int root, bool[] hasArc)
    {
        Order = ReversePostorder(graph, root, hasArc);
        _placeOf = Arrays.Filled(graph.VertexCount, None);
        for (int place = 0; place < Order.Length; place++)
            _placeOf[Order[place]] = place;

        _above = Arrays.Filled(graph.VertexCount, None);
        _above[root] = root;
        while (Improve(graph, hasArc)) { }

        _dominated = new int[graph.VertexCount];
        for (int place = Order.Length - 1; place >= 0; place--)
        {
            _dominated[Order[place]]++;
            if (place > 0)
                _dominated[_above[Order[place]]] += _dominated[Order[place]];
        }

        _number = new int[graph.VertexCount];
        var nextBelow = new int[graph.VertexCount];
        nextBelow[root] = 1;
        foreach (int vertex in Order.AsSpan(1))
        {
            _number[vertex] = nextBelow[_above[vertex]];
            nextBelow[_above[vertex]] += _dominated[vertex];
            nextBelow[vertex] = _number[vertex] + 1;
        }
    }

    /// <summary>The vertices that the root reaches, each after its dominators.</summary>
    public int[] Order { get; }

    public bool IsReached(int vertex) => _placeOf[vertex] != None;

    /// <summary>The nearest dominator of a reached vertex. The root's is the root.</summary>
    public int Above(int vertex) => _above[vertex];

    /// <param name="other">It must be reached.</param>
    public bool Dominates(int vertex, int other) => (uint)(_number[other] - _number[vertex]) < _dominated[vertex];

    private static int[] ReversePostorder(Graph graph, int root, bool[] hasArc)
    {
        var arcsTried = new int[graph.VertexCount];
        var isSeen = new bool[graph.VertexCount];
        var finished = new List<int>();
        var path = new Stack<int>();
        isSeen[root] = true;
        path.Push(root);
        while (path.TryPeek(out int vertex))
        {
            if (arcsTried[vertex] == graph.Degree(vertex))
            {
                finished.Add(path.Pop());
                continue;
            }

            Arc arc = graph.ArcsOf(vertex)[arcsTried[vertex]++];
            if (hasArc[arc.Id] && !isSeen[arc.Head])
            {
                isSeen[arc.Head] = true;
                path.Push(arc.Head);
            }
        }

        finished.Reverse();
        return [.. finished];
    }

    /// <returns>Whether any vertex got another dominator.</returns>
    private bool Improve(Graph graph, bool[] hasArc)
    {
        bool hasChanged = false;
        foreach (int vertex in Order.AsSpan(1))
        {
            int common = None;
            foreach (Arc arc in graph.ArcsOf(vertex))
            {
                if (hasArc[arc.Id ^ 1] && _above[arc.Head] != None)
                    common = common == None ? arc.Head : Meet(common, arc.Head);
            }

            hasChanged |= common != _above[vertex];
            _above[vertex] = common;
        }

        return hasChanged;
    }

    private int Meet(int first, int second)
    {
        while (first != second)
        {
            if (_placeOf[first] > _placeOf[second])
                first = _above[first];
            else
                second = _above[second];
        }

        return first;
    }
}
