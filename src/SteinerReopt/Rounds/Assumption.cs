using SteinerReopt.Changes;
using SteinerReopt.Exact.Bounds;
using SteinerReopt.Graphs;
using SteinerReopt.Heuristics;

namespace SteinerReopt.Rounds;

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
    /// <summary>A stored state shows the withdrawal only by this text, so the text must not change.</summary>
    public const string RefutedWarning =
        "The old tree was not optimal: a cheaper one turned up. Nothing here rests on that assumption.";

    public static Optimality OldOptimality(Problem problem, SearchState state) =>
        problem switch
        {
            { OldTree: null } or { OldTreeFault: not null } => Optimality.Unknown,
            _ when state.Warnings.Contains(RefutedWarning) => Optimality.Unknown,
            { Options.OldTreeProved: true } => Optimality.Proved,
            { Options.AssumeOptimal: true } => Optimality.Assumed,
            _ => Optimality.Unknown,
        };

    /// <summary>Adds the bound that follows from the old tree's optimality, if that is known or assumed.</summary>
    public static SearchState CarryOver(Problem problem, SearchState state)
    {
        Optimality known = OldOptimality(problem, state);
        if (known == Optimality.Unknown)
            return state;

        // A tree with a branch that does not pay its way was not optimal.
        long oldOptimum = problem.Before.ObjectiveOf(problem.OldTree);
        if (PrunedCost(problem.Before, problem.OldTree!) < oldOptimum)
            return Refute(state);

        long bound = OldOptimum.Carry(problem, oldOptimum);
        return known == Optimality.Assumed
            ? state with
            {
                AssumedBound = bound,
                AssumedProof = BoundProof.OldOptimum,
            }
            : state.WithBound(bound, BoundProof.OldOptimum);
    }

    /// <summary>
    /// Withdraws the claim if the state's tree is below a bound drawn from it, or if <paramref name="tree"/> would have
    /// served the old instance for less than the old tree.
    /// </summary>
    public static SearchState Check(Problem problem, SearchState state, int[] tree)
    {
        if (OldOptimality(problem, state) == Optimality.Unknown)
            return state;

        bool isBelowAssumed = state.Cost < state.AssumedBound;
        bool isBelowCarried = state.Cost < state.ProvedBound && state.Proof == BoundProof.OldOptimum;
        bool beatsOldTree =
            TreeChecker.FindFault(problem.Before, tree) is null
            && PrunedCost(problem.Before, tree) < problem.Before.ObjectiveOf(problem.OldTree);
        return isBelowAssumed || isBelowCarried || beatsOldTree ? Refute(state) : state;
    }

    /// <summary>Drops every bound that rests on the old tree, and tells the user.</summary>
    public static SearchState Refute(SearchState state) =>
        state with
        {
            AssumedBound = 0,
            AssumedProof = default,
            ProvedBound = state.Proof == BoundProof.OldOptimum ? 0 : state.ProvedBound,
            Warnings = [.. state.Warnings, RefutedWarning],
        };

    /// <summary>A tree's cost without the branches that it is better off without.</summary>
    private static long PrunedCost(Instance instance, int[] tree)
    {
        if (instance.HasPrizes)
            return instance.ObjectiveOf(PrizeTrees.Prune(instance.Graph, tree));

        // A graph of the tree alone spares building the whole instance's.
        var edges = new Edge[tree.Length];
        for (int i = 0; i < tree.Length; i++)
            edges[i] = instance.Edges[tree[i]];

        var alone = new Graph(instance.VertexCount, edges, instance.Terminals);
        return alone.CostOf(Forests.Prune(alone, Arrays.Identity(tree.Length)));
    }
}
