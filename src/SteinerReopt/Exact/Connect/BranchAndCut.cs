using SteinerReopt.Exact.Bounds;
using SteinerReopt.Exact.Flows;
using SteinerReopt.Exact.Kept;
using SteinerReopt.Exact.Reductions;
using SteinerReopt.Graphs;

namespace SteinerReopt.Exact.Connect;

/// <summary>
/// Finds a graph's cheapest Steiner tree below a limit, and proves that none is cheaper, by reductions and branch and
/// cut (Koch and Martin 1998; Polzin and Vahdati Daneshmand 2001). <see cref="Run"/> is the method, from the top.
/// </summary>
/// <remarks>
/// The search is a coroutine, so that it can stop when its budget runs out and go on when that is extended. Each
/// <c>yield</c> is a <see cref="Pause"/>. The search is over at the first pause at which the bound meets the limit,
/// which is why no loop here tests for that. Blocks and branches are solved by nested searches on the same budget.
/// </remarks>
internal sealed partial class BranchAndCut
{
    private readonly Subproblem _node;
    private readonly Budget _budget;
    private readonly double _labelShare;
    private readonly ReductionPace _pace = new();
    private readonly IEnumerator<Pause> _pauses;

    // How many searches this one lies inside, the edges that the nested ones hold, and whether any is a branch.
    private readonly int _nesting;
    private readonly long _heldEdges;
    private readonly bool _isInBranch;

    // Readings of the budget: when the search began, and when labels may next try to finish it early.
    private long _begunAt;
    private long _labelsDueAt;

    // What it is working with, if it has got that far on the present kernel.
    private CuttingPlanes? _planes;
    private Branching? _branching;

    private bool _hasBounded;
    private Pause _lastPause = Pause.OutOfSteps;

    /// <param name="graph">It is not changed, and must not change while this is in use.</param>
    /// <param name="labelShare">The steps that sparse labels get for each step of the other methods.</param>
    /// <param name="headStart">What an earlier proof has left that still holds, if a state is kept.</param>
    public BranchAndCut(
        Graph graph,
        long limit,
        SeededRandom random,
        Budget budget,
        double labelShare = 1,
        HeadStart? headStart = null
    )
    {
        _node = new Subproblem(graph, limit, random, budget, headStart?.Kernel);
        _budget = budget;
        _labelShare = labelShare;
        _begunAt = budget.Spent;
        _labelsDueAt = budget.Spent;

        IEnumerable<Pause> pauses = Run();
        if (headStart is not null)
            pauses = StartWith(headStart).Then(pauses);
        _pauses = pauses.GetEnumerator();
    }

    private BranchAndCut(Graph graph, long limit, BranchAndCut parent, bool isBranch)
        : this(graph, limit, parent._node.Random, parent._budget, parent._labelShare)
    {
        MaxSavedSize = parent.MaxSavedSize;
        _nesting = parent._nesting + 1;
        _heldEdges = parent._heldEdges + graph.EdgeCount;
        _isInBranch = isBranch || parent._isInBranch;
        if (isBranch)
            _labelShare = Math.Min(_labelShare, Tuning.Labels.MaxShareInBranch);
    }

    /// <summary>For tests: with 0, a nested search takes over every branch until the search is suspended.</summary>
    public long MaxSavedSize { get; init; } = Tuning.Branching.MaxSavedSize;

    /// <summary>The best tree and bound so far.</summary>
    public Connection Result => new(_node.Best, _node.Limit, _node.LowerBound);

    /// <summary>Whether it is over, with a proof or at a cap.</summary>
    public bool HasEnded => _node.IsProved || _lastPause == Pause.Ended;

    /// <summary>The kernel's graph. Each run of the degree tests replaces it.</summary>
    private Graph Graph => _node.Graph;

    /// <summary>Searches until it ends or the budget does.</summary>
    public static Connection Solve(Graph graph, long limit, Budget budget, SeededRandom? random = null)
    {
        var search = new BranchAndCut(graph, limit, random ?? new SeededRandom(0), budget);
        search.Advance();
        return search.Result;
    }

