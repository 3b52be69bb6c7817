using SteinerReopt.Changes;
using SteinerReopt.Graphs;

namespace SteinerReopt.Exact.Bounds;

/// <summary>
/// Carries a lower bound over the changes, one modification at a time. If any tree after a modification can be made a
/// tree before it for at most some amount more, then the optimum has fallen by at most that amount.
/// </summary>
internal static class OldOptimum
{
    /// <param name="bound">A lower bound on the optimum before the problem's changes.</param>
    public static long Carry(Problem problem, long bound)
    {
        if (Array.TrueForAll(problem.Modifications, SavesNothing))
            return bound;

        Graph graph = problem.After.Graph.Copy();
        return Carry(graph, problem.Modifications, bound, new PathSearch(graph.VertexCount));
    }

    /// <param name="graph">The changed graph. It is taken back through the changes and then restored.</param>
    /// <param name="bound">A lower bound on the optimum before the changes.</param>
    public static long Carry(Graph graph, ReadOnlySpan<Modification> modifications, long bound, PathSearch search)
    {
        for (int i = modifications.Length - 1; i >= 0; i--)
            modifications[i].UndoOn(graph);

        long visits = 0;
        foreach (Modification modification in modifications)
        {
            if (bound > 0)
            {
                bool isWorthASearch = visits <= Tuning.Proof.MaxCarryVisits;
                long saved = isWorthASearch ? MostSaved(graph, modification, bound, search) : bound;
                bound -= Math.Min(saved, bound);
            }

            visits += search.Reached.Length;
            modification.ApplyTo(graph);
        }

        return bound;
    }

    /// <summary>Each rule turns a tree of the new instance into one of the old, for at most this much more.</summary>
    private static long MostSaved(Graph graph, Modification modification, long bound, PathSearch search)
    {
        search.Reset(graph);
        int item = modification.Item;

        // Join the dropped terminal to the nearest other required one, which earns any prize that it has.
        if (modification.Kind == ModificationKind.TerminalToSteiner)
        {
            long prize = graph.PrizeOf(item) ?? 0;
            long path = Distance(graph, item, v => v != item && graph.IsTerminal(v), bound + prize, search);
            return Math.Max(path - prize, 0);
        }

        // Pay the old prize, unless every tree has the vertex.
        if (modification.Kind == ModificationKind.PrizeChange)
        {
            long newPrize = modification.NewCost == Edge.Absent ? 0 : modification.NewCost;
            return graph.IsTerminal(item) ? 0 : Math.Max((graph.PrizeOf(item) ?? 0) - newPrize, 0);
        }

        if (SavesNothing(modification))
            return 0;

        // An edge to a Steiner vertex with no other is pruned, and any prize there is paid. Any other edge is swapped
        // for the old shortest path between its ends.
        (int from, int to, _) = graph.EdgeAt(item);
        int lone = IsLoneSteinerVertex(graph, from) ? from : to;
        if (IsLoneSteinerVertex(graph, lone))
            return Math.Max((graph.PrizeOf(lone) ?? 0) - modification.NewCost, 0);

        // A longer path would lose to the old edge, or take all of the bound anyway.
        long longestOfUse = Math.Min(modification.OldCost, bound + modification.NewCost);
        long oldPath = Distance(graph, from, v => v == to, longestOfUse, search);
        return Math.Max(oldPath - modification.NewCost, 0);
    }

    /// <summary>With a dearer edge or a new terminal, each tree was a tree before, and no dearer.</summary>
    private static bool SavesNothing(Modification modification) =>
        modification.Kind is ModificationKind.EdgeIncrease or ModificationKind.SteinerToTerminal;

    private static bool IsLoneSteinerVertex(Graph graph, int vertex) =>
        graph.Degree(vertex) == 0 && !graph.IsTerminal(vertex);

    /// <returns>The distance to the nearest target, or <paramref name="most"/> if that is less.</returns>
    private static long Distance(Graph graph, int from, Func<int, bool> isTarget, long most, PathSearch search)
    {
        search.AddSource(from);
        while (search.TryNext(out int vertex, out long distance))
        {
            if (isTarget(vertex))
                return distance;
            search.Expand(graph, vertex, most);
        }

        return most;
    }
}
