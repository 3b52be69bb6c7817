using SteinerReopt.Formats.WhatIf;
using SteinerReopt.Rounds;

namespace SteinerReopt.Formats.Hosting;

/// <summary>
/// A loaded request as rounds of batches, for a host that decides where each batch runs. The steps do no I/O and are
/// thread-safe, and all that passes between them can be stored as JSON and <see cref="Parcels"/>. Seconds are counted
/// from the job's start.
/// </summary>
/// <remarks>For the product's own hosts.</remarks>
public abstract class JobWork
{
    /// <summary>Of all that jobs store. Raise it when an older release would misread something.</summary>
    public const int FormatVersion = 1;

    private protected JobWork() { }

    /// <summary>Whether cancelling a batch loses no more than that batch's own work.</summary>
    public abstract bool IsCheapToInterrupt { get; }

    /// <summary>The work of finding a request's tree.</summary>
    public static JobWork ForTree(LoadedRequest loaded) => new TreeWork(loaded);

    /// <summary>The work of ranking a request's scenarios.</summary>
    /// <param name="loaded">What <paramref name="request"/> loads to.</param>
    /// <exception cref="InputException">There is no tree, a change, or a scenario that does not fit.</exception>
    /// <exception cref="UnreachableTerminalsException">The graph has no tree even before any scenario.</exception>
    public static JobWork ForWhatIf(Request request, LoadedRequest loaded) =>
        new WhatIfWork(new WhatIfStudy(request, loaded));

    /// <summary>The first checkpoint, made without regard to the time limit.</summary>
    public abstract Checkpoint Start(Func<double> seconds);

    /// <summary>Whether another round should run, time allowing.</summary>
    public abstract bool WantsRound(Checkpoint at);

    /// <summary>The next round's batches, which may run anywhere and in any order.</summary>
    public abstract WorkBatch[] Plan(Checkpoint at);

    /// <summary>Runs one batch. On cancellation it soon returns what it has.</summary>
    /// <param name="answered">Gets each of a what-if job's answers as it is found, on any thread.</param>
    public abstract BatchOutcome Evaluate(
        Checkpoint at,
        WorkBatch batch,
        TimeSpan timeLeft,
        Action<BatchOutcome> answered,
        CancellationToken cancellation
    );

    /// <summary>Ends a round.</summary>
    /// <param name="outcomes">
    /// In batch order, from the first. They may stop short at a decisive one, or at the deadline.
    /// </param>
    public abstract Checkpoint Select(Checkpoint at, IReadOnlyList<BatchOutcome> outcomes, Func<double> seconds);

    /// <summary>The figures for the job's status.</summary>
    public abstract JobProgress Describe(Checkpoint at, string checkpointName);

    /// <summary>Writes the result that a checkpoint stands for.</summary>
    /// <returns>The media type of what was written.</returns>
    /// <exception cref="InputException">The result cannot be written in that format.</exception>
    public abstract string Write(Checkpoint at, string format, Stream stream);

    /// <summary>The checked tree of a checkpoint; null for a what-if job, which has no tree of its own.</summary>
    /// <param name="warnings">About the run, beside the search's own.</param>
    public virtual Result? TreeAt(Checkpoint at, params string[] warnings) => null;

    /// <summary>The ranking of a checkpoint; null unless this is a what-if job.</summary>
    public virtual WhatIfResult? RankingAt(Checkpoint at) => null;
}

/// <summary>A range of a round's work. Orchestrations store it as JSON, so its names are fixed.</summary>
/// <param name="Index">The batch's place in its round.</param>
/// <param name="First">Its first item.</param>
/// <param name="Count">How many items it has.</param>
public sealed record WorkBatch(int Index, long First, long Count)
{
    internal Batch ToBatch() => new(Index, First, Count);
}
