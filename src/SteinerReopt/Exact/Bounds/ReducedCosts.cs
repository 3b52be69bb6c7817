using SteinerReopt.Graphs;

namespace SteinerReopt.Exact.Bounds;

/// <summary>
/// Rules out what no tree below a limit has, given a dual solution (Polzin and Vahdati Daneshmand 2001). Directed away
/// from the root, a tree without Steiner leaves costs at least the dual bound plus its arcs' reduced costs. So in a
/// tree below the limit, those add up to at most <see cref="Slack"/>.
/// </summary>
internal sealed class ReducedCosts
{
    /// <summary>
    /// Values are cut off here, so that the sum for a small tree cannot overflow. A lower reduced cost only proves
    /// less.
    /// </summary>
    private const long Ceiling = 1L << 55;

    private readonly Graph _graph;
    private readonly long[] _ofArc;
    private readonly long[] _fromRoot;
    private readonly long[] _toTerminal;

    /// <param name="ofArc">The reduced cost of each arc. This keeps the array, and changes it.</param>
    /// <param name="slack">Not negative, in the units of <paramref name="ofArc"/>.</param>
    public ReducedCosts(Graph graph, int root, long[] ofArc, long slack, Budget budget)
    {
        _graph = graph;
        _ofArc = ofArc;
        Slack = slack;

        // Anything above the slack is as good as infinite, as the arcs into the root are.
        long cap = Math.Min(slack + 1, Ceiling);
        foreach (Arc arc in graph.ArcsOf(root))
            ofArc[arc.Id ^ 1] = cap;
        foreach (ref long cost in ofArc.AsSpan())
            cost = Math.Min(cost, cap);

        _fromRoot = Distances([root], isBackwards: false, cap, budget);
        _toTerminal = Distances(Forests.Except(graph.Terminals(), [root]), isBackwards: true, cap, budget);
        budget.Spend(8L * graph.LiveEdgeCount + 12L * graph.VertexCount);
    }

    /// <summary>The most by which a tree below the limit can exceed the dual bound.</summary>
    public long Slack { get; }

    public long OfArc(int arc) => _ofArc[arc];

    /// <summary>The least reduced cost of a path from the root.</summary>
    public long FromRoot(int vertex) => _fromRoot[vertex];

    /// <summary>The least reduced cost of a path to a terminal other than the root.</summary>
    public long ToTerminal(int vertex) => _toTerminal[vertex];

    /// <summary>
    /// A tree with this arc also has a path to it from the root and one from it to a terminal, and they share no arc.
    /// </summary>
    public bool RulesOutArc(int arc) =>
        _fromRoot[_graph.Tail(arc)] + _ofArc[arc] + _toTerminal[_graph.Head(arc)] > Slack;

    public bool RulesOutEdge(int edge) => RulesOutArc(2 * edge) && RulesOutArc(2 * edge + 1);

    /// <summary>The share of the edges that no tree below the limit has.</summary>
    public double RuledOutShare()
    {
        int ruledOut = 0;
        for (int edge = 0; edge < _graph.EdgeCount; edge++)
            ruledOut += RulesOutEdge(edge) ? 1 : 0;
        return (double)ruledOut / _graph.EdgeCount;
    }

    /// <summary>Removes the edges that no tree below the limit has.</summary>
    public void Eliminate()
    {
        for (int edge = 0; edge < _graph.EdgeCount; edge++)
        {
            if (RulesOutEdge(edge))
                _graph.RemoveEdge(edge);
        }
    }

    private long[] Distances(int[] sources, bool isBackwards, long cap, Budget budget)
    {
        int reverse = isBackwards ? 1 : 0;
        long[] distance = Arrays.Filled(_graph.VertexCount, cap);
        var heap = new MinHeap();
        foreach (int source in sources)
        {
            distance[source] = 0;
            heap.Push(0, source);
        }

        while (heap.TryPop(out long key, out int v))
        {
            // No vertex that is left is nearer than this one, so its distance is a lower bound on theirs.
            if (budget.IsCancelled)
                return Array.ConvertAll(distance, known => Math.Min(known, key));
            if (key > distance[v])
                continue;
            foreach (Arc arc in _graph.ArcsOf(v))
            {
                long through = key + _ofArc[arc.Id ^ reverse];
                if (through >= distance[arc.Head])
                    continue;
                distance[arc.Head] = through;
                heap.Push(through, arc.Head);
            }
        }

        return distance;
    }
}
