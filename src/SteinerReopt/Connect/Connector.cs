namespace SteinerReopt.Connect;

/// <summary>The paper's Connect. It keeps scratch space, so use one per thread. The graph may be edited between calls.</summary>
internal sealed class Connector(Graph graph)
{
    /// <summary>Finds the cheapest edges that join a forest's trees and all terminals into one tree, if they cost less than <paramref name="limit"/>.</summary>
    /// <remarks>The result is exact unless the budget runs out or is cancelled; it then holds the best edges and bound so far.</remarks>
    public Connection Connect(ReadOnlySpan<int> forest, long limit, Budget budget)
    {
        var sets = new DisjointSets(graph.VertexCount);
        var terminals = new List<int>(graph.Terminals());
        foreach (int edge in forest)
        {
            sets.Union(graph.EdgeAt(edge).U, graph.EdgeAt(edge).V);
            terminals.Add(graph.EdgeAt(edge).U);
        }

        Edge[] edges = graph.Edges.ToArray();
        foreach (ref Edge edge in edges.AsSpan()) edge = edge with { U = sets.Find(edge.U), V = sets.Find(edge.V) };
        return DenseTables.Solve(new Graph(graph.VertexCount, edges, [.. terminals.Select(sets.Find)]), limit, budget);
    }
}
