using SteinerReopt.Connect;

namespace SteinerReopt.Tests.Connect;

public class ConnectorTests
{
    [Fact]
    public void Connect_MatchesBruteForce() => RandomInstance.ForSeeds(300, random =>
    {
        Graph graph = RandomInstance.Small(random).Graph;
        int[] forest = Forests.WithoutCycles(graph, [.. Enumerable.Range(0, graph.EdgeCount).Where(_ => random.Next(4) == 0)]);
        long cost = BruteForce.ConnectCost(graph, forest);
        var connector = new Connector(graph);
        Assert.Equal(new Connection(null, cost, cost), connector.Connect(forest, cost, Budget.Unlimited()));
        if (cost == Costs.Infinite) return;

        Connection found = connector.Connect(forest, random.Next(2) == 0 ? cost + 1 : Costs.Infinite, Budget.Unlimited());
        Assert.True(found.IsExact);
        graph.AssertTree([.. forest, .. found.Edges!], graph.CostOf(forest) + cost);
    });

    [Fact]
    public void Connect_OnManyPieces_IsExact() => RandomInstance.ForSeeds(200, random =>
    {
        Graph graph = RandomInstance.Medium(random).Graph;
        long optimum = Oracle.Cost(graph);
        Connection found = new Connector(graph).Connect([], random.Next(2) == 0 ? optimum + 1 : Costs.Infinite, Budget.Unlimited());
        Assert.Equal(optimum, found.LowerBound);
        graph.AssertTree(found.Edges, optimum);
    });

    [Fact]
    public void BranchAndCut_EnclosesTheOptimumWheneverItPauses() => RandomInstance.ForSeeds(60, random =>
    {
        Graph graph = RandomInstance.Hard(random, 13, random.Next(40, 120)).Graph;
        long optimum = Oracle.Cost(graph);
        var budget = new Budget(0, default);
        var search = new BranchAndCut(graph, Costs.Infinite, random.Seeded(), budget);
        for (; !search.Advance(); budget.ExtendTo(budget.Spent + 2000)) Assert.InRange(optimum, search.Result.LowerBound, search.Result.Cost);
        Assert.Equal(optimum, search.Result.LowerBound);
        graph.AssertTree(search.Result.Edges, optimum);
    });

    [Fact]
    public void SparseLabels_FindTheOptimum() => RandomInstance.ForSeeds(300, random =>
    {
        Graph graph = Oracle.Compact(random);
        if (graph.TerminalCount > 24) return;
        long optimum = Oracle.Cost(graph);
        Budget budget = Budget.Unlimited();
        var labels = new SparseLabels(graph, graph.AnyTerminal(random), random.Next(2) == 0 ? optimum + 1 : Costs.Infinite, random.Seeded(), budget);
        Assert.True(labels.Advance(long.MaxValue));
        graph.AssertTree(labels.Best, optimum);
    });

    [Fact]
    public void Connect_WhenCancelled_ClaimsNothing()
    {
        Graph graph = RandomInstance.Hard(new Random(1), 200, 300).Graph;
        Assert.False(new Connector(graph).Connect([], Costs.Infinite, Budget.Unlimited(new CancellationToken(true))).IsExact);
    }
}
