namespace SteinerReopt.Graphs;

/// <summary>
/// One vertex dominates another if every path from the root to the other passes it. This is the Semi-NCA method of
/// Georgiadis, Tarjan and Werneck (2006), on some of a graph's arcs. It knows vertices by their places in a depth-first
/// search.
/// </summary>
internal sealed class Dominators
{
    private const int None = -1;

    private readonly int[] _placeOf;

    /// <summary>By place, that of the nearest dominator. It starts as the parent in the search.</summary>
    private readonly int[] _above;

    // By place. Those that a vertex dominates, itself included, have the next so many numbers from its own on.
    private readonly int[] _number;
    private readonly int[] _dominated;

    /// <param name="hasArc">By arc id.</param>
    public Dominators(Graph graph, int root, bool[] hasArc)
    {
        _placeOf = Arrays.Filled(graph.VertexCount, None);
        _above = new int[graph.VertexCount];
        Order = Search(graph, root, hasArc);
        _number = new int[Order.Length];
        _dominated = Arrays.Filled(Order.Length, 1);

        // The nearest dominator is the lowest one of the parent's that is not below the semidominator.
        int[] semidominators = FindSemidominators(graph, hasArc);
        for (int place = 1; place < Order.Length; place++)
        {
            while (_above[place] > semidominators[place])
                _above[place] = _above[_above[place]];
        }

        NumberTheTree();
    }

    /// <summary>The vertices that the root reaches, each after its dominators.</summary>
    public int[] Order { get; }

    public bool IsReached(int vertex) => _placeOf[vertex] != None;

    /// <summary>The nearest dominator of a reached vertex. The root's is the root.</summary>
    public int Above(int vertex) => Order[_above[_placeOf[vertex]]];

    /// <param name="other">It must be reached.</param>
    public bool Dominates(int vertex, int other)
    {
        int place = _placeOf[vertex];
        return place != None && (uint)(_number[_placeOf[other]] - _number[place]) < _dominated[place];
    }

    private int[] Search(Graph graph, int root, bool[] hasArc)
    {
        var arcsTried = new int[graph.VertexCount];
        var order = new int[graph.VertexCount];
        int count = 1;
        (order[0], _placeOf[root]) = (root, 0);
        int place = 0;
        while (place > 0 || arcsTried[0] < graph.Degree(root))
        {
            ReadOnlySpan<Arc> arcs = graph.ArcsOf(order[place]);
            if (arcsTried[place] == arcs.Length)
            {
                place = _above[place];
                continue;
            }

            Arc arc = arcs[arcsTried[place]++];
            if (!hasArc[arc.Id] || IsReached(arc.Head))
                continue;
            (order[count], _placeOf[arc.Head], _above[count]) = (arc.Head, count, place);
            place = count++;
        }

        return order[..count];
    }

    /// <returns>By place, the earliest from which a path leads there over later places only.</returns>
    private int[] FindSemidominators(Graph graph, bool[] hasArc)
    {
        // Each finished place links to an ancestor, and knows the least semidominator on its way up to there.
        int[] semidominators = Arrays.Identity(Order.Length);
        int[] least = Arrays.Identity(Order.Length);
        int[] ancestor = _above[..];
        for (int place = Order.Length - 1; place > 0; place--)
        {
            foreach (Arc arc in graph.ArcsOf(Order[place]))
            {
                if (hasArc[arc.Id ^ 1] && IsReached(arc.Head))
                    semidominators[place] = Math.Min(semidominators[place], LeastAbove(_placeOf[arc.Head], place));
            }

            least[place] = semidominators[place];
        }

        return semidominators;

        // This halves the path as it goes, as union–find does.
        int LeastAbove(int start, int unfinished)
        {
            int found = start;
            for (int place = start; place > unfinished; place = ancestor[place])
            {
                if (ancestor[place] is var next && next > unfinished)
                    (least[place], ancestor[place]) = (Math.Min(least[place], least[next]), ancestor[next]);
                found = Math.Min(found, least[place]);
            }

            return found;
        }
    }

    private void NumberTheTree()
    {
        for (int place = Order.Length - 1; place > 0; place--)
            _dominated[_above[place]] += _dominated[place];

        int[] nextBelow = Arrays.Filled(Order.Length, 1);
        for (int place = 1; place < Order.Length; place++)
        {
            _number[place] = nextBelow[_above[place]];
            nextBelow[_above[place]] += _dominated[place];
            nextBelow[place] = _number[place] + 1;
        }
    }
}
