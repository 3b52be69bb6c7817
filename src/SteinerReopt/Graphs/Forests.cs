namespace SteinerReopt.Graphs;

/// <summary>
/// Operations on sets of edge numbers. Each takes time in proportion to the graph's vertices plus the set.
/// </summary>
internal static class Forests
{
    /// <summary>
    /// The paper's F + E′ from an empty F: takes the edges in order and skips each one that closes a cycle.
    /// </summary>
    public static int[] WithoutCycles(Graph graph, ReadOnlySpan<int> edges)
    {
        var sets = new DisjointSets(graph.VertexCount);
        var forest = new List<int>(edges.Length);
        foreach (int edge in edges)
        {
            Edge ends = graph.EdgeAt(edge);
            if (!ends.IsRemoved && sets.Union(ends.U, ends.V))
                forest.Add(edge);
        }

        return [.. forest];
    }

    /// <summary>Removes Steiner leaves from a forest until none is left. The result is ascending.</summary>
    public static int[] Prune(Graph graph, ReadOnlySpan<int> forest)
    {
        // Each vertex keeps the exclusive-or of its edges. At a leaf that is its one edge, so no lists are needed.
        var at = new (int Degree, int EdgeXor)[graph.VertexCount];
        foreach (int edge in forest)
        {
            Edge ends = graph.EdgeAt(edge);
            at[ends.U].Degree++;
            at[ends.U].EdgeXor ^= edge;
            at[ends.V].Degree++;
            at[ends.V].EdgeXor ^= edge;
        }

        foreach (int edge in forest)
        {
            for (int arc = 2 * edge; arc <= 2 * edge + 1; arc++)
            {
                int leaf = graph.Tail(arc);
                while (at[leaf].Degree == 1 && !graph.IsTerminal(leaf))
                {
                    int leafEdge = at[leaf].EdgeXor;
                    int neighbour = graph.EdgeAt(leafEdge).Other(leaf);
                    at[leaf].Degree = 0;
                    at[neighbour].Degree--;
                    at[neighbour].EdgeXor ^= leafEdge;
                    leaf = neighbour;
                }
            }
        }

        var kept = new List<int>(forest.Length);
        bool isAscending = true;
        foreach (int edge in forest)
        {
            Edge ends = graph.EdgeAt(edge);
            if (at[ends.U].Degree == 0 || at[ends.V].Degree == 0)
                continue;
            isAscending &= kept.Count == 0 || kept[^1] < edge;
            kept.Add(edge);
        }

        if (!isAscending)
            kept.Sort();
        return [.. kept];
    }

    /// <summary>
    /// The pruned minimum spanning forest of the given edges, which may repeat. It costs no more than they do.
    /// </summary>
    public static int[] Tidy(Graph graph, ReadOnlySpan<int> edges)
    {
        int[] order = edges.ToArray();
        if (WithoutCycles(graph, order).Length == order.Length)
            return Prune(graph, order);

        var costs = new long[order.Length];
        for (int i = 0; i < order.Length; i++)
            costs[i] = graph.EdgeAt(order[i]).Cost;
        new KeySorter().Sort(costs, order);
        return Prune(graph, WithoutCycles(graph, order));
    }

    /// <summary>Which vertices some edges touch.</summary>
    public static bool[] Touched(int vertexCount, ReadOnlySpan<Edge> edges, ReadOnlySpan<int> forest)
    {
        var isTouched = new bool[vertexCount];
        foreach (int edge in forest)
        {
            isTouched[edges[edge].U] = true;
            isTouched[edges[edge].V] = true;
        }

        return isTouched;
    }

    /// <summary>The optional terminals that no edge of a tree touches, in their order.</summary>
    public static int[] LeftOut(
        int vertexCount,
        ReadOnlySpan<Edge> edges,
        OptionalTerminal[] all,
        ReadOnlySpan<int> tree
    )
    {
        bool[] isJoined = Touched(vertexCount, edges, tree);
        return [.. all.Select(terminal => terminal.Vertex).Where(vertex => !isJoined[vertex])];
    }

    /// <summary>
    /// An ascending set without some of its items and with others. All three lists are ascending, and the set must hold
    /// every removed item.
    /// </summary>
    public static int[] Exchange(ReadOnlySpan<int> set, ReadOnlySpan<int> removed, ReadOnlySpan<int> added)
    {
        var result = new int[set.Length - removed.Length + added.Length];
        int count = 0;
        int nextRemoved = 0;
        int nextAdded = 0;
        foreach (int item in set)
        {
            while (nextAdded < added.Length && added[nextAdded] < item)
                result[count++] = added[nextAdded++];
            if (nextRemoved < removed.Length && removed[nextRemoved] == item)
                nextRemoved++;
            else
                result[count++] = item;
        }

        added[nextAdded..].CopyTo(result.AsSpan(count));
        return result;
    }

    /// <summary>
    /// The items of <paramref name="ascending"/> that <paramref name="without"/>, also ascending, lacks.
    /// </summary>
    public static int[] Except(ReadOnlySpan<int> ascending, ReadOnlySpan<int> without)
    {
        var rest = new List<int>();
        int next = 0;
        foreach (int item in ascending)
        {
            while (next < without.Length && without[next] < item)
                next++;
            if (next == without.Length || without[next] != item)
                rest.Add(item);
        }

        return [.. rest];
    }
}
