using SteinerReopt.Changes;
using SteinerReopt.Exact.Bounds;
using SteinerReopt.Exact.Kept;
using SteinerReopt.Rounds;

namespace SteinerReopt.Search;

/// <summary>The two ends of a run that keeps a state: what it takes from the old one, and the new one.</summary>
internal static class KeptState
{
    public const string DamagedWarning = "The state is damaged, cut off or of an unknown kind, and was set aside.";

    public const string ForeignWarning = "The state is for another instance or objective, and was set aside.";

    /// <summary>What the old state's bound proves of the changed instance; 0 if it is set aside.</summary>
    public static long CarriedBound(Problem problem) =>
        problem.Options.State is { } kept && FindFault(problem, kept) is null ? CarriedBound(problem, kept) : 0;

    /// <summary>Why the old state is set aside, if it is.</summary>
    public static string? Warning(Problem problem) =>
        problem.Options.State is { } kept ? FindFault(problem, kept) : null;

    /// <summary>
    /// The old state's memory, for any graph that stands for the problem. Null if none is kept.
    /// </summary>
    public static ProofState? WithoutBound(Problem problem)
    {
        if (problem.Options.State is not { } kept)
            return null;
        return FindFault(problem, kept) is null ? kept.ForAnyInstance() : ProofState.Empty;
    }

    /// <summary>The memory with which a search starts, or null if it has no use for one.</summary>
    public static ProofMemory? FirstMemory(Problem problem) =>
        WithoutBound(problem) is { } kept && CellReduction.Fits(problem.After.Graph)
            ? ProofMemory.FromBytes(kept.Memory)
            : null;

    /// <summary>A run that had no use for the old memory, as in paper mode, passes it on.</summary>
    /// <returns>Null if the run keeps none.</returns>
    public static ProofState? Leave(Problem problem, SearchState state) =>
        WithoutBound(problem) is { } old
            ? new ProofState(problem, state.ProvedBound, () => state.Memory?.ToBytes() ?? old.Memory)
            : null;

    /// <summary>
    /// Besides the instance that a state is for, it serves the one that its run started from. That is the case of a
    /// planner who tries one change after another on the same files.
    /// </summary>
    private static string? FindFault(Problem problem, ProofState kept)
    {
        if (kept.IsDamaged)
            return DamagedWarning;
        if (kept.Of is null)
            return null;

        Guid before = problem.Before.Fingerprint;
        bool fits = kept.Of == before || kept.StartedFrom == before || kept.Of == problem.After.Fingerprint;
        return fits ? null : ForeignWarning;
    }

    /// <summary>The stored bound was proved for just the instance with the stored fingerprint.</summary>
    private static long CarriedBound(Problem problem, ProofState kept)
    {
        if (kept.LowerBound == 0 || kept.Of == problem.After.Fingerprint)
            return kept.LowerBound;
        return kept.Of == problem.Before.Fingerprint ? OldOptimum.Carry(problem, kept.LowerBound) : 0;
    }
}
