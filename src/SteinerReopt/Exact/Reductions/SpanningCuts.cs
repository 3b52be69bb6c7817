using SteinerReopt.Graphs;

namespace SteinerReopt.Exact.Reductions;

/// <summary>
/// The minimum spanning tree of the terminals' component. Each of its edges is the cheapest across the cut that it
/// makes. Free links between the border's vertices stand in for the graph beyond, so that no cut runs through that.
/// </summary>
internal sealed class SpanningCuts
{
    private readonly long[] _runnerUp;
    private readonly int _realEdges;

    public SpanningCuts(Graph graph, Border border, Budget budget)
    {
        _realEdges = graph.EdgeCount;
        if (!border.IsEmpty)
            graph = WithLinks(graph, border.Vertices);

        var costs = new long[graph.EdgeCount];
        for (int edge = 0; edge < costs.Length; edge++)
            costs[edge] = graph.EdgeAt(edge).Cost;
        int[] cheapestFirst = KeySorter.OrderOf(costs);
        budget.Spend(12L * graph.EdgeCount);

        // Kruskal's algorithm.
        var parts = new DisjointSets(graph.VertexCount);
        List<int> spanning = [];
        List<int> others = [];
        foreach (int edge in cheapestFirst)
        {
            Edge ends = graph.EdgeAt(edge);
            if (ends.IsRemoved)
                continue;
            if (parts.Union(ends.U, ends.V))
                spanning.Add(edge);
            else
                others.Add(edge);
        }

        spanning.Sort();
        Tree = new RootedTree(graph);
        Tree.Hang([.. spanning]);
        _runnerUp = FindRunnersUp(graph, Tree, others);
    }

    public RootedTree Tree { get; }

    /// <summary>Whether the tree's edge above a place is one of the graph's, and not a link of the border.</summary>
    public bool IsCut(int place) => Tree[place].Edge < _realEdges;

    /// <summary>The cost of the next cheapest edge across the cut above a place.</summary>
    public long RunnerUp(int place) => _runnerUp[place];

    private static Graph WithLinks(Graph graph, ReadOnlySpan<int> border)
    {
        Graph linked = graph.Copy();
        for (int i = 1; i < border.Length; i++)
            linked.AddEdge(new Edge(border[i - 1], border[i], 0));

        // The tree hangs from a terminal, and a cell may have none.
        linked.SetTerminal(border[0], true);
        return linked;
    }

    /// <summary>
    /// An edge outside the tree crosses the cuts of the tree edges on its cycle. Each, cheapest first, claims those
    /// that are still unclaimed.
    /// </summary>
    private static long[] FindRunnersUp(Graph graph, RootedTree tree, List<int> others)
    {
        long[] runnerUp = Arrays.Filled(tree.Count, Costs.Infinite);
        var claimed = new DisjointSets(tree.Count);
        foreach (int edge in others)
        {
            (int u, int v, long cost) = graph.EdgeAt(edge);
            if (tree.PlaceOf(u) < 0)
                continue;

            // Parents have lower places, so the higher of the two is still below the top of the cycle.
            int climber = claimed.Find(tree.PlaceOf(u));
            int other = claimed.Find(tree.PlaceOf(v));
            while (climber != other)
            {
                if (climber < other)
                    (climber, other) = (other, climber);
                runnerUp[climber] = cost;
                claimed.Union(climber, tree[climber].Parent);
                climber = claimed.Find(climber);
            }
        }

        return runnerUp;
    }
}
