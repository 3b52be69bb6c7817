using System.Text.Json;
using SteinerReopt.Changes;
using SteinerReopt.Exact.Kept;
using SteinerReopt.Rounds;
using SteinerReopt.Search;
using Xunit.Abstractions;

namespace SteinerReopt.Tests.Search;

public class KeptStateTests(ITestOutputHelper output)
{
    private const int Links = 10;

    private static readonly SolveOptions Keeping = new()
    {
        TimeLimit = Timeout.InfiniteTimeSpan,
        Threads = 1,
        State = ProofState.Empty,
    };

    [Fact]
    public void SmallChains_AgreeWithBruteForce() =>
        CheckChains(150, RandomInstance.Small, instance => Oracle.Cost(instance.Graph), mostCellVertices: 8);

    [Fact]
    public void MediumChains_AgreeWithAFreshSolve() => CheckChains(25, RandomInstance.Medium, FreshOptimum, 25);

    [Fact]
    public void TownChains_AgreeWithAFreshSolve() =>
        CheckChains(4, random => KeptInstances.Town(random, side: 20), FreshOptimum, mostCellVertices: 60);

    [Fact]
    public void ChainsOfPrizes_AgreeWithAFreshSolve() => RandomInstance.ForSeeds(20, random =>
        {
            Instance town = KeptInstances.Town(random, side: 9);
            int[] terminals = town.Terminals.ToArray();
            var optional = terminals.Skip(1).Select(vertex => new OptionalTerminal(vertex, random.Next(400)));
            var instance = new Instance(town.VertexCount, town.Edges.ToArray(), [terminals[0]], optional);
            SolveOptions options = Keeping with { CellVertices = 15 };
            Solution last = Solver.Solve(instance, options);
            for (int link = 0; link < Links; link++)
            {
                Change change = Change.SetPrize(terminals[random.Next(1, terminals.Length)], random.Next(400));
                last = Solver.Reoptimize(last.Instance, last.Edges, [change], options with { State = last.State });
                long optimum = FreshOptimum(last.Instance);
                Assert.Equal((optimum, optimum), (last.Cost, last.LowerBound));
                Assert.Empty(last.Warnings);
            }
        });

    [Fact]
    public void MoatsOfOtherCostsAndTerminals_StillLeadToTheOptimum() => RandomInstance.ForSeeds(6, random =>
        {
            ProofState other = Solver.Solve(KeptInstances.Town(random, side: 24), Keeping).State!;
            Instance town = KeptInstances.Town(random, side: 24);

            Solution found = Solver.Solve(town, Keeping with { State = other.ForAnyInstance() });

            Assert.NotEmpty(ProofMemory.FromBytes(other.Memory).Moats);
            long optimum = FreshOptimum(town);
            Assert.Equal((optimum, optimum), (found.Cost, found.LowerBound));
        });

    [Fact]
    public void AStateThatEndsWithItsMoats_StillServes_AndGainsASolvedKernel()
    {
        Solution first = Solver.Solve(KeptInstances.Town(new Random(5), side: 24), Keeping with { CellVertices = 60 });
        ProofMemory memory = ProofMemory.FromBytes(first.State!.Memory);
        byte[] withoutTheLastBlock = (memory with { Solved = [] }).ToBytes()[..^1];
        var earlier = new ProofState(new Problem(first.Instance, Keeping), first.Cost, () => withoutTheLastBlock);

        Change[] changes = [Change.SetCost(first.Edges[0], 999)];
        Solution next = Solver.Reoptimize(first.Instance, first.Edges, changes, Keeping with { State = earlier });

        long optimum = FreshOptimum(next.Instance);
        Assert.Equal((optimum, optimum), (next.Cost, next.LowerBound));
        Assert.Empty(next.Warnings);
        Assert.NotEmpty(ProofMemory.FromBytes(next.State!.Memory).Solved);
    }

    [Fact]
    public void ARunWithoutAProof_KeepsNoOptimumOfItsOwn()
    {
        Instance town = KeptInstances.Town(new Random(5), side: 90);

        Solution found = Solver.Solve(town, Keeping with { Epsilon = 0.5 });

        Assert.Equal(SolutionStatus.WithinEpsilon, found.Status);
        Assert.Empty(ProofMemory.FromBytes(found.State!.Memory).Solved);
    }

    [Fact]
    public void AState_DoesNotGrowAlongAChain()
    {
        var random = new Random(2);
        SolveOptions options = Keeping with { CellVertices = 40 };
        Solution last = Solver.Solve(KeptInstances.Town(random, side: 20), options);
        int firstSize = last.State!.ToBytes().Length;
        for (int link = 0; link < 80; link++)
        {
            Change change = Change.SetCost(last.Edges[random.Next(last.Edges.Count)], random.Next(50, 150));
            last = Solver.Reoptimize(last.Instance, last.Edges, [change], options with { State = last.State });
            Assert.InRange(last.State!.ToBytes().Length, firstSize / 2, firstSize * 3 / 2);
        }
    }

    [Fact]
    public void AProvedOptimum_CarriesOverWithoutAnAssumption()
    {
        Solution first = Solver.Solve(KeptInstances.Town(new Random(3), side: 10), Keeping);
        int unused = Enumerable.Range(0, first.Instance.Edges.Length).Except(first.Edges).First();

        SolveOptions noRounds = Keeping with { State = first.State, Rounds = 0 };
        Solution next = Solver.Reoptimize(first.Instance, first.Edges, [Change.SetCost(unused, 999)], noRounds);
        Assert.Equal((first.Cost, SolutionStatus.Optimal, false), (next.Cost, next.Status, next.AssumesOptimal));
    }

