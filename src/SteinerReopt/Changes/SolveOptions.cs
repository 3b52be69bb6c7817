using System.Numerics;

namespace SteinerReopt;

/// <summary>How candidates are chosen.</summary>
public enum SolveMode
{
    /// <summary>The most promising candidates first. Claims only what its lower bound proves.</summary>
    Search,

    /// <summary>All the candidates that the proofs of the paper's Algorithms 1 to 5 need.</summary>
    Paper,
}

/// <summary>When to stop, and what may be assumed.</summary>
public sealed record SolveOptions
{
    private static readonly TimeSpan DefaultSearchTime = TimeSpan.FromSeconds(10);

    /// <summary>
    /// Return the best tree by then. Null means 10 seconds in search mode and no limit in paper mode;
    /// <see cref="Timeout.InfiniteTimeSpan"/> means none.
    /// </summary>
    public TimeSpan? TimeLimit { get; init; }

    /// <summary>Stop once cost ≤ (1 + Epsilon) × lower bound. In paper mode this is the paper's ε.</summary>
    public double Epsilon { get; init; }

    /// <summary>Stop after this many rounds.</summary>
    /// <remarks>Unlike the clock, this limit gives the same tree on every run and any number of threads.</remarks>
    public int? Rounds { get; init; }

    /// <summary>How many threads to use. Null means one for each core.</summary>
    public int? Threads { get; init; }

    /// <summary>The seed of every random choice.</summary>
    public int Seed { get; init; }

    /// <summary>The old tree was optimal before the changes.</summary>
    /// <remarks>Bounds that rest on this are marked, and withdrawn if a tree refutes it.</remarks>
    public bool AssumeOptimal { get; init; }

    /// <summary>How candidates are chosen.</summary>
    public SolveMode Mode { get; init; }

    /// <summary>Paper mode only, with <see cref="K"/>: the most full components that BuildST removes at once.</summary>
    public int? H { get; init; }

    /// <summary>Paper mode only, with <see cref="H"/>: the most terminals in a full component.</summary>
    /// <remarks>A power of two, at least 2.</remarks>
    public int? K { get; init; }

    /// <summary>
    /// What an earlier run learned, or <see cref="ProofState.Empty"/> for the first. Null keeps no state.
    /// </summary>
    public ProofState? State { get; init; }

    /// <summary>
    /// For tests: cells of this size, however few the terminals, so that borders matter on small graphs.
    /// </summary>
    internal int? CellVertices { get; init; }

    /// <summary>For tests: so few steps to a batch of a proof that small ones are suspended and divided.</summary>
    internal long? BatchSteps { get; init; }

    /// <summary>This program proved the old tree optimal, so bounds drawn from that rest on no assumption.</summary>
    internal bool OldTreeProved { get; init; }

    /// <summary>The limit with its default filled in; null for none.</summary>
    internal TimeSpan? EffectiveTimeLimit
    {
        get
        {
            if (TimeLimit is null)
                return Mode == SolveMode.Search ? DefaultSearchTime : null;
            return TimeLimit == Timeout.InfiniteTimeSpan ? null : TimeLimit;
        }
    }

    /// <summary>The same options for a problem in which the old tree's optimality says nothing.</summary>
    internal SolveOptions WithoutOldOptimum() => this with { AssumeOptimal = false, OldTreeProved = false };

    /// <summary>What is wrong with these options, or null.</summary>
    internal string? FindFault()
    {
        if (EffectiveTimeLimit < TimeSpan.Zero)
            return "The time limit must not be negative.";
        if (!double.IsFinite(Epsilon) || Epsilon < 0)
            return "Epsilon must be a number, zero or more.";
        if (Rounds < 0)
            return "The number of rounds must not be negative.";
        if (Threads < 1)
            return "The number of threads must be at least 1.";
        if (Mode != SolveMode.Search)
            return FindPaperFault();
        return H is null && K is null ? null : "h and k belong to paper mode; search mode chooses its own.";
    }

    internal void ThrowIfInvalid()
    {
        if (FindFault() is { } fault)
            throw new ArgumentException(fault);
    }

    private string? FindPaperFault()
    {
        if (H is null && K is null)
            return Epsilon is > 0 and <= 1 ? null : "Paper mode needs 0 < epsilon ≤ 1, or both h and k.";
        if (H is not { } h || K is not { } k)
            return "Paper mode needs both h and k, or neither.";
        if (h < 1)
            return "h must be at least 1.";
        return k >= 2 && BitOperations.IsPow2(k) ? null : "k must be a power of two, at least 2.";
    }
}
