using SteinerReopt.Changes;
using SteinerReopt.Connect;
using SteinerReopt.Heuristics;

namespace SteinerReopt.Search;

/// <summary>Search mode: repair, then one exact Connect.</summary>
internal sealed class SearchRounds(Problem problem) : IRounds
{
    public SearchState Start()
    {
        TreeChecker.ThrowIfDisconnected(problem.After);
        int[] tree = PathGrowth.Repair(problem.After.Graph, problem.OldTree, Budget.Unlimited())!;
        return new SearchState(tree, problem.After.CostOf(tree));
    }

    public Batch[] Plan(SearchState state) => [new Batch(0, 0, 0, 1)];

    public BatchResult Evaluate(SearchState state, Batch batch, CancellationToken cancellation)
    {
        Connection found = new Connector(problem.After.Graph).Connect([], state.Cost, Budget.Unlimited(cancellation));
        return new BatchResult(batch.Index)
        {
            Improvements = found.Edges is { } tree ? [new(Forests.Except(state.Tree, tree), Forests.Except(tree, state.Tree), state.Cost - found.Cost)] : [],
            LowerBound = found.LowerBound,
            Proof = found.IsExact ? BoundProof.Exact : BoundProof.Trivial,
        };
    }

    public SearchState Select(SearchState state, IReadOnlyList<BatchResult> results)
    {
        state = state with { Round = state.Round + 1, IsFinished = true };
        foreach (BatchResult result in results)
        {
            state = state with { ProvedBound = result.LowerBound, Proof = result.Proof };
            if (result.Improvements is [var best]) state = state with { Tree = [.. Forests.Except(state.Tree, best.Removed).Concat(best.Added).Order()], Cost = state.Cost - best.Gain };
        }

        return state;
    }
}
