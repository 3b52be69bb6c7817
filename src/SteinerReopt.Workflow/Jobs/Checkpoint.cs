using SteinerReopt.Formats;
using SteinerReopt.Search;
using SteinerReopt.Workflow.Storage;

namespace SteinerReopt.Workflow.Jobs;

/// <summary>A job between two rounds. Any checkpoint is enough to go on from, or to make a result from.</summary>
/// <param name="Seconds">How long the job had run.</param>
/// <param name="History">The first tree, and each round that moved the cost or the bound.</param>
/// <param name="Notice">The last notice of any round so far, since most rounds are never stored.</param>
internal sealed record Checkpoint(SearchState State, double Seconds, HistoryPoint[] History, string? Notice) : Stored
{
    public static Checkpoint First(SearchState state, double seconds) => new(state, seconds, [new(seconds, state.Cost, state.LowerBound)], state.Notice);

    public Checkpoint Next(SearchState state, double seconds)
    {
        bool hasMoved = state.Cost != State.Cost || state.LowerBound != State.LowerBound;
        return new(state, seconds, hasMoved ? [.. History, new(seconds, state.Cost, state.LowerBound)] : History, state.Notice ?? Notice);
    }

    public Result ToResult(LoadedRequest request) => new(request, Rounds.Finish(request.Problem, State), Seconds, History);
}

/// <summary>What became of one batch.</summary>
/// <param name="Result">Null if the time was up before it could start.</param>
/// <param name="Seconds">The time that it took.</param>
internal sealed record BatchOutcome(BatchResult? Result, double Seconds) : Stored;
