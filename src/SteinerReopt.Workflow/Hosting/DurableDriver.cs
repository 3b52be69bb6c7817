using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;
using SteinerReopt.Formats;
using SteinerReopt.Graphs;
using SteinerReopt.Workflow.Jobs;
using SteinerReopt.Workflow.Orchestration;
using SteinerReopt.Workflow.Storage;
using SteinerReopt.Workflow.Work;

namespace SteinerReopt.Workflow.Hosting;

/// <summary>Runs one request as a job on a storage account. Until it is disposed of, this process is one of that account's workers.</summary>
internal sealed class DurableDriver : IAsyncDisposable
{
    private static readonly TimeSpan PollInterval = TimeSpan.FromMilliseconds(100);

    /// <summary>As long as an activity is retried.</summary>
    private static readonly TimeSpan LongestOutage = TimeSpan.FromMinutes(8);

    private readonly ServiceProvider _services;
    private readonly DurableEngine _engine;

    public DurableDriver(StorageAccount account, ServiceSettings settings, int threads)
    {
        _services = new ServiceCollection().AddLogging().AddWorkflow(account, settings).BuildServiceProvider();
        _engine = new DurableEngine(account, threads, Get<ILoggerFactory>());
    }

    /// <summary>Cancelling ends the job and returns its best tree, once it has one.</summary>
    /// <param name="spent">How much of the time limit is gone.</param>
    /// <exception cref="UnreachableTerminalsException">There is no tree.</exception>
    /// <exception cref="RefusedException">The job failed.</exception>
    public async Task<Result> SolveAsync(Request request, LoadedRequest loaded, IProgress<SolveProgress>? progress, TimeSpan spent, CancellationToken cancellation)
    {
        TreeChecker.ThrowIfDisconnected(loaded.Problem.After);
        DateTimeOffset start = DateTimeOffset.UtcNow - spent;
        TimeSpan limit = JobIntake.TimeLimitOf(loaded.Problem.Options);
        await Get<Containers>().EnsureExistAsync(CancellationToken.None);
        await _engine.StartWorkerAsync(Get<JobActivities>());

        string id = JobId.New();
        var job = new JobRecord(id, DateTimeOffset.UtcNow) { Fingerprint = id, TimeLimitSeconds = limit.TotalSeconds, StartedAt = start };
        job = await Get<JobIntake>().AcceptAsync(job, request, CancellationToken.None);
        await _engine.StartAsync(id, CancellationToken.None);
        job = await FollowAsync(job, progress, cancellation);
        await Get<JobEnding>().CloseAsync(job, CancellationToken.None);
        if (job.Error is { } error) throw error.ToException();
        return new TreeWork(loaded).ResultAt(await Get<JobResults>().CheckpointAsync(job, CancellationToken.None));
    }

    public async ValueTask DisposeAsync()
    {
        await _engine.DisposeAsync();
        await _services.DisposeAsync();
    }

    private async Task<JobRecord> FollowAsync(JobRecord job, IProgress<SolveProgress>? progress, CancellationToken cancellation)
    {
        string? shown = null;
        DateTimeOffset heard = DateTimeOffset.UtcNow, swept = heard;
        while (!job.HasEnded)
        {
            await Task.Delay(PollInterval, CancellationToken.None);
            try
            {
                if (cancellation.IsCancellationRequested && job.Best is not null) await Get<JobEnding>().CancelAsync(job.Id, CancellationToken.None);
                job = await Get<JobStore>().GetAsync(job.Id, CancellationToken.None);
                heard = DateTimeOffset.UtcNow;
                if (job.Best?.Checkpoint != shown)
                {
                    Checkpoint checkpoint = await Get<JobResults>().CheckpointAsync(job, CancellationToken.None);
                    progress?.Report(checkpoint.Search!.ToProgress() with { Notice = checkpoint.Notice });
                    shown = job.Best!.Checkpoint;
                }

                // There may be no serve on this account to restart an orchestration, or to prune a long job's scratch.
                if (heard - swept > Sweeper.Interval) await Get<Sweeper>().RecoverAsync(_engine, swept = heard, CancellationToken.None);
            }
            catch (Exception fault) when (fault.IsStorageFault() && DateTimeOffset.UtcNow - heard < LongestOutage)
            {
                // The job outlasts an outage, so its follower does too.
            }
        }

        return job;
    }

    private T Get<T>()
        where T : notnull => _services.GetRequiredService<T>();
}
