using System.Diagnostics;
using Microsoft.Extensions.Logging;
using SteinerReopt.Formats;
using SteinerReopt.Formats.Networks;
using SteinerReopt.Formats.WhatIf;
using SteinerReopt.Graphs;
using SteinerReopt.Workflow.Orchestration;
using SteinerReopt.Workflow.Storage;
using SteinerReopt.Workflow.Work;

namespace SteinerReopt.Workflow.Jobs;

/// <summary>Checks a job's input in full, so that bad input never becomes a job, and accepts it.</summary>
internal sealed class JobIntake(Containers containers, JobStore store, JobIndex index, JobCache cache, JobResults results, ServiceSettings settings, ILogger<JobIntake> log) : IDisposable
{
    /// <summary>A burst of requests must not hold all its graphs in memory at once.</summary>
    private readonly SemaphoreSlim _reading = new(Math.Max(2, Environment.ProcessorCount));

    /// <param name="id">If a job has this id already, that job is the answer.</param>
    /// <exception cref="InputException">A file or an option cannot be used.</exception>
    /// <exception cref="RefusedException">The job cannot be taken.</exception>
    public async Task<JobRecord> SubmitAsync(JobRequest stated, string id, Upload? upload, IOrchestrations orchestrations, CancellationToken cancellation)
    {
        await containers.EnsureExistAsync(cancellation);
        string fingerprint = stated.Fingerprint();
        JobRecord? job = await store.FindAsync(id, cancellation);
        if (job is null)
        {
            if (await index.AreWaitingAsync(settings.MaxWaitingJobs, cancellation)) throw Refusal.Busy($"{Limits.Exceeded("Too many jobs are waiting", settings.MaxWaitingJobs)}. Try again later.").ToException();
            await _reading.WaitAsync(cancellation);
            try
            {
                (Request request, decimal? provedCost) = await GatherAsync(stated, cancellation);
                TimeSpan limit = await OwnThread.Run(() => Check(request, stated.Kind, provedCost));
                job = new JobRecord(id, DateTimeOffset.UtcNow) { Fingerprint = fingerprint, Kind = stated.Kind, TimeLimitSeconds = limit.TotalSeconds, From = stated.From, Upload = upload };
                job = await AcceptAsync(job, request, cancellation);
            }
            finally
            {
                _reading.Release();
            }
        }

        // One upload can be stated in two ways, if its network's newest version changes between two events.
        if (upload is null && job.Fingerprint != fingerprint) throw Refusal.Conflict("This Idempotency-Key was used for another request.").ToException();
        await StartAsync(job, orchestrations);
        return job;
    }

    /// <summary>Stores a checked request. The record comes last: once it exists, the sweeper can find and finish the job.</summary>
    /// <returns>The record that holds the id: this one, or one that came first.</returns>
    public async Task<JobRecord> AcceptAsync(JobRecord job, Request request, CancellationToken cancellation)
    {
        using Activity? span = Telemetry.Start("accept job", job);
        job = job with { TraceParent = Activity.Current?.Id };
        await index.AddAsync(job, cancellation);
        await store.InputBlob(job).TryWriteAsync(await OwnThread.Run(() => InputArchive.Pack(request)), Blobs.IfAbsent, cancellation);
        await index.MarkOpenAsync(job.Id, CancellationToken.None);
        JobRecord stored = await store.CreateAsync(job, CancellationToken.None);
        if (stored.CreatedAt == job.CreatedAt)
        {
            Telemetry.Accepted.Add(1, Telemetry.Tag(job.Id));
            log.LogInformation("Job {JobId} accepted.", job.Id);
        }

        return stored;
    }

    /// <summary>The time limit of a job with these options: with none, the longest that the service allows.</summary>
    /// <exception cref="InputException">It is longer than that.</exception>
    public static TimeSpan TimeLimitOf(SolveOptions options) => (options.EffectiveTimeLimit ?? ServiceLimits.TimeLimit) is var limit && limit <= ServiceLimits.TimeLimit
        ? limit
        : throw new InputException(Limits.Exceeded("timeLimit is too many seconds for a job", (long)ServiceLimits.TimeLimit.TotalSeconds));

    public void Dispose() => _reading.Dispose();

    /// <param name="provedCost">The old tree's cost, if an earlier job proved it optimal.</param>
    private static TimeSpan Check(Request request, JobKind kind, decimal? provedCost)
    {
        LoadedRequest loaded = request.Load();
        try
        {
            TreeChecker.ThrowIfDisconnected(loaded.Problem.After);
            if (kind == JobKind.WhatIf) _ = new WhatIfStudy(request, loaded);
        }
        catch (UnreachableTerminalsException fault)
        {
            throw Refusal.Unreachable(loaded.Describe(fault)).ToException();
        }

        // The proof carries over only if the tree was read back at the very cost that was proved.
        request.OldTreeProved = provedCost is not null && loaded.Before.ToDecimal(loaded.Plain.Before.CostOf(loaded.Plain.OldTree)) == provedCost;
        return TimeLimitOf(loaded.Problem.Options);
    }

    private async Task StartAsync(JobRecord job, IOrchestrations orchestrations)
    {
        try
        {
            if (job.State == JobState.Queued) await orchestrations.StartAsync(job.Id, CancellationToken.None);
        }
        catch (Exception fault)
        {
            log.LogWarning("Job {JobId} is stored but could not be started; the sweeper will start it. {Cause}", job.Id, fault.Summary());
        }
    }

    /// <summary>Fetches what the job names: blobs, and an earlier job's graph and tree.</summary>
    private async Task<(Request Request, decimal? ProvedCost)> GatherAsync(JobRequest stated, CancellationToken cancellation)
    {
        var request = new Request();
        foreach (RequestValue option in stated.Options) request.Set(option.Name, option.Value);
        long left = ServiceLimits.BlobBytes;
        foreach (JobFile file in stated.Files)
        {
            InputFile content = file.Content ?? (await file.Blob!.TryReadAsync(containers, left, cancellation))?.File ?? throw new InputException(file.Blob.ToString(), null, "there is no such blob");
            left -= content.Content.Length;
            request.Add(file.Role, content);
        }

        if (stated.From is not { } from) return (request, null);
        if (request.Has("graph") || request.Has("tree") || request.Has("terminals"))
            throw new InputException("from gives the graph, its terminals and the tree; state what is new as changes, to or newTerminals");
        JobRecord earlier = await store.FindAsync(from, cancellation) ?? throw new InputException($"from: there is no job {InputException.Quote(from)}; it may have expired");
        if (!earlier.HasEnded) throw Refusal.Conflict($"Job {from} has not ended yet.").ToException();
        Checkpoint last = await results.CheckpointAsync(earlier, cancellation);
        TreeWork work = await cache.LoadAsync(earlier, cancellation) as TreeWork ?? throw new InputException($"from: job {from} is a what-if job, which has no tree of its own");
        Result result = await OwnThread.Run(() => work.ResultAt(last));
        request.Add("graph", new InputFile($"the graph of job {from}", await OwnThread.Run(() => Blobs.ContentOf(stream => SavedNetwork.Write(result.Network, stream)))));
        request.Add("tree", new InputFile($"the tree of job {from}", await results.KeepAsync(earlier, cancellation)));
        return (request, result.IsProvedOptimal ? result.Network.ToDecimal(result.Solution.Cost) : null);
    }
}
