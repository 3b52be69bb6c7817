using System.Numerics;
using SteinerReopt.Changes;
using SteinerReopt.Graphs;
using SteinerReopt.Paper;
using SteinerReopt.Rounds;

namespace SteinerReopt.Search;

/// <summary>Where every driver begins and ends: the rounds for a problem, and the answer from a state.</summary>
internal static class Modes
{
    /// <summary>
    /// The problem's rounds. Keep them for the whole run: they hold its paused proofs and scratch space.
    /// </summary>
    public static IRounds For(Problem problem)
    {
        if (problem.HasPrizes)
            return new PrizeRounds(problem, For);
        return problem.Options.Mode == SolveMode.Paper ? new PaperRounds(problem) : new SearchRounds(problem);
    }

    /// <summary>Solves a problem on this machine's threads. Cancelling returns the best tree so far.</summary>
    /// <param name="spent">How much of the time limit the caller has already used.</param>
    public static Solution Run(
        Problem problem,
        IProgress<SolveProgress>? progress = null,
        TimeSpan spent = default,
        CancellationToken cancellation = default
    ) => Finish(problem, EmbeddedDriver.Run(For(problem), problem, progress, spent, cancellation));

    /// <summary>
    /// Checks a state's tree against the unreduced instance and makes the answer. Any state will do, not only the last.
    /// </summary>
    public static Solution Finish(Problem problem, SearchState state)
    {
        TreeChecker.ThrowIfInvalid(problem.After, state.Tree, state.Cost);
        if (state.LowerBound > state.Cost)
        {
            throw new InvalidOperationException(
                $"Internal fault: the bound {state.LowerBound} is above a tree of cost {state.Cost}."
            );
        }

        int[] old = problem.OldTree ?? [];
        bool assumes = state.AssumedBound > state.ProvedBound;
        return new Solution(problem.After)
        {
            Edges = state.Tree,
            Added = Forests.Except(state.Tree, old),
            Removed = Forests.Except(old, state.Tree),
            LeftOut = problem.After.LeftOutBy(state.Tree),
            Cost = state.Cost,
            LowerBound = state.LowerBound,
            Status = StatusOf(state.Cost, state.LowerBound, problem.Options.Epsilon),
            AssumesOptimal = assumes,
            Proof = assumes ? state.AssumedProof : state.Proof,
            PreviousCost = problem.OldTree is null ? null : problem.Before.ObjectiveOf(old),
            Warnings = WarningsOf(problem, state),
            State = KeptState.Leave(problem, state),
            Rounds = state.Round,
            PaperRatio = state.PaperRatio,
        };
    }

    /// <summary>Whether a search may end. An assumed bound counts once there has been a round to refute it.</summary>
    public static bool IsGoodEnough(SearchState state, SolveOptions options)
    {
        long bound = state.Round == 0 ? state.ProvedBound : state.LowerBound;
        return StatusOf(state.Cost, bound, options.Epsilon) != SolutionStatus.Feasible;
    }

    public static SolutionStatus StatusOf(long cost, long lowerBound, double epsilon)
    {
        if (cost <= lowerBound)
            return SolutionStatus.Optimal;
        return epsilon > 0 && IsWithin(cost, lowerBound, epsilon)
            ? SolutionStatus.WithinEpsilon
            : SolutionStatus.Feasible;
    }

    /// <summary>Whether cost ≤ (1 + epsilon) × bound, in whole numbers: a double cannot hold every cost.</summary>
    private static bool IsWithin(long cost, long lowerBound, double epsilon)
    {
        const long Scale = 1_000_000_000_000_000_000;
        const double MostThatFitsDecimal = 1e9;

        // The cast to decimal keeps the 15 digits that a user can have typed, and drops the double's binary error.
        var scaled = new BigInteger((decimal)Math.Min(epsilon, MostThatFitsDecimal) * Scale);
        return (BigInteger)(cost - lowerBound) * Scale <= scaled * lowerBound;
    }

    private static string[] WarningsOf(Problem problem, SearchState state)
    {
        string[] warnings = state.Warnings;
        if (KeptState.Warning(problem) is { } setAside && !warnings.Contains(setAside))
            warnings = [setAside, .. warnings];
        return problem.OldTreeFault is { } fault ? [RepairWarning(fault), .. warnings] : warnings;
    }

    private static string RepairWarning(TreeFault fault) =>
        fault.Kind switch
        {
            TreeFaultKind.Cycle => "The old tree has a cycle; it was repaired.",
            TreeFaultKind.TerminalLeftOut => "The old tree does not join every terminal; it was repaired.",
            _ => "The old tree is in several parts; it was repaired.",
        };
}
