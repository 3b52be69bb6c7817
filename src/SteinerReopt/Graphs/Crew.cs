using System.Runtime.ExceptionServices;

namespace SteinerReopt.Graphs;

/// <summary>
/// The threads of one round. Those that find no more batches help with the loops of the batches that are still running.
/// That is for work whose items depend on each other too closely to be batches, such as an iteration over a graph.
/// </summary>
/// <param name="members">How many threads will call <see cref="Join"/>.</param>
internal sealed class Crew(int members)
{
    /// <summary>The crew for which this thread is running batches, if any.</summary>
    [ThreadStatic]
    private static Crew? _own;

    private readonly object _signal = new();

    /// <summary>The members that have done their own work.</summary>
    private volatile int _idle;

    /// <summary>The loop that was begun last.</summary>
    private volatile Loop? _offered;

    /// <summary>Whether this thread is running batches, and the run may use other threads too.</summary>
    public static bool IsShared => _own is { HasOthers: true };

    private bool HasOthers => members > 1;

    /// <summary>
    /// Does each item once, on this thread and on any idle ones of its crew. So the items must give the same result in
    /// any order and at the same time.
    /// </summary>
    public static void For(int count, Action<int> doItem)
    {
        if (count > 1 && _own is { HasOthers: true } crew)
        {
            crew.Share(new Loop(count, doItem));
            return;
        }

        for (int item = 0; item < count; item++)
            doItem(item);
    }

    /// <summary>Does two things, at the same time if another thread is idle. The first should be the longer.</summary>
    public static void Both(Action first, Action second) => For(2, item => (item == 0 ? first : second)());

    /// <inheritdoc cref="Both(Action, Action)"/>
    public static (TFirst, TSecond) Both<TFirst, TSecond>(Func<TFirst> first, Func<TSecond> second)
        where TFirst : class
        where TSecond : class
    {
        TFirst? one = null;
        TSecond? other = null;
        Both(
            () =>
            {
                one = first();
            },
            () =>
            {
                other = second();
            }
        );
        return (one!, other!);
    }

    /// <summary>Does this thread's own work, and then helps until all the others have done theirs.</summary>
    public void Join(Action work)
    {
        Crew? outer = _own;
        try
        {
            _own = this;
            work();
        }
        finally
        {
            _own = outer;
            Signal(() => _idle++);
        }

        for (Loop? loop = NextLoop(last: null); loop is not null; loop = NextLoop(loop))
            loop.Help();
    }

    private void Share(Loop loop)
    {
        Signal(() => _offered = loop);
        loop.Help();
        loop.AwaitEnd();
    }

    private void Signal(Action change)
    {
        lock (_signal)
        {
            change();
            Monitor.PulseAll(_signal);
        }
    }

    /// <returns>Null once no member is working.</returns>
    private Loop? NextLoop(Loop? last)
    {
        // Loops follow each other within microseconds, and waking a thread takes longer.
        for (int spin = 0; spin < Tuning.Rounds.SpinsBeforeSleep && _offered == last && _idle < members; spin++)
            Thread.SpinWait(1);

        lock (_signal)
        {
            while (_offered == last && _idle < members)
                Monitor.Wait(_signal);
            return _idle < members ? _offered : null;
        }
    }

    private sealed class Loop(int count, Action<int> doItem)
    {
        private int _taken;
        private int _done;
        private ExceptionDispatchInfo? _failure;

        public void Help()
        {
            while (Interlocked.Increment(ref _taken) - 1 is var item && item < count)
            {
                try
                {
                    doItem(item);
                }
                catch (Exception fault)
                {
                    _failure = ExceptionDispatchInfo.Capture(fault);
                }

                Interlocked.Increment(ref _done);
            }
        }

        /// <summary>Waits for the items that others have taken, and throws what any item threw.</summary>
        public void AwaitEnd()
        {
            var spinner = default(SpinWait);
            while (Volatile.Read(ref _done) < count)
                spinner.SpinOnce(sleep1Threshold: -1);
            _failure?.Throw();
        }
    }
}
