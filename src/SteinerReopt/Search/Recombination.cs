using SteinerReopt.Connect;

namespace SteinerReopt.Search;

internal static class Recombination
{
    /// <summary>The best tree that Connect finds within the union of some trees. It keeps what they share, and takes the best of each where they differ.</summary>
    /// <param name="trees">The first of the cheapest is returned if nothing beats it.</param>
    public static int[] Of(Graph graph, List<int[]> trees, SeededRandom random, Budget budget)
    {
        int[] best = trees[0];
        foreach (int[] tree in trees) best = graph.CostOf(tree) < graph.CostOf(best) ? tree : best;
        if (trees.Count == 1) return best;

        var union = new GraphBuilder(graph);
        var isTaken = new bool[graph.EdgeCount];
        union.Clear();
        foreach (int terminal in graph.Terminals()) union.AddTerminal(terminal);
        foreach (int[] tree in trees)
        {
            foreach (int edge in tree)
            {
                if (!isTaken[edge]) union.AddEdge(edge);
                isTaken[edge] = true;
            }
        }

        return BranchAndCut.Solve(union.Build(), graph.CostOf(best), budget, random).Edges is { } found ? union.Lift(found) : best;
    }
}
