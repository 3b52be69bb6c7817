using SteinerReopt.Graphs;

namespace SteinerReopt.Rounds;

/// <summary>Where search mode stands between rounds. Jobs store it as JSON, so its names are fixed.</summary>
/// <param name="Steps">The next round's length: the steps of a lane with a share of 1.</param>
/// <param name="TotalSteps">The lengths of the rounds so far and the next, added up.</param>
internal sealed record SearchProgress(Lane[] Lanes, long Steps, long TotalSteps)
{
    /// <summary>Whether other processes would spend longer catching up with the proof than the next round is.</summary>
    public bool IsDearToMove() =>
        Lanes.Sum(lane => lane.CountStepsToReplay())
        > Math.Max(Steps, Tuning.Parts.BatchesOfYouth * Tuning.Parts.BatchSteps);
}
