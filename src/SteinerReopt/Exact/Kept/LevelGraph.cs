using System.Runtime.InteropServices;
using SteinerReopt.Exact.Reductions;
using SteinerReopt.Graphs;

namespace SteinerReopt.Exact.Kept;

/// <summary>
/// The graph between two levels of cells, as a plain list of edges. Vertices keep the instance's numbers, so a part
/// that no change has reached reads the same in every run.
/// </summary>
internal sealed class LevelGraph
{
    private readonly Origins _origins;
    private List<Edge> _edges;
    private List<int> _originOfEdge;
    private int _originOfFixed = Origins.None;
    private long _fixedCost;

    public LevelGraph(Graph graph)
    {
        _edges = new List<Edge>(graph.LiveEdgeCount);
        _originOfEdge = new List<int>(graph.LiveEdgeCount);
        _origins = new Origins(graph.EdgeCount);
        IsTerminal = new bool[graph.VertexCount];
        foreach (int terminal in graph.Terminals())
            IsTerminal[terminal] = true;

        for (int number = 0; number < graph.EdgeCount; number++)
        {
            Edge edge = graph.EdgeAt(number);
            if (!edge.IsRemoved && edge.U != edge.V)
                Add(edge, number);
        }
    }

    public int VertexCount => IsTerminal.Length;

    public bool[] IsTerminal { get; }

    /// <summary>Each runs from its lower end to its higher.</summary>
    public ReadOnlySpan<Edge> Edges => CollectionsMarshal.AsSpan(_edges);

    /// <summary>A graph of some edges and just their ends, without terminals. This changes the array.</summary>
    /// <param name="names">The level's number for each of its vertices, ascending.</param>
    public static Graph Renumbered(Edge[] edges, out int[] names)
    {
        var ends = new long[2 * edges.Length];
        for (int edge = 0; edge < edges.Length; edge++)
            (ends[2 * edge], ends[2 * edge + 1]) = (edges[edge].U, edges[edge].V);

        int[] order = KeySorter.OrderOf(ends);
        List<int> distinct = [];
        for (int i = 0; i < ends.Length; i++)
        {
            if (i == 0 || ends[i] != ends[i - 1])
                distinct.Add((int)ends[i]);
            ref Edge edge = ref edges[order[i] / 2];
            edge = order[i] % 2 == 0 ? edge with { U = distinct.Count - 1 } : edge with { V = distinct.Count - 1 };
        }

        names = [.. distinct];
        return new Graph(names.Length, edges, terminals: []);
    }

    /// <summary>By vertex, whether it has an edge.</summary>
    public bool[] MarkEnds()
    {
        var hasEdges = new bool[VertexCount];
        foreach (Edge edge in Edges)
            hasEdges[edge.U] = hasEdges[edge.V] = true;
        return hasEdges;
    }

    /// <summary>Puts each cell's outcome in the cell's place.</summary>
    /// <remarks>
    /// An outcome keeps the optimum whatever lies outside its cell, and so also when the other cells have been replaced
    /// first. That is why all can be put in at once.
    /// </remarks>
    public void Replace(Cell[] cells, byte[][] outcomes)
    {
        var unpacked = new CellOutcome[cells.Length];
        Crew.For(cells.Length, i => unpacked[i] = CellOutcome.FromBytes(outcomes[i]));

        ReadOnlySpan<Edge> oldEdges = Edges;
        List<int> oldOrigins = _originOfEdge;
        int edgeCount = oldEdges.Length;
        for (int i = 0; i < cells.Length; i++)
            edgeCount += unpacked[i].Edges.Length - cells[i].Edges.Length;
        (_edges, _originOfEdge) = (new List<Edge>(edgeCount), new List<int>(edgeCount));

        var isReplaced = new bool[oldEdges.Length];
        int[] mergedInto = Arrays.Identity(VertexCount);
        for (int i = 0; i < cells.Length; i++)
        {
            foreach (int edge in cells[i].Edges)
            {
                isReplaced[edge] = true;
                IsTerminal[oldEdges[edge].U] = IsTerminal[oldEdges[edge].V] = false;
            }

            Insert(unpacked[i], cells[i], oldOrigins, mergedInto);
        }

        for (int edge = 0; edge < oldEdges.Length; edge++)
        {
            (int u, int v, long cost) = oldEdges[edge];
            if (!isReplaced[edge])
                Add(new Edge(mergedInto[u], mergedInto[v], cost), oldOrigins[edge]);
        }
    }

    /// <summary>Ends the levels. The kernel takes over the origins.</summary>
    public Kernel ToKernel()
    {
        var graph = new Graph(VertexCount, Edges, terminals: []);
        for (int vertex = 0; vertex < VertexCount; vertex++)
            graph.SetTerminal(vertex, IsTerminal[vertex]);
        return new Kernel(graph, _origins, [.. _originOfEdge], _originOfFixed, _fixedCost);
    }

    private void Insert(CellOutcome outcome, Cell cell, List<int> oldOrigins, int[] mergedInto)
    {
        foreach (int terminal in outcome.Terminals)
            IsTerminal[terminal] = true;
        for (int i = 0; i < outcome.BorderBefore.Length; i++)
            mergedInto[outcome.BorderBefore[i]] = outcome.BorderAfter[i];

        _fixedCost += outcome.FixedCost;
        _originOfFixed = JoinAll(_originOfFixed, outcome.FixedParts);
        for (int i = 0; i < outcome.Edges.Length; i++)
            Add(outcome.Edges[i], JoinAll(Origins.None, outcome.Parts[i]));

        int JoinAll(int origin, int[] parts)
        {
            foreach (int part in parts)
                origin = _origins.Join(origin, oldOrigins[cell.Edges[part]]);
            return origin;
        }
    }

    private void Add(Edge edge, int origin)
    {
        _edges.Add(edge.U < edge.V ? edge : new Edge(edge.V, edge.U, edge.Cost));
        _originOfEdge.Add(origin);
    }
}
