using System.Diagnostics;
using Azure.Storage.Blobs.Models;
using SteinerReopt.Formats.Hosting;
using SteinerReopt.Workflow.Model;
using SteinerReopt.Workflow.Storage;
using SteinerReopt.Workflow.Work;

namespace SteinerReopt.Workflow.Orchestration;

/// <summary>A job in an activity's hands: the steps of its rounds, and the blobs that pass between them.</summary>
/// <param name="record">As it was when the activity began.</param>
internal sealed class RunningJob(
    JobRecord record,
    JobWork work,
    JobWatch watch,
    JobStore store,
    JobCache cache,
    JobEnding ending,
    CancellationToken shutdown
)
{
    /// <summary>How far the job's status and its result so far may lag behind the work.</summary>
    public static readonly TimeSpan ProgressInterval = TimeSpan.FromSeconds(0.5);

    private readonly Parcels _parcels = store.ParcelsOf(record.Id, shutdown);
    private (Checkpoint Checkpoint, string Name)? _published;

    public string Id => record.Id;

    public JobRecord Record => record;

    public JobWork Work => work;

    public TimeSpan TimeLeft => watch.TimeLeft;

    /// <inheritdoc cref="JobWatch.Token"/>
    public CancellationToken Token => watch.Token;

    /// <summary>
    /// Fires when the worker is told to stop. Calls to storage take this, and outlast the time limit.
    /// </summary>
    public CancellationToken Shutdown => shutdown;

    /// <summary>
    /// Whether work that <see cref="Token"/> may have cut short still counts. Only the time limit leaves it counting.
    /// After a shutdown another worker does all of it again, so that the tree is that of an undisturbed run.
    /// </summary>
    /// <exception cref="OperationCanceledException">The worker is shutting down.</exception>
    public bool CanGoOn()
    {
        shutdown.ThrowIfCancellationRequested();
        return !watch.IsObsolete;
    }

    public Task<Checkpoint> StartAsync() => OwnThread.Run(() => work.Start(watch.SecondsRun));

    /// <summary>Loads the furthest checkpoint that the job had when the activity began.</summary>
    public async Task<Checkpoint> ResumeAsync()
    {
        string name = record.Best!.Checkpoint;
        Checkpoint furthest = await LoadAsync(name);
        _published = (furthest, name);
        return furthest;
    }

    public Task<Checkpoint> LoadAsync(string checkpoint) => cache.CheckpointAsync(Id, checkpoint, shutdown);

    public EarlyAnswers NewEarlyAnswers() => new(store, Id);

    /// <summary>It blocks, so call it on a thread of its own.</summary>
    public BatchOutcome Evaluate(Checkpoint at, WorkBatch batch, EarlyAnswers answers, CancellationToken cancellation)
    {
        if (cancellation.IsCancellationRequested)
            return new();
        _parcels.FetchAsync(at, batch).GetAwaiter().GetResult();

        long start = Stopwatch.GetTimestamp();
        BatchOutcome outcome = work.Evaluate(at, batch, TimeLeft, answers.Add, cancellation);
        double seconds = Stopwatch.GetElapsedTime(start).TotalSeconds;
        Telemetry.BatchSeconds.Record(seconds, Telemetry.Tag(Id));
        return outcome with { Seconds = seconds };
    }

    public Task<Checkpoint> SelectAsync(Checkpoint at, IReadOnlyList<BatchOutcome> outcomes) =>
        OwnThread.Run(() => work.Select(at, outcomes, watch.SecondsRun));

    /// <summary>The first copy of an activity to get here wins, so a fan-in that runs twice reads the same.</summary>
    public async Task StoreAsync(string checkpoint, int index, BatchOutcome outcome)
    {
        await _parcels.StoreAsync(outcome);
        await store.BatchBlob(Id, checkpoint, index).TryWriteAsync(Stored.Write(outcome), Blobs.IfAbsent, shutdown);
    }

    /// <summary>A missing outcome is a storage fault, never a batch that found nothing.</summary>
    public Task<BatchOutcome[]> OutcomesAsync(FanOut round)
    {
        return Task.WhenAll(Enumerable.Range(0, round.BatchCount).Select(ReadAsync));

        async Task<BatchOutcome> ReadAsync(int index)
        {
            BlobDownloadResult blob = await store.BatchBlob(Id, round.Checkpoint, index).DownloadContentAsync(shutdown);
            return Stored.ReadOutcome(blob.Content);
        }
    }

    /// <summary>
    /// The first outcomes of a round, if this one has just been stored and they now end the job. Each of them looks
    /// only after it is stored, so the last one finds all.
    /// </summary>
    public async Task<BatchOutcome[]?> FindDecisiveAsync(string checkpoint, BatchOutcome stored)
    {
        if (stored.IsDecisive)
            return [stored];

        // The last is the likeliest to be missing, which spares reading the others.
        var first = new BatchOutcome[stored.DecisiveAmong];
        for (int index = first.Length - 1; index >= 0; index--)
        {
            if (await store.BatchBlob(Id, checkpoint, index).TryReadAsync(shutdown) is not { } blob)
                return null;
            first[index] = Stored.ReadOutcome(blob.Content);
            if (first[index].DecisiveAmong == 0)
                return null;
        }

        return BatchOutcome.AreDecisive(first) ? first : null;
    }

    /// <summary>Stores a checkpoint and shows it as the job's best so far, unless that has been done.</summary>
    /// <returns>The checkpoint's name.</returns>
    public async Task<string> PublishAsync(Checkpoint checkpoint)
    {
        if (_published is { } last && ReferenceEquals(last.Checkpoint, checkpoint))
            return last.Name;
        await _parcels.StoreAsync(checkpoint);
        JobProgress progress = await cache.SaveAsync(Id, work, checkpoint, shutdown);
        await store.UpdateAsync(Id, job => job.AdvancedTo(progress), shutdown);
        _published = (checkpoint, progress.Checkpoint);
        return progress.Checkpoint;
    }

    /// <returns>The record as it now stands.</returns>
    public async Task<JobRecord?> SucceedAsync(Checkpoint last)
    {
        JobProgress progress = await cache.SaveAsync(Id, work, last, shutdown);
        return await ending.EndAsync(Id, job => job.AdvancedTo(progress) with { State = JobState.Succeeded }, shutdown);
    }
}
