using SteinerReopt.Exact.Bounds;
using SteinerReopt.Exact.Flows;
using SteinerReopt.Exact.Reductions;
using SteinerReopt.Graphs;
using SteinerReopt.Heuristics;

namespace SteinerReopt.Exact.Connect;

/// <summary>
/// One node of <see cref="BranchAndCut"/>: a graph's kernel, with the best tree and bound that the methods working on
/// it have found. Only trees below <see cref="Limit"/> are of interest.
/// </summary>
internal sealed class Subproblem
{
    private readonly Graph _input;
    private long _bound;

    /// <param name="kernel">The graph's, if it has been reduced already.</param>
    public Subproblem(Graph graph, long limit, SeededRandom random, Budget budget, Kernel? kernel = null)
    {
        _input = graph;
        Kernel = kernel ?? new Kernel(graph);
        Limit = limit;
        Random = random;
        Budget = budget;

        Graph start = kernel?.Graph ?? graph;
        budget.Spend(100 + 4L * (start.EdgeCount + start.VertexCount));
        LocalSearchDueAt = budget.Spent + Tuning.Proof.LocalSearchDelayPerEdge * start.EdgeCount;
    }

    public Kernel Kernel { get; }

    public SeededRandom Random { get; }

    public Budget Budget { get; }

    /// <summary>The cost of <see cref="Best"/>, or the limit given while there is none.</summary>
    public long Limit { get; private set; }

    /// <summary>A tree of the input graph.</summary>
    public int[]? Best { get; private set; }

    /// <summary>
    /// No tree of the input costs less. Reductions keep an optimal tree only if there is one below the limit, so a
    /// bound on the kernel counts only up to that.
    /// </summary>
    public long LowerBound => Math.Min(_bound, Limit);

    public bool IsHuge => _input.EdgeCount >= Tuning.Proof.HugeGraphEdges;

    public bool IsProved => _bound >= Limit;

    public Graph Graph => Kernel.Graph;

    /// <summary>The limit for a tree of the kernel: what the fixed edges leave of <see cref="Limit"/>.</summary>
    public long Room => Limit - Kernel.FixedCost;

    /// <summary>The best of the last <see cref="Ascend"/> or <see cref="FlowPass"/>.</summary>
    public Dual? Dual { get; set; }

    /// <summary>The cuts that the last <see cref="FlowPass"/> has left for the next.</summary>
    public SavedMoats? Moats { get; set; }

    /// <summary>The reading of the budget from which local search may try a losing tree again.</summary>
    public long LocalSearchDueAt { get; set; }

    /// <summary>Tells it that a tree of this cost is known elsewhere.</summary>
    public void Tighten(long limit)
    {
        if (limit >= Limit)
            return;
        Limit = limit;
        Best = null;
    }

    /// <summary>Takes a tree of the kernel if it is the best so far.</summary>
    public void Offer(int[]? tree)
    {
        if (tree is null || Graph.CostOf(tree) >= Room)
            return;

        Best = Forests.Tidy(_input, Kernel.Restore(tree));
        Limit = _input.CostOf(Best);
        Budget.Spend(_input.VertexCount + 20L * Best.Length);
    }

    /// <summary>Takes a lower bound on the kernel's trees if it is the best so far.</summary>
    public void Raise(long boundOnKernel) => _bound = Math.Max(_bound, Kernel.FixedCost + boundOnKernel);

    /// <summary>Dual ascent from several roots, since its bound varies much with the root.</summary>
    public IEnumerable<Pause> Ascend(int roots)
    {
        int[] terminals = Graph.Terminals();
        Random.Shuffle(terminals);
        if (FindHub(terminals) is { } hub)
            terminals = [hub];

        Dual = null;
        for (int i = 0; i < Math.Min(roots, terminals.Length); i++)
        {
            var ascent = new DualAscent(Graph, terminals[i]) { PutsOffHubs = IsHuge };
            bool isDone;
            do
            {
                isDone = ascent.Advance(Budget);
                Raise(ascent.Bound);
                yield return isDone ? Pause.Bounded : Pause.OutOfSteps;
            } while (!isDone);

            if (Dual is null || ascent.Bound > Dual.Ascent.Bound)
                Dual = new Dual(Graph, ascent, Units: 1);
        }
    }

    /// <summary>
    /// Grows a tree by shortest paths on costs that a bound suggests, and offers it. Local search improves every tree
    /// that already wins, and others while it keeps to its share of the steps.
    /// </summary>
    public void OfferGrown(int root, long[] arcCosts)
    {
        if (PathGrowth.Grow(Graph, root, arcCosts, Budget) is not { } grown)
            return;

        int[] tree = Spanning.Respan(Graph, grown, Budget);
        if (Budget.Spent >= LocalSearchDueAt || Graph.CostOf(tree) < Room)
        {
            long begunAt = Budget.Spent;
            tree = new KeyPathSearch(Graph).Improve(tree, Budget, Tuning.Proof.MaxLocalSearchSteps);
            LocalSearchDueAt = Budget.Spent + Tuning.Proof.StepsPerLocalSearchStep * (Budget.Spent - begunAt);
        }

        Offer(tree);
    }

    /// <summary>
    /// A terminal with an edge to most others, and with a good share of all their edges, as the root of a problem with
    /// prizes has. The arcs that an ascent saturates from there make a much better tree than those from any other.
    /// </summary>
    private int? FindHub(int[] terminals)
    {
        int hub = terminals[0];
        long arcs = 0;
        foreach (int terminal in terminals)
        {
            arcs += Graph.Degree(terminal);
            if (Graph.Degree(terminal) > Graph.Degree(hub))
                hub = terminal;
        }

        int neighbours = 0;
        foreach (Arc arc in Graph.ArcsOf(hub))
            neighbours += Graph.IsTerminal(arc.Head) ? 1 : 0;
        bool isHub = neighbours > Math.Max(Tuning.Reductions.HubDegree, terminals.Length / 2);
        return isHub && neighbours > arcs / Tuning.Proof.ArcsPerHubArc ? hub : null;
    }
}
