using System.Runtime.CompilerServices;
using SteinerReopt.Graphs;

namespace SteinerReopt.Exact.Flows;

/// <summary>
/// Roughly solves a local form of the flow relaxation, which is as strong as the directed cut relaxation (Wong 1984).
/// Each terminal draws one unit of flow from outside its moat, and an arc's <em>usage</em>, which is paid for, is at
/// least each flow over it. The duals are the terminals' potentials: their rises along an arc share out its cost.
/// </summary>
/// <remarks>
/// The method is primal–dual hybrid gradient with diagonal steps (Pock and Chambolle 2011), over-relaxed (Condat 2013).
/// An iteration is one pass over the edges and one over the vertices, where the simplex method would take quadratic
/// time. The potentials are only a proposal: <see cref="MoatBound"/> makes a bound of them, in whole numbers.
/// </remarks>
internal sealed class LocalFlows
{
    /// <summary>Edges whose flows fit in the fastest cache together.</summary>
    private const int GroupSize = 64;

    private static bool s_isCompiled;

    private readonly Graph _graph;
    private readonly Moats _moats;
    private readonly Link[] _links;

    /// <summary>By edge. A flow is positive from U to V.</summary>
    private readonly ChannelTable _flows;

    // By vertex. The potentials ahead are the last ones, moved on as far again as they last moved.
    private readonly ChannelTable _potentialsAhead;
    private readonly ChannelTable _shortfalls;
    private readonly float[] _weightAt;
    private readonly byte[] _blocksAt;

    private readonly Band[] _bands;

    /// <summary>By band and by edge of its present group, the flows as they would be without a cap.</summary>
    private readonly ChannelTable[] _wanted;
    private readonly long _stepsPerIteration;

    /// <param name="graph">Compact.</param>
    /// <param name="arcCosts">By arc, and not negative.</param>
    /// <param name="typicalCost">Of an edge.</param>
    public LocalFlows(Graph graph, double[] arcCosts, Moats moats, float typicalCost)
    {
        _graph = graph;
        _moats = moats;
        _links = new Link[graph.EdgeCount];
        _flows = new ChannelTable(graph.EdgeCount, moats.Blocks);
        _potentialsAhead = new ChannelTable(graph.VertexCount, moats.Blocks);
        _shortfalls = new ChannelTable(graph.VertexCount, moats.Blocks);
        _weightAt = new float[graph.VertexCount];
        _blocksAt = new byte[graph.VertexCount];
        _bands = Band.AllOf(graph, Tuning.Flows.LeastBandEdges);
        _wanted = Array.ConvertAll(_bands, _ => new ChannelTable(GroupSize, moats.Blocks));

        // Any weights on the edges converge, if each vertex divides its step by their sum.
        long blocks = 0;
        for (int edge = 0; edge < graph.EdgeCount; edge++)
        {
            (int u, int v, _) = graph.EdgeAt(edge);
            float cost = (float)Math.Min(arcCosts[2 * edge], arcCosts[2 * edge + 1]) / typicalCost;
            float weighed = Math.Clamp(cost, Tuning.Flows.LeastWeighedCost, Tuning.Flows.MostWeighedCost);
            float weight = 1 / (MathF.Sqrt(weighed) * typicalCost);
            _links[edge] = new Link(u, v, (float)arcCosts[2 * edge], (float)arcCosts[2 * edge + 1], weight)
            {
                Blocks = (byte)Math.Max(moats.BlocksAt(u), moats.BlocksAt(v)),
            };
            _weightAt[u] += weight;
            _weightAt[v] += weight;
            _blocksAt[u] = Math.Max(_blocksAt[u], _links[edge].Blocks);
            _blocksAt[v] = Math.Max(_blocksAt[v], _links[edge].Blocks);
            blocks += _links[edge].Blocks;
        }

        _stepsPerIteration = 2L * graph.EdgeCount + 3 * blocks / 2;
    }

    /// <summary>The potentials' step, in edge costs per unit of flow. The flows' step falls as it rises.</summary>
    public float Pace { get; set; } = 1;

