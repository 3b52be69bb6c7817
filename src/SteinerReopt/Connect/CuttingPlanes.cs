using SteinerReopt.Bounds;
using SteinerReopt.Simplex;

namespace SteinerReopt.Connect;

/// <summary>Raises a node's bound by cutting planes, until they stall or rule out enough edges to start again on the rest.</summary>
internal sealed class CuttingPlanes(Subproblem node, int root, int patience)
{
    private const long StepsPerTurn = 1_000_000;

    /// <summary>The last round's.</summary>
    public ReducedCosts? ReducedCosts { get; private set; }

    /// <summary>The share of the edges that <see cref="ReducedCosts"/> rules out.</summary>
    public double RuledOut { get; private set; }

    /// <summary>The Steiner vertex that the relaxation is least sure of, weighted by degree; −1 if the graph has none.</summary>
    public int BranchingVertex { get; private set; } = -1;

    public IEnumerable<bool> Run()
    {
        Graph graph = node.Graph;
        var relaxation = new CutRelaxation(graph, root, node.Random, node.Budget);
        double mark = 0;
        for (int stalls = 0; ;)
        {
            SimplexOutcome outcome;
            while ((outcome = relaxation.Solve(node.Budget.Share(StepsPerTurn))) == SimplexOutcome.Paused) yield return true;
            relaxation.Certify(node.Budget);
            node.Raise(relaxation.Bound);
            yield return true;
            node.OfferGrown(root, Discounted(graph.ArcCosts(), relaxation.Flow));
            yield return true;

            ReducedCosts = relaxation.Below(node.Room, node.Budget);
            int ruledOut = 0;
            for (int edge = 0; edge < graph.EdgeCount; edge++) ruledOut += ReducedCosts.RulesOutEdge(edge) ? 1 : 0;
            RuledOut = (double)ruledOut / graph.EdgeCount;
            stalls = relaxation.Objective - mark < 0.02 * (node.Room - mark) ? stalls + 1 : 0;
            if (stalls == 0) mark = relaxation.Objective;
            if (RuledOut > 0.6 || outcome == SimplexOutcome.Stuck || stalls >= patience || !relaxation.Separate(node.Budget)) break;
        }

        ChooseVertex(graph, relaxation.Flow);
    }

    private static long[] Discounted(long[] costs, double[] flow)
    {
        for (int arc = 0; arc < costs.Length; arc++) costs[arc] = (long)(costs[arc] * Math.Max(1 - flow[arc] - flow[arc ^ 1], 0));
        return costs;
    }

    private void ChooseVertex(Graph graph, double[] flow)
    {
        double most = -1;
        for (int v = 0; v < graph.VertexCount; v++)
        {
            double entering = 0;
            foreach (Arc arc in graph.ArcsOf(v)) entering += flow[arc.Id ^ 1];
            double score = (Math.Max(Math.Min(entering, 1 - entering), 0) + 1e-6) * graph.Degree(v);
            if (!graph.IsTerminal(v) && (BranchingVertex < 0 || score > most)) (BranchingVertex, most) = (v, score);
        }
    }
}
