using SteinerReopt.Graphs;

namespace SteinerReopt.Tests.Exact.Kept;

public class DirectedGraphTests
{
    [Fact]
    public void AVertexDominatesJustThoseThatTheRootCannotReachWithoutIt() => RandomInstance.ForSeeds(300, random =>
        {
            (Graph graph, bool[] hasArc) = RandomArcs(random);
            int root = random.Next(graph.VertexCount);

            var dominators = new Dominators(graph, root, hasArc);

            HashSet<int> reached = Reach(graph, hasArc, root, without: -1);
            Assert.Equal(reached.Order(), dominators.Order.Order());
            for (int vertex = 0; vertex < graph.VertexCount; vertex++)
            {
                HashSet<int> around = Reach(graph, hasArc, root, without: vertex);
                Assert.All(reached, other =>
                    Assert.Equal(!around.Contains(other), dominators.Dominates(vertex, other))
                );
            }

            Assert.All(reached, vertex => Assert.True(dominators.Dominates(dominators.Above(vertex), vertex)));
        });

    [Fact]
    public void TwoVerticesAreJoinedJustIfEachReachesTheOther() => RandomInstance.ForSeeds(300, random =>
        {
            (Graph graph, bool[] hasArc) = RandomArcs(random);
            var components = new StrongComponents(graph.VertexCount);
            foreach (int arc in Enumerable.Range(0, hasArc.Length).Where(arc => hasArc[arc]))
                components.AddArc(graph.Tail(arc), graph.Head(arc));
            var sets = new DisjointSets(graph.VertexCount);

            components.JoinCycles(sets);

            HashSet<int>[] from = [.. Enumerable.Range(0, graph.VertexCount).Select(v => Reach(graph, hasArc, v, -1))];
            for (int u = 0; u < graph.VertexCount; u++)
            {
                for (int v = 0; v < u; v++)
                    Assert.Equal(from[u].Contains(v) && from[v].Contains(u), sets.Find(u) == sets.Find(v));
            }
        });

    private static (Graph, bool[]) RandomArcs(Random random)
    {
        Graph graph = Oracle.Compact(random);
        double share = 0.3 + 0.7 * random.NextDouble();
        return (graph, [.. Enumerable.Range(0, 2 * graph.EdgeCount).Select(_ => random.NextDouble() < share)]);
    }

    private static HashSet<int> Reach(Graph graph, bool[] hasArc, int start, int without)
    {
        HashSet<int> reached = [];
        Visit(start);
        return reached;

        void Visit(int vertex)
        {
            if (vertex == without || !reached.Add(vertex))
                return;
            foreach (Arc arc in graph.ArcsOf(vertex))
            {
                if (hasArc[arc.Id])
                    Visit(arc.Head);
            }
        }
    }
}
