using System.Diagnostics;
using SteinerReopt.Changes;
using SteinerReopt.Rounds;
using SteinerReopt.Search;
using SteinerReopt.Workflow.Model;
using SteinerReopt.Workflow.Tests.Support;

namespace SteinerReopt.ServiceBenchmarks;

/// <summary>
/// Runs a proof on one thread and times each batch. Then it works out how long many one-thread workers would take, if
/// they were running already and storage were no slower for all of them than for one.
/// </summary>
internal static class Simulation
{
    private static readonly int[] Workers = [2, 16, 64];

    public static void Print((string Name, string Text)[] graphs, Delays delays, int limit)
    {
        Console.WriteLine($"A simulation. A round that fans out is delayed by {delays}.\n");
        Console.WriteLine(
            $"| Graph | Proved | One worker | {string.Join(" | ", Workers.Select(n => $"{n} workers"))} |"
        );
        Console.WriteLine($"|---|---|---|{string.Concat(Workers.Select(_ => "---|"))}");
        foreach ((string name, string text) in graphs)
        {
            Problem problem = new Case(("graph", text)).ToRequest().Load().Problem;
            List<Round> rounds = Record(problem, limit, out bool isProved);
            double alone = rounds.Sum(round => round.Work + round.SerialSeconds);
            IEnumerable<string> cells =
                from workers in Workers
                let seconds = Simulate(rounds, workers, delays)
                select $"{seconds:F1} s, {alone / seconds:F1} times";
            Console.WriteLine($"| {name} | {(isProved ? "yes" : "no")} | {alone:F1} s | {string.Join(" | ", cells)} |");
        }
    }

    /// <summary>The first is no real round: it has only the time to the first tree.</summary>
    private static List<Round> Record(Problem problem, int limit, out bool isProved)
    {
        using var deadline = new CancellationTokenSource(TimeSpan.FromSeconds(limit));
        var clock = Stopwatch.StartNew();
        IRounds steps = Modes.For(problem);
        SearchState state = steps.Start();
        List<Round> rounds = [new Round([], clock.Elapsed.TotalSeconds, IsDearToMove: false)];

        while (!state.IsFinished && !deadline.IsCancellationRequested)
        {
            List<BatchResult> results = [];
            List<TimedBatch> batches = [];
            foreach (Batch batch in steps.Plan(state).TakeWhile(_ => BatchResult.CountDecisive(results) == 0))
            {
                clock.Restart();
                results.Add(steps.Evaluate(state, batch, deadline.Token));
                long bytesRead = SearchRounds.ParcelFor(state, batch)?.Length ?? 0;
                long bytesWritten = results[^1].Parcels().Sum(parcel => (long)parcel.Length);
                batches.Add(new TimedBatch(clock.Elapsed.TotalSeconds, bytesRead + bytesWritten));
            }

            bool isDearToMove = state.Search!.IsDearToMove();
            clock.Restart();
            state = steps.Select(state, results);
            rounds.Add(new Round([.. batches], clock.Elapsed.TotalSeconds, isDearToMove));
        }

        isProved = state.IsFinished;
        return rounds;
    }

    /// <summary>As in the service, a round fans out if the one before was long and its proof can move.</summary>
    private static double Simulate(List<Round> rounds, int workers, Delays delays)
    {
        double patience = new ServiceSettings().FanOutAfterSeconds;
        double seconds = 0;
        double lastWork = 0;
        foreach (Round round in rounds)
        {
            bool fansOut = lastWork > patience && round is { Batches.Length: > 1, IsDearToMove: false };
            seconds += round.SerialSeconds + (fansOut ? FanOut(round.Batches, workers, delays) : round.Work);
            lastWork = round.Work;
        }

        return seconds;
    }

    /// <summary>Each batch goes to the worker that comes free first.</summary>
    private static double FanOut(TimedBatch[] batches, int workers, Delays delays)
    {
        var busyUntil = new double[workers];
        foreach ((double seconds, long bytes) in batches)
            busyUntil[Array.IndexOf(busyUntil, busyUntil.Min())] += delays.PerBatch + bytes * delays.PerByte + seconds;
        return delays.PerRound + busyUntil.Max();
    }

    /// <param name="Bytes">Of the parcels that it needs and leaves.</param>
    private sealed record TimedBatch(double Seconds, long Bytes);

    private sealed record Round(TimedBatch[] Batches, double SerialSeconds, bool IsDearToMove)
    {
        public double Work => Batches.Sum(batch => batch.Seconds);
    }
}