    /// <summary>Goes on while the budget lasts.</summary>
    /// <returns><see cref="HasEnded"/>.</returns>
    public bool Advance()
    {
        while (!HasEnded && !_budget.IsExhausted)
            Step();
        return HasEnded;
    }

    /// <summary>Goes on to the next pause.</summary>
    public Pause Step()
    {
        if (!HasEnded)
            _lastPause = _pauses.MoveNext() ? _pauses.Current : Pause.Ended;
        return HasEnded ? Pause.Ended : _lastPause;
    }

    /// <inheritdoc cref="Subproblem.Tighten"/>
    public void Tighten(long limit) => _node.Tighten(limit);

    /// <summary>Shrinks the kernel, by the cheapest method that still works, until the bound meets the limit.</summary>
    private IEnumerable<Pause> Run()
    {
        while (true)
        {
            // 1. Apply the cheap reductions. The edges that they fix are a first bound.
            DegreeTests.Run(_node.Kernel, _budget);
            _node.Raise(_node.Kernel.IsInfeasible ? Costs.Infinite : 0);
            yield return Pause.Boundary;

            // 2. With few terminals left, dynamic programming finishes at once.
            _pace.BeginPass(Graph.EdgeCount, FlowPass.Suits(Graph));
            if (DenseTables.Steps(Graph) <= _pace.StepsWorthATable)
            {
                SolveByTable();
                yield break;
            }

            // 3. Once reductions have slowed down, solve apart what hangs at a cut vertex.
            if (_pace.Depth > 0 && TrySplit(out List<int[]> blocks))
            {
                foreach (Pause pause in SolveAllButLargest(blocks))
                    yield return pause;
                _pace.ForgetLastPass();
                continue;
            }

            // 4. Bound from below by dual ascent or by flows, and from above by a tree that follows them.
            if (_nesting == 0 && !_hasBounded && Graph.EdgeCount >= Tuning.Proof.LargeGraphEdges)
            {
                _node.Raise(RegionBound.Of(Graph, _budget));
                yield return Pause.Bounded;
            }

            long passBegunAt = _budget.Spent;
            if (_pace.SkipsBound)
            {
                foreach (Pause pause in RunReductionTests(reducedCosts: null))
                    yield return pause;
                _pace.EndPass(_budget.Spent - passBegunAt, haveFlowsStalled: false);
                continue;
            }

            foreach (Pause pause in Bound())
                yield return pause;
            _hasBounded = true;

            // 5. Use the gap between the two to reduce further; or, when that no longer pays, cut and branch.
            foreach (Pause pause in _pace.IsTimeToCut ? CutAndBranch(_node.Dual!.Root) : Reduce(passBegunAt))
                yield return pause;
        }
    }

    /// <summary>Passes on a pause of some work in the midst of which this search cannot be suspended.</summary>
    private static Pause Inside(Pause pause) => pause == Pause.Boundary ? Pause.Bounded : pause;

    private void SolveByTable()
    {
        // A table cannot pause, so it is paid for here and may overrun the budget.
        _budget.Spend(DenseTables.Steps(Graph));
        Connection exact = DenseTables.Solve(Graph, _node.Room, Budget.Unlimited(_budget.Cancellation));
        _node.Offer(exact.Edges);
        _node.Raise(exact.LowerBound);
    }

    /// <returns>Whether there are several blocks, or one without terminals was removed.</returns>
    private bool TrySplit(out List<int[]> blocks)
    {
        blocks = Blocks.Split(Graph);
        return blocks.Count > 1 || Graph.LiveEdgeCount < Graph.EdgeCount;
    }

