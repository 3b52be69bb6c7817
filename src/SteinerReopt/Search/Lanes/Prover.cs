using SteinerReopt.Exact.Connect;
using SteinerReopt.Exact.Kept;
using SteinerReopt.Graphs;
using SteinerReopt.Rounds;

namespace SteinerReopt.Search.Lanes;

/// <summary>
/// Runs the batches of a proof lane. Its one candidate removes the whole tree, so that candidate's Connect bounds the
/// optimum and in the end finds it. Once the proof is no longer young, a batch suspends it at a boundary, and from then
/// on it is a <see cref="Frontier"/>.
/// </summary>
/// <remarks>
/// A batch that reaches no boundary pauses instead, and is stored as a <see cref="ProofRun"/>. The next batch's result
/// is defined as that of all the runs since the last suspension. A process that ran the earlier ones has kept the
/// paused search and only goes on; any other catches up first.
/// </remarks>
/// <param name="batchSteps">See <see cref="Tuning.Parts.BatchSteps"/>.</param>
internal sealed class Prover(Graph graph, long seed, double labelShare, long batchSteps)
{
    /// <summary>The key of the search that began on the whole graph.</summary>
    private static readonly Guid Whole = Guid.Empty;

    /// <summary>By the hash of the parcel that each began from.</summary>
    private readonly Dictionary<Guid, Paused> _paused = [];
    private readonly Lock _pausedLock = new();
    private KeptMoats? _keptMoats;

    /// <summary>Whether it holds the lane's paused search, and so need not begin.</summary>
    public bool CanGoOn(Lane lane)
    {
        lock (_pausedLock)
            return _paused.TryGetValue(Whole, out Paused? paused) && paused.LeadsTo(lane.Runs);
    }

    /// <inheritdoc cref="KeptMoats.Save"/>
    public byte[]? SaveMoats() => _keptMoats?.Save();

    /// <summary>
    /// Runs the newest round of a lane that has no frontier yet, and offers its tree and bound to
    /// <paramref name="best"/>.
    /// </summary>
    /// <param name="headStart">Where to start, if it has to begin and a state is kept.</param>
    /// <returns>The lane as it then stands.</returns>
    public Lane Run(Lane lane, int round, Selection best, CancellationToken cancellation, HeadStart? headStart = null)
    {
        long youth = Tuning.Parts.BatchesOfYouth * batchSteps;
        ProofSearch search = TakePaused(Whole, lane.Runs, out int done) ?? Begin(lane.Runs[0].Limit, headStart);
        CatchUp(search, Whole, lane.Runs, done, youth, cancellation);

        Connection found = search.Result;
        best.Offer(new Outcome(found.Edges, found.Cost, found.LowerBound, found.IsExact));

        lane = lane with { Credit = 0, HasEnded = search.HasEnded };
        return search.IsAtBoundary ? lane.With(Suspend(search, lane, Tuning.Parts.Fewest, round)) : lane;
    }

    /// <summary>Runs one part of a lane's frontier, and offers its tree to <paramref name="best"/>.</summary>
    public PartResult RunPart(Lane lane, int number, int round, Selection best, CancellationToken cancellation)
    {
        OpenPart[] parts = lane.Frontier!.Parts;
        ForgetAllBut(parts);

        OpenPart part = parts[number];
        Guid key = part.Problems.Hash;
        long stepsBefore = part.Runs is [.., var last] ? last.Steps : 0;
        long steps = Math.Max(lane.Credit / parts.Length, 1);
        ProofRun[] runs = [.. part.Runs, new ProofRun(best.Cost, stepsBefore + steps)];

        ProofSearch search = TakePaused(key, runs, out int done) ?? Resume(part, runs[0].Limit);
        CatchUp(search, key, runs, done, youth: 0, cancellation);

        Connection found = search.Result;
        if (found.Edges is { } tree)
            best.Offer(tree);
        if (search is { IsAtBoundary: false, HasEnded: false })
        {
            OpenPart paused = part with { Bound = found.LowerBound, Runs = runs };
            return new PartResult(new Frontier([paused], found.Cost), steps);
        }

        Frontier left = Suspend(search, lane, Parts.CountPieces(lane, number, batchSteps), round);
        return new PartResult(left, Math.Max(search.Budget.Spent - stepsBefore, 0));
    }

    /// <summary>The second proof is there for its labels. Its branches would only repeat those of the first.</summary>
    private static Frontier Suspend(ProofSearch search, Lane lane, int pieces, int round)
    {
        long bound = search.Result.LowerBound;
        List<OpenProblem> open = search.Suspend(out long closedBound);
        if (lane.Variant > 0 && open.Exists(problem => problem.IsInBranch))
            return new Frontier([], bound);
        return new Frontier(Parts.Divide(open, pieces, round), closedBound);
    }

    private ProofSearch Begin(long costToBeat, HeadStart? headStart)
    {
        _keptMoats = headStart?.Moats;
        var budget = Budget.Unlimited();
        var search = new BranchAndCut(graph, costToBeat, new SeededRandom(seed), budget, labelShare, headStart);
        return new ProofSearch(graph, costToBeat, budget, search, waiting: []);
    }

    private ProofSearch Resume(OpenPart part, long costToBeat) =>
        new(graph, costToBeat, Budget.Unlimited(), first: null, OpenProblem.Unpack(part.Problems.Bytes!));

    /// <summary>A search that throws cannot go on, so it is kept only while it is paused.</summary>
    /// <param name="done">How many of the runs it has behind it.</param>
    private ProofSearch? TakePaused(Guid key, ProofRun[] runs, out int done)
    {
        Paused? paused;
        lock (_pausedLock)
            _paused.Remove(key, out paused);

        bool canGoOn = paused is not null && paused.LeadsTo(runs);
        done = canGoOn ? paused!.Done.Length : 0;
        return canGoOn ? paused!.Search : null;
    }

    /// <summary>Runs the runs that are not done yet, and keeps the search if it then pauses.</summary>
    /// <param name="youth">Runs that end before this many steps seek no boundary.</param>
    private void CatchUp(ProofSearch search, Guid key, ProofRun[] runs, int done, long youth, CancellationToken token)
    {
        search.Budget.Cancellation = token;
        for (int run = done; run < runs.Length; run++)
        {
            (long limit, long steps) = runs[run];
            long length = steps - (run > 0 ? runs[run - 1].Steps : 0);
            bool isYoung = steps < youth;
            search.Tighten(limit);

            long overrun = isYoung ? 0 : length / Tuning.Parts.OverrunDivisor;
            search.Advance(steps, overrun, stopsAtBoundary: !isYoung && run == runs.Length - 1);
        }

        // A cancelled search is still sound, but is not where running the runs again would leave it.
        if (search.HasEnded || search.IsAtBoundary || token.IsCancellationRequested)
            return;
        lock (_pausedLock)
            _paused[key] = new Paused(search, runs);
    }

    /// <summary>Another process may have gone on with a search that is paused here.</summary>
    private void ForgetAllBut(OpenPart[] parts)
    {
        lock (_pausedLock)
        {
            foreach (Guid key in _paused.Keys)
            {
                if (!Array.Exists(parts, part => part.Problems.Hash == key))
                    _paused.Remove(key);
            }
        }
    }

    /// <summary>A search, and the runs that it has behind it.</summary>
    private sealed record Paused(ProofSearch Search, ProofRun[] Done)
    {
        public bool LeadsTo(ProofRun[] runs) => Done.Length < runs.Length && runs.AsSpan().StartsWith(Done);
    }
}
