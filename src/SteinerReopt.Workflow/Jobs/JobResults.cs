using Azure;
using SteinerReopt.Formats;
using SteinerReopt.Formats.Writing;
using SteinerReopt.Workflow.Storage;

namespace SteinerReopt.Workflow.Jobs;

/// <summary>Makes a job's result, in any format, from its input and its furthest checkpoint.</summary>
internal sealed class JobResults(JobStore store, JobCache cache)
{
    private static readonly ResultFormat Json = ResultFormat.Named("json");

    /// <exception cref="RefusedException">The job has no tree.</exception>
    public async Task<Result> OfAsync(JobRecord job, CancellationToken cancellation)
    {
        (JobRecord now, Checkpoint checkpoint) = await CheckpointAsync(job, cancellation);
        LoadedJob loaded = await cache.LoadAsync(now, cancellation);
        return await OwnThread.Run(() => checkpoint.ToResult(loaded.Request));
    }

    /// <summary>The job's furthest checkpoint, and the record that names it.</summary>
    /// <exception cref="RefusedException">The job has no tree.</exception>
    public async Task<(JobRecord Job, Checkpoint Checkpoint)> CheckpointAsync(JobRecord job, CancellationToken cancellation)
    {
        while (job.Best is { Checkpoint: var name })
        {
            try
            {
                return (job, await cache.CheckpointAsync(job.Id, name, cancellation));
            }
            catch (RequestFailedException fault) when (fault.Status == 404)
            {
                // The job has moved on, and its earlier rounds were pruned.
                job = await store.GetAsync(job.Id, cancellation);
                if (job.Best?.Checkpoint == name) throw;
            }
        }

        throw Refusal.Conflict(job switch
        {
            { Error: { } error } => $"Job {job.Id} failed: {error.Detail}",
            { HasEnded: true } => $"Job {job.Id} was cancelled before it had a tree.",
            _ => $"Job {job.Id} has no tree yet.",
        }).ToException();
    }

    public async Task<BinaryData> WriteAsync(JobRecord job, ResultFormat format, CancellationToken cancellation) =>
        format == Json && job.HasEnded ? await KeepAsync(job, cancellation) : await RenderAsync(job, format, cancellation);

    /// <summary>An ended job's JSON result, which is made once and then kept as a blob.</summary>
    public async Task<BinaryData> KeepAsync(JobRecord job, CancellationToken cancellation)
    {
        if (await store.ResultBlob(job.Id).TryReadAsync(cancellation) is { } kept) return kept.Content;
        BinaryData result = await RenderAsync(job, Json, cancellation);
        await store.ResultBlob(job.Id).TryWriteAsync(result, Blobs.IfAbsent, cancellation);
        return result;
    }

    private async Task<BinaryData> RenderAsync(JobRecord job, ResultFormat format, CancellationToken cancellation)
    {
        Result result = await OfAsync(job, cancellation);
        if (format.FindFault?.Invoke(result.Network) is { } fault) throw new InputException(fault);
        return await OwnThread.Run(() => Blobs.ContentOf(stream => format.Write(result, stream)));
    }
}
