using SteinerReopt.Exact.Bounds;
using SteinerReopt.Exact.Reductions;
using SteinerReopt.Graphs;

namespace SteinerReopt.Exact.Kept;

/// <summary>
/// The arcs that an optimal tree may have, and the vertices that it must, when it is directed from the root. This holds
/// for every optimal tree of a compact kernel, if there is one below the limit.
/// </summary>
internal sealed class AllowedArcs
{
    private readonly Graph _graph;
    private readonly bool[] _isAllowed;
    private readonly bool[] _isNeeded;

    /// <param name="isAllowed">By arc. This keeps the array, and rules out more.</param>
    private AllowedArcs(Graph graph, int root, bool[] isAllowed)
    {
        _graph = graph;
        _isAllowed = isAllowed;
        _isNeeded = new bool[graph.VertexCount];
        Root = root;

        // A tree has passed a vertex's dominators on its way there, so it does not go on to one of them.
        var dominators = new Dominators(graph, root, isAllowed);
        for (int arc = 0; arc < isAllowed.Length; arc++)
        {
            int tail = graph.Tail(arc);
            if (isAllowed[arc] && (!dominators.IsReached(tail) || dominators.Dominates(graph.Head(arc), tail)))
                isAllowed[arc] = false;
        }

        // For the same reason it has every dominator of a terminal.
        int reachedTerminals = 0;
        for (int place = dominators.Order.Length - 1; place >= 0; place--)
        {
            int vertex = dominators.Order[place];
            reachedTerminals += graph.IsTerminal(vertex) ? 1 : 0;
            _isNeeded[vertex] |= graph.IsTerminal(vertex);
            _isNeeded[dominators.Above(vertex)] |= _isNeeded[vertex];
        }

        HaveATree = reachedTerminals == graph.TerminalCount;
    }

    public int Root { get; }

    /// <summary>Whether they lead to every terminal. If not, no tree is below the limit.</summary>
    public bool HaveATree { get; }

    /// <param name="root">That of the reduced costs, and of what is known.</param>
    /// <param name="known">Of the same graph.</param>
    public static AllowedArcs Of(Graph graph, int root, ReducedCosts reducedCosts, AllowedArcs? known)
    {
        var isAllowed = new bool[2 * graph.EdgeCount];
        for (int arc = 0; arc < isAllowed.Length; arc++)
            isAllowed[arc] = (known is null || known.Has(arc)) && !reducedCosts.RulesOutArc(arc);
        return new AllowedArcs(graph, root, isAllowed);
    }

    /// <summary>Do not change it.</summary>
    public bool[] ByArc => _isAllowed;

    public bool Has(int arc) => _isAllowed[arc];

    public bool IsNeeded(int vertex) => _isNeeded[vertex];

    /// <summary>Each arc's cost, with <paramref name="barred"/> for those that are not allowed.</summary>
    public long[] ArcCosts(long barred)
    {
        long[] costs = _graph.ArcCosts();
        for (int arc = 0; arc < costs.Length; arc++)
            costs[arc] = _isAllowed[arc] ? costs[arc] : barred;
        return costs;
    }

    /// <summary>Follows the arcs while the kernel loses edges and has others contracted.</summary>
    /// <remarks>
    /// With the contracted edges, an optimal tree of what is left is one of the kernel before. So each of its arcs
    /// stands for one that was allowed there.
    /// </remarks>
    /// <param name="shrink">It must keep an optimal tree, and leave the kernel compact.</param>
    /// <returns>The arcs of the smaller kernel.</returns>
    public AllowedArcs Through(Kernel kernel, Action shrink)
    {
        Edge[] edgesBefore = _graph.Edges.ToArray();
        int[] names = kernel.Names();
        shrink();

        Graph graph = kernel.Graph;
        int[] newVertexOf = kernel.FindVertices(names);
        var isAllowed = new bool[2 * graph.EdgeCount];
        for (int before = 0; before < edgesBefore.Length; before++)
        {
            (int u, int v) = (newVertexOf[edgesBefore[before].U], newVertexOf[edgesBefore[before].V]);
            int edge = u < 0 || v < 0 || u == v ? -1 : graph.FindEdge(u, v);
            if (edge < 0)
                continue;

            int forwards = 2 * edge + (graph.EdgeAt(edge).U == u ? 0 : 1);
            isAllowed[forwards] |= _isAllowed[2 * before];
            isAllowed[forwards ^ 1] |= _isAllowed[2 * before + 1];
        }

        return new AllowedArcs(graph, newVertexOf[Root], isAllowed);
    }
}
