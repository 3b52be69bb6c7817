using System.Diagnostics;
using SteinerReopt.Formats.Hosting;
using SteinerReopt.Workflow.Model;
using SteinerReopt.Workflow.Storage;
using SteinerReopt.Workflow.Work;

namespace SteinerReopt.Workflow.Orchestration;

/// <summary>One activity's turn at a job. It runs rounds in place for as long as fanning out would not pay.</summary>
internal sealed class Stint(RunningJob job, JobIndex index, ServiceSettings settings)
{
    private readonly FanOutPolicy _policy = new(job, index, TimeSpan.FromSeconds(settings.FanOutAfterSeconds));
    private readonly Stopwatch _age = Stopwatch.StartNew();
    private readonly Stopwatch _sincePublished = Stopwatch.StartNew();

    /// <summary>The work in the last round, summed over its batches.</summary>
    private TimeSpan _lastRound;

    /// <param name="fannedOut">The round whose batches have all come back, if there is one.</param>
    /// <returns>Null if the job has ended.</returns>
    public async Task<Step?> RunAsync(FanOut? fannedOut)
    {
        Checkpoint at = await BeginAsync(fannedOut);
        bool hasRunARound = false;
        while (job.Work.WantsRound(at) && !job.Token.IsCancellationRequested)
        {
            if (hasRunARound && _age.Elapsed > settings.LongestStint)
                return await LeaveAsync(at);
            await ShowProgressAsync(at);

            WorkBatch[] batches = await OwnThread.Run(() => job.Work.Plan(at));
            if (await _policy.FansOutAtOnceAsync(at, _lastRound, batches.Length))
                return await FanOutAsync(at, batches, done: []);

            var round = new LocalRound(job, at, batches, _policy, settings.LongestStint);
            if (!await round.RunAsync())
                return await FanOutAsync(at, batches, round.Done);
            if (!job.CanGoOn())
                return null;

            at = await SelectAsync(at, round.Done);
            hasRunARound = true;
        }

        if (job.CanGoOn())
            await job.SucceedAsync(at);
        return null;
    }

    /// <summary>Finds the state to go on from.</summary>
    private async Task<Checkpoint> BeginAsync(FanOut? fannedOut)
    {
        if (job.Record.Best is not { } best)
            return await StartAsync();

        // The orchestration is a new one, or an earlier copy of this activity got further.
        if (fannedOut is null || fannedOut.Round < best.Round)
            return await job.ResumeAsync();

        BatchOutcome[] outcomes = await job.OutcomesAsync(fannedOut);
        Checkpoint from = await job.LoadAsync(fannedOut.Checkpoint);
        Checkpoint next = await SelectAsync(from, outcomes);
        _policy.Observe(_lastRound, next.Seconds - from.Seconds);
        return next;
    }

    private async Task<Checkpoint> StartAsync()
    {
        Checkpoint first = await job.StartAsync();

        // A small job saves time by storing only its last tree. But if the first round killed the worker before, the
        // first tree must be safe before that round runs again.
        if (job.Record.Attempts > 1)
            await job.PublishAsync(first);
        return first;
    }

    private Task<Checkpoint> SelectAsync(Checkpoint from, BatchOutcome[] outcomes)
    {
        _lastRound = TimeSpan.FromSeconds(outcomes.Sum(outcome => outcome.Seconds));
        return job.SelectAsync(from, outcomes);
    }

    private async Task ShowProgressAsync(Checkpoint at)
    {
        if (_sincePublished.Elapsed < RunningJob.ProgressInterval)
            return;
        await job.PublishAsync(at);
        _sincePublished.Restart();
    }

    /// <param name="done">The outcomes of the first batches, which need not run again.</param>
    private async Task<Step> FanOutAsync(Checkpoint at, WorkBatch[] batches, BatchOutcome[] done)
    {
        string name = await job.PublishAsync(at);
        await Task.WhenAll(batches.Zip(done, (batch, outcome) => job.StoreAsync(name, batch.Index, outcome)));
        return new Step(job.Id) { FanOut = new FanOut(name, at.Round, batches.Length, batches[done.Length..]) };
    }

    /// <summary>Sends the job to the back of the queue.</summary>
    private async Task<Step> LeaveAsync(Checkpoint at)
    {
        await job.PublishAsync(at);
        return new Step(job.Id);
    }
}
