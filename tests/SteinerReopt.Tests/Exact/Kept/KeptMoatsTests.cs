using SteinerReopt.Exact.Bounds;
using SteinerReopt.Exact.Connect;
using SteinerReopt.Exact.Kept;
using SteinerReopt.Exact.Reductions;
using SteinerReopt.Graphs;

namespace SteinerReopt.Tests.Exact.Kept;

public class KeptMoatsTests
{
    [Fact]
    public void MoatsOfAnyOtherGraph_GiveOnlyTrueBounds_AndKeepAnOptimalTree()
    {
        int resumed = 0;
        RandomInstance.ForSeeds(500, random =>
        {
            Graph first = Oracle.Compact(random);

            // Half the time the graph is a changed one, and else it has nothing to do with the first.
            Graph second = random.Next(2) == 0 ? Oracle.Compact(random) : KeptInstances.Changed(random, first);
            long optimum = OptimumOf(second);
            if (optimum >= Costs.Infinite || Reduced(second, optimum + 1) is not { } node)
                return;

            resumed++;
            node.Moats = new KeptMoats(Learn(first)).Old;
            foreach (Pause _ in new FlowPass(node).Run((FlowEffort)random.Next(3)).TakeWhile(_ => !node.IsProved))
                Assert.InRange(node.LowerBound, 0, optimum);
            if (node.IsProved)
            {
                Assert.Equal(optimum, node.Limit);
                return;
            }

            node.Dual!.Below(node.Room, node.Budget).Eliminate();
            Assert.Equal(optimum, Math.Min(node.Limit, node.Kernel.FixedCost + OptimumOf(node.Graph)));
        });
        Assert.True(resumed > 100);
    }

    [Fact]
    public void AfterSmallChanges_KeptMoatsLeaveFarLessGapThanDualAscent_BeforeAnyIteration()
    {
        long keptGaps = 0;
        long freshGaps = 0;
        RandomInstance.ForSeeds(6, random =>
        {
            Instance shape = RandomInstance.Grid(random, 30, 30, terminals: 60);
            Graph graph = shape.NewGraph([
                .. shape.Edges.ToArray().Select(e => e with { Cost = random.Next(50, 100) }),
            ]);
            Graph changed = graph.Copy();
            int edge = random.GetItems(BranchAndCut.Solve(graph, Costs.Infinite, Budget.Unlimited()).Edges!, 1)[0];
            changed.SetEdge(edge, graph.EdgeAt(edge) with { Cost = 150 });
            long optimum = OptimumOf(changed);

            Subproblem node = Reduced(changed, Costs.Infinite)!;
            node.Moats = new KeptMoats(Learn(graph)).Old;
            _ = new FlowPass(node).Run(FlowEffort.None).Count();
            var fresh = new DualAscent(node.Graph, node.Dual!.Root);
            fresh.Advance(Budget.Unlimited());

            keptGaps += optimum - node.LowerBound;
            freshGaps += optimum - node.Kernel.FixedCost - fresh.Bound;
        });
        Assert.InRange(keptGaps, 0, freshGaps / 3);
    }

    [Fact]
    public void AMemoryThatEndsWithASimplexBasis_KeepsItsCells()
    {
        byte[] earlier = Packing.Pack(writer =>
        {
            writer.WriteNumber(1);
            writer.WriteBlock([1, 2]);
            writer.WriteNumber(1);
            writer.WriteBlock([3]);
            writer.WriteBlock([4, 5, 6]);
        });

        ProofMemory memory = ProofMemory.FromBytes(earlier);

        Assert.Equal([3], Assert.Single(Assert.Single(memory.Levels).Outcomes));
        Assert.Empty(memory.Moats);
    }

    private static long OptimumOf(Graph graph) => BranchAndCut.Solve(graph, Costs.Infinite, Budget.Unlimited()).Cost;

    /// <returns>Null if the degree tests leave nothing to bound.</returns>
    private static Subproblem? Reduced(Graph graph, long limit)
    {
        var node = new Subproblem(graph, limit, new SeededRandom(0), Budget.Unlimited());
        DegreeTests.Run(node.Kernel, node.Budget);
        return node.Graph.TerminalCount > 1 ? node : null;
    }

    private static byte[] Learn(Graph graph)
    {
        var kept = new KeptMoats([]);
        var node = new Subproblem(graph, Costs.Infinite, new SeededRandom(0), Budget.Unlimited());
        _ = new FlowPass(node) { OnBound = kept.Keep }
            .Run(FlowEffort.Thorough)
            .TakeWhile(_ => !node.IsProved)
            .Count();
        return kept.Save()!;
    }
}