    /// <summary>
    /// An iteration is compiled when first used, which takes as long as a small kernel's flows. This has it done in the
    /// background, once in a process, if the run may use another thread.
    /// </summary>
    public static void CompileAhead()
    {
        if (Crew.IsShared && !Interlocked.Exchange(ref s_isCompiled, true))
            new Thread(IterateOnOneEdge) { IsBackground = true }.Start();

        static void IterateOnOneEdge()
        {
            var graph = new Graph(vertexCount: 2, [new Edge(0, 1, 1)], terminals: [0, 1]);
            var shape = new MoatShape(Growth: 1, Margin: 0, MostBlocks: 1, MostDegree: 1);
            var moats = new Moats(graph, root: 0, largestFirst: [], shape, Budget.Unlimited());
            new LocalFlows(graph, arcCosts: [1, 1], moats, typicalCost: 1).Iterate(isLast: true, Budget.Unlimited());
        }
    }

    /// <summary>Lets each terminal's flow come along a tree. Call it before the first iteration.</summary>
    public void StartFrom(int[] tree)
    {
        var arcInto = new int[_graph.VertexCount];
        foreach (Branch branch in Branch.AllOf(_graph, tree, _moats.Root))
            arcInto[branch.Vertex] = 2 * branch.Edge + (_graph.EdgeAt(branch.Edge).V == branch.Vertex ? 0 : 1);

        foreach (Moat moat in _moats.All)
        {
            for (int head = moat.Terminal; _moats.Holds(moat.Channel, head); head = _graph.Tail(arcInto[head]))
            {
                int arc = arcInto[head];
                ref Link link = ref _links[arc >> 1];
                bool isForwards = (arc & 1) == 0;
                _flows[arc >> 1, moat.Channel] = isForwards ? 1 : -1;
                (isForwards ? ref link.UsageForwards : ref link.UsageBackwards) = 1;
                link.IsBusy = true;
                _shortfalls[head, moat.Channel] -= 1;
                _shortfalls[_graph.Tail(arc), moat.Channel] += 1;
            }
        }
    }

    /// <param name="isLast">The potentials will be read after it, so it does not overshoot.</param>
    public void Iterate(bool isLast, Budget budget)
    {
        float relaxation = isLast ? 1 : Tuning.Flows.OverRelaxation;
        foreach (Moat moat in _moats.All)
            _shortfalls[moat.Terminal, moat.Channel] += 1;
        Crew.For(_bands.Length, band => MovePotentials(_bands[band].Vertices, relaxation));

        // An edge adds to the shortfalls at its ends, so neighbouring bands take turns.
        Crew.For((_bands.Length + 1) / 2, half => MoveFlows(2 * half, relaxation));
        Crew.For(_bands.Length / 2, half => MoveFlows(2 * half + 1, relaxation));
        budget.Spend(_stepsPerIteration);
    }

    /// <summary>Arc costs that draw a growing tree to the edges which the flows use.</summary>
    public long[] DiscountedCosts()
    {
        long[] costs = _graph.ArcCosts();
        for (int arc = 0; arc < costs.Length; arc++)
        {
            double usage = _links[arc >> 1].UsageForwards + _links[arc >> 1].UsageBackwards;
            costs[arc] = (long)(costs[arc] * Math.Clamp(1 - usage, 0, 1));
        }

        return costs;
    }

    /// <summary>A potential rises where less flow arrives than leaves, or than its terminal draws.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void MovePotentials(Range vertices, float relaxation)
    {
        ChannelTable table = _moats.Potentials;
        for (int vertex = vertices.Start.Value; vertex < vertices.End.Value; vertex++)
        {
            ChannelRow potentials = table[vertex];
            ChannelRow ahead = _potentialsAhead[vertex];
            ChannelRow shortfalls = _shortfalls[vertex];
            float step = Pace / _weightAt[vertex];
            for (int block = _blocksAt[vertex] - 1; block >= 0; block--)
            {
                Channels last = potentials[block];
                Channels next = (last + shortfalls[block] * step).PositiveIn(_moats.ChannelsAt(vertex, block));
                Channels move = next - last;
                ahead[block] = next + move;
                potentials[block] = last + move * relaxation;
                shortfalls[block] = default;
            }
        }
    }

