using Azure.Storage.Blobs;
using Azure.Storage.Blobs.Models;
using SteinerReopt.Formats.Hosting;
using SteinerReopt.Workflow.Model;

namespace SteinerReopt.Workflow.Storage;

/// <summary>Each job's own blobs, under its id: the record, the input, the result, and scratch by round.</summary>
internal sealed class JobStore(Containers containers)
{
    private const int DeletesAtOnce = 8;

    /// <summary>The random digits in a checkpoint's name.</summary>
    private const int CheckpointTagLength = 8;

    /// <summary>Among a job's scratch, these names sort after those of every round.</summary>
    private const string ParcelPrefix = "parcel-";

    public async Task<JobRecord?> FindAsync(string id, CancellationToken cancellation) =>
        await TryReadRecordAsync(id, cancellation) is { } blob ? ReadRecord(id, blob) : null;

    /// <exception cref="RefusedException">There is no such job.</exception>
    public async Task<JobRecord> GetAsync(string id, CancellationToken cancellation) =>
        await FindAsync(id, cancellation) ?? throw Refusal.NoSuchJob().ToException();

    /// <summary>The write that accepts a job.</summary>
    /// <returns>The record that holds the id now: this one, or one that came first.</returns>
    public async Task<JobRecord> CreateAsync(JobRecord job, CancellationToken cancellation) =>
        await RecordBlob(job.Id).TryWriteAsync(job.ToBlob(), Blobs.IfAbsent, cancellation)
            ? job
            : await GetAsync(job.Id, cancellation);

    /// <summary>
    /// Changes a job unless it has ended. <paramref name="change"/> runs again if another writer got in between.
    /// </summary>
    /// <returns>The record as it now stands; null if there is none.</returns>
    public async Task<JobRecord?> UpdateAsync(
        string id,
        Func<JobRecord, JobRecord> change,
        CancellationToken cancellation
    )
    {
        JobRecord? changed = null;
        while (await TryReadRecordAsync(id, cancellation) is { } blob)
        {
            // The write before got through after all, and only its answer was lost.
            if (changed is not null && blob.Holds(changed.ToBlob()))
                return changed;

            JobRecord job = ReadRecord(id, blob);
            changed = job.HasEnded ? job : change(job);
            if (changed == job)
                return job;
            BlobRequestConditions condition = Blobs.IfUnchanged(blob.Details.ETag);
            if (await RecordBlob(id).TryWriteAsync(changed.ToBlob(), condition, cancellation))
                return changed;
        }

        return null;
    }

    /// <summary>
    /// Named by the fingerprint, so that two requests that race under one key cannot swap their inputs.
    /// </summary>
    public BlobClient InputBlob(JobRecord job) => Blob(job.Id, $"input-{job.Fingerprint}.zip");

    public BlobClient ResultBlob(string id) => Blob(id, "result.json");

    public BlobClient CheckpointBlob(string id, string checkpoint) => Blob(id, $"rounds/{checkpoint}.json");

    /// <summary>
    /// Under the checkpoint's name, since a batch's improvements fit only the tree that it was given.
    /// </summary>
    public BlobClient BatchBlob(string id, string checkpoint, int index) =>
        Blob(id, $"rounds/{checkpoint}/{index}.json");

    /// <summary>Beside the batches' outcomes, and in the same format.</summary>
    public BlobClient EarlyAnswersBlob(string id, string checkpoint, string name) =>
        Blob(id, $"rounds/{checkpoint}/early-{name}.json");

    /// <summary>Apart from any one round's scratch, since a parcel may outlast several.</summary>
    public Parcels ParcelsOf(string id, CancellationToken cancellation)
    {
        return new Parcels(WriteAsync, ReadAsync);

        BlobClient BlobOf(string name) => Blob(id, $"rounds/{ParcelPrefix}{name}");

        Task WriteAsync(string name, byte[] bytes) =>
            BlobOf(name).TryWriteAsync(new BinaryData(bytes), Blobs.IfAbsent, cancellation);

        async Task<byte[]> ReadAsync(string name) =>
            (await BlobOf(name).DownloadContentAsync(cancellation)).Value.Content.ToArray();
    }

