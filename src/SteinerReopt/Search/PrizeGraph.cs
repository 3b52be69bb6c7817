using System.Numerics;
using SteinerReopt.Changes;
using SteinerReopt.Graphs;

namespace SteinerReopt.Search;

/// <summary>
/// The plain Steiner problem that stands for one with prizes. Each optional terminal v becomes a Steiner vertex and
/// gets a new required terminal, its <em>proxy</em>. The proxy has two edges. One leads to v and costs a large
/// <em>toll</em>. The other leads to the root, which is the first required terminal, and costs the toll plus the prize.
/// </summary>
/// <remarks>
/// A tree of the user's becomes a plain one by hanging each proxy on its terminal if that is joined, and otherwise on
/// the root. That adds <see cref="Offset"/> to its cost, so a plain lower bound less the offset holds at any toll.
/// The bound is tight if the toll keeps optimal trees from passing through a proxy; see <see cref="SafeToll"/>.
/// <para>The user's vertices and edges keep their numbers. The proxies follow, in the order of their terminals.</para>
/// </remarks>
internal sealed class PrizeGraph
{
    private readonly Instance _after;

    /// <summary>The vertices that are optional before or after the changes, ascending.</summary>
    private readonly int[] _customers;

    /// <summary>By customer: whether the changed graph reaches it. If not, its proxy has no edge to it.</summary>
    private readonly bool[] _isInReach;
    private readonly int _root;
    private readonly long _toll;

    /// <exception cref="ArgumentException">No terminal is required.</exception>
    /// <exception cref="UnreachableTerminalsException">The graph does not join the required terminals.</exception>
    public PrizeGraph(Problem problem)
    {
        _after = problem.After;
        if (_after.LacksRoot)
            throw new ArgumentException(
                "Every terminal is optional. At least one, such as the plant, must be required."
            );

        // The proxies would join what the graph does not.
        TreeChecker.ThrowIfDisconnected(_after);

        _customers = CustomersOf(problem);
        _root = RootOf(_after);
        PathSearch fromRoot = SearchFromRoot(_after);
        _isInReach = Array.ConvertAll(_customers, vertex => fromRoot.Distance(vertex) < Costs.Infinite);
        long safeToll = SafeToll(_after, fromRoot);
        _toll = Math.Min(safeToll, MostToll(problem, _customers.Length));
        Offset = _toll * _after.OptionalTerminals.Length;

        // Below the safe toll, the user's bound is none on the plain graph, and must not be kept as its optimum.
        ProofState? state = _toll == safeToll ? KeptState.WithoutBound(problem) : null;

        // An epsilon would be measured against the offset too. Only paper mode needs its own, for h and k.
        SolveOptions options = problem.Options.WithoutOldOptimum() with { State = state };
        if (options.Mode == SolveMode.Search)
            options = options with { Epsilon = 0 };
        int[]? oldTree = problem.OldTree is { } old ? WithProxies(problem.Before, old) : null;
        Problem = new Problem(PlainGraph(), PlainModifications(problem), oldTree, options);
    }

    /// <summary>What the rounds are given.</summary>
    public Problem Problem { get; }

    /// <summary>The tolls that every plain tree pays.</summary>
    public long Offset { get; }

    /// <summary>
    /// What the tolls add to a problem's total cost, if the safe ones do not fit below
    /// <see cref="Instance.MaxTotalCost"/>; otherwise 0.
    /// </summary>
    public static double MissingRoom(Problem problem)
    {
        int customers = CustomersOf(problem).Length;
        long mostToll = MostToll(problem, customers);
        if (PowerOfTwoAbove(problem.After.Total()) <= mostToll)
            return 0;
        long toll = SafeToll(problem.After, SearchFromRoot(problem.After));
        return toll <= mostToll ? 0 : 2.0 * customers * toll;
    }

    /// <summary>The plain tree for a tree of the changed instance.</summary>
    public int[] ToPlain(int[] tree) => WithProxies(_after, tree);

    /// <summary>A plain tree without its proxies. It falls into parts if it passed through one.</summary>
    public int[] WithoutProxies(int[] plainTree) => Array.FindAll(plainTree, edge => edge < _after.Edges.Length);

    /// <summary>
    /// A tree that passes through a proxy can drop one of the proxy's edges, and so save a toll. That cuts off a part.
    /// A path from the root rejoins it, at the proxy's terminal or at a required one; a part with no required terminal
    /// may instead be left out. So no optimal tree does that if the toll is above what the cheaper remedy can cost.
    /// </summary>
    /// <returns>A power of two, so that few changes alter it.</returns>
    private static long SafeToll(Instance instance, PathSearch fromRoot)
    {
        long farthestOptional = 0;
        long prizes = 0;
        foreach ((int vertex, long prize) in instance.OptionalTerminals)
        {
            farthestOptional = Math.Max(farthestOptional, DistanceOrZero(vertex));
            prizes += prize;
        }

        long farthestRequired = 0;
        foreach (int terminal in instance.Terminals)
            farthestRequired = Math.Max(farthestRequired, DistanceOrZero(terminal));
        return PowerOfTwoAbove(Math.Min(farthestOptional, Math.Max(farthestRequired, prizes)));

        long DistanceOrZero(int vertex) => fromRoot.Distance(vertex) < Costs.Infinite ? fromRoot.Distance(vertex) : 0;
    }

