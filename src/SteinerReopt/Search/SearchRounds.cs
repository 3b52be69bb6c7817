using System.Collections.Concurrent;
using SteinerReopt.Bounds;
using SteinerReopt.Changes;
using SteinerReopt.Connect;
using SteinerReopt.Heuristics;

namespace SteinerReopt.Search;

/// <summary>
/// Search mode: repair, then rounds of growing work. Each round gives one batch to the proof and one to each lane that seeks cheaper
/// trees. Work is counted in steps and the plan ignores the number of threads, so every driver takes the same course.
/// </summary>
internal sealed class SearchRounds(Problem problem) : IRounds
{
    /// <summary>Rounds double from about 2 ms to about 0.1 s, and then take a quarter of the time so far, up to about a minute.</summary>
    private const long FirstSteps = 250_000, DoublingSteps = 16_000_000, MaxSteps = 6_000_000_000;
    private const int FirstSize = 6, Sweeps = 4;

    private readonly Graph _graph = problem.After.Graph;
    private readonly Prover _prover = new(problem.After.Graph, problem.Options.Seed);
    private readonly ConcurrentBag<Window> _windows = [];

    public SearchState Start()
    {
        int[]? tree = Repair.Of(_graph, problem.OldTree);
        if (tree is null) TreeChecker.ThrowIfDisconnected(problem.After);
        var state = new SearchState(tree!, _graph.CostOf(tree));
        Optimality known = Assumption.OldOptimality(problem, state);
        if (known != Optimality.Unknown)
        {
            long bound = OldOptimum.Carry(_graph.Copy(), problem.Modifications, problem.Before.CostOf(problem.OldTree), new PathSearch(_graph.VertexCount));
            state = known == Optimality.Proved
                ? state with { ProvedBound = bound, Proof = BoundProof.OldOptimum }
                : state with { AssumedBound = bound, AssumedProof = BoundProof.OldOptimum };
        }

        var lanes = new List<Lane> { new(LaneKind.Proof), new(LaneKind.Near) { Size = FirstSize, HasEnded = problem.OldTree is null }, new(LaneKind.Perturb) };
        for (int i = 0; i < Sweeps; i++) lanes.Add(new Lane(LaneKind.Sweep) { Size = 2 * FirstSize });
        return Prepare(state, new SearchProgress([.. lanes], [], 0, 0));
    }

    public Batch[] Plan(SearchState state)
    {
        var batches = new List<Batch>();
        Lane[] lanes = state.Search!.Lanes;
        for (int i = 0; i < lanes.Length; i++)
        {
            if (lanes[i] is { HasEnded: false, Credit: > 0 }) batches.Add(new Batch(batches.Count, (int)lanes[i].Kind, First: i, Count: lanes[i].Credit));
        }

        return [.. batches];
    }

    public BatchResult Evaluate(SearchState state, Batch batch, CancellationToken cancellation)
    {
        int number = (int)batch.First;
        Lane lane = state.Search!.Lanes[number];
        if (lane.Kind == LaneKind.Proof)
        {
            (Connection found, bool hasEnded) = _prover.Run(state.Search.Runs, cancellation);
            return Result(state, batch, found.Edges ?? state.Tree, lane with { Credit = 0, HasEnded = hasEnded }) with
            {
                LowerBound = found.LowerBound,
                Proof = found.IsExact ? BoundProof.Exact : BoundProof.Dual,
                IsDecisive = found.IsExact,
                IsCutShort = cancellation.IsCancellationRequested,
            };
        }

        Window window = _windows.TryTake(out Window? free) ? free : new Window(_graph);
        var run = new LaneRun(_graph, window, state.Tree, lane, RandomFor(state, number), cancellation);
        if (lane.Kind == LaneKind.Near) run.SearchNear(Modification.VerticesOf(problem.Modifications, _graph), problem.OldTree!);
        else if (lane.Kind == LaneKind.Sweep) run.Sweep(number % Sweeps, Sweeps);
        else run.Perturb();
        BatchResult result = Result(state, batch, run.Tree, run.Lane) with { IsCutShort = cancellation.IsCancellationRequested };
        _windows.Add(window);
        return result;
    }

