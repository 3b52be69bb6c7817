using SteinerReopt.Exact.Bounds;
using SteinerReopt.Exact.Flows;
using SteinerReopt.Exact.Kept;
using SteinerReopt.Exact.Reductions;
using SteinerReopt.Graphs;
using SteinerReopt.Heuristics;

namespace SteinerReopt.Exact.Connect;

/// <summary>
/// Bounds a kernel by <see cref="LocalFlows"/>, in stages of growing length. After each, the potentials give a bound
/// and the flows give a tree. It ends when the reduced costs rule out enough to go on with a smaller kernel, or the
/// bound stalls. The next pass starts from the cuts that this one leaves in the node.
/// </summary>
internal sealed class FlowPass
{
    private readonly Subproblem _node;
    private readonly Graph _graph;
    private readonly Budget _budget;
    private readonly AllowedArcs? _allowed;
    private readonly long[] _arcCosts;
    private readonly long _totalCost;
    private readonly long _medianCost;

    /// <summary>The bound's units to a cost of 1.</summary>
    private readonly long _units;
    private int _root;

    // The best dual solution so far, and the cuts that make it up.
    private Dual? _best;
    private NestedCuts[] _cuts = [];

    /// <summary>The newest bound, in units.</summary>
    private long _lastBound;

    /// <summary>Whether it began with earlier cuts.</summary>
    private bool _isResumed;

    /// <param name="node">Its kernel is as <see cref="DegreeTests"/> leave it, and has an edge.</param>
    /// <param name="allowed">If given, the bound is on the trees that have only these arcs.</param>
    public FlowPass(Subproblem node, AllowedArcs? allowed = null)
    {
        _node = node;
        _graph = node.Graph;
        _budget = node.Budget;
        foreach (Edge edge in _graph.Edges)
            _totalCost += edge.Cost;
        _medianCost = MedianOfSample(_graph);
        _allowed = allowed;
        _arcCosts = allowed?.ArcCosts(barred: _totalCost) ?? _graph.ArcCosts();

        long wanted = Math.Max(Tuning.Flows.UnitsPerEdge / _medianCost, _graph.VertexCount);
        _units = Math.Max(Math.Min(wanted, Instance.MaxTotalCost / _totalCost), 1);
    }

    /// <summary>Hears of each better dual solution, even of one that ends the search.</summary>
    public Action<SavedMoats>? OnBound { get; init; }

    /// <summary>After <see cref="Run"/>: the gap is still wide.</summary>
    public bool IsFarOff => Gap > Tuning.Flows.WideGap * _medianCost;

    /// <summary>Of an edge.</summary>
    public long TypicalCost => _medianCost;

    private int VerticesPerTerminal => _graph.VertexCount / _graph.TerminalCount;

    private double Gap => GapAbove(_best!.Ascent.Bound);

    /// <summary>Where terminals are far apart, the flows take too many iterations to cross their moats.</summary>
    public static bool Suits(Graph kernel) =>
        kernel.TerminalCount > 1
        && kernel.VertexCount <= (long)Tuning.Flows.MostVerticesPerTerminal * kernel.TerminalCount;

    /// <summary>Sets the node's dual and moats.</summary>
    public IEnumerable<Pause> Run(FlowEffort effort)
    {
        NestedCuts[] proposals = [];
        if (_node.Moats is { } saved)
            (_root, proposals) = saved.Translate(_node.Kernel, _budget);
        else
            _root = _node.Dual?.Root ?? _graph.Terminals().MaxBy(_graph.Degree);
        _root = _allowed?.Root ?? _root;

        foreach (Pause pause in Certify(proposals))
            yield return pause;

        _node.Dual = _best;
        _isResumed = proposals.Length > 0;
        bool isEnough = effort switch
        {
            FlowEffort.None => true,
            FlowEffort.Thorough => false,
            _ => _isResumed && RuledOutShare() >= Tuning.Flows.RuledOutToReduce,
        };
        if (isEnough)
            yield break;
        foreach (Pause pause in Iterate(effort))
            yield return pause;
    }

    /// <summary>Goes on after a <see cref="Run"/> that made no iterations.</summary>
    public IEnumerable<Pause> Iterate(FlowEffort effort)
    {
        long firstBound = _lastBound;
        foreach (Pause pause in RunStages(effort))
            yield return pause;
        _node.Dual = _best! with { HasStalled = Gap > Tuning.Flows.SlowStageShare * GapAbove(firstBound) };
    }

    private static long MedianOfSample(Graph graph)
    {
        var costs = new long[Math.Min(graph.EdgeCount, Tuning.Flows.CostSamples)];
        for (int i = 0; i < costs.Length; i++)
            costs[i] = graph.EdgeAt((int)((long)i * graph.EdgeCount / costs.Length)).Cost;
        _ = KeySorter.OrderOf(costs);
        return costs[costs.Length / 2];
    }