    private static long PowerOfTwoAbove(long value) => (long)BitOperations.RoundUpToPowerOf2((ulong)value + 1);

    /// <summary>The highest toll at which no sum overflows.</summary>
    private static long MostToll(Problem problem, int customers)
    {
        long room = Instance.MaxTotalCost - Math.Max(problem.Before.Total(), problem.After.Total());
        return room / Math.Max(2L * customers, 1);
    }

    private static int[] CustomersOf(Problem problem)
    {
        OptionalTerminal[] all = [.. problem.Before.OptionalTerminals, .. problem.After.OptionalTerminals];
        return [.. all.Select(terminal => terminal.Vertex).Distinct().Order()];
    }

    /// <summary>Any vertex will do if the changes leave no terminal at all.</summary>
    private static int RootOf(Instance instance) => instance.Terminals is [var first, ..] ? first : 0;

    private static PathSearch SearchFromRoot(Instance instance)
    {
        var search = new PathSearch(instance.VertexCount);
        search.AddSource(RootOf(instance));
        search.Run(instance.Graph);
        return search;
    }

    private int ProxyOf(int customer) => _after.VertexCount + customer;

    private int JoiningEdge(int customer) => _after.Edges.Length + 2 * customer;

    private int LeavingEdge(int customer) => JoiningEdge(customer) + 1;

    /// <summary>The costs of a proxy's edges in one instance. They are absent while the vertex has no prize.</summary>
    private (long Joining, long Leaving) CostsIn(Instance instance, int customer)
    {
        int place = instance.PlaceOfOptional(_customers[customer]);
        if (place < 0)
            return (Edge.Absent, Edge.Absent);
        return (_isInReach[customer] ? _toll : Edge.Absent, _toll + instance.OptionalTerminals[place].Prize);
    }

    private Graph PlainGraph()
    {
        List<Edge> edges = [.. _after.Edges];
        List<int> terminals = [.. _after.Terminals];
        for (int customer = 0; customer < _customers.Length; customer++)
        {
            (long joining, long leaving) = CostsIn(_after, customer);
            edges.Add(new Edge(_customers[customer], ProxyOf(customer), joining));
            edges.Add(new Edge(_root, ProxyOf(customer), leaving));
            if (leaving != Edge.Absent)
                terminals.Add(ProxyOf(customer));
        }

        return new Graph(_after.VertexCount + _customers.Length, [.. edges], [.. terminals]);
    }

    /// <summary>A changed prize is a changed edge. A prize that comes or goes brings or takes its proxy.</summary>
    private Modification[] PlainModifications(Problem problem)
    {
        List<Modification> steps = [.. problem.Modifications.Where(step => step.Kind != ModificationKind.PrizeChange)];
        for (int customer = 0; customer < _customers.Length; customer++)
        {
            (long oldJoining, long oldLeaving) = CostsIn(problem.Before, customer);
            (long joining, long leaving) = CostsIn(_after, customer);
            if (leaving == Edge.Absent)
                steps.Add(new Modification(ModificationKind.TerminalToSteiner, ProxyOf(customer)));
            ChangeCost(JoiningEdge(customer), oldJoining, joining);
            ChangeCost(LeavingEdge(customer), oldLeaving, leaving);
            if (oldLeaving == Edge.Absent)
                steps.Add(new Modification(ModificationKind.SteinerToTerminal, ProxyOf(customer)));
        }

        return [.. steps];

        void ChangeCost(int edge, long old, long cost)
        {
            var kind = cost > old ? ModificationKind.EdgeIncrease : ModificationKind.EdgeDecrease;
            if (cost != old)
                steps.Add(new Modification(kind, edge, old, cost));
        }
    }

    private int[] WithProxies(Instance instance, int[] tree)
    {
        bool[] isJoined = Forests.Touched(_after.VertexCount, _after.Edges, tree);
        List<int> plain = [.. tree];
        for (int customer = 0; customer < _customers.Length; customer++)
        {
            (long joining, long leaving) = CostsIn(instance, customer);
            if (joining != Edge.Absent && isJoined[_customers[customer]])
                plain.Add(JoiningEdge(customer));
            else if (leaving != Edge.Absent)
                plain.Add(LeavingEdge(customer));
        }

        return [.. plain];
    }
}
