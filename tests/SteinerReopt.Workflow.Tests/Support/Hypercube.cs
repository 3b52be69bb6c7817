namespace SteinerReopt.Workflow.Tests.Support;

/// <summary>A small graph whose proof needs much branching.</summary>
internal static class Hypercube
{
    /// <summary>Its even vertices are the terminals, and its seeded costs are nearly equal.</summary>
    public static Case Of(int dimensions, int seed)
    {
        var random = new Random(seed);
        int[] vertices = [.. Enumerable.Range(0, 1 << dimensions)];
        string[] edges =
        [
            .. from vertex in vertices
            from bit in Enumerable.Range(0, dimensions)
            where (vertex >> bit & 1) == 0
            select $"E {vertex + 1} {(vertex | 1 << bit) + 1} {random.Next(100, 111)}\n",
        ];
        string[] terminals = [.. vertices.Where(v => int.PopCount(v) % 2 == 0).Select(v => $"T {v + 1}\n")];
        string graph =
            $"SECTION Graph\nNodes {vertices.Length}\nEdges {edges.Length}\n{string.Concat(edges)}END\n"
            + $"SECTION Terminals\nTerminals {terminals.Length}\n{string.Concat(terminals)}END\nEOF\n";
        return new Case(("graph", graph), ("timeLimit", "3000"));
    }
}
