using System.Diagnostics;

namespace SteinerReopt.Cli;

/// <summary>The time since the process started.</summary>
internal static class ProcessClock
{
    private static long _main;
    private static TimeSpan _beforeMain;

    public static TimeSpan Elapsed => _beforeMain + Stopwatch.GetElapsedTime(_main);

    /// <summary>The runtime starts on one busy thread, so its processor time is the time before Main, and far cheaper to ask for than Process.StartTime.</summary>
    public static void Start() => (_main, _beforeMain) = (Stopwatch.GetTimestamp(), Environment.CpuUsage.TotalTime);
}
