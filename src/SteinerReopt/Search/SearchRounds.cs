using System.Collections.Concurrent;
using SteinerReopt.Changes;
using SteinerReopt.Exact.Kept;
using SteinerReopt.Graphs;
using SteinerReopt.Heuristics;
using SteinerReopt.Rounds;
using SteinerReopt.Search.Lanes;

namespace SteinerReopt.Search;

/// <summary>
/// Search mode: repair, then rounds of growing length. Each round gives a batch to every lane that is due, and the
/// lanes plan the candidates. Work is counted in steps and the plan ignores the number of threads, so every driver
/// takes the same course.
/// </summary>
internal sealed class SearchRounds(Problem problem) : IRounds
{
    // Each lane draws random numbers from the stream of its own number. These two streams are Select's.
    private const int RecombiningStream = -1;
    private const int TieStream = -2;

    private readonly Graph _graph = problem.After.Graph;
    private readonly long _batchSteps = problem.Options.BatchSteps ?? Tuning.Parts.BatchSteps;
    private readonly Prover?[] _provers = new Prover?[Schedule.MostProofs];
    private readonly KeptProof _keptProof = new(problem.After.Graph, problem.Options.CellVertices);
    private readonly ConcurrentBag<Window> _idleWindows = [];
    private readonly Lazy<TreeRegions> _oldRegions = new(
        () => new TreeRegions(problem.After.Graph, problem.OldTree!),
        LazyThreadSafetyMode.PublicationOnly
    );

    public SearchState Start()
    {
        int[] tree = [];
        long carried = 0;
        Crew.Both(() => tree = FirstTree(), () => carried = KeptState.CarriedBound(problem));
        SearchState state = Assumption.CarryOver(problem, new SearchState(tree, _graph.CostOf(tree)));
        state = state.WithBound(carried, BoundProof.OldOptimum) with { Memory = KeptState.FirstMemory(problem) };
        return FinishOrSchedule(state, Schedule.Begin(_graph, hasOldTree: problem.OldTree is not null));
    }

    private int[] FirstTree() =>
        Repair.After(_graph, Forests.WithoutCycles(_graph, problem.OldTree), problem.Modifications)
        ?? throw TreeChecker.FindUnreachable(problem.After);

    /// <summary>The parcel whose bytes a batch needs, if any.</summary>
    public static Parcel? ParcelFor(SearchState state, Batch batch) =>
        state.Search?.Lanes.ElementAtOrDefault((int)batch.First)?.Frontier?.Parts[PartOf(state, batch)].Problems;

    public Batch[] Plan(SearchState state) => BatchesOf(state);

    private static int PartOf(SearchState state, Batch batch) =>
        batch.Index - Array.FindIndex(BatchesOf(state), other => other.First == batch.First);

    private static Batch[] BatchesOf(SearchState state)
    {
        var batches = new List<Batch>();
        Lane[] lanes = state.Search!.Lanes;
        for (int number = 0; number < lanes.Length; number++)
        {
            if (KeptProof.WaitsForCells(lanes[number]))
            {
                for (int share = 0; share < lanes[number].Size; share++)
                    batches.Add(new Batch(batches.Count, First: lanes.Length + share, Count: 1));
            }
            else if (Schedule.IsDue(lanes[number], lanes[0]))
            {
                for (int part = 0; part < (lanes[number].Frontier?.Parts.Length ?? 1); part++)
                    batches.Add(new Batch(batches.Count, First: number, Count: 1));
            }
        }

        return [.. batches];
    }

    public BatchResult Evaluate(SearchState state, Batch batch, CancellationToken cancellation)
    {
        int number = (int)batch.First;
        Lane[] lanes = state.Search!.Lanes;
        if (number >= lanes.Length)
        {
            byte[][] cells = _keptProof.ReduceCells(state, lanes[0], share: number - lanes.Length, cancellation);
            return new BatchResult(batch.Index) { Cells = cells, IsCutShort = cancellation.IsCancellationRequested };
        }

        Lane lane = lanes[number];
        var best = new Selection(_graph, state.Tree, state.Cost);
        if (lane.Frontier is not null)
            return EvaluatePart(state, batch, best, cancellation);

        ProofMemory? memory = null;
        if (lane.Kind != LaneKind.Proof)
            lane = Improve(lane, best, RandomFor(state, number), cancellation);
        else if (number == 0 && state.Memory is not null)
            (lane, memory) = _keptProof.Run(lane, state.Round, state.Memory, ProverOf(lane), best, cancellation);
        else
            lane = ProverOf(lane).Run(lane, state.Round, best, cancellation);

        bool isProved = lane.Kind == LaneKind.Proof && best.LowerBound >= best.Cost;
        return best.ToResult(batch) with
        {
            Lane = best.HasImproved ? lane with { LastGain = state.Round } : lane,
            Memory = memory,
            IsDecisive = isProved && batch.Index == 0,
            IsCutShort = cancellation.IsCancellationRequested,
        };
    }