    /// <summary>Fixes an optimal tree of each smaller block in the kernel, which leaves the largest block.</summary>
    private IEnumerable<Pause> SolveAllButLargest(List<int[]> blocks)
    {
        int largest = 0;
        for (int i = 1; i < blocks.Count; i++)
        {
            if (blocks[i].Length > blocks[largest].Length)
                largest = i;
        }

        blocks.RemoveAt(largest);

        var part = new GraphBuilder(Graph);
        var chosen = new List<int>();
        long chosenCost = 0;
        foreach (int[] block in blocks)
        {
            part.Clear();
            foreach (int edge in block)
                part.AddEdge(edge);
            part.KeepTerminals();

            var search = new BranchAndCut(part.Build(), _node.Room - chosenCost, this, isBranch: false);
            for (Pause pause = search.Step(); pause != Pause.Ended; pause = search.Step())
                yield return Inside(pause);

            // A block with no tree below the limit leaves the whole with none. One without a proof leaves it without.
            Connection found = search.Result;
            if (found is { IsExact: true, Edges: null })
                _node.Raise(Costs.Infinite);
            yield return found.IsExact ? Pause.Bounded : Pause.Ended;

            Array.Sort(block);
            int[] tree = part.Lift(found.Edges);
            foreach (int edge in Forests.Except(block, tree))
                Graph.RemoveEdge(edge);
            chosen.AddRange(tree);
            chosenCost += found.Cost;
        }

        foreach (int edge in chosen)
            _node.Kernel.Contract(edge);
    }

    /// <summary>Sets the node's dual. Once flows have run, each bound goes on from their cuts.</summary>
    private IEnumerable<Pause> Bound()
    {
        bool isFirstOnHuge = _node.IsHuge && !_hasBounded && FlowPass.Suits(Graph);
        if (_node.Moats is null && !isFirstOnHuge)
        {
            foreach (Pause pause in _node.Ascend(CountRoots()))
                yield return pause;
            if (!_pace.IsTimeToFlow)
            {
                _node.OfferGrown(_node.Dual!.Root, _node.Dual.Ascent.SaturatedCosts());
                yield return Pause.TreeOffered;
                yield break;
            }
        }

        FlowEffort effort = _pace.IsTimeToFlow || isFirstOnHuge ? FlowEffort.UntilMuchIsRuledOut : FlowEffort.None;
        if (_pace is { IsTimeToFlow: true, IsLastTryOfFlows: true })
            effort = FlowEffort.LastTry;
        foreach (Pause pause in new FlowPass(_node).Run(effort))
            yield return pause;
    }

    private int CountRoots()
    {
        if (_pace.IsTimeToFlow)
            return Tuning.Flows.Roots;
        bool isBeforeCuts = _pace.IsTimeToCut && !_isInBranch;
        return isBeforeCuts ? Tuning.Proof.RootsBeforeCuts : 1 + _pace.Depth / Tuning.Proof.DepthsPerRoot;
    }

    /// <summary>Removes what the dual's reduced costs rule out, and then what the reduction tests do.</summary>
    private IEnumerable<Pause> Reduce(long passBegunAt)
    {
        Dual dual = _node.Dual!;
        long labelsBegunAt = _budget.Spent;
        foreach (Pause pause in TryLabels(dual.Root))
            yield return pause;
        long stepsOfLabels = _budget.Spent - labelsBegunAt;

        ReducedCosts reducedCosts = dual.Below(_node.Room, _budget);
        reducedCosts.Eliminate();
        _pace.NoteElimination(Graph.LiveEdgeCount);
        if (Graph.LiveEdgeCount >= Tuning.Proof.LeftShareForPass * Graph.EdgeCount)
        {
            foreach (Pause pause in RunReductionTests(reducedCosts))
                yield return pause;
        }

        _pace.EndPass(_budget.Spent - passBegunAt - stepsOfLabels, dual.HasStalled);
    }

    /// <summary>Gives labels a fresh try if one is due, for their share of the steps so far.</summary>
    private IEnumerable<Pause> TryLabels(int root)
    {
        if (!AreLabelsDue())
            yield break;

        long allowance = (long)((_budget.Spent - _begunAt) * _labelShare);
        var race = new LabelRace(_node, root);
        while (!race.CatchUp(allowance, share: 0))
            yield return Pause.OutOfSteps;

        _labelsDueAt = _begunAt + Tuning.Labels.RetryGrowth * (_budget.Spent - _begunAt);
        yield return Pause.TurnTaken;
    }

