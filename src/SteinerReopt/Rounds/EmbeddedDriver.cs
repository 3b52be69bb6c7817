using System.Runtime.ExceptionServices;
using SteinerReopt.Changes;
using SteinerReopt.Graphs;

namespace SteinerReopt.Rounds;

/// <summary>Runs the rounds on this machine's threads.</summary>
internal static class EmbeddedDriver
{
    /// <summary>The state when the rounds end, the time is up or the run is cancelled, which does not throw.</summary>
    /// <param name="spent">How much of the time limit the caller has already used.</param>
    public static SearchState Run(
        IRounds rounds,
        Problem problem,
        IProgress<SolveProgress>? progress,
        TimeSpan spent,
        CancellationToken cancellation
    )
    {
        SolveOptions options = problem.Options;
        TimeSpan? timeLeft = options.EffectiveTimeLimit - spent - TimeToStop(problem);
        using var deadline = new Deadline(timeLeft, cancellation);

        SearchState state = Start(rounds, options);
        progress?.Report(state.ToProgress());
        while (state.WantsRound(options) && !deadline.Token.IsCancellationRequested)
        {
            Batch[] batches = rounds.Plan(state);
            List<BatchResult> results = EvaluateAll(rounds, state, batches, options.Threads, deadline.Token);
            state = rounds.Select(state, results);
            progress?.Report(state.ToProgress());
        }

        return state;
    }

    /// <summary>Evaluates a round's batches. Threads take them in order, as each comes free.</summary>
    /// <returns>The results of the batches that started, in batch order.</returns>
    public static List<BatchResult> EvaluateAll(
        IRounds rounds,
        SearchState state,
        Batch[] batches,
        int? threads,
        CancellationToken cancellation
    )
    {
        using var round = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        var results = new BatchResult?[batches.Length];
        ExceptionDispatchInfo? failure = null;
        int lastTaken = -1;

        int members = Math.Min(threads ?? Environment.ProcessorCount, batches.Length + Tuning.Rounds.MostSpareThreads);
        var crew = new Crew(members);
        RunOnThreads(members, () => crew.Join(TakeBatches));
        failure?.Throw();

        var started = new List<BatchResult>(results.Length);
        foreach (BatchResult? result in results)
        {
            if (result is not null)
                started.Add(result);
        }

        return started;

        void TakeBatches()
        {
            try
            {
                while (!round.IsCancellationRequested)
                {
                    int next = Interlocked.Increment(ref lastTaken);
                    if (next >= batches.Length)
                        return;

                    BatchResult result = rounds.Evaluate(state, batches[next], round.Token);
                    lock (results)
                    {
                        results[next] = result;
                        if (BatchResult.CountDecisive(results) > 0)
                            round.Cancel();
                    }
                }
            }
            catch (Exception fault)
            {
                Interlocked.CompareExchange(ref failure, ExceptionDispatchInfo.Capture(fault), null);
                round.Cancel();
            }
        }
    }

    /// <summary>A run with a state has work for a second thread before its first round.</summary>
    private static SearchState Start(IRounds rounds, SolveOptions options)
    {
        if (options.State is null || (options.Threads ?? Environment.ProcessorCount) == 1)
            return rounds.Start();

        SearchState? state = null;
        var crew = new Crew(members: 2);
        new Thread(() => crew.Join(() => { })) { IsBackground = true }.Start();
        crew.Join(() => state = rounds.Start());
        return state!;
    }

    /// <summary>
    /// Runs the work on this thread and on new ones. They are not the pool's, because a host's requests and timers must
    /// not queue behind a long Connect.
    /// </summary>
    private static void RunOnThreads(int count, ThreadStart work)
    {
        var others = new Thread[count - 1];
        for (int i = 0; i < others.Length; i++)
        {
            others[i] = new Thread(work) { IsBackground = true };
            others[i].Start();
        }

        work();
        foreach (Thread thread in others)
            thread.Join();
    }

    /// <summary>Sorts, copies and the last Select cannot be interrupted, which shows on millions of edges.</summary>
    private static TimeSpan TimeToStop(Problem problem)
    {
        int slowEdges = Math.Max(problem.After.Edges.Length - Tuning.Rounds.EdgesToStopAtOnce, 0);
        return TimeSpan.FromMicroseconds(Tuning.Rounds.MicrosecondsToStopPerEdge * slowEdges);
    }
}