    public SearchState Select(SearchState state, IReadOnlyList<BatchResult> results)
    {
        // How far the other batches got before they were cancelled depends on timing.
        if (BatchResult.CountDecisive(results) is > 0 and int decisive)
            results = [.. results.Take(decisive)];

        var best = new Selection(_graph, state.Tree, state.Cost);
        List<int[]> found = best.OfferAll(results);
        state = WithLanesAfter(state, results).WithBound(best.LowerBound, best.Proof);
        foreach (Lane lane in state.Search!.Lanes)
        {
            if (lane.Frontier?.Bound is long bound)
                state = state.WithBound(bound, bound >= best.Cost ? BoundProof.Exact : BoundProof.Dual);
        }

        if (best.HasImproved)
        {
            Recombination.Try(best, found, RecombiningBudget(state, results), RandomFor(state, RecombiningStream));
            int[] tree = problem.OldTree is { } old
                ? Recombination.KeepingOldEdges(_graph, best.Tree, old, RandomFor(state, TieStream))
                : best.Tree;
            state = state with { Tree = tree, Cost = _graph.CostOf(tree) };
        }

        return FinishOrSchedule(state with { Round = state.Round + 1 }, state.Search!);
    }

    /// <summary>When the time is up, only the reductions get a turn. They still combine gains that lie apart.</summary>
    private static Budget RecombiningBudget(SearchState state, IReadOnlyList<BatchResult> results)
    {
        bool isTimeUp = false;
        foreach (BatchResult result in results)
            isTimeUp |= result.IsCutShort;

        long steps = Tuning.Recombination.StepsPerEdge * state.Tree.Length;
        if (!isTimeUp)
            steps += Math.Min(state.Search!.Steps / Tuning.Recombination.RoundDivisor, Tuning.Recombination.MostSteps);
        return new Budget(steps, CancellationToken.None);
    }

    /// <summary>A part's bound is none on the instance, so it reaches the state only through the frontier.</summary>
    private BatchResult EvaluatePart(SearchState state, Batch batch, Selection best, CancellationToken cancellation)
    {
        Lane lane = state.Search!.Lanes[batch.First];
        (OpenPart[] parts, long closedBound) = lane.Frontier!;
        PartResult result = ProverOf(lane).RunPart(lane, PartOf(state, batch), state.Round, best, cancellation);

        bool decides = batch.First == 0 && Math.Min(closedBound, result.Left.Bound) >= best.Cost;
        return best.ToResult(batch) with
        {
            Part = result,
            IsDecisive = decides && parts.Length == 1,
            DecisiveAmong = decides ? parts.Length : null,
            IsCutShort = cancellation.IsCancellationRequested,
        };
    }

    private Prover ProverOf(Lane lane)
    {
        long seed = (long)Schedule.MostProofs * problem.Options.Seed + lane.Variant;
        return LazyInitializer.EnsureInitialized(ref _provers[lane.Variant], () =>
            new Prover(_graph, seed, Schedule.LabelShare(_graph, lane), _batchSteps)
        );
    }

    /// <summary>Runs a lane that seeks cheaper trees until its credit is spent.</summary>
    /// <returns>The lane as it then stands.</returns>
    private Lane Improve(Lane lane, Selection best, SeededRandom random, CancellationToken cancellation)
    {
        Window window = _idleWindows.TryTake(out Window? idle) ? idle : new Window(_graph);
        var run = new LaneRun(lane, best, window, random, cancellation);
        switch (lane.Kind)
        {
            case LaneKind.Near:
                new NearSearch(run, problem.Modifications, problem.OldTree!, _oldRegions).Run();
                break;
            case LaneKind.Sweep:
                Sweep.Run(run);
                break;
            case LaneKind.Perturb:
                Perturbation.Run(run);
                break;
            case LaneKind.Anneal:
                Annealing.Run(run);
                break;
        }

        _idleWindows.Add(window);
        return run.Lane with { Credit = run.CreditLeft };
    }

    /// <summary>Takes in where each lane has got to, and what the proof has learned.</summary>
    private static SearchState WithLanesAfter(SearchState state, IReadOnlyList<BatchResult> results)
    {
        Batch[] batches = BatchesOf(state);
        Lane[] lanes = [.. state.Search!.Lanes];
        ProofMemory? memory = state.Memory;
        if (KeptProof.WaitsForCells(lanes[0]))
            (lanes[0], memory) = KeptProof.Gather(lanes[0], memory!, results);

        var resultOf = new BatchResult?[batches.Length];
        foreach (BatchResult result in results)
        {
            resultOf[result.Index] = result;
            memory = result.Memory ?? memory;
        }

        for (int index = 0; index < batches.Length; index++)
        {
            long number = batches[index].First;
            if (resultOf[index]?.Lane is { } lane)
            {
                lanes[number] = lane;
            }
            else if (number < lanes.Length && lanes[number].Frontier is { Parts.Length: int parts })
            {
                lanes[number] = Parts.Gather(lanes[number], resultOf.AsSpan(index, parts), state.Round);
                index += parts - 1;
            }
        }

        return state with
        {
            Search = state.Search with { Lanes = lanes },
            Memory = memory,
        };
    }

    /// <summary>Ends the run if the bound is good enough, and otherwise shares out the next round's steps.</summary>
    private SearchState FinishOrSchedule(SearchState state, SearchProgress progress)
    {
        state = Assumption.Check(problem, state, state.Tree);

        if (state is { Round: > 0, Memory: { } memory } && state.ProvedBound >= state.Cost)
            state = state with { Memory = _keptProof.WithOptimum(memory, state.Tree, state.ProvedBound) };
        if (Modes.IsGoodEnough(state, problem.Options))
            return state with { IsFinished = true, Search = null };

        return state with
        {
            Search = Schedule.NextRound(_graph, state, progress),
        };
    }

    private SeededRandom RandomFor(SearchState state, int stream) =>
        new(((long)problem.Options.Seed << 32) + (long)state.Round * Batch.MaxPerRound + stream);
}
