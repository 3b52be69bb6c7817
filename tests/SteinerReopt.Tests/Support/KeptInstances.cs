using SteinerReopt.Graphs;

namespace SteinerReopt.Tests.Support;

internal static class KeptInstances
{
    /// <summary>A grid with varied costs in which about one vertex in six is a terminal.</summary>
    public static Instance Town(Random random, int side)
    {
        Instance grid = RandomInstance.Grid(random, side, side, terminals: side * side / 6);
        Edge[] edges = [.. grid.Edges.ToArray().Select(edge => edge with { Cost = random.Next(50, 150) })];
        return new Instance(grid.VertexCount, edges, grid.Terminals.ToArray());
    }

    /// <summary>A copy with a few other costs, edges and terminals. It may have no tree.</summary>
    public static Graph Changed(Random random, Graph graph)
    {
        Graph changed = graph.Copy();
        for (int i = random.Next(3); i >= 0; i--)
        {
            int edge = random.Next(graph.EdgeCount);
            int vertex = random.Next(graph.VertexCount);
            long cost = Math.Max(graph.EdgeAt(edge).Cost * random.Next(5) / 2, 1);
            changed.SetEdge(edge, graph.EdgeAt(edge) with { Cost = random.Next(4) == 0 ? Edge.Absent : cost });
            changed.SetTerminal(vertex, random.Next(2) == 0);
            changed.AddEdge(new Edge(vertex, random.Next(graph.VertexCount), cost));
        }

        return changed;
    }
}
