using System.Diagnostics;
using Microsoft.Extensions.Logging;
using SteinerReopt.Formats.Hosting;
using SteinerReopt.Workflow.Model;
using SteinerReopt.Workflow.Storage;
using SteinerReopt.Workflow.Work;

namespace SteinerReopt.Workflow.Orchestration;

/// <summary>
/// The orchestrator's two activities. Either may run twice, late, or beside a copy of itself. They throw only what a
/// retry may cure; any other failure ends the job with its cause.
/// </summary>
internal sealed class JobActivities(
    JobStore store,
    JobIndex index,
    JobCache cache,
    JobEnding ending,
    CrashGuard guard,
    ServiceSettings settings,
    ILogger<JobActivities> log
)
{
    /// <summary>
    /// Takes the job as far as one worker should: starts it, or selects a fanned-out round's best, and runs the cheap
    /// rounds that follow.
    /// </summary>
    /// <returns>Null once the job has ended.</returns>
    public async Task<Step?> AdvanceAsync(Step step, CancellationToken shutdown)
    {
        NewerFormatException.ThrowIfNewer(step.FormatVersion, "The orchestration");
        using IDisposable? scope = log.BeginJob(step.JobId);
        if (await BeginAsync(step.JobId, shutdown) is not { } job)
            return null;

        using Activity? span = Telemetry.Start("advance job", job);
        Step? next = job.HasEnded ? null : await RunStintAsync(job, step.FanOut, shutdown);
        if (next is null)
        {
            await CloseAsync(job, shutdown);
        }
        else if (next.FanOut is { } round)
        {
            const string Message = "Round {Round} of job {JobId} fans out to {Batches} activities.";
            log.LogInformation(Message, round.Round + 1, job.Id, round.Batches.Length);
        }

        return next;
    }

    /// <summary>Runs Connect on one batch's candidates, and stores the best that it found.</summary>
    public async Task EvaluateAsync(BatchTask task, CancellationToken shutdown)
    {
        NewerFormatException.ThrowIfNewer(task.FormatVersion, "The batch");
        using IDisposable? scope = log.BeginJob(task.JobId);
        bool IsNeeded(JobRecord job) => job.Best?.Round == task.Round;
        if (await store.FindAsync(task.JobId, shutdown) is not { HasEnded: false } job || !IsNeeded(job))
            return;

        using Activity? span = Telemetry.Start("evaluate batch", job);
        span?.SetTag("round", task.Round + 1).SetTag("batch", task.Batch.Index);
        Task WorkAsync() => WorkOnAsync(job, IsNeeded, running => RunBatchAsync(running, task, shutdown), shutdown);
        TryCounter tries = store.TriesOfBatch(job.Id, task.Checkpoint, task.Batch.Index);
        if (await guard.TryRunAsync(tries, WorkAsync, shutdown))
            return;

        // A batch's count is never cleared, which saves a call to storage. So its outcome tells whether it got through.
        if (await store.BatchBlob(job.Id, task.Checkpoint, task.Batch.Index).TryInspectAsync(shutdown) is null)
            await StopForCrashesAsync(job, shutdown);
    }

    /// <summary>Marks a new job as running, and counts the tries that never reached a first tree.</summary>
    private async Task<JobRecord?> BeginAsync(string id, CancellationToken shutdown)
    {
        DateTimeOffset now = DateTimeOffset.UtcNow;
        JobRecord? job = await store.UpdateAsync(id, job => job.Best is null ? job.Started(now) : job, shutdown);
        if (job is not { HasEnded: false, Best: null })
            return job;

        if (job.StartedAt == now)
            Telemetry.WaitSeconds.Record((now - job.CreatedAt).TotalSeconds, Telemetry.Tag(id));
        await index.MarkStartedAsync(id, shutdown);
        return await ending.GiveUpIfSpentAsync(job, shutdown);
    }

    private async Task<Step?> RunStintAsync(JobRecord job, FanOut? fannedOut, CancellationToken shutdown)
    {
        Step? next = null;
        async Task RunAsync(RunningJob running) => next = await new Stint(running, index, settings).RunAsync(fannedOut);
        Task WorkAsync() => WorkOnAsync(job, _ => true, RunAsync, shutdown);

        // Until the first tree, the record counts the tries.
        if (job.Best is null)
        {
            await WorkAsync();
            return next;
        }

        TryCounter tries = store.TriesOfStint(job.Id, job.Best.Checkpoint);
        if (await guard.TryRunAsync(tries, WorkAsync, shutdown))
            await tries.ClearAsync(shutdown);
        else
            await StopForCrashesAsync(job, shutdown);
        return next;
    }

    private async Task RunBatchAsync(RunningJob job, BatchTask task, CancellationToken shutdown)
    {
        Checkpoint from = await job.LoadAsync(task.Checkpoint);
        EarlyAnswers answers = job.NewEarlyAnswers();
        Task<BatchOutcome> work = OwnThread.Run(() => job.Evaluate(from, task.Batch, answers, job.Token));
        while (await work.OutlastsAsync(RunningJob.ProgressInterval))
            await answers.TryStoreAsync(task.Checkpoint, job.Token);
        BatchOutcome outcome = await work;
        if (!job.CanGoOn())
            return;

        await job.StoreAsync(task.Checkpoint, task.Batch.Index, outcome);
        const string Message = "Batch {Batch} of round {Round} of job {JobId} took {Seconds:0.000} s.";
        log.LogDebug(Message, task.Batch.Index, task.Round + 1, job.Id, outcome.Seconds);

        // Select ignores the other batches of a round that has decisive ones. Ending the job here stops them, and the
        // user does not wait for the fan-in.
        if (await job.FindDecisiveAsync(task.Checkpoint, outcome) is { } decisive)
            await ending.CloseAsync(await job.SucceedAsync(await job.SelectAsync(from, decisive)), shutdown);
    }

    /// <summary>
    /// Loads the job and does some work on it with its clock running. A lasting failure ends the job.
    /// </summary>
    private async Task WorkOnAsync(
        JobRecord job,
        Func<JobRecord, bool> isNeeded,
        Func<RunningJob, Task> work,
        CancellationToken shutdown
    )
    {
        try
        {
            JobRecord ticked = await TickAsync(job, shutdown);
            await using var watch = new JobWatch(store, ticked, isNeeded, shutdown);
            JobWork loaded = await cache.LoadAsync(job, shutdown);
            await work(new RunningJob(job, loaded, watch, store, cache, ending, shutdown));
        }
        catch (Exception fault) when (!fault.MayPass())
        {
            Refusal? expected = Refusal.For(fault);
            if (expected is null)
                log.LogError(fault, "Job {JobId} met an internal fault.", job.Id);
            JobRecord? failed = await ending.FailAsync(job.Id, expected ?? Refusal.Internal(fault.Summary()), shutdown);
            await ending.CloseAsync(failed, shutdown);
        }
    }

    /// <summary>Ticks the job's clock, if that is due.</summary>
    private async Task<JobRecord> TickAsync(JobRecord job, CancellationToken shutdown)
    {
        DateTimeOffset now = DateTimeOffset.UtcNow;
        if (job.Clock is not null && job.Clock.Tick(now) == job.Clock)
            return job;

        // Release 0.1.0 kept no clock in the record. Such a job goes on from the time of its checkpoint.
        JobClock known = job.Clock
            ?? new((await cache.CheckpointAsync(job.Id, job.Best!.Checkpoint, shutdown)).Seconds, now);
        JobRecord? ticked = await store.UpdateAsync(
            job.Id,
            stored => stored with { Clock = (stored.Clock ?? known).Tick(now) },
            shutdown
        );
        return job with { Clock = ticked?.Clock ?? known };
    }

    private async Task StopForCrashesAsync(JobRecord job, CancellationToken shutdown)
    {
        Refusal cause = Refusal.GivenUp($"Round {job.Best!.Round + 1} was started", CrashGuard.MaxTries);
        log.LogError("Job {JobId} is stopped. {Cause}", job.Id, cause.Detail);
        string warning = $"The job was stopped early, and this is the best that it had found. {cause.Detail}";
        await ending.CloseAsync(await ending.StopAsync(job.Id, warning, shutdown), shutdown);
    }

    private async Task CloseAsync(JobRecord job, CancellationToken shutdown) =>
        await ending.CloseAsync(await store.FindAsync(job.Id, shutdown), shutdown);
}