    public TryCounter TriesOfBatch(string id, string checkpoint, int index) =>
        new(Blob(id, $"rounds/{checkpoint}-tries/{index}"));

    /// <summary>The tries at going on from a checkpoint. A job that gets further starts a new count.</summary>
    public TryCounter TriesOfStint(string id, string checkpoint) => new(Blob(id, $"rounds/{checkpoint}-tries/stint"));

    /// <summary>The outcomes and early answers stored so far, of the round that starts from a checkpoint.</summary>
    public async Task<BinaryData[]> OutcomesSoFarAsync(string id, string checkpoint, CancellationToken cancellation)
    {
        var downloads = new List<Task<BlobDownloadResult?>>();
        await foreach (BlobItem listed in containers.Jobs.ListAsync($"{id}/rounds/{checkpoint}/", cancellation))
            downloads.Add(containers.Jobs.GetBlobClient(listed.Name).TryReadAsync(cancellation));
        BlobDownloadResult?[] blobs = await Task.WhenAll(downloads);
        return [.. blobs.OfType<BlobDownloadResult>().Select(blob => blob.Content)];
    }

    /// <summary>
    /// Names sort by round. The random part keeps two copies of an activity apart, so a checkpoint never changes.
    /// </summary>
    public static string NewCheckpointName(int round) => $"{round:D10}-{JobId.New()[..CheckpointTagLength]}";

    /// <summary>
    /// Deletes the scratch that nobody will read again: earlier rounds, or all but the last checkpoint once the job has
    /// ended.
    /// </summary>
    public Task PruneAsync(JobRecord job, CancellationToken cancellation)
    {
        string scratch = $"{job.Id}/rounds/";
        if (job.HasEnded)
        {
            string? last = job.Best is { } best ? CheckpointBlob(job.Id, best.Checkpoint).Name : null;
            return DeleteAsync(scratch, name => name != last, cancellation);
        }

        int round = job.Best?.Round ?? 0;
        string thisRound = $"{scratch}{round:D10}";
        string parcels = $"{scratch}{ParcelPrefix}";
        string oldestParcel = $"{parcels}{Parcels.PrefixOf(job.Best?.OldestParcelRound ?? round)}";
        return DeleteAsync(scratch, IsPast, cancellation);

        bool IsPast(string name) =>
            string.CompareOrdinal(name, name.StartsWith(parcels, StringComparison.Ordinal) ? oldestParcel : thisRound)
            < 0;
    }

    /// <summary>The record goes first, so that nobody sees half a job.</summary>
    public async Task DeleteAsync(string id, CancellationToken cancellation)
    {
        await RecordBlob(id).DeleteIfExistsAsync(cancellationToken: cancellation);
        await DeleteAsync($"{id}/", _ => true, cancellation);
    }

    private static JobRecord ReadRecord(string id, BlobDownloadResult blob) =>
        Stored.Read<JobRecord>(blob.Content, $"Job {id}");

    private Task DeleteAsync(string prefix, Func<string, bool> which, CancellationToken cancellation) =>
        Parallel.ForEachAsync(
            containers.Jobs.ListAsync(prefix, cancellation).Where(blob => which(blob.Name)),
            new ParallelOptions { MaxDegreeOfParallelism = DeletesAtOnce, CancellationToken = cancellation },
            async (blob, token) => await containers.Jobs.DeleteBlobIfExistsAsync(blob.Name, cancellationToken: token)
        );

    private async Task<BlobDownloadResult?> TryReadRecordAsync(string id, CancellationToken cancellation) =>
        JobId.IsValid(id) ? await RecordBlob(id).TryReadAsync(cancellation) : null;

    private BlobClient RecordBlob(string id) => Blob(id, "job.json");

    private BlobClient Blob(string id, string name) =>
        JobId.IsValid(id)
            ? containers.Jobs.GetBlobClient($"{id}/{name}")
            : throw new ArgumentException("That is no job id.", nameof(id));
}
