using SteinerReopt.Changes;

namespace SteinerReopt.Search;

/// <summary>What is known of a tree's optimality.</summary>
internal enum Optimality
{
    Unknown,

    /// <summary>It follows from <see cref="SolveOptions.AssumeOptimal"/>.</summary>
    Assumed,

    Proved,
}

/// <summary>The claim that the old tree was optimal, and its withdrawal.</summary>
internal static class Assumption
{
    public const string RefutedWarning = "The old tree was not optimal: a cheaper one turned up. Nothing here rests on that assumption.";

    public static Optimality OldOptimality(Problem problem, SearchState state) => problem switch
    {
        { OldTree: null } or { OldTreeFault: not null } => Optimality.Unknown,
        _ when state.Warnings.Contains(RefutedWarning) => Optimality.Unknown,
        { Options.OldTreeProved: true } => Optimality.Proved,
        { Options.AssumeOptimal: true } => Optimality.Assumed,
        _ => Optimality.Unknown,
    };

    /// <summary>Withdraws the assumption if a tree would have served the old instance for less than the old tree.</summary>
    public static SearchState Check(Problem problem, SearchState state, int[] tree) =>
        OldOptimality(problem, state) != Optimality.Unknown && TreeChecker.FindFault(problem.Before, tree) is null && problem.Before.CostOf(tree) < problem.Before.CostOf(problem.OldTree)
            ? Refute(state)
            : state;

    public static SearchState Refute(SearchState state) => state with
    {
        AssumedBound = 0,
        AssumedProof = default,
        ProvedBound = state.Proof == BoundProof.OldOptimum ? 0 : state.ProvedBound,
        Warnings = [.. state.Warnings, RefutedWarning],
    };
}
