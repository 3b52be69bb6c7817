using SteinerReopt.Graphs;

namespace SteinerReopt.Exact.Connect;

/// <summary>
/// Works through a proof or a part of one: a new <see cref="BranchAndCut"/>, or open problems one after another. It
/// stops at a boundary when it has had about its steps, so that what is left can go to any worker.
/// </summary>
internal sealed class ProofSearch
{
    private readonly Graph _graph;
    private readonly Budget _budget;
    private readonly Queue<OpenProblem> _waiting;
    private BranchAndCut? _current;

    private long _limit;
    private int[]? _best;

    /// <summary>The least bound of the problems that have ended, with a proof or without.</summary>
    private long _leastEndedBound = Costs.Infinite;

    /// <summary>The reading of the budget at the last boundary, or null before the first.</summary>
    private long? _lastBoundaryAt;

    /// <param name="first">A search of the same graph, budget and limit, to go before the rest.</param>
    public ProofSearch(Graph graph, long limit, Budget budget, BranchAndCut? first, OpenProblem[] waiting)
    {
        _graph = graph;
        _limit = limit;
        _budget = budget;
        _current = first;
        _waiting = new Queue<OpenProblem>(waiting);
    }

    public Budget Budget => _budget;

    public bool HasEnded => _current is null && _waiting.Count == 0;

    /// <summary>Whether the last <see cref="Advance"/> stopped at a boundary, so that it may be suspended.</summary>
    public bool IsAtBoundary { get; private set; }

    /// <summary>The best tree so far, and a bound on the trees of the problems that it was given.</summary>
    public Connection Result
    {
        get
        {
            long bound = Math.Min(Math.Min(_limit, _leastEndedBound), _current?.Result.LowerBound ?? Costs.Infinite);
            foreach (OpenProblem problem in _waiting)
                bound = Math.Min(bound, problem.Bound);
            return new Connection(_best, _limit, bound);
        }
    }

    /// <inheritdoc cref="Subproblem.Tighten"/>
    public void Tighten(long limit)
    {
        if (limit >= _limit)
            return;
        _limit = limit;
        _best = null;
        _current?.Tighten(limit);
    }

    /// <summary>Goes on until it has spent this many steps in all, or to the boundary nearest to that.</summary>
    /// <param name="overrun">
    /// The further steps that it may take to reach that boundary. It takes none unless it has passed another on the
    /// way, since it is then in some long work that has none.
    /// </param>
    public void Advance(long steps, long overrun, bool stopsAtBoundary)
    {
        _budget.ExtendTo(steps);
        while (!HasEnded && !IsAtBoundary && !_budget.IsExhausted)
        {
            _current ??= BranchAndCut.Resume(_waiting.Dequeue(), _graph, _limit, _budget);
            _current.Step();
            if (_current.Result is { Edges: { } tree, Cost: var cost } && cost < _limit)
                (_best, _limit) = (tree, cost);

            if (_current.HasEnded)
            {
                _leastEndedBound = Math.Min(_leastEndedBound, _current.Result.LowerBound);
                _current = null;
            }
            else if (_current.IsAtBoundary)
            {
                _budget.ExtendTo(steps + overrun);
                IsAtBoundary = IsNearest(steps) && stopsAtBoundary && !_budget.IsCancelled;
            }
        }
    }

    /// <summary>Ends the search, which has ended by itself or stopped at a boundary.</summary>
    /// <param name="closedBound">A bound on its trees that are in none of the open problems. At most the limit.</param>
    /// <returns>What is open, in the order in which it would have gone on.</returns>
    public List<OpenProblem> Suspend(out long closedBound)
    {
        List<OpenProblem> open = [];
        closedBound = Math.Min(Math.Min(_limit, _leastEndedBound), _current?.Suspend(open) ?? Costs.Infinite);
        open.AddRange(_waiting.Where(problem => problem.Bound < _limit));
        return open;
    }

    /// <summary>
    /// The next boundary is taken to be as far off as the last was. The first is where a resumed search was suspended
    /// before, so stopping there would get nowhere.
    /// </summary>
    private bool IsNearest(long reading)
    {
        long? last = _lastBoundaryAt;
        _lastBoundaryAt = _budget.Spent;
        return last is not null && _budget.Spent + (_budget.Spent - last) / 2 >= reading;
    }
}
