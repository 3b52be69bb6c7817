using System.Diagnostics;
using SteinerReopt.Formats.Hosting;
using SteinerReopt.Workflow.Storage;

namespace SteinerReopt.Workflow.Orchestration;

/// <summary>
/// Decides, during one stint, whether a round is worth a trip through the queues. It decides only where a batch runs,
/// never what it returns, so the tree is the same either way. docs/running.md derives the rule.
/// </summary>
/// <param name="patience">A round that one core finishes within this time stays where it is.</param>
internal sealed class FanOutPolicy(RunningJob job, JobIndex index, TimeSpan patience)
{
    /// <summary>
    /// A fan-out that did fewer seconds of work than this in each second had no idle workers to use, or spent the time
    /// on queues and on catching up.
    /// </summary>
    private const double LeastGain = 1.25;

    /// <summary>The next try waits this many times what that one fell short by, so such tries cost little.</summary>
    private const double WaitPerLoss = 20;

    /// <summary>A round's length is first forecast after this share of the patience.</summary>
    private const double FirstForecast = 0.2;

    /// <summary>A forecast is rough, so it must exceed the patience this many times over.</summary>
    private const double ForecastMargin = 2;

    /// <summary>With fewer times the patience left before the time limit, the queues would use up the rest.</summary>
    private const double LeastTimeLeft = 4;

    private readonly Stopwatch _age = Stopwatch.StartNew();

    /// <summary>How long after the stint's start no round fans out.</summary>
    private TimeSpan _wait;

    /// <summary>How often a running round is worth a look.</summary>
    public TimeSpan LookInterval => patience * FirstForecast;

    /// <summary>Batches that are cheap to interrupt are about equal, so the first ones foretell the round.</summary>
    public static bool LooksLong(TimeSpan patience, TimeSpan elapsed, int done, int batches)
    {
        if (elapsed > patience)
            return true;
        TimeSpan forecast = elapsed * batches / (done + 1);
        return elapsed > patience * FirstForecast && forecast > patience * ForecastMargin;
    }

    public bool LooksLong(TimeSpan elapsed, int done, int batches) => LooksLong(patience, elapsed, done, batches);

    /// <summary>Learns from the round that has come back at the stint's start.</summary>
    public void Observe(TimeSpan work, double secondsTaken) =>
        _wait = WaitPerLoss * (TimeSpan.FromSeconds(secondsTaken) - work / LeastGain);

    /// <summary>Whether a round should fan out before any of it has run.</summary>
    /// <param name="lastRound">The work in the round before.</param>
    public async Task<bool> FansOutAtOnceAsync(Checkpoint at, TimeSpan lastRound, int batches) =>
        patience == TimeSpan.Zero || (lastRound > patience && await PaysAsync(at, batches));

    /// <summary>Whether other workers could speed up the batches that are left of a long round.</summary>
    public async Task<bool> PaysAsync(Checkpoint at, int batchesLeft)
    {
        if (batchesLeft <= 1 || _age.Elapsed < _wait || at.IsDearToMove() || job.TimeLeft <= patience * LeastTimeLeft)
            return false;

        // While other jobs wait to start, no worker is idle, and this job's batches would only queue behind them.
        return !await index.AreWaitingAsync(1, job.Shutdown);
    }
}