    public SearchState Select(SearchState state, IReadOnlyList<BatchResult> results)
    {
        Batch[] plan = Plan(state);
        Lane[] lanes = [.. state.Search!.Lanes];
        var trees = new List<int[]>();
        bool isCutShort = false;
        foreach (BatchResult result in results)
        {
            foreach (Improvement improvement in result.Improvements) trees.Add(improvement.ApplyTo(state.Tree));
            if (result.LowerBound > state.ProvedBound) state = state with { ProvedBound = result.LowerBound, Proof = result.Proof };
            lanes[plan[result.Index].First] = result.Lane!;
            isCutShort |= result.IsCutShort;
            if (result.IsDecisive) break;
        }

        if (trees.Count > 0)
        {
            // When the time is up, only the reductions get a turn, which still combine independent improvements.
            int[] tree = Recombination.Of(_graph, trees, RandomFor(state, -1), new Budget(100L * state.Tree.Length + (isCutShort ? 0 : state.Search!.Steps / 4), default));
            state = state with { Tree = tree, Cost = _graph.CostOf(tree) };
        }

        return Prepare(state with { Round = state.Round + 1 }, state.Search! with { Lanes = lanes });
    }

    private SeededRandom RandomFor(SearchState state, int lane) => new(((long)problem.Options.Seed << 32) + (long)state.Round * Batch.MaxPerRound + lane);

    private BatchResult Result(SearchState state, Batch batch, int[] tree, Lane lane) => _graph.CostOf(tree) < state.Cost
        ? new(batch.Index) { Improvements = [Improvement.Between(_graph, state.Tree, tree)], Lane = lane with { LastGain = state.Round } }
        : new(batch.Index) { Lane = lane };

    /// <summary>Decides whether to go on, and shares out the next round's steps.</summary>
    private SearchState Prepare(SearchState state, SearchProgress progress)
    {
        state = Assumption.Check(problem, state, state.Tree);
        if (state.Cost < state.AssumedBound || (state.Cost < state.ProvedBound && state.Proof == BoundProof.OldOptimum)) state = Assumption.Refute(state);

        // An assumed bound gets one round in which to be refuted.
        long bound = state.Round == 0 ? state.ProvedBound : state.LowerBound;
        if (Rounds.StatusOf(state.Cost, bound, problem.Options.Epsilon) != SolutionStatus.Feasible) return state with { IsFinished = true, Search = null };

        long steps = Math.Clamp(Math.Max(Math.Min(2 * progress.Steps, DoublingSteps), progress.TotalSteps / 4), FirstSteps, MaxSteps);
        var lanes = new Lane[progress.Lanes.Length];
        for (int i = 0; i < lanes.Length; i++) lanes[i] = progress.Lanes[i] with { Credit = progress.Lanes[i].Credit + (long)(steps * ShareOf(progress.Lanes[i], progress.Lanes, state)) };
        lanes[0] = lanes[0] with { Credit = steps };
        if (lanes[0].HasEnded) lanes[2] = lanes[2] with { Credit = steps };
        ProofRun[] runs = [.. progress.Runs, new(state.Cost, (progress.Runs is [.., var last] ? last.Steps : 0) + lanes[0].Credit)];
        return state with { Search = new SearchProgress(lanes, runs, steps, progress.TotalSteps + steps) };
    }

    private static double ShareOf(Lane lane, Lane[] lanes, SearchState state)
    {
        bool isNear = !lanes[1].HasEnded, isGaining = state.Round - lane.LastGain <= 3;
        return lane.Kind switch
        {
            LaneKind.Near => 0.8,
            LaneKind.Sweep => (isNear && !isGaining ? 0.1 : 0.6) / Sweeps,
            _ => isNear && !isGaining ? 0.1 : 0.4,
        };
    }
}
