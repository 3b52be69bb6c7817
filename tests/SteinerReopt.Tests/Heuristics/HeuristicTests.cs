using SteinerReopt.Heuristics;

namespace SteinerReopt.Tests.Heuristics;

public class HeuristicTests
{
    [Fact]
    public void Repair_MakesATreeOfAnyEdges() => RandomInstance.ForSeeds(300, random =>
    {
        Graph graph = RandomInstance.Medium(random).Graph;
        int[] tree = Repair.Of(graph, [.. Enumerable.Range(0, graph.EdgeCount).Where(_ => random.Next(3) == 0)])!;
        graph.AssertTree(tree, graph.CostOf(tree));
        Assert.Equal(Forests.Prune(graph, tree), tree);
    });

    [Fact]
    public void KeyPathSearch_LeavesNoKeyPathThatAShorterPathReplaces() => RandomInstance.ForSeeds(300, random =>
    {
        Graph graph = RandomInstance.Medium(random).Graph;
        int[] start = Repair.Of(graph, [.. Enumerable.Range(0, graph.EdgeCount).Where(_ => random.Next(2) == 0)])!;
        int[] edges = new KeyPathSearch(graph).Improve(start, Budget.Unlimited());
        graph.AssertTree(edges, graph.CostOf(edges));
        Assert.True(graph.CostOf(edges) <= graph.CostOf(start));

        var tree = new RootedTree(graph);
        tree.Hang(edges);
        foreach (int place in Enumerable.Range(1, tree.Count - 1).Where(tree.IsKey))
        {
            (int top, long cost) = tree.KeyPathAbove(place);
            var search = new PathSearch(graph.VertexCount);
            for (int below = place; tree.IsBelow(below, place); below++) search.AddSource(tree[below].Vertex);
            search.Run(graph);
            int branch = place;
            while (tree[branch].Parent != top) branch = tree[branch].Parent;
            Assert.Equal(cost, Enumerable.Range(0, tree.Count).Where(other => !tree.IsBelow(other, branch)).Min(other => search.Distance(tree[other].Vertex)));
        }
    });
}
