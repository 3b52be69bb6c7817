using SteinerReopt.Graphs;
using SteinerReopt.Rounds;

namespace SteinerReopt.Search.Lanes;

/// <summary>
/// Candidates that remove the whole tree, with the union of a few trees as their area. Connect keeps what those trees
/// share, and takes the best of each where they differ.
/// </summary>
internal static class Recombination
{
    /// <summary>Offers the best tree in the union of some trees, which have each been offered already.</summary>
    public static void Try(Selection best, List<int[]> trees, Budget budget, SeededRandom random)
    {
        if (trees.Count > 1)
            best.Try(Candidate.WholeTree(best.Tree, Union(best.Graph, trees)), budget, random);
    }

    /// <summary>
    /// A tree that costs no more, and takes back what was swapped out of the old tree for nothing: to a planner, each
    /// needless difference is work.
    /// </summary>
    /// <remarks>
    /// What both trees have stays, and the rest is joined anew from their other edges. Each new edge is charged one
    /// unit more. All costs are first multiplied by more than the number of new edges, so those units can only break
    /// ties.
    /// </remarks>
    public static int[] KeepingOldEdges(Graph graph, int[] tree, int[] oldTree, SeededRandom random)
    {
        int[] added = Forests.Except(tree, oldTree);
        int[] dropped = Forests.Except(oldTree, tree);
        long cost = graph.CostOf(added);
        long scale = added.Length + 1L;
        bool wouldOverflow = cost + 1 + CostOfLiveEdges(graph, dropped) > Instance.MaxTotalCost / scale;
        if (added.Length == 0 || dropped.Length == 0 || wouldOverflow)
            return tree;

        var differing = Area.Part(GraphBuilder.Contracting(graph, Forests.Except(tree, added), [.. dropped, .. added]));
        Graph repriced = Reprice(differing.Graph, scale, firstNewEdge: dropped.Length);
        var candidate = new Candidate(tree, added, KeptCost: 0, differing with { Graph = repriced });
        long costToBeat = scale * cost + added.Length;
        long steps = Tuning.Recombination.TieSteps + Tuning.Recombination.StepsPerEdge * repriced.EdgeCount;
        Outcome outcome = Connector.Connect(candidate, costToBeat, new Budget(steps, CancellationToken.None), random);
        return outcome.Tree is { } kept ? Forests.Prune(graph, kept) : tree;
    }

    private static Area Union(Graph graph, List<int[]> trees)
    {
        var union = new GraphBuilder(graph);
        var isTaken = new bool[graph.EdgeCount];
        union.Clear();
        foreach (int[] tree in trees)
        {
            foreach (int edge in tree)
            {
                if (!isTaken[edge])
                    union.AddEdge(edge);
                isTaken[edge] = true;
            }
        }

        union.KeepTerminals();
        return Area.Part(union);
    }

    private static Graph Reprice(Graph union, long scale, int firstNewEdge)
    {
        Edge[] edges = union.Edges.ToArray();
        for (int i = 0; i < edges.Length; i++)
        {
            int surcharge = i < firstNewEdge ? 0 : 1;
            if (!edges[i].IsRemoved)
                edges[i] = edges[i] with { Cost = scale * edges[i].Cost + surcharge };
        }

        return new Graph(union.VertexCount, edges, union.Terminals());
    }

    private static long CostOfLiveEdges(Graph graph, int[] edges)
    {
        long cost = 0;
        foreach (int edge in edges)
            cost += graph.EdgeAt(edge).IsRemoved ? 0 : graph.EdgeAt(edge).Cost;
        return cost;
    }
}
