using System.Collections.Concurrent;
using System.Diagnostics;
using SteinerReopt.Formats.Hosting;
using SteinerReopt.Workflow.Work;

namespace SteinerReopt.Workflow.Orchestration;

/// <summary>
/// A round whose batches run in order on one thread of this worker. It breaks off if it turns out to be worth fanning
/// out, or outlasts a stint.
/// </summary>
/// <param name="at">The state that the round starts from.</param>
internal sealed class LocalRound(
    RunningJob job,
    Checkpoint at,
    WorkBatch[] batches,
    FanOutPolicy policy,
    TimeSpan longest
)
{
    private readonly ConcurrentQueue<BatchOutcome> _done = new();
    private readonly EarlyAnswers _answers = job.NewEarlyAnswers();
    private readonly Stopwatch _age = Stopwatch.StartNew();

    /// <summary>The outcomes of the first batches.</summary>
    public BatchOutcome[] Done => [.. _done];

    /// <returns>False if the round was broken off, and its other batches are for other activities.</returns>
    public async Task<bool> RunAsync()
    {
        using var breakOff = new CancellationTokenSource();
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(breakOff.Token, job.Token);
        Task<bool> work = OwnThread.Run(() => Evaluate(breakOff.Token, stop.Token));
        try
        {
            await SuperviseAsync(work, breakOff);
            return await work;
        }
        finally
        {
            // After a storage fault, the thread must not go on beside the activity's retry.
            await breakOff.CancelAsync();
            await ((Task)work).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }
    }

    /// <param name="stop">Fires with <paramref name="breakOff"/>, and with the job's own token.</param>
    private bool Evaluate(CancellationToken breakOff, CancellationToken stop)
    {
        foreach (WorkBatch batch in batches)
        {
            if (!_done.IsEmpty && _age.Elapsed > longest && !stop.IsCancellationRequested)
                return false;
            BatchOutcome outcome = job.Evaluate(at, batch, _answers, stop);
            if (breakOff.IsCancellationRequested)
                return false;
            _done.Enqueue(outcome);
            if (BatchOutcome.AreDecisive(_done))
                break;
        }

        return true;
    }

    /// <summary>Shows the progress of a long round, and decides once whether to break it off.</summary>
    private async Task SuperviseAsync(Task work, CancellationTokenSource breakOff)
    {
        bool isUndecided = job.Work.IsCheapToInterrupt;
        TimeSpan usual = RunningJob.ProgressInterval;
        TimeSpan whileUndecided = policy.LookInterval < usual ? policy.LookInterval : usual;
        while (await work.OutlastsAsync(isUndecided ? whileUndecided : usual))
        {
            if (job.CanGoOn())
                await _answers.TryStoreAsync(await job.PublishAsync(at), job.Token);
            if (!isUndecided || !policy.LooksLong(_age.Elapsed, _done.Count, batches.Length))
                continue;

            isUndecided = false;
            if (await policy.PaysAsync(at, batches.Length - _done.Count))
                await breakOff.CancelAsync();
        }
    }
}
