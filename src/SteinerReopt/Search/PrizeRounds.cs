using SteinerReopt.Changes;
using SteinerReopt.Graphs;
using SteinerReopt.Heuristics;
using SteinerReopt.Rounds;

namespace SteinerReopt.Search;

/// <summary>
/// The rounds of a problem with prizes: either mode's own, run on its <see cref="PrizeGraph"/>. A state is translated
/// on its way in and out, so a driver sees only the user's trees, costs and bounds.
/// </summary>
/// <remarks>
/// What must be judged in the user's costs is done here: the stop at epsilon, and the bound from the old optimum. The
/// plain problem is told nothing of that optimum, so paper mode claims no ratio.
/// </remarks>
internal sealed class PrizeRounds : IRounds
{
    public const string NoRoomWarning =
        "The costs and prizes are too large for a proof with optional terminals. Divide them all by a common factor.";

    private readonly Problem _problem;
    private readonly PrizeGraph _graph;
    private readonly IRounds _plain;

    public PrizeRounds(Problem problem, Func<Problem, IRounds> roundsFor)
    {
        _problem = problem;
        _graph = new PrizeGraph(problem);
        _plain = roundsFor(_graph.Problem);
    }

    public SearchState Start()
    {
        SearchState plain = _plain.Start();
        SearchState state = FromPlain(plain, TreeFor(plain.Tree));
        state = Assumption.CarryOver(_problem, state);
        return Judge(state.WithBound(KeptState.CarriedBound(_problem), BoundProof.OldOptimum));
    }

    public Batch[] Plan(SearchState state) => _plain.Plan(ToPlain(state));

    public BatchResult Evaluate(SearchState state, Batch batch, CancellationToken cancellation) =>
        _plain.Evaluate(ToPlain(state), batch, cancellation);

    public SearchState Select(SearchState state, IReadOnlyList<BatchResult> results)
    {
        SearchState before = ToPlain(state);
        SearchState after = _plain.Select(before, results);
        int[] tree = after.Cost < before.Cost ? Cheaper(state.Tree, TreeFor(after.Tree)) : state.Tree;
        SearchState next = FromPlain(after, tree).WithBound(state.ProvedBound, state.Proof);
        return Judge(next with { AssumedBound = state.AssumedBound });
    }

    private SearchState ToPlain(SearchState state) =>
        state with
        {
            Tree = _graph.ToPlain(state.Tree),
            Cost = state.Cost + _graph.Offset,
            ProvedBound = state.ProvedBound + _graph.Offset,
            AssumedBound = 0,
        };

    private SearchState FromPlain(SearchState plain, int[] tree)
    {
        long cost = _problem.After.ObjectiveOf(tree);
        long bound = Math.Max(plain.ProvedBound - _graph.Offset, 0);

        // Only a toll that had to be kept too low can make a plain optimum cheaper than the tree that it stands for.
        bool isOutOfReach = plain.ProvedBound >= plain.Cost && bound < cost;
        return plain with
        {
            Tree = tree,
            Cost = cost,
            ProvedBound = bound,
            Proof = bound > 0 ? plain.Proof : BoundProof.Trivial,
            Warnings = isOutOfReach && plain.IsFinished ? [.. plain.Warnings, NoRoomWarning] : plain.Warnings,
        };
    }

    /// <summary>The lanes seldom join or drop a whole street of customers, so each new tree is reconsidered.</summary>
    private int[] TreeFor(int[] plainTree)
    {
        int[] edges = _graph.WithoutProxies(plainTree);
        int[] reconsidered = PrizeTrees.Reconsider(_problem.After.Graph, edges)!;
        return TreeChecker.FindFault(_problem.After, edges) is null ? Cheaper(edges, reconsidered) : reconsidered;
    }

    /// <summary>The first tree wins a tie.</summary>
    private int[] Cheaper(int[] first, int[] second) =>
        _problem.After.ObjectiveOf(second) < _problem.After.ObjectiveOf(first) ? second : first;

    private SearchState Judge(SearchState state)
    {
        state = Assumption.Check(_problem, state, state.Tree);
        bool isDone = _problem.Options.Mode == SolveMode.Search && Modes.IsGoodEnough(state, _problem.Options);
        return isDone ? state with { IsFinished = true, Search = null } : state;
    }
}
