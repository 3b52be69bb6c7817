using SteinerReopt.Exact.Bounds;
using SteinerReopt.Exact.Connect;
using SteinerReopt.Exact.Flows;
using SteinerReopt.Exact.Reductions;
using SteinerReopt.Graphs;
using SteinerReopt.Heuristics;

namespace SteinerReopt.Tests.Exact.Flows;

public class FlowTests
{
    [Fact]
    public void AFlowPass_HasATrueBoundAtEveryPause_AndKeepsAnOptimalTree() => RandomInstance.ForSeeds(150, random =>
        {
            Graph graph = Oracle.Compact(random);
            long optimum = Oracle.Cost(graph);
            var node = new Subproblem(graph, optimum + 1 + random.Next(3), random.Seeded(), Budget.Unlimited());

            foreach (Pause _ in new FlowPass(node).Run(FlowEffort.UntilMuchIsRuledOut).TakeWhile(_ => !node.IsProved))
                Assert.InRange(node.LowerBound, 0, optimum);

            Assert.InRange(node.LowerBound, 1, optimum);
            if (!node.IsProved)
                node.Dual!.Below(node.Room, node.Budget).Eliminate();
            Assert.Equal(optimum, node.IsProved ? node.Limit : Math.Min(node.Limit, Oracle.Cost(node.Graph)));
        });

    [Fact]
    public void AnyPotentials_GiveCutsThatNoTreeEscapes() => RandomInstance.ForSeeds(150, random =>
        {
            const long Units = 8;
            Graph graph = Oracle.Compact(random);
            int root = graph.AnyTerminal(random);
            double[] values = [0, 1, 2.5, -3, 40, 1e14, double.NaN, double.PositiveInfinity];
            NestedCuts[] proposals =
            [
                .. from _ in Enumerable.Range(0, random.Next(8))
                let others = Enumerable.Range(0, graph.VertexCount).Where(_ => random.Next(3) > 0)
                let vertices = others.Prepend(graph.AnyTerminal(random)).Distinct().ToArray()
                select new NestedCuts(vertices, random.GetItems(values[..random.Next(2, 9)], vertices.Length)),
            ];

            var start = new MoatBound(graph, root, proposals, graph.ArcCosts(), Units, Budget.Unlimited());
            start.Advance(Budget.Unlimited());

            // Directed away from the root, a tree costs at least the bound and its arcs' reduced costs.
            int[] tree = BranchAndCut.Solve(graph, Costs.Infinite, Budget.Unlimited()).Edges!;
            IEnumerable<int> arcs = Branch
                .AllOf(graph, tree, root)
                .Select(branch => 2 * branch.Edge + (graph.EdgeAt(branch.Edge).V == branch.Vertex ? 0 : 1));
            Assert.All(start.ArcCosts, cost => Assert.True(cost >= 0));
            Assert.InRange(start.Bound + arcs.Sum(arc => start.ArcCosts[arc]), 0, Units * Oracle.Cost(graph));
        });

    [Fact]
    public void PassesOnAShrinkingKernel_GoOnFromTheLastCuts_AndKeepAnOptimalTree() =>
        RandomInstance.ForSeeds(150, random =>
        {
            Graph graph = Oracle.Compact(random);
            long optimum = Oracle.Cost(graph);
            var node = new Subproblem(graph, optimum + 1 + random.Next(30), random.Seeded(), Budget.Unlimited());

            for (int pass = 0; pass < 4 && !node.IsProved && node.Graph.TerminalCount > 1; pass++)
            {
                foreach (Pause _ in new FlowPass(node).Run((FlowEffort)random.Next(4)).TakeWhile(_ => !node.IsProved))
                    Assert.InRange(node.LowerBound, 0, optimum);
                if (node.IsProved)
                    break;

                ReducedCosts reducedCosts = node.Dual!.Below(node.Room, node.Budget);
                reducedCosts.Eliminate();
                new ReductionPass(node.Kernel, reducedCosts, depth: 1, node.Random, node.Budget).Advance();
                DegreeTests.Run(node.Kernel, node.Budget);
                node.Raise(node.Kernel.IsInfeasible ? Costs.Infinite : 0);
            }

            long left = node.IsProved ? node.Limit : node.Kernel.FixedCost + Oracle.Cost(node.Graph);
            Assert.Equal(optimum, Math.Min(node.Limit, left));
        });

    [Fact]
    public void BesideVeryDearEdges_TheBoundStillComesClose() => RandomInstance.ForSeeds(12, random =>
        {
            // Each terminal is a group of vertices behind dear edges, so reductions do little and some cuts are heavy.
            const int Side = 14;
            const int Groups = 10;
            long dear = random.GetItems([100L, 100_000, 1L << 45], 1)[0];
            Instance grid = RandomInstance.Grid(random, Side, Side, terminals: 2);
            List<Edge> edges = [.. grid.Edges.ToArray().Select(edge => edge with { Cost = random.Next(1, 3) })];
            int[] groups = [.. Enumerable.Range(Side * Side, Groups)];
            foreach (int group in groups)
                edges.AddRange(Enumerable.Range(0, 4).Select(_ => new Edge(random.Next(Side * Side), group, dear)));
            var node = new Subproblem(
                new Graph(Side * Side + Groups, [.. edges], groups),
                Costs.Infinite,
                random.Seeded(),
                Budget.Unlimited()
            );
            long optimum = DenseTables.Solve(node.Graph, Costs.Infinite, Budget.Unlimited()).Cost;

            foreach (Pause _ in new FlowPass(node).Run(FlowEffort.UntilMuchIsRuledOut).TakeWhile(_ => !node.IsProved))
                Assert.InRange(node.LowerBound, 0, optimum);

            Assert.InRange(node.LowerBound, optimum - 2, optimum);
        });

    [Fact]
    public void OnAGrid_FlowsCloseMostOfTheGapThatDualAscentLeaves()
    {
        var random = new Random(1);
        Instance shape = RandomInstance.Grid(random, 60, 60, terminals: 100);
        Edge[] edges = [.. shape.Edges.ToArray().Select(edge => edge with { Cost = random.Next(50, 100) })];
        var node = new Subproblem(shape.NewGraph(edges), Costs.Infinite, random.Seeded(), Budget.Unlimited());
        var ascent = new DualAscent(node.Graph, node.Graph.FirstTerminal);
        ascent.Advance(Budget.Unlimited());

        _ = new FlowPass(node).Run(FlowEffort.UntilMuchIsRuledOut).TakeWhile(_ => !node.IsProved).Count();

        Assert.InRange(node.Limit - node.LowerBound, 0, (node.Limit - ascent.Bound) / 3);
    }

    [Fact]
    public void DualAscent_ThatPutsOffHubs_EndsInLinearWork_WithATrueBound() => RandomInstance.ForSeeds(4, random =>
        {
            Graph graph = RandomInstance.Wheel(random, rim: 3000, hubs: random.Next(1, 4)).Graph;
            var ascent = new DualAscent(graph, graph.AnyTerminal(random)) { PutsOffHubs = true };

            Assert.True(ascent.Advance(new Budget(100L * graph.EdgeCount, default)));

            int[] tree = PathGrowth.Grow(graph, ascent.Root, ascent.SaturatedCosts(), Budget.Unlimited())!;
            Assert.InRange(ascent.Bound, 0.98 * graph.CostOf(tree), graph.CostOf(tree));
            Assert.All(ascent.ArcCosts, cost => Assert.True(cost >= 0));
        });
}