    private IEnumerable<Pause> RunStages(FlowEffort effort)
    {
        int scale = effort == FlowEffort.LastTry ? Tuning.Flows.LastTryScale : 1;
        var heavy = new HeavyCuts(_graph, _arcCosts, _cuts, Tuning.Flows.HeavyCutEdges * _medianCost);
        var moats = new Moats(_graph, _root, heavy.Light, ShapeOfMoats(scale), _budget);
        yield return Pause.OutOfSteps;

        double leastPace = _isResumed ? Tuning.Flows.LeastPaceWhenResumed : Tuning.Flows.LeastPace;
        double perTerminal = Gap / _medianCost / _graph.TerminalCount;
        var flows = new LocalFlows(_graph, heavy.ArcCosts, moats, _medianCost)
        {
            Pace = (float)Math.Clamp(Tuning.Flows.PacePerGap * perTerminal, leastPace, Tuning.Flows.MostPace),
        };
        if (PathGrowth.Grow(_graph, _root, CostsAlongTheDual(), _budget) is { } tree)
            flows.StartFrom(tree);

        double hops = Math.Sqrt(VerticesPerTerminal);
        int length = scale * (Tuning.Flows.FirstIterations + (int)(Tuning.Flows.IterationsPerHop * hops));
        int done = 0;
        long boundBefore = 0;
        while (true)
        {
            for (int left = length; left > 0; left--)
            {
                flows.Iterate(isLast: left == 1, _budget);
                yield return Pause.OutOfSteps;
            }

            done += length;
            length = Math.Max(length, done / Tuning.Flows.StageDivisor);
            foreach (Pause pause in Certify(moats.ToCuts(heavy.Heavy)).Then(GrowTree(flows)))
                yield return pause;

            // The bound falls at a new start, so a stage is judged against the last and not against the best.
            double gap = GapAbove(_lastBound);
            bool isSlow = gap > Tuning.Flows.SlowStageShare * GapAbove(boundBefore);
            bool isEnough =
                effort == FlowEffort.Thorough
                    ? done >= Tuning.Flows.ThoroughIterations
                    : RuledOutShare() >= Tuning.Flows.RuledOutToReduce;
            if (isSlow || isEnough)
                yield break;
            boundBefore = _lastBound;
        }
    }

    private MoatShape ShapeOfMoats(int scale)
    {
        if (_node.IsHuge)
        {
            int margin = Math.Clamp(VerticesPerTerminal / 2, 1, Tuning.Flows.MostMarginWhenHuge);
            return new MoatShape(Tuning.Flows.MoatGrowth, margin, MostBlocks: 1, Tuning.Reductions.HubDegree);
        }

        int wideMargin = Tuning.Flows.LeastMargin + Tuning.Flows.MarginTerminals * VerticesPerTerminal;
        int blocks = Math.Clamp(Tuning.Flows.MostBlocks / _graph.EdgeCount, 1, Moats.MostBlocks);
        return new MoatShape(scale * Tuning.Flows.MoatGrowth, scale * wideMargin, blocks, Tuning.Flows.MostDegree)
        {
            IsAllowed = _allowed?.ByArc,
        };
    }

    /// <summary>Plain dual ascent follows the proposals, for the cuts that they lack.</summary>
    private IEnumerable<Pause> Certify(NestedCuts[] proposals)
    {
        int largestCut = _node.IsHuge ? Tuning.Flows.MostTerminalsPerCut * VerticesPerTerminal : int.MaxValue;
        var history = new CutHistory(_graph, _units, largestCut);
        var start = new MoatBound(_graph, _root, proposals, _arcCosts, _units, _budget) { OnTurn = history.Add };
        while (!start.Advance(_budget))
            yield return Pause.OutOfSteps;

        var ascent = new DualAscent(_graph, _root, start.ArcCosts, start.Bound)
        {
            PutsOffHubs = _node.IsHuge,
            OnTurn = history.Add,
        };
        while (!ascent.Advance(_budget))
        {
            Raise(ascent);
            yield return Pause.OutOfSteps;
        }

        _lastBound = ascent.Bound;
        if (_best is null || ascent.Bound > _best.Ascent.Bound)
        {
            (_best, _cuts) = (new Dual(_graph, ascent, _units), history.LargestFirst());
            _node.Moats = SavedMoats.Of(_node.Kernel, _root, _cuts);
            OnBound?.Invoke(_node.Moats);
        }

        Raise(ascent);
        yield return Pause.Bounded;
    }

    /// <summary>Every tree costs a whole number, so the bound may be rounded up.</summary>
    private void Raise(DualAscent ascent) => _node.Raise((ascent.Bound + _units - 1) / _units);

    /// <returns>In costs, and not rounded.</returns>
    private double GapAbove(long bound) => Math.Min(_node.Room, _totalCost + 1) - (double)bound / _units;

    private double RuledOutShare() => _best!.Below(_node.Room, _budget).RuledOutShare();

    /// <summary>Arc costs that draw a growing tree to the arcs that are nearly saturated.</summary>
    private long[] CostsAlongTheDual()
    {
        long[] costs = _graph.ArcCosts();
        for (int arc = 0; arc < costs.Length; arc++)
            costs[arc] = _best!.Ascent.ArcCosts[arc] + costs[arc] * _units / Tuning.Flows.PartsOfOwnCost;
        return costs;
    }

    /// <summary>Local search cannot pause, so on a huge graph it is given one pass at a time.</summary>
    private IEnumerable<Pause> GrowTree(LocalFlows flows)
    {
        if (!_node.IsHuge)
        {
            _node.OfferGrown(_root, flows.DiscountedCosts());
            yield return Pause.TreeOffered;
            yield break;
        }

        if (PathGrowth.Grow(_graph, _root, flows.DiscountedCosts(), _budget) is not { } tree)
            yield break;

        var localSearch = new KeyPathSearch(_graph);
        for (int pass = 0; pass < Tuning.Flows.LocalSearchPasses; pass++)
        {
            yield return Pause.OutOfSteps;
            tree = localSearch.Improve(tree, _budget, steps: 1);
            _node.Offer(tree);
            yield return Pause.TreeOffered;
        }
    }
}
