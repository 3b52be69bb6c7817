using SteinerReopt.Exact.Connect;
using SteinerReopt.Graphs;

namespace SteinerReopt.Rounds;

/// <summary>The paper's Connect: it finds the cheapest edges that rejoin what a candidate keeps.</summary>
internal static class Connector
{
    /// <summary>Evaluates a candidate. If the budget stops it, the outcome is the best so far.</summary>
    /// <param name="costToBeat">Only whole trees that cost less are of interest.</param>
    public static Outcome Connect(Candidate candidate, long costToBeat, Budget budget, SeededRandom random)
    {
        long limit = costToBeat - candidate.KeptCost;
        var search = new BranchAndCut(candidate.Area.Graph, limit, random, budget, Tuning.LabelShares.Candidate);
        search.Advance();

        Connection found = search.Result;
        int[]? tree = found.Edges is { } added
            ? Forests.Exchange(candidate.Forest, candidate.Removed, candidate.Area.Lift(added))
            : null;
        long lowerBound = candidate.BoundsOptimum ? found.LowerBound : 0;
        return new Outcome(tree, candidate.KeptCost + found.Cost, lowerBound, found.IsExact);
    }
}