    [Fact]
    public void AnAssumedBound_IsNotKept()
    {
        // The old tree costs 38, and the optimum is 30.
        var hub = new Instance(
            4,
            [new(0, 1, 19), new(1, 2, 19), new(0, 3, 10), new(1, 3, 10), new(2, 3, 10)],
            [0, 1, 2]
        );
        Solution assumed = Solver.Reoptimize(hub, [0, 1], [], Keeping with { AssumeOptimal = true, Rounds = 0 });
        Assert.Equal(38, assumed.LowerBound);

        Solution next = Solver.Reoptimize(hub, [0, 1], [], Keeping with { State = assumed.State });
        Assert.Equal((30, 30), (next.Cost, next.LowerBound));
    }

    [Fact]
    public void ADamagedOrForeignState_CostsOnlyAWarning() => RandomInstance.ForSeeds(60, random =>
        {
            SolveOptions options = Keeping with { CellVertices = 5 };
            Instance instance = RandomInstance.Small(random);
            long optimum = Oracle.Cost(instance.Graph);
            byte[] bytes = Solver.Solve(instance, options).State!.ToBytes();
            byte[] flipped = [.. bytes];
            flipped[random.Next(bytes.Length)] ^= (byte)(1 << random.Next(8));
            Edge[] dearer = [.. instance.Edges.ToArray().Select(edge => edge with { Cost = edge.Cost + 1 })];
            var other = new Instance(instance.VertexCount, dearer, instance.Terminals.ToArray());

            Check(flipped, KeptState.DamagedWarning);
            Check(bytes[..random.Next(bytes.Length)], KeptState.DamagedWarning);
            Check(Solver.Solve(other, options).State!.ToBytes(), KeptState.ForeignWarning);

            void Check(byte[] state, string warning)
            {
                Solution solution = Solver.Solve(instance, options with { State = ProofState.FromBytes(state) });
                Assert.Equal((optimum, optimum), (solution.Cost, solution.LowerBound));
                Assert.Equal([warning], solution.Warnings);
            }
        });

    [Fact]
    public void TheCells_FanOut_AndEveryWorkerTakesTheSameCourse()
    {
        var problem = new Problem(KeptInstances.Town(new Random(4), side: 45), Keeping with { CellVertices = 6 });
        SearchState together = EmbeddedDriver.Run(Modes.For(problem), problem, null, default, default);

        // Each batch gets a worker that has seen nothing of the run but its stored state.
        SearchState state = Modes.For(problem).Start();
        int mostCellBatches = 0;
        while (!state.IsFinished)
        {
            Batch[] batches = Modes.For(problem).Plan(state);
            BatchResult[] results =
            [
                .. batches.Select(batch => Stored(Modes.For(problem).Evaluate(state, batch, default))),
            ];
            mostCellBatches = Math.Max(mostCellBatches, results.Count(result => result.Cells is not null));
            state = Stored(Modes.For(problem).Select(state, results));
        }

        Assert.True(mostCellBatches > 12);
        Assert.Equal(together.Tree, state.Tree);
        Assert.Equal(together.Memory!.ToBytes(), state.Memory!.ToBytes());

        static T Stored<T>(T value) => JsonSerializer.Deserialize<T>(JsonSerializer.Serialize(value))!;
    }

    [Fact]
    public void PaperMode_PassesTheMemoryOn_AndWarnsOfADamagedState()
    {
        Solution first = Solver.Solve(KeptInstances.Town(new Random(1), side: 6), Keeping with { CellVertices = 8 });
        SolveOptions paper = Keeping with { Mode = SolveMode.Paper, Epsilon = 1, Rounds = 0 };
        ProofState cutOff = ProofState.FromBytes(first.State!.ToBytes()[..^1]);

        Solution passed = Solver.Reoptimize(first.Instance, first.Edges, [], paper with { State = first.State });
        Solution damaged = Solver.Reoptimize(first.Instance, first.Edges, [], paper with { State = cutOff });

        Assert.NotEmpty(passed.State!.Memory);
        Assert.Equal(first.State.Memory, passed.State.Memory);
        Assert.Equal([KeptState.DamagedWarning], damaged.Warnings);
    }

    private static long FreshOptimum(Instance instance) => Solver.Solve(instance, Keeping with { State = null }).Cost;

    /// <summary>Some links stop early, so that the next one gets a state that is only half made.</summary>
    private void CheckChains(
        int seeds,
        Func<Random, Instance> make,
        Func<Instance, long> optimumOf,
        int mostCellVertices
    )
    {
        long answers = 0;
        RandomInstance.ForSeeds(seeds, random =>
        {
            SolveOptions options = Keeping with { CellVertices = random.Next(2, mostCellVertices) };
            Solution last = Solver.Solve(make(random), options);
            for (int link = 0; link < Links; link++)
            {
                bool stopsEarly = random.Next(5) == 0;
                ProofState state = ProofState.FromBytes(last.State!.ToBytes());
                options = options with { State = state, Rounds = stopsEarly ? random.Next(2) : null };
                List<Change> changes = RandomInstance.Changes(random, last.Instance, most: 4);
                try
                {
                    last = Solver.Reoptimize(last.Instance, last.Edges, changes, options);
                }
                catch (Exception fault) when (fault is UnreachableTerminalsException or InvalidChangeException)
                {
                    continue;
                }

                long optimum = optimumOf(last.Instance);
                Assert.InRange(optimum, last.LowerBound, last.Cost);
                Assert.Equal(last.Cost == last.LowerBound, last.Status == SolutionStatus.Optimal);
                Assert.True(stopsEarly || last.Status == SolutionStatus.Optimal);
                Assert.Empty(last.Warnings);
                answers++;
            }
        });
        Assert.True(answers > seeds * Links / 3);
        output.WriteLine($"{answers} answers were checked.");
    }
}
