using SteinerReopt.Graphs;

namespace SteinerReopt.Exact.Flows;

/// <summary>
/// A range of a compact graph's vertices, and the edges that have their lower end there. Their other ends are in this
/// band or the next, so two bands that are not neighbours have no vertex in common.
/// </summary>
internal readonly record struct Band(Range Vertices, Range Edges)
{
    /// <param name="graph">Compact, so that its vertices are in breadth-first order and its edges by lower end.</param>
    /// <param name="leastEdges">In each band but the last.</param>
    public static Band[] AllOf(Graph graph, int leastEdges)
    {
        List<Band> bands = [];
        int firstVertex = 0;
        int firstEdge = 0;
        int reachOfEarlierBands = 0;
        int reach = 0;
        for (int edge = 0; edge < graph.EdgeCount; edge++)
        {
            (int lower, int higher, _) = graph.EdgeAt(edge);
            bool isFirstAtVertex = edge > 0 && graph.EdgeAt(edge - 1).U < lower;
            if (isFirstAtVertex && lower > reachOfEarlierBands && edge - firstEdge >= leastEdges)
            {
                bands.Add(new Band(firstVertex..lower, firstEdge..edge));
                (firstVertex, firstEdge, reachOfEarlierBands) = (lower, edge, reach);
            }

            reach = Math.Max(reach, higher);
        }

        bands.Add(new Band(firstVertex..graph.VertexCount, firstEdge..graph.EdgeCount));
        return [.. bands];
    }
}
