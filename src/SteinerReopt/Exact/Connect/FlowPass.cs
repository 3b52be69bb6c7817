using SteinerReopt.Exact.Bounds;
using SteinerReopt.Exact.Flows;
using SteinerReopt.Exact.Reductions;
using SteinerReopt.Graphs;
using SteinerReopt.Heuristics;

namespace SteinerReopt.Exact.Connect;

/// <summary>
/// Bounds a kernel by <see cref="LocalFlows"/>, in stages of growing length. After each, the potentials give a bound and
/// the flows give a tree. It ends when the reduced costs rule out enough to go on with a smaller kernel, or the bound
/// stalls. The next pass starts from the cuts that this one leaves in the node.
/// </summary>
internal sealed class FlowPass
{
    private readonly Subproblem _node;
    private readonly Graph _graph;
    private readonly Budget _budget;
    private readonly long _totalCost;
    private readonly long _medianCost;

    /// <summary>The bound's units to a cost of 1.</summary>
    private readonly long _units;
    private int _root;

    // The best dual solution so far, and the cuts that make it up.
    private Dual? _best;
    private NestedCuts[] _cuts = [];

    /// <param name="node">Its kernel is as <see cref="DegreeTests"/> leave it, and has an edge.</param>
    public FlowPass(Subproblem node)
    {
        _node = node;
        _graph = node.Graph;
        _budget = node.Budget;
        foreach (Edge edge in _graph.Edges)
            _totalCost += edge.Cost;
        _medianCost = MedianOfSample(_graph);

        long wanted = Math.Max(Tuning.Flows.UnitsPerEdge / _medianCost, _graph.VertexCount);
        _units = Math.Max(Math.Min(wanted, Instance.MaxTotalCost / _totalCost), 1);
    }

    private int VerticesPerTerminal => _graph.VertexCount / _graph.TerminalCount;

    /// <summary>In costs, and not rounded.</summary>
    private double Gap => Math.Min(_node.Room, _totalCost + 1) - (double)_best!.Ascent.Bound / _units;

    /// <summary>
    /// On a small kernel the simplex method is quicker. And where terminals are far apart, the flows take too many
    /// iterations to cross their moats.
    /// </summary>
    public static bool Suits(Graph kernel) =>
        kernel.EdgeCount >= Tuning.Flows.LeastEdges
        && kernel.VertexCount <= (long)Tuning.Flows.MostVerticesPerTerminal * kernel.TerminalCount;

    /// <summary>Sets the node's dual and moats.</summary>
    /// <param name="mayIterate">If not, it only makes a bound of the last pass's cuts.</param>
    public IEnumerable<Pause> Run(bool mayIterate)
    {
        NestedCuts[] proposals = [];
        if (_node.Moats is { } saved)
            (_root, proposals) = saved.Translate(_node.Kernel, _budget);
        else
            _root = _node.Dual?.Root ?? _graph.Terminals().MaxBy(_graph.Degree);

        foreach (Pause pause in Certify(proposals))
            yield return pause;

        if (mayIterate && (_node.Moats is null || RuledOutShare() < Tuning.Flows.RuledOutToSkip))
        {
            foreach (Pause pause in RunStages())
                yield return pause;
        }

        _node.Dual = _best;
        _node.Moats = SavedMoats.Of(_node.Kernel, _root, _cuts);
    }

    private static long MedianOfSample(Graph graph)
    {
        var costs = new long[Math.Min(graph.EdgeCount, Tuning.Flows.CostSamples)];
        for (int i = 0; i < costs.Length; i++)
            costs[i] = graph.EdgeAt((int)((long)i * graph.EdgeCount / costs.Length)).Cost;
        Array.Sort(costs);
        return costs[costs.Length / 2];
    }

