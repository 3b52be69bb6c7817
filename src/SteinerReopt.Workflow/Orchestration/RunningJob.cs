using System.Diagnostics;
using SteinerReopt.Search;
using SteinerReopt.Workflow.Jobs;
using SteinerReopt.Workflow.Storage;

namespace SteinerReopt.Workflow.Orchestration;

/// <summary>A job in an activity's hands: the steps of its rounds, and the blobs that pass between them.</summary>
internal sealed class RunningJob(JobRecord record, LoadedJob loaded, JobStore store, JobCache cache, JobEnding ending)
{
    public JobRecord Record => record;

    private double Seconds => (DateTimeOffset.UtcNow - record.StartedAt!.Value).TotalSeconds;

    public Task<Checkpoint> StartAsync() => OwnThread.Run(() => Checkpoint.First(loaded.Rounds.Start(), Seconds));

    public bool WantsRound(Checkpoint at) => at.State.WantsRound(loaded.Request.Problem.Options);

    public Task<Batch[]> PlanAsync(Checkpoint at) => OwnThread.Run(() => loaded.Rounds.Plan(at.State));

    public BatchOutcome Evaluate(SearchState state, Batch batch, CancellationToken cancellation)
    {
        if (cancellation.IsCancellationRequested) return new(null, 0);
        long start = Stopwatch.GetTimestamp();
        var outcome = new BatchOutcome(loaded.Rounds.Evaluate(state, batch, cancellation), Stopwatch.GetElapsedTime(start).TotalSeconds);
        Telemetry.BatchSeconds.Record(outcome.Seconds, Telemetry.Tag(record.Id));
        return outcome;
    }

    public Task<Checkpoint> SelectAsync(Checkpoint at, IEnumerable<BatchOutcome> outcomes) =>
        OwnThread.Run(() => at.Next(loaded.Rounds.Select(at.State, [.. outcomes.Select(outcome => outcome.Result).OfType<BatchResult>()]), Seconds));

    /// <summary>The first copy of an activity to get here wins, so a fan-in that runs twice reads the same both times.</summary>
    public Task StoreAsync(string checkpoint, int index, BatchOutcome outcome, CancellationToken cancellation) =>
        store.BatchBlob(record.Id, checkpoint, index).TryWriteAsync(outcome.ToBlob(), Blobs.IfAbsent, cancellation);

    /// <summary>A missing outcome is a storage fault, never a batch that found nothing.</summary>
    public Task<BatchOutcome[]> OutcomesAsync(FanOut round, CancellationToken cancellation) => Task.WhenAll(Enumerable.Range(0, round.BatchCount).Select(async index =>
        Stored.Read<BatchOutcome>((await store.BatchBlob(record.Id, round.Checkpoint, index).DownloadContentAsync(cancellation)).Value.Content, "A batch's outcome")));

    public Task<Checkpoint> LoadAsync(string checkpoint, CancellationToken cancellation) => cache.CheckpointAsync(record.Id, checkpoint, cancellation);

    /// <summary>Stores a checkpoint and shows it as the job's best tree so far.</summary>
    /// <returns>The checkpoint's name.</returns>
    public async Task<string> PublishAsync(Checkpoint checkpoint, CancellationToken cancellation)
    {
        JobProgress progress = await SaveAsync(checkpoint, cancellation);
        await store.UpdateAsync(record.Id, job => With(job, progress), cancellation);
        return progress.Checkpoint;
    }

    public async Task SucceedAsync(Checkpoint last, CancellationToken cancellation)
    {
        JobProgress progress = await SaveAsync(last, cancellation);
        await ending.EndAsync(record.Id, job => With(job, progress) with { State = JobState.Succeeded }, cancellation);
    }

    // A late copy of an activity must not set the job back.
    private static JobRecord With(JobRecord job, JobProgress progress) => job.Best?.Round > progress.Round ? job : job with { Best = progress };

    private async Task<JobProgress> SaveAsync(Checkpoint checkpoint, CancellationToken cancellation)
    {
        // Finish checks the tree, so no figure is shown for one that could not be handed out.
        Solution solution = await OwnThread.Run(() => Rounds.Finish(loaded.Request.Problem, checkpoint.State));
        string name = await cache.SaveAsync(record.Id, checkpoint, cancellation);
        string[] warnings = [.. loaded.Request.Warnings, .. solution.Warnings];
        return new(name, checkpoint.State.Round, loaded.Request.ToDecimal(solution.Cost), loaded.Request.ToDecimal(solution.LowerBound))
        {
            Notice = checkpoint.Notice,
            Warnings = warnings.Length > 0 ? warnings : null,
        };
    }
}
