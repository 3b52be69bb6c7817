using SteinerReopt.Exact.Reductions;
using SteinerReopt.Graphs;

namespace SteinerReopt.Exact.Kept;

/// <summary>
/// The edges that have both ends in one cell of a partition. Reducing it reads nothing but these edges, which of their
/// ends are terminals, and which lie on the <see cref="Border"/>. <see cref="Key"/> is a hash of just that, so an
/// outcome with the same key holds for it, whatever has changed elsewhere.
/// </summary>
internal sealed class Cell
{
    private readonly LevelGraph _graph;
    private readonly bool[] _isOnBorder;

    private Cell(LevelGraph graph, bool[] isOnBorder, int[] edges, Scratch scratch)
    {
        _graph = graph;
        _isOnBorder = isOnBorder;
        Edges = edges;
        SortEdges(scratch);
        Key = Hash(scratch);
    }

    /// <summary>Their numbers in the level's graph, in the order of their ends.</summary>
    public int[] Edges { get; }

    public Guid Key { get; }

    /// <summary>
    /// The cells that may be reduced. The tests count on a terminal beyond the border, so one that holds every terminal
    /// is left out.
    /// </summary>
    public static Cell[] AllOf(LevelGraph graph, Partition partition)
    {
        if (Array.IndexOf(graph.IsTerminal, true) < 0)
            return [];

        var isOnBorder = new bool[graph.VertexCount];
        int[][] edgesOf = partition.GroupEdges(graph.Edges, isOnBorder);
        int withAllTerminals = CellWithAllTerminals(graph, partition);

        var cellAt = new Cell?[edgesOf.Length];
        Crew.For(Tuning.Kept.Shares, share =>
        {
            var scratch = new Scratch();
            for (int cell = share; cell < cellAt.Length; cell += Tuning.Kept.Shares)
            {
                if (edgesOf[cell].Length > 0 && cell != withAllTerminals)
                    cellAt[cell] = new Cell(graph, isOnBorder, edgesOf[cell], scratch);
            }
        });
        return InOrder([.. cellAt.OfType<Cell>()]);
    }

    /// <summary>Runs the tests that use no bound, deeper and deeper, until they find little.</summary>
    /// <returns>The packed outcome, or null if it was cancelled.</returns>
    public byte[]? Reduce(int firstDepth, int lastDepth, CancellationToken cancellation)
    {
        Graph graph = ToGraph(out int[] names);
        int[] border = Array.FindAll(Arrays.Identity(names.Length), vertex => _isOnBorder[names[vertex]]);
        var kernel = new Kernel(graph, new Border(border, names.Length));
        var budget = Budget.Unlimited(cancellation);
        var random = new SeededRandom(0);

        DegreeTests.Run(kernel, budget);
        for (int depth = firstDepth; depth <= lastDepth && kernel.Graph.EdgeCount > 0; )
        {
            int edgesBefore = kernel.Graph.EdgeCount;
            new ReductionPass(kernel, reducedCosts: null, depth, random, budget).Advance();
            if (budget.IsCancelled)
                return null;

            DegreeTests.Run(kernel, budget);
            if (kernel.Graph.EdgeCount >= (1 - Tuning.Kept.SlowPassShare) * edgesBefore)
                depth++;
        }

        // The costs of all cells together must not overflow, which no single cell's tests can see.
        if (TotalCost(kernel.Graph) > Tuning.Kept.MostCostGrowth * TotalCost(graph))
            kernel = new Kernel(graph, new Border(border, names.Length));
        return CellOutcome.Of(kernel, names, border).ToBytes(Key);
    }

    private static int CellWithAllTerminals(LevelGraph graph, Partition partition)
    {
        int terminal = Array.IndexOf(graph.IsTerminal, true);
        int cell = partition.CellOf(terminal);
        while (terminal >= 0 && partition.CellOf(terminal) == cell)
            terminal = Array.IndexOf(graph.IsTerminal, true, terminal + 1);
        return terminal < 0 ? cell : Partition.NoCell;
    }

    /// <summary>The order must not depend on how the cells are numbered, which changes when they are stored.</summary>
    private static Cell[] InOrder(Cell[] cells)
    {
        var lowestVertices = new long[cells.Length];
        for (int i = 0; i < cells.Length; i++)
            lowestVertices[i] = cells[i]._graph.Edges[cells[i].Edges[0]].U;
        return Arrays.Pick(cells, KeySorter.OrderOf(lowestVertices));
    }

    private static long TotalCost(Graph graph) => graph.CostOf(Arrays.Identity(graph.EdgeCount));

    private void SortEdges(Scratch scratch)
    {
        ReadOnlySpan<Edge> edges = _graph.Edges;
        Span<long> ends = scratch.Numbers(Edges.Length);
        for (int i = 0; i < ends.Length; i++)
            ends[i] = PackedPair.Of(edges[Edges[i]].U, edges[Edges[i]].V);
        scratch.Sorter.Sort(ends, Edges);

        // Parallel edges go by cost, so that the order in which they came does not show in the key.
        for (int i = 1; i < ends.Length; i++)
        {
            for (int j = i; j > 0 && ends[j] == ends[j - 1] && edges[Edges[j]].Cost < edges[Edges[j - 1]].Cost; j--)
                (Edges[j], Edges[j - 1]) = (Edges[j - 1], Edges[j]);
        }
    }

    private Guid Hash(Scratch scratch)
    {
        const int NumbersPerEdge = 3;
        ReadOnlySpan<Edge> edges = _graph.Edges;
        Span<long> content = scratch.Numbers(NumbersPerEdge * Edges.Length);
        int length = 0;
        foreach (int edge in Edges)
        {
            content[length++] = Describe(edges[edge].U);
            content[length++] = Describe(edges[edge].V);
            content[length++] = edges[edge].Cost;
        }

        return Fingerprint.Of(content);
    }

    private long Describe(int vertex) =>
        PackedPair.Of(vertex, (_graph.IsTerminal[vertex] ? 1 : 0) + (_isOnBorder[vertex] ? 2 : 0));

    /// <param name="names">The level's number for each vertex, ascending.</param>
    private Graph ToGraph(out int[] names)
    {
        var edges = new Edge[Edges.Length];
        for (int i = 0; i < edges.Length; i++)
            edges[i] = _graph.Edges[Edges[i]];

        Graph graph = LevelGraph.Renumbered(edges, out names);
        for (int vertex = 0; vertex < names.Length; vertex++)
            graph.SetTerminal(vertex, _graph.IsTerminal[names[vertex]]);
        return graph;
    }

    /// <summary>Serves one cell after another, since fresh memory for each would take longer than its hash.</summary>
    private sealed class Scratch
    {
        private long[] _numbers = [];

        public KeySorter Sorter { get; } = new();

        public Span<long> Numbers(int count)
        {
            Arrays.Grow(ref _numbers, count);
            return _numbers.AsSpan(0, count);
        }
    }
}
