using SteinerReopt.Formats;
using SteinerReopt.Formats.WhatIf;
using SteinerReopt.Workflow.Storage;
using SteinerReopt.Workflow.Work;

namespace SteinerReopt.Workflow.Jobs;

/// <summary>Keeps the graphs and checkpoints that this process used last, so that a worker reads each once and not for every batch.</summary>
internal sealed class JobCache(JobStore store)
{
    private readonly Recent<IJobWork> _jobs = new();
    private readonly Recent<Checkpoint> _checkpoints = new();

    public Task<IJobWork> LoadAsync(JobRecord job, CancellationToken cancellation) => _jobs.GetAsync(job.Id, job.Fingerprint, async () =>
    {
        // Others share this load, so one caller's cancellation must not end it.
        BinaryData packed = (await store.InputBlob(job).DownloadContentAsync(CancellationToken.None)).Value.Content;
        Telemetry.Loads.Add(1, Telemetry.Tag(job.Id));
        return await OwnThread.Run<IJobWork>(() =>
        {
            Request request = InputArchive.Unpack(packed);
            return job.Kind == JobKind.WhatIf ? new WhatIfWork(new WhatIfStudy(request, request.Load())) : new TreeWork(request.Load());
        });
    }).WaitAsync(cancellation);

    public Task<Checkpoint> CheckpointAsync(string id, string name, CancellationToken cancellation) => _checkpoints.GetAsync(id, name, async () =>
        Stored.Read<Checkpoint>((await store.CheckpointBlob(id, name).DownloadContentAsync(CancellationToken.None)).Value.Content, "The job's checkpoint")).WaitAsync(cancellation);

    /// <returns>The checkpoint's new name.</returns>
    public async Task<string> SaveAsync(string id, Checkpoint checkpoint, CancellationToken cancellation)
    {
        string name = JobStore.NewCheckpointName(checkpoint.Round);
        await store.CheckpointBlob(id, name).TryWriteAsync(checkpoint.ToBlob(), Blobs.IfAbsent, cancellation);
        await _checkpoints.GetAsync(id, name, () => Task.FromResult(checkpoint));
        return name;
    }

    public void Forget(string id)
    {
        _jobs.Remove(id);
        _checkpoints.Remove(id);
    }

    /// <summary>One value for each of a few jobs. The job that was used longest ago makes room.</summary>
    private sealed class Recent<T>
    {
        private readonly int _capacity = Environment.ProcessorCount + 2;
        private readonly OrderedDictionary<string, (string Version, Task<T> Value)> _entries = [];

        public Task<T> GetAsync(string id, string version, Func<Task<T>> load)
        {
            lock (_entries)
            {
                if (!_entries.Remove(id, out var entry) || entry.Version != version || entry.Value.IsFaulted || entry.Value.IsCanceled) entry = (version, Task.Run(load));
                if (_entries.Count == _capacity) _entries.RemoveAt(0);
                _entries.Add(id, entry);
                return entry.Value;
            }
        }

        public void Remove(string id)
        {
            lock (_entries) _entries.Remove(id);
        }
    }
}
