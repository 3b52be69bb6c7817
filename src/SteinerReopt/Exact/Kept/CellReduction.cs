using SteinerReopt.Exact.Reductions;
using SteinerReopt.Graphs;

namespace SteinerReopt.Exact.Kept;

/// <summary>
/// Reduces a graph cell by cell and level by level, and redoes only the cells that the memory lacks. It stops at a
/// level that lacks many, so that they can be shared out. Its result depends on the graph and the memory alone.
/// </summary>
internal sealed class CellReduction
{
    private readonly LevelGraph _graph;

    /// <param name="graph">It must join its terminals, and <see cref="Fits"/> must allow it.</param>
    /// <param name="cellVertices">The size of the average new cell, or null for no cells at all.</param>
    public CellReduction(Graph graph, ProofMemory memory, int? cellVertices, CancellationToken cancellation)
    {
        _graph = new LevelGraph(graph);
        Memory = memory;
        while (cellVertices is int size && Level < Tuning.Kept.Depths.Length && TryLevel(size, cancellation))
            Level++;

        // Levels that an earlier release or a graph with more terminals had are of no use.
        if (Missing.Length == 0)
            Memory = Memory with { Levels = Memory.Levels[..Level] };
    }

    /// <summary>With the cells that were redone, and without those that are no more.</summary>
    public ProofMemory Memory { get; private set; }

    /// <summary>The level at which it stopped.</summary>
    public int Level { get; private set; }

    /// <summary>That level's cells that the memory lacks. There are none if every level is done.</summary>
    public Cell[] Missing { get; private set; } = [];

    /// <summary>Whether the total cost can grow on every level and still be within the solver's limit.</summary>
    public static bool Fits(Graph graph)
    {
        double total = 0;
        foreach (Edge edge in graph.Edges)
            total += edge.IsRemoved ? 0 : edge.Cost;
        return total * Math.Pow(Tuning.Kept.MostCostGrowth, Tuning.Kept.Depths.Length) < Instance.MaxTotalCost;
    }

    /// <summary>Reduces a cell of this level. Any number of threads may do so at once.</summary>
    /// <returns>Its packed outcome, or null if it was cancelled.</returns>
    public byte[]? Reduce(Cell cell, CancellationToken cancellation)
    {
        (int first, int last) = Tuning.Kept.Depths[Level];
        return cancellation.IsCancellationRequested ? null : cell.Reduce(first, last, cancellation);
    }

    /// <summary>What the last level has left. Call it once, and only if no cell is missing.</summary>
    public Kernel ToKernel()
    {
        Kernel kernel = _graph.ToKernel();
        DegreeTests.Run(kernel, Budget.Unlimited());
        return kernel;
    }

    /// <returns>Whether every cell of the level had or got an outcome.</returns>
    private bool TryLevel(int cellVertices, CancellationToken cancellation)
    {
        CellLevel stored = Memory.LevelAt(Level);
        var partition = new Partition(_graph, stored.Partition, Level, cellVertices);
        Cell[] cells = Cell.AllOf(_graph, partition);

        var known = new Dictionary<Guid, byte[]>();
        foreach (byte[] outcome in stored.Outcomes)
            known[CellOutcome.KeyOf(outcome)] = outcome;

        Missing = Array.FindAll(cells, cell => !known.ContainsKey(cell.Key));
        if (Missing.Length <= Tuning.Kept.CellsWithoutFanOut)
        {
            var redone = new byte[]?[Missing.Length];
            Crew.For(redone.Length, i => redone[i] = Reduce(Missing[i], cancellation));
            foreach (byte[] outcome in redone.OfType<byte[]>())
                known[CellOutcome.KeyOf(outcome)] = outcome;

            Missing = Array.FindAll(Missing, cell => !known.ContainsKey(cell.Key));
        }

        Cell[] done = Array.FindAll(cells, cell => known.ContainsKey(cell.Key));
        byte[][] outcomes = Array.ConvertAll(done, cell => known[cell.Key]);
        Memory = Memory.WithLevel(Level, new CellLevel(partition.ToBytes(), outcomes));
        if (Missing.Length > 0)
            return false;

        _graph.Replace(cells, outcomes);
        return true;
    }
}
