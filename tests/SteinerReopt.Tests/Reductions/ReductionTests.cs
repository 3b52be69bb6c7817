using SteinerReopt.Bounds;
using SteinerReopt.Reductions;

namespace SteinerReopt.Tests.Reductions;

public class ReductionTests
{
    [Fact]
    public void DegreeTests_KeepTheOptimum() => AssertKeepsTheOptimum(random => RandomInstance.Small(random).Graph, (kernel, _, _) => DegreeTests.Run(kernel, Budget.Unlimited()));

    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    [InlineData(4)]
    public void ReductionPass_KeepsTheOptimum(int depth) =>
        AssertKeepsTheOptimum(Oracle.Compact, (kernel, _, random) => Assert.True(new ReductionPass(kernel, null, depth, random.Seeded(), Budget.Unlimited()).Advance()));

    [Fact]
    public void ReducedCosts_KeepTheOptimum() => AssertKeepsTheOptimum(Oracle.Compact, (kernel, optimum, random) => Below(kernel.Graph, optimum + 1, random).Eliminate());

    [Fact]
    public void ReductionPass_WithReducedCosts_KeepsTheOptimum() => AssertKeepsTheOptimum(Oracle.Compact, (kernel, optimum, random) =>
        Assert.True(new ReductionPass(kernel, Below(kernel.Graph, optimum + 1, random), random.Next(5), random.Seeded(), Budget.Unlimited()).Advance()));

    [Fact]
    public void ContractionTests_FindOnlyEdgesOfEveryOptimalTree()
    {
        int found = 0;
        RandomInstance.ForSeeds(100, random =>
        {
            Graph graph = Oracle.Compact(random);
            long optimum = Oracle.Cost(graph);
            foreach (int edge in ContractionTests.FindNeededEdges(graph, new NearestTerminals(graph, Budget.Unlimited())).Distinct().Take(3))
            {
                Graph without = graph.Copy();
                without.RemoveEdge(edge);
                Assert.True(Oracle.Cost(without) > optimum);
                found++;
            }
        });
        Assert.True(found > 50);
    }

    [Fact]
    public void Blocks_HaveOptimaThatAddUp() => RandomInstance.ForSeeds(200, random =>
    {
        Graph graph = Oracle.Compact(random);
        long optimum = Oracle.Cost(graph), sum = 0;
        var part = new GraphBuilder(graph);
        foreach (int[] block in Blocks.Split(graph))
        {
            part.Clear();
            foreach (int edge in block) part.AddEdge(edge);
            part.KeepTerminals();
            sum += Oracle.Cost(part.Build());
        }

        Assert.Equal(optimum, sum);
    });

    private static ReducedCosts Below(Graph graph, long limit, Random random)
    {
        var ascent = new DualAscent(graph, graph.AnyTerminal(random));
        ascent.Advance(Budget.Unlimited());
        return ascent.Below(limit, Budget.Unlimited());
    }

    /// <summary>An optimal tree of what is left restores to an optimal tree, and the rule did remove something.</summary>
    private static void AssertKeepsTheOptimum(Func<Random, Graph> make, Action<Kernel, long, Random> reduce)
    {
        int before = 0, after = 0;
        RandomInstance.ForSeeds(150, random =>
        {
            Graph graph = make(random);
            long optimum = Oracle.Cost(graph);
            var kernel = new Kernel(graph);
            before += kernel.Graph.LiveEdgeCount;
            reduce(kernel, optimum, random);
            after += kernel.Graph.LiveEdgeCount;
            int[] tree = Oracle.Tree(kernel.Graph)!;
            Assert.Equal(optimum, kernel.FixedCost + kernel.Graph.CostOf(tree));
            graph.AssertTree(Forests.Tidy(graph, kernel.Restore(tree)), optimum);
        });
        Assert.True(after < 0.9 * before);
    }
}
