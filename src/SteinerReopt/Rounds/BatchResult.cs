using SteinerReopt.Exact.Kept;
using SteinerReopt.Graphs;

namespace SteinerReopt.Rounds;

/// <summary>What one batch found. Jobs store it as JSON, so its names are fixed.</summary>
/// <param name="Index">The batch's place in its round.</param>
internal sealed record BatchResult(int Index)
{
    /// <summary>The batch's best tree, if that beats the round's; otherwise empty.</summary>
    public Improvement[] Improvements { get; init; } = [];

    /// <summary>A proved bound on the changed instance's optimum that rests on no assumption.</summary>
    public long LowerBound { get; init; }

    public BoundProof Proof { get; init; }

    /// <summary>Search mode: where this batch's lane goes on in the next round.</summary>
    public Lane? Lane { get; init; }

    /// <summary>
    /// From the proof lane of a run that keeps a state: the memory that takes the place of the round's.
    /// </summary>
    public ProofMemory? Memory { get; init; }

    /// <summary>From a batch that took a part of a proof's frontier.</summary>
    public PartResult? Part { get; init; }

    /// <summary>From a batch of cells: their packed outcomes.</summary>
    public byte[][]? Cells { get; init; }

    /// <summary>Whether the batch was stopped early, which voids any claim that needs all its candidates.</summary>
    public bool IsCutShort { get; init; }

    /// <summary>
    /// Set only by a round's first batch, when it ends the run. Select then ignores the other batches, so a driver may
    /// cancel them without changing the answer.
    /// </summary>
    public bool IsDecisive { get; init; }

    /// <summary>
    /// Set by a batch that has closed its part of the first proof, to the number of parts. Those are the round's first
    /// batches, and are decisive together if all say so.
    /// </summary>
    public int? DecisiveAmong { get; init; }

    /// <summary>How many of a round's first batches end the run, or 0 if these results do not show that.</summary>
    /// <param name="results">In batch order, with or without a null for each that is missing.</param>
    public static int CountDecisive(IReadOnlyList<BatchResult?> results)
    {
        if (results is [{ IsDecisive: true }, ..])
            return 1;

        int count = results is [{ DecisiveAmong: int parts }, ..] ? parts : 0;
        for (int index = 0; index < count; index++)
        {
            if (index >= results.Count || results[index] is not { } result)
                return 0;
            if (result.Index != index || result.DecisiveAmong != count)
                return 0;
        }

        return count;
    }

    public IEnumerable<Parcel> Parcels() => (Part?.Left ?? Lane?.Frontier)?.Parcels() ?? [];
}

/// <summary>An exchange of edges that turns the round's tree into a cheaper one. Both lists are ascending.</summary>
internal sealed record Improvement(int[] Removed, int[] Added, long Gain)
{
    public static Improvement Between(Graph graph, int[] tree, int[] cheaper) =>
        new(
            Removed: Forests.Except(tree, cheaper),
            Added: Forests.Except(cheaper, tree),
            Gain: graph.CostOf(tree) - graph.CostOf(cheaper)
        );

    public int[] ApplyTo(int[] tree) => Forests.Exchange(tree, Removed, Added);
}
