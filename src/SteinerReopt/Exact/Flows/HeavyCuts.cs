using SteinerReopt.Graphs;

namespace SteinerReopt.Exact.Flows;

/// <summary>
/// Sets aside most of each cut that is raised by very much, as those are that force a group's dear edges. The flows
/// work in single precision, and could not resolve a typical edge beside them.
/// </summary>
internal sealed class HeavyCuts
{
    private readonly Graph _graph;

    /// <param name="mostAmount">What is left of a cut for the flows to move.</param>
    public HeavyCuts(Graph graph, long[] arcCosts, NestedCuts[] all, double mostAmount)
    {
        _graph = graph;
        ArcCosts = Array.ConvertAll(arcCosts, cost => (double)cost);
        Light = new NestedCuts[all.Length];

        var scratch = new double[graph.VertexCount];
        for (int i = 0; i < all.Length; i++)
        {
            Light[i] = all[i];
            if (all[i].Potentials[0] <= mostAmount || FindExcess(all[i], mostAmount) is not { } excess)
                continue;

            double[] rest = all[i].Potentials[..];
            for (int j = 0; j < rest.Length; j++)
                rest[j] -= excess[j];
            Light[i] = all[i] with { Potentials = rest };
            Heavy.Add(all[i] with { Potentials = excess });
            Charge(Heavy[^1], scratch);
        }
    }

    /// <summary>What is set aside.</summary>
    public List<NestedCuts> Heavy { get; } = [];

    /// <summary>The rest, in the order given.</summary>
    public NestedCuts[] Light { get; }

    /// <summary>By arc, what the heavy cuts leave of its cost.</summary>
    public double[] ArcCosts { get; }

    /// <returns>For each vertex, the excess of the cuts that hold it. Null if none is heavy.</returns>
    private static double[]? FindExcess(NestedCuts cuts, double mostAmount)
    {
        (int[] order, double[] amounts) = cuts.OutermostFirst();
        var excess = new double[order.Length];
        double sum = 0;
        for (int i = 0; i < order.Length; i++)
        {
            sum += Math.Max(amounts[i] - mostAmount, 0);
            excess[order[i]] = sum;
        }

        return sum > 0 ? excess : null;
    }

    private void Charge(NestedCuts cuts, double[] potentials)
    {
        for (int i = 0; i < cuts.Vertices.Length; i++)
            potentials[cuts.Vertices[i]] = cuts.Potentials[i];
        foreach (int vertex in cuts.Vertices)
        {
            foreach (Arc arc in _graph.ArcsOf(vertex))
                ArcCosts[arc.Id ^ 1] -= Math.Max(potentials[vertex] - potentials[arc.Head], 0);
        }

        foreach (int vertex in cuts.Vertices)
            potentials[vertex] = 0;
    }
}
