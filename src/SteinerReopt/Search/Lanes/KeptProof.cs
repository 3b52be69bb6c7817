using SteinerReopt.Exact.Bounds;
using SteinerReopt.Exact.Kept;
using SteinerReopt.Exact.Reductions;
using SteinerReopt.Graphs;
using SteinerReopt.Rounds;

namespace SteinerReopt.Search.Lanes;

/// <summary>
/// The first proof lane of a run that keeps a state. It brings the cells up to date, and then proves on what they
/// leave. While a level lacks many cells, the lane gives its turn to batches that reduce those.
/// </summary>
/// <param name="cellVertices">A size for the cells, in place of the usual one.</param>
internal sealed class KeptProof(Graph graph, int? cellVertices)
{
    private readonly Lock _lock = new();

    /// <summary>Null if the graph has too few terminals for cells.</summary>
    private readonly int? _cellVertices = cellVertices
        ?? (graph.TerminalCount >= Tuning.Kept.LeastTerminalsForCells ? Tuning.Kept.CellVertices : null);

    /// <summary>The level that the batches of one round share, so that a process finds its cells only once.</summary>
    private (int Round, CellReduction Cells)? _sharedOut;

    /// <summary>What the cells have left, once this process has got that far.</summary>
    private Kernel? _kernel;

    /// <summary>
    /// Whether the lane has stopped at level <see cref="Lane.Cursor"/>, for <see cref="Lane.Size"/> batches.
    /// </summary>
    public static bool WaitsForCells(Lane lane) => lane is { Kind: LaneKind.Proof, Size: > 0 };

    /// <summary>Adds the outcomes of a round's batches of cells to the memory, and lets the lane go on.</summary>
    public static (Lane Lane, ProofMemory Memory) Gather(
        Lane lane,
        ProofMemory memory,
        IReadOnlyList<BatchResult> results
    )
    {
        CellLevel level = memory.LevelAt(lane.Cursor);
        List<byte[]> outcomes = [.. level.Outcomes];
        foreach (BatchResult result in results)
            outcomes.AddRange(result.Cells ?? []);
        return (lane with { Size = 0 }, memory.WithLevel(lane.Cursor, level with { Outcomes = [.. outcomes] }));
    }

    /// <summary>Runs the lane's batch.</summary>
    /// <returns>The lane and the memory as they then stand.</returns>
    public (Lane Lane, ProofMemory Memory) Run(
        Lane lane,
        int round,
        ProofMemory memory,
        Prover prover,
        Selection best,
        CancellationToken cancellation
    )
    {
        lock (_lock)
        {
            HeadStart? headStart = null;
            if (!prover.CanGoOn(lane))
            {
                ProofMemory stored = memory;
                (CellReduction cells, LastProof last) = Crew.Both(
                    () => new CellReduction(graph, stored, _cellVertices, cancellation),
                    () => new LastProof(new KeptMoats(stored.Moats), new SolvedKernel(stored.Solved))
                );
                memory = cells.Memory;
                if (cells.Missing.Length > 0)
                    return (WaitFor(cells, lane, best, cancellation), memory);

                Kernel kernel = cells.ToKernel();
                _kernel = kernel.Snapshot();
                headStart = new HeadStart(kernel, last.Moats, last.Solved);
            }

            lane = prover.Run(lane, round, best, cancellation, headStart);
            return (lane, memory with { NewMoats = prover.SaveMoats() ?? memory.NewMoats });
        }
    }

    /// <summary>Adds the kernel and its optimal tree to the memory of a run that has proved its tree optimal.</summary>
    public ProofMemory WithOptimum(ProofMemory memory, int[] tree, long optimum)
    {
        lock (_lock)
        {
            if (_kernel is null)
            {
                // Another process has run the proof. Cells that it did not finish are not worth a wait now.
                var cells = new CellReduction(graph, memory, _cellVertices, new CancellationToken(canceled: true));
                _kernel = cells.Missing.Length == 0 ? cells.ToKernel() : null;
            }

            return _kernel is null ? memory : memory with { Solved = SolvedKernel.Pack(_kernel, tree, optimum) };
        }
    }

    /// <summary>Runs one of the batches that the lane waits for.</summary>
    /// <param name="share">From 0 to <see cref="Lane.Size"/> − 1.</param>
    /// <returns>The outcomes of the cells that it finished.</returns>
    public byte[][] ReduceCells(SearchState state, Lane lane, int share, CancellationToken cancellation)
    {
        CellReduction cells;
        lock (_lock)
        {
            if (_sharedOut?.Round != state.Round)
                _sharedOut = (
                    state.Round,
                    new CellReduction(graph, state.Memory!, _cellVertices, CancellationToken.None)
                );
            cells = _sharedOut!.Value.Cells;
        }

        List<byte[]> outcomes = [];
        for (int i = share; i < cells.Missing.Length; i += lane.Size)
        {
            if (cells.Reduce(cells.Missing[i], cancellation) is { } outcome)
                outcomes.Add(outcome);
        }

        return [.. outcomes];
    }

    private Lane WaitFor(CellReduction cells, Lane lane, Selection best, CancellationToken cancellation)
    {
        // The time may end before the cells do, and a tree must not be left without a bound.
        if (cells.Level == 0)
        {
            var ascent = new DualAscent(graph, graph.FirstTerminal);
            ascent.Advance(new Budget(Tuning.Kept.FirstBoundStepsPerEdge * graph.EdgeCount, cancellation));
            best.Offer(new Outcome(Tree: null, best.Cost, ascent.Bound, IsExact: false));
        }

        int batches = (cells.Missing.Length + Tuning.Kept.CellsPerBatch - 1) / Tuning.Kept.CellsPerBatch;
        return lane with { Cursor = cells.Level, Size = Math.Min(batches, Tuning.Kept.MostBatches) };
    }

    private sealed record LastProof(KeptMoats Moats, SolvedKernel Solved);
}
