using SteinerReopt.Exact.Connect;
using SteinerReopt.Exact.Reductions;
using SteinerReopt.Graphs;

namespace SteinerReopt.Tests.Support;

/// <summary>
/// Optima of graphs with few Steiner vertices, by brute force, or with few terminals, by the unpruned table that is
/// itself tested against brute force.
/// </summary>
internal static class Oracle
{
    public static int[]? Tree(Graph graph)
    {
        if (Enumerable.Range(0, graph.VertexCount).Count(v => !graph.IsTerminal(v) && graph.Degree(v) > 0) <= 13)
            return graph.OptimalTree();
        Connection found = DenseTables.Solve(graph, Costs.Infinite, Budget.Unlimited(), vectorize: false);
        Assert.True(found.IsExact);
        return found.Edges;
    }

    public static long Cost(Graph graph) => Tree(graph) is { } tree ? graph.CostOf(tree) : Costs.Infinite;

    /// <summary>
    /// A random graph in the form that the pruning rules expect: connected, with no free or parallel edges, and two
    /// terminals or more.
    /// </summary>
    public static Graph Compact(Random random) =>
        Compact(random.Next(2) == 0 ? RandomInstance.Small(random) : RandomInstance.Medium(random));

    public static Graph Compact(Instance instance)
    {
        Edge[] edges = [.. instance.Edges.ToArray().Select(edge => edge with { Cost = Math.Max(edge.Cost, 1) })];
        return new Kernel(new Graph(instance.VertexCount, edges, instance.Terminals)).Graph;
    }

    public static SeededRandom Seeded(this Random random) => new(random.Next());

    public static int AnyTerminal(this Graph graph, Random random) =>
        graph.Terminals()[random.Next(graph.TerminalCount)];

    public static void AssertTree(this Graph graph, int[]? tree, long cost) =>
        TreeChecker.ThrowIfInvalid(Instance.Adopt(graph.Copy()), tree, cost);
}