    /// <summary>
    /// Flow is drawn towards the higher potential, and capped at the usage of each direction. Each step is made for a
    /// whole group of edges before the next, because a processor overlaps edges only while no branch waits for one.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void MoveFlows(int band, float relaxation)
    {
        ChannelTable wanted = _wanted[band];
        int end = _bands[band].Edges.End.Value;
        Span<int> listed = stackalloc int[GroupSize];
        for (int first = _bands[band].Edges.Start.Value; first < end; first += GroupSize)
        {
            Span<Link> group = _links.AsSpan(first, Math.Min(GroupSize, end - first));
            Draw(group, first, wanted);

            for (int i = 0; i < group.Length; i++)
                listed[i] = i;
            int unsettled = group.Length;
            for (int step = 0; step < Tuning.Flows.MostNewtonSteps && unsettled > 0; step++)
                unsettled = ImproveUsage(group, wanted, listed[..unsettled]);

            int busy = 0;
            for (int i = 0; i < group.Length; i++)
            {
                bool isBusy = group[i].UsageForwards + group[i].UsageBackwards > 0;
                listed[busy] = i;
                busy += isBusy | group[i].IsBusy ? 1 : 0;
                group[i].IsBusy = isBusy;
            }

            Cap(group, first, wanted, listed[..busy], relaxation);
        }
    }

    /// <summary>Sets what the group's flows would be without a cap.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Draw(Span<Link> group, int first, ChannelTable allWanted)
    {
        (ChannelTable allFlows, ChannelTable ahead) = (_flows, _potentialsAhead);
        float stepPerWeight = 1 / (2 * Pace);
        for (int i = 0; i < group.Length; i++)
        {
            ref Link link = ref group[i];
            ChannelRow flows = allFlows[first + i];
            ChannelRow wanted = allWanted[i];
            ChannelRow atU = ahead[link.U];
            ChannelRow atV = ahead[link.V];
            float step = link.Weight * stepPerWeight;
            for (int block = link.Blocks - 1; block >= 0; block--)
                wanted[block] = flows[block] + (atV[block] - atU[block]) * step;
        }
    }

    /// <summary>
    /// An arc's usage is the level at which the flows that would pass it exceed it by the step times the arc's cost.
    /// This is one step of Newton's method towards it, from the last level. Most edges need no second.
    /// </summary>
    /// <returns>How many do. They are moved to the front of the list.</returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int ImproveUsage(Span<Link> group, ChannelTable allWanted, Span<int> listed)
    {
        float stepPerWeight = 1 / (2 * Pace);
        int unsettled = 0;
        foreach (int i in listed)
        {
            ref Link link = ref group[i];
            ChannelRow wanted = allWanted[i];
            Excess forwards = new(link.UsageForwards);
            Excess backwards = new(link.UsageBackwards);
            for (int block = link.Blocks - 1; block >= 0; block--)
            {
                forwards.Add(wanted[block]);
                backwards.Add(-wanted[block]);
            }

            float step = link.Weight * stepPerWeight;
            float nextForwards = forwards.LevelFor(step * link.CostForwards);
            float nextBackwards = backwards.LevelFor(step * link.CostBackwards);
            float moved = MathF.Abs(nextForwards - link.UsageForwards) + MathF.Abs(nextBackwards - link.UsageBackwards);
            link.UsageForwards = nextForwards;
            link.UsageBackwards = nextBackwards;

            listed[unsettled] = i;
            unsettled += moved > Tuning.Flows.UsageTolerance ? 1 : 0;
        }

        return unsettled;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Cap(Span<Link> group, int first, ChannelTable allWanted, Span<int> listed, float relaxation)
    {
        (ChannelTable allFlows, ChannelTable shortfalls) = (_flows, _shortfalls);
        foreach (int i in listed)
        {
            ref Link link = ref group[i];
            ChannelRow flows = allFlows[first + i];
            ChannelRow wanted = allWanted[i];
            ChannelRow atU = shortfalls[link.U];
            ChannelRow atV = shortfalls[link.V];

            // An edge that falls out of use goes to zero exactly, so that later iterations may skip it.
            float share = link.IsBusy ? relaxation : 1;
            (float least, float most) = (-link.UsageBackwards, link.UsageForwards);
            for (int block = link.Blocks - 1; block >= 0; block--)
            {
                Channels last = flows[block];
                Channels flow = last + (wanted[block].Clamp(least, most) - last) * share;
                flows[block] = flow;
                atU[block] += flow;
                atV[block] -= flow;
            }
        }
    }

    /// <summary>An edge, with all that an iteration needs of it in one place.</summary>
    private record struct Link(int U, int V, float CostForwards, float CostBackwards, float Weight)
    {
        public float UsageForwards;
        public float UsageBackwards;
        public byte Blocks;

        /// <summary>Whether it has any flow.</summary>
        public bool IsBusy;
    }
}
