using SteinerReopt.Changes;
using SteinerReopt.Formats.Reports;
using SteinerReopt.Rounds;
using SteinerReopt.Search;

namespace SteinerReopt.Formats.Hosting;

/// <summary>A job that finds a tree, by the same Plan, Evaluate and Select as the embedded driver.</summary>
/// <param name="newRounds">Replaces the mode's own rounds.</param>
internal sealed class TreeWork(LoadedRequest request, Func<Problem, IRounds>? newRounds = null) : JobWork
{
    private readonly Func<Problem, IRounds> _newRounds = newRounds ?? Modes.For;
    private IRounds? _rounds;
    private object? _making;

    /// <summary>A proof that is paused in memory must replay its runs if it is cancelled.</summary>
    public override bool IsCheapToInterrupt => request.Problem.Options.Mode == SolveMode.Paper;

    /// <summary>
    /// Made on first use, since a process that only writes the result has no need of its scratch space. It is no Lazy,
    /// which would remember a lack of memory and throw it again at the retry.
    /// </summary>
    private IRounds Steps =>
        LazyInitializer.EnsureInitialized(ref _rounds, ref _making, () => _newRounds(request.Problem));

    public override Checkpoint Start(Func<double> seconds) => Next(new Checkpoint(0, 0), Steps.Start(), seconds());

    public override bool WantsRound(Checkpoint at) => StateAt(at).WantsRound(request.Problem.Options);

    public override WorkBatch[] Plan(Checkpoint at) =>
        Array.ConvertAll(Steps.Plan(StateAt(at)), batch => new WorkBatch(batch.Index, batch.First, batch.Count));

    public override BatchOutcome Evaluate(
        Checkpoint at,
        WorkBatch batch,
        TimeSpan timeLeft,
        Action<BatchOutcome> answered,
        CancellationToken cancellation
    ) => new() { Result = Steps.Evaluate(StateAt(at), batch.ToBatch(), cancellation) };

    public override Checkpoint Select(Checkpoint at, IReadOnlyList<BatchOutcome> outcomes, Func<double> seconds)
    {
        BatchResult[] results = [.. outcomes.Select(outcome => outcome.Result).OfType<BatchResult>()];
        SearchState next = request.Resume(Steps.Select(StateAt(at), results));
        return Next(at, next, seconds());
    }

    public override JobProgress Describe(Checkpoint at, string checkpointName)
    {
        // Making the result checks the tree, so no figure is shown for one that could not be handed out.
        Result result = TreeAt(at);
        return new(checkpointName, at.Round, [.. result.Warnings])
        {
            Cost = result.Costs.Objective,
            LowerBound = result.Costs.LowerBound,
            AssumesOptimal = result.Solution.AssumesOptimal ? true : null,
            Notice = at.Notice,
            OldestParcelRound = at.Search!.Parcels().Min(parcel => (int?)parcel.Round),
        };
    }

    public override string Write(Checkpoint at, string format, Stream stream)
    {
        ResultFormat named = ResultFormat.Named(format);
        if (named.FindFault?.Invoke(request.Network) is { } fault)
            throw new InputException(fault);
        named.Write(TreeAt(at), stream);
        return named.MediaType;
    }

    public override Result TreeAt(Checkpoint at, params string[] warnings)
    {
        SearchState state = StateAt(at);
        Solution solution = Modes.Finish(request.Problem, state with { Warnings = [.. state.Warnings, .. warnings] });
        return new(request, solution, at.Seconds, at.History);
    }

    private static Checkpoint Next(Checkpoint at, SearchState state, double seconds)
    {
        bool isUnmoved = at.History is [.., var last] && last.Cost == state.Cost && last.LowerBound == state.LowerBound;
        return new(state.Round, seconds)
        {
            Search = state,
            History = isUnmoved ? at.History : [.. at.History, new(seconds, state.Cost, state.LowerBound)],
            Notice = state.Notice ?? at.Notice,
        };
    }

    /// <summary>An earlier release may have stored the state on another scale of costs.</summary>
    private SearchState StateAt(Checkpoint at) => request.Resume(at.Search!);
}
