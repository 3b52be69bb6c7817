using System.Text.Json;
using SteinerReopt.Changes;
using SteinerReopt.Exact.Connect;
using SteinerReopt.Graphs;
using SteinerReopt.Rounds;
using SteinerReopt.Search;

namespace SteinerReopt.Tests.Search;

/// <summary>Proofs that get so few steps in a round that they are suspended and divided everywhere.</summary>
public class FrontierTests
{
    private static readonly SolveOptions Tiny = new() { TimeLimit = Timeout.InfiniteTimeSpan, BatchSteps = 100 };

    [Theory]
    [InlineData(Tuning.Branching.MaxSavedSize)]
    [InlineData(0)]
    public void OpenProblems_TakenApartInAnyOrder_EncloseTheOptimum(long maxSavedSize)
    {
        int branches = 0;
        int nested = 0;
        RandomInstance.ForSeeds(150, random =>
        {
            Graph graph = Draw(random).Graph;
            long optimum = Oracle.Cost(graph);

            // Under a tight limit no heuristic tree can cover for a problem that was lost.
            long limit = random.Next(2) == 0 ? optimum + 1 : Costs.Infinite;
            var budget = Budget.Unlimited();
            var first = new BranchAndCut(graph, limit, random.Seeded(), budget, labelShare: 0)
            {
                MaxSavedSize = maxSavedSize,
            };
            var search = new ProofSearch(graph, limit, budget, first, waiting: []);

            // Without saved relaxations, the later boundaries are those of nested searches.
            long steps = maxSavedSize == 0 ? CountSteps(graph, limit) * random.Next(60, 100) / 100 : 1000;
            List<OpenProblem> open = [];
            long closedBound = Costs.Infinite;
            while (true)
            {
                while (!search.HasEnded && !search.IsAtBoundary)
                    search.Advance(search.Budget.Spent + steps, overrun: Costs.Infinite, stopsAtBoundary: true);
                if (search.Result is { Edges: { } tree, Cost: var cost })
                    graph.AssertTree(tree, limit = cost);

                // Problems that are only passed on have lost their mark, and one search's branches share a kernel.
                List<OpenProblem> left = search.Suspend(out long closed);
                List<OpenProblem> inBranches = left.FindAll(problem => problem.IsInBranch);
                branches += inBranches.Count;
                nested += inBranches.DistinctBy(problem => problem.Kernel).Skip(1).Count();

                open.AddRange(left);
                closedBound = Math.Min(closedBound, closed);
                Assert.InRange(optimum, open.Select(problem => problem.Bound).Append(closedBound).Min(), limit);
                if (open.Count == 0)
                    break;

                int from = random.Next(open.Count);
                List<OpenProblem> taken = open[from..Math.Min(open.Count, from + random.Next(1, 4))];
                open.RemoveRange(from, taken.Count);
                OpenProblem[] sent = OpenProblem.Unpack(OpenProblem.Pack(taken));
                search = new ProofSearch(graph, limit, Budget.Unlimited(), first: null, sent);
                steps = 1L << random.Next(8, 19);
            }

            Assert.Equal((optimum, optimum), (limit, closedBound));
        });
        Assert.True(
            branches > 30 && (nested > 5 || maxSavedSize > 0),
            $"{branches} branches, {nested} nested searches"
        );

        static long CountSteps(Graph graph, long limit)
        {
            var budget = Budget.Unlimited();
            new BranchAndCut(graph, limit, new SeededRandom(0), budget, labelShare: 0) { MaxSavedSize = 0 }.Advance();
            return budget.Spent;
        }
    }

    [Fact]
    public void AProofThatMovesInEveryRound_FindsTheOptimum_ByTheCourseOfOneThatStays()
    {
        int divided = 0;
        int replayed = 0;
        RandomInstance.ForSeeds(40, random =>
        {
            // A grid is too large for brute force, but large enough for flows.
            bool isGrid = random.Next(8) == 0;
            Instance instance = isGrid ? RandomInstance.Grid(random, 22, 22, terminals: 40) : Draw(random);
            long optimum = isGrid
                ? Solver.Solve(instance, Tiny with { BatchSteps = null }).Cost
                : Oracle.Cost(instance.Graph);
            var problem = new Problem(instance, Tiny with { State = random.Next(4) == 0 ? ProofState.Empty : null });
            IRounds home = Modes.For(problem);
            var blobs = new Dictionary<Guid, byte[]>();

            SearchState state = home.Start();
            while (!state.IsFinished)
            {
                state = WithProofsOnly(state, steps: 1L << random.Next(13, 20));
                Batch[] batches = home.Plan(state);
                SearchState next = home.Select(state, EmbeddedDriver.EvaluateAll(home, state, batches, 2, default));

                BatchResult[] results = [.. batches.Select(batch => EvaluateElsewhere(problem, state, batch, blobs))];
                SearchState elsewhere = Modes.For(problem).Select(Sent(state), results);
                Assert.Equal(JsonSerializer.Serialize(next), JsonSerializer.Serialize(elsewhere));
                Assert.InRange(optimum, next.LowerBound, next.Cost);

                OpenPart[] parts = state.Search!.Lanes[0].Frontier?.Parts ?? [];
                divided += parts.Length > 1 ? 1 : 0;
                replayed += parts.Count(part => part.Runs.Length > 0);
                state = next;
            }

            Solution solution = Modes.Finish(problem, state);
            Assert.Equal((optimum, optimum), (solution.Cost, solution.LowerBound));
        });
        Assert.True(divided > 10 && replayed > 10, $"{divided} rounds were divided, and {replayed} parts replayed.");
    }

