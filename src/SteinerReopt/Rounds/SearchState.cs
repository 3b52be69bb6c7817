using SteinerReopt.Exact.Kept;

namespace SteinerReopt.Rounds;

/// <summary>Everything that passes from one round to the next. Jobs store it as JSON, so its names are fixed.</summary>
/// <param name="Tree">The best Steiner tree of the changed instance so far, ascending.</param>
internal sealed record SearchState(int[] Tree, long Cost)
{
    /// <summary>The rounds finished.</summary>
    public int Round { get; init; }

    /// <summary>The best bound that rests on no assumption.</summary>
    public long ProvedBound { get; init; }

    public BoundProof Proof { get; init; }

    /// <summary>
    /// The best bound that needs <see cref="SolveOptions.AssumeOptimal"/>; 0 without it, or once it is refuted.
    /// </summary>
    public long AssumedBound { get; init; }

    public BoundProof AssumedProof { get; init; }

    /// <summary>
    /// No further round is needed or possible. Drivers also stop for the clock and for
    /// <see cref="SolveOptions.Rounds"/>.
    /// </summary>
    public bool IsFinished { get; init; }

    public string[] Warnings { get; init; } = [];

    /// <summary>A line to show with this round's progress.</summary>
    public string? Notice { get; init; }

    /// <inheritdoc cref="Solution.PaperRatio"/>
    public double? PaperRatio { get; init; }

    /// <summary>Paper mode's place among its candidates; null once it has finished.</summary>
    public PaperProgress? Paper { get; init; }

    /// <summary>Search mode's place in its work; null once it has finished.</summary>
    public SearchProgress? Search { get; init; }

    /// <summary>What the proof has learned, if a state is kept and that is of use on this graph.</summary>
    public ProofMemory? Memory { get; init; }

    public long LowerBound => Math.Max(ProvedBound, AssumedBound);

    /// <summary>Whether a driver should run another round, time allowing.</summary>
    public bool WantsRound(SolveOptions options) => !IsFinished && Round < (options.Rounds ?? int.MaxValue);

    /// <summary>Takes a proved bound if it is the best so far.</summary>
    public SearchState WithBound(long bound, BoundProof proof) =>
        bound > ProvedBound ? this with { ProvedBound = bound, Proof = proof } : this;

    public IEnumerable<Parcel> Parcels() => Search?.Lanes.SelectMany(lane => lane.Frontier?.Parcels() ?? []) ?? [];

    public SolveProgress ToProgress() =>
        new()
        {
            Round = Round,
            Cost = Cost,
            LowerBound = LowerBound,
            Notice = Notice,
        };
}