    /// <summary>With few terminals in a large graph, labels often finish long before reductions do.</summary>
    private bool AreLabelsDue() =>
        _pace.Depth > 0
        && _budget.Spent > _labelsDueAt
        && SparseLabels.Fit(Graph)
        && Graph.VertexCount >= Tuning.Labels.VerticesPerTerminal * Graph.TerminalCount;

    /// <summary>Follows an elimination by these reduced costs.</summary>
    private IEnumerable<Pause> RunReductionTests(ReducedCosts? reducedCosts)
    {
        yield return Pause.Reduced;

        var pass = new ReductionPass(_node.Kernel, reducedCosts, _pace.Depth, _node.Random, _budget);
        while (!pass.Advance())
            yield return Pause.OutOfSteps;
        yield return Pause.Reduced;
    }

    /// <summary>Cutting planes; then either a smaller kernel to go on with, or branching to the end.</summary>
    private IEnumerable<Pause> CutAndBranch(int root)
    {
        bool labelsRace = SparseLabels.Fit(Graph) && _nesting < Tuning.Labels.RacingLevels;
        LabelRace? race = labelsRace ? new LabelRace(_node, root) : null;

        var relaxation = new CutRelaxation(Graph, root, _node.Random, _budget);
        if (_node.Moats is { } moats)
        {
            foreach (int[] inside in NestedCuts.Heaviest(moats.Cuts, count: Graph.EdgeCount))
                relaxation.AddCut(inside, _budget);
        }

        _planes = new CuttingPlanes(_node, relaxation);
        return CutAndBranch(race, stall: default);
    }

    private IEnumerable<Pause> CutAndBranch(LabelRace? race, Stall stall)
    {
        CuttingPlanes planes = _planes!;
        int patience = _isInBranch ? Tuning.Cuts.PatienceInBranch : Tuning.Cuts.PatienceAtRoot;
        foreach (Pause pause in InTurnsWith(race, planes.RunToBoundaries(knownBound: 0, patience, stall)))
        {
            _node.Raise(planes.Bound);
            yield return pause;
        }

        if (planes.RuledOutShare < Tuning.Cuts.RuledOutToReduce)
        {
            _branching = new Branching(_node, planes, StartBranchSearch) { MaxSavedSize = MaxSavedSize };
            foreach (Pause pause in InTurnsWith(race, _branching.Run()))
                yield return pause;
            yield return Pause.Ended;
        }
        else
        {
            _planes = null;
            planes.ReducedCosts!.Eliminate();
            foreach (Pause pause in RunReductionTests(planes.ReducedCosts))
                yield return pause;
            _pace.ForgetLastPass();
        }
    }

    /// <summary>Runs some work, and lets the labels catch up before it starts and whenever it pauses.</summary>
    private IEnumerable<Pause> InTurnsWith(LabelRace? race, IEnumerable<Pause> work)
    {
        long headStart = (long)(Tuning.Labels.HeadStartPerEdge * _labelShare * Graph.EdgeCount);
        using IEnumerator<Pause> pauses = work.GetEnumerator();
        yield return Pause.TurnTaken;
        while (true)
        {
            while (race is not null && !race.CatchUp(headStart, _labelShare))
                yield return Pause.OutOfSteps;
            yield return Pause.TurnTaken;

            if (!pauses.MoveNext())
                yield break;

            // Labels are too large to store. A search that leans on them holds on to them, and another gives them up.
            bool holdsLabels = race is { HasEnded: false } && _labelShare >= 1;
            yield return holdsLabels ? Inside(pauses.Current) : pauses.Current;
        }
    }

    /// <returns>A nested search of a branch's graph, or null at a cap.</returns>
    private BranchAndCut? StartBranchSearch(Graph graph)
    {
        bool hasRoom = _nesting < Tuning.Branching.MaxNesting && _heldEdges <= Tuning.Branching.MaxHeldEdges;
        return hasRoom ? new BranchAndCut(graph, _node.Room, this, isBranch: true) : null;
    }
}