    private IEnumerable<Pause> RunStages()
    {
        var heavy = new HeavyCuts(_graph, _cuts, Tuning.Flows.HeavyCutEdges * _medianCost);
        var moats = new Moats(_graph, _root, heavy.Light, ShapeOfMoats(), _budget);
        yield return Pause.OutOfSteps;

        double perTerminal = Gap / _medianCost / _graph.TerminalCount;
        var flows = new LocalFlows(_graph, heavy.ArcCosts, moats, _medianCost)
        {
            Pace = (float)
                Math.Clamp(Tuning.Flows.PacePerGap * perTerminal, Tuning.Flows.LeastPace, Tuning.Flows.MostPace),
        };
        if (PathGrowth.Grow(_graph, _root, CostsAlongTheDual(), _budget) is { } tree)
            flows.StartFrom(tree);

        int length =
            Tuning.Flows.FirstIterations + (int)(Tuning.Flows.IterationsPerHop * Math.Sqrt(VerticesPerTerminal));
        int done = 0;
        double lastGap = double.PositiveInfinity;
        while (true)
        {
            for (int left = length; left > 0; left--)
            {
                flows.Iterate(isLast: left == 1, _budget);
                yield return Pause.OutOfSteps;
            }

            done += length;
            length = Math.Max(length, done / Tuning.Flows.StageDivisor);
            foreach (Pause pause in Certify(moats.ToCuts(heavy.Heavy)).Concat(GrowTree(flows)))
                yield return pause;

            double ruledOut = RuledOutShare();
            _best = _best! with { HasStalled = Gap > Tuning.Flows.SlowStageShare * lastGap };
            lastGap = Gap;
            if (_best.HasStalled || ruledOut >= Tuning.Flows.RuledOutToReduce)
                yield break;
        }
    }

    private MoatShape ShapeOfMoats()
    {
        if (_node.IsHuge)
        {
            int margin = Math.Clamp(VerticesPerTerminal / 2, 1, Tuning.Flows.MostMarginWhenHuge);
            return new MoatShape(Tuning.Flows.MoatGrowthWhenHuge, margin, MostBlocks: 1, Tuning.Reductions.HubDegree);
        }

        int wideMargin = Tuning.Flows.LeastMargin + Tuning.Flows.MarginTerminals * VerticesPerTerminal;
        int blocks = Math.Clamp(Tuning.Flows.MostBlocks / _graph.EdgeCount, 1, Moats.MostBlocks);
        return new MoatShape(Tuning.Flows.MoatGrowth, wideMargin, blocks, MostDegree: int.MaxValue);
    }

    /// <summary>Plain dual ascent follows the proposals, for the cuts that they lack.</summary>
    private IEnumerable<Pause> Certify(NestedCuts[] proposals)
    {
        int largestCut = _node.IsHuge ? Tuning.Flows.MostTerminalsPerCut * VerticesPerTerminal : int.MaxValue;
        var history = new CutHistory(_graph, _units, largestCut);
        var start = new MoatBound(_graph, _root, proposals, _units, _budget) { OnTurn = history.Add };
        while (!start.Advance(_budget))
            yield return Pause.OutOfSteps;

        var ascent = new DualAscent(_graph, _root, start.ArcCosts, start.Bound)
        {
            PutsOffHubs = _node.IsHuge,
            OnTurn = history.Add,
        };
        bool isDone;
        do
        {
            isDone = ascent.Advance(_budget);

            // Every tree costs a whole number, so the bound may be rounded up.
            _node.Raise((ascent.Bound + _units - 1) / _units);
            yield return isDone ? Pause.Bounded : Pause.OutOfSteps;
        } while (!isDone);

        if (_best is null || ascent.Bound > _best.Ascent.Bound)
            (_best, _cuts) = (new Dual(_graph, ascent, _units), history.LargestFirst());
    }

    private double RuledOutShare() => _best!.Below(_node.Room, _budget).RuledOutShare();

    /// <summary>Arc costs that draw a growing tree to the arcs that are nearly saturated.</summary>
    private long[] CostsAlongTheDual()
    {
        long[] costs = _graph.ArcCosts();
        for (int arc = 0; arc < costs.Length; arc++)
            costs[arc] = _best!.Ascent.ArcCosts[arc] + costs[arc] * _units / Tuning.Flows.PartsOfOwnCost;
        return costs;
    }

    /// <summary>Local search cannot pause, so it is given one pass at a time.</summary>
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