    [Fact]
    public void ARoundThatIsCutShort_LosesNoPart() => RandomInstance.ForSeeds(40, random =>
        {
            var problem = new Problem(Draw(random), Tiny);
            long optimum = Oracle.Cost(problem.After.Graph);
            IRounds rounds = Modes.For(problem);

            SearchState state = rounds.Start();
            while (!state.IsFinished)
            {
                state = WithProofsOnly(state, steps: 1L << random.Next(13, 20));
                BatchResult[] results =
                [
                    .. from batch in rounds.Plan(state)
                    where random.Next(4) > 0
                    select rounds.Evaluate(state, batch, new CancellationToken(canceled: random.Next(4) == 0)),
                ];
                state = rounds.Select(state, results);
                Assert.InRange(optimum, state.LowerBound, state.Cost);
            }

            Assert.Equal(optimum, state.Cost);
        });

    [Fact]
    public void AProof_IsDearToMove_OnlyIfItsReplayIsLongerThanARound()
    {
        const long Round = 1_000_000_000;
        ProofRun[] runs = [new(Limit: 9, Round), new(Limit: 9, 2 * Round), new(Limit: 9, 3 * Round)];
        var young = new Lane(LaneKind.Proof) { Runs = runs };
        var part = new OpenPart(Parcel.Of([], round: 0), Bound: 0);
        static bool IsDear(Lane lane) => new SearchProgress([lane], Round, TotalSteps: 0).IsDearToMove();

        Assert.True(IsDear(young));
        Assert.False(IsDear(young with { Runs = runs[..2] }));
        Assert.False(IsDear(young with { Size = 5 }));
        Assert.False(IsDear(young.With(new Frontier([part, part with { Runs = runs[..1] }], ClosedBound: 9))));
        Assert.True(IsDear(young.With(new Frontier([part with { Runs = runs[..2] }], ClosedBound: 9))));
    }

    /// <summary>Most need branching. A third of those have free edges, and costs that tie all the time.</summary>
    private static Instance Draw(Random random)
    {
        if (random.Next(4) == 0)
            return RandomInstance.Medium(random);

        Instance hard = RandomInstance.Hard(random, random.Next(11, 14), random.Next(60, 200));
        if (random.Next(3) > 0)
            return hard;
        Edge[] edges = [.. hard.Edges.ToArray().Select(edge => edge with { Cost = random.Next(40) == 0 ? 0 : 7 })];
        return new Instance(hard.VertexCount, edges, hard.Terminals.ToArray());
    }

    /// <summary>Sets the proofs' credit, and takes that of the lanes that would find the optimum first.</summary>
    private static SearchState WithProofsOnly(SearchState state, long steps)
    {
        return state with { Search = state.Search! with { Lanes = [.. state.Search.Lanes.Select(Repay)] } };

        Lane Repay(Lane lane)
        {
            if (lane.Kind != LaneKind.Proof || lane.Credit <= 0 && lane.Frontier is null)
                return lane with { Credit = 0 };
            if (lane.Frontier is not null)
                return lane with { Credit = steps };

            ProofRun[] earlier = lane.Runs[..^1];
            long total = steps + (earlier is [.., var last] ? last.Steps : 0);
            return lane with { Runs = [.. earlier, lane.Runs[^1] with { Steps = total }] };
        }
    }

    /// <summary>On a new worker, which gets the state as JSON and the bytes of no parcel but its own.</summary>
    private static BatchResult EvaluateElsewhere(
        Problem problem,
        SearchState state,
        Batch batch,
        Dictionary<Guid, byte[]> blobs
    )
    {
        SearchState sent = Sent(state);
        if (SearchRounds.ParcelFor(sent, batch) is { } needed)
            needed.Bytes = blobs[needed.Hash];

        BatchResult result = Modes.For(problem).Evaluate(sent, batch, default);
        foreach (Parcel parcel in result.Parcels().Where(parcel => parcel.IsNew))
            blobs[parcel.Hash] = parcel.Bytes!;
        return Sent(result);
    }

    private static T Sent<T>(T value) => JsonSerializer.Deserialize<T>(JsonSerializer.Serialize(value))!;
}
