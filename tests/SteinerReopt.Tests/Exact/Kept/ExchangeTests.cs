using SteinerReopt.Exact.Connect;
using SteinerReopt.Exact.Kept;
using SteinerReopt.Exact.Reductions;
using SteinerReopt.Graphs;

namespace SteinerReopt.Tests.Exact.Kept;

public class ExchangeTests
{
    [Fact]
    public void Exchanges_KeepTheOptimum_AgainstBruteForce() =>
        CheckExchanges(
            2500,
            random => Oracle.Compact(RandomInstance.Small(random)),
            Oracle.Tree,
            leastShareSettled: 0.05
        );

    [Fact]
    public void Exchanges_KeepTheOptimum_OnSparseGridsWithTies() =>
        CheckExchanges(400, SparseGrid, FreshTree, leastShareSettled: 0.3);

    [Fact]
    public void AChangeInOneOfManyRings_LeavesOnlyThatRingOpen()
    {
        // Ring i has the vertices 3i to 3i + 3, and its first and last are terminals.
        const int Rings = 20;
        Edge[] edges =
        [
            .. from ring in Enumerable.Range(0, Rings)
            from edge in new Edge[] { new(0, 1, 10), new(1, 3, 10), new(0, 2, 11), new(2, 3, 11) }
            select new Edge(3 * ring + edge.U, 3 * ring + edge.V, edge.Cost),
        ];
        var old = new Graph(3 * Rings + 1, edges, [.. Enumerable.Range(0, Rings + 1).Select(ring => 3 * ring)]);
        Graph changed = old.Copy();
        changed.SetEdge(4 * 7, edges[4 * 7] with { Cost = 15 });
        var node = new Subproblem(changed, Costs.Infinite, new SeededRandom(0), Budget.Unlimited());

        Exchange exchange = Find(node, Solved(old, FreshTree(old)!), known: null, FlowEffort.None)!;

        Assert.Equal((4, (Rings - 1) * 20L), (exchange.OpenEdges, exchange.SettledCost));
    }

    [Fact]
    public void ATreeThatIsNotAsCheapAsTheStoredOptimum_IsNotTaken()
    {
        var graph = new Graph(3, [new(0, 1, 5), new(1, 2, 5), new(0, 2, 9)], [0, 2]);
        var solved = new SolvedKernel(SolvedKernel.Pack(new Kernel(graph), inputTree: [2], optimum: 9));

        solved.Kernel.Graph.RemoveEdge(Array.FindIndex(solved.Kernel.Graph.Edges.ToArray(), edge => edge.Cost == 9));
        solved.Kernel.Compact();
        solved.Update();

        Assert.Empty(solved.Tree);
    }

    private static void CheckExchanges(
        int seeds,
        Func<Random, Graph> make,
        Func<Graph, int[]?> optimalTree,
        double leastShareSettled
    )
    {
        int settled = 0;
        RandomInstance.ForSeeds(seeds, random =>
        {
            Graph old = make(random);
            Graph changed = KeptInstances.Changed(random, old);
            long optimum = OptimumOf(changed);
            if (optimum >= Costs.Infinite)
                return;

            long limit = optimum + 1 + random.Next(3) * random.NextInt64(optimum / 10 + 1);
            var node = new Subproblem(changed, limit, random.Seeded(), Budget.Unlimited());
            SolvedKernel solved = Solved(old, optimalTree(old)!);
            AllowedArcs? allowed = null;
            for (int pass = 0; pass < 3 && node.Graph.TerminalCount > 1; pass++)
            {
                FlowEffort effort = random.Next(4) == 0 ? FlowEffort.UntilMuchIsRuledOut : FlowEffort.None;
                Exchange? exchange = Find(node, solved, allowed, effort);
                Assert.InRange(node.LowerBound, 0, optimum);
                if (exchange is null)
                {
                    Assert.Equal(optimum, node.Limit);
                    return;
                }

                settled += pass == 0 && exchange.SettledEdges.Count > 0 ? 1 : 0;
                allowed = exchange.Apply();
                Assert.Equal(optimum, Math.Min(node.Limit, node.Kernel.FixedCost + OptimumOf(node.Graph)));
            }
        });
        Assert.True(settled > leastShareSettled * seeds, $"Only {settled} settled anything.");

        long OptimumOf(Graph graph) => optimalTree(graph) is { } tree ? graph.CostOf(tree) : Costs.Infinite;
    }

    /// <returns>Null if no tree is below the node's limit.</returns>
    private static Exchange? Find(Subproblem node, SolvedKernel solved, AllowedArcs? known, FlowEffort effort)
    {
        _ = new FlowPass(node, known).Run(effort).TakeWhile(_ => !node.IsProved).Count();
        if (node.IsProved)
            return null;
        var allowed = AllowedArcs.Of(node.Graph, node.Dual!.Root, node.Dual.Below(node.Room, node.Budget), known);
        return allowed.HaveATree ? new Exchange(node.Kernel, allowed, solved) : null;
    }

    private static SolvedKernel Solved(Graph graph, int[] tree) =>
        new(SolvedKernel.Pack(new Kernel(graph), tree, graph.CostOf(tree)));

    private static int[]? FreshTree(Graph graph) => BranchAndCut.Solve(graph, Costs.Infinite, Budget.Unlimited()).Edges;

    /// <summary>A spanning tree of a grid and some of its other edges, which close cycles of all lengths.</summary>
    private static Graph SparseGrid(Random random)
    {
        Instance grid = RandomInstance.Grid(random, 9, 9, terminals: random.Next(8, 40));
        int mostCost = random.GetItems([2, 5, 100], 1)[0];
        Edge[] all = [.. grid.Edges.ToArray().Select(edge => edge with { Cost = random.Next(1, mostCost + 1) })];
        int[] spanning = Forests.WithoutCycles(
            grid.Graph,
            RandomInstance.Shuffled(random, Enumerable.Range(0, all.Length))
        );
        double share = random.NextDouble();
        Edge[] edges = [.. all.Where((_, number) => spanning.Contains(number) || random.NextDouble() < share)];
        return new Kernel(new Graph(grid.VertexCount, edges, grid.Terminals)).Graph;
    }
}
