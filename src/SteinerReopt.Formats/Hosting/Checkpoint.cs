using System.Text.Json.Serialization;
using SteinerReopt.Formats.Results;
using SteinerReopt.Rounds;

namespace SteinerReopt.Formats.Hosting;

/// <summary>
/// A job between two rounds. Any checkpoint is enough to go on from, or to make a result from. A host stores it as
/// JSON, and sees no more of it than it needs.
/// </summary>
/// <param name="Round">The rounds finished.</param>
/// <param name="Seconds">How long the job had run.</param>
public sealed record Checkpoint(int Round, double Seconds)
{
    [JsonInclude, JsonPropertyOrder(-1)]
    internal int FormatVersion { get; init; } = JobWork.FormatVersion;

    /// <summary>Set for a job that finds a tree.</summary>
    [JsonInclude]
    internal SearchState? Search { get; init; }

    /// <summary>The first tree, and each round that moved the cost or the bound.</summary>
    [JsonInclude]
    internal HistoryPoint[] History { get; init; } = [];

    /// <summary>The last notice of any round so far, since most rounds are never stored.</summary>
    [JsonInclude]
    internal string? Notice { get; init; }

    /// <summary>Set for a what-if job.</summary>
    [JsonInclude]
    internal WhatIfState? WhatIf { get; init; }

    /// <summary>What a run in one process would report here. Only for a job that finds a tree.</summary>
    public SolveProgress ToProgress() => Search!.ToProgress() with { Notice = Notice };

    /// <summary>Whether the next round should stay with the process that ran the last, which holds its proof.</summary>
    public bool IsDearToMove() => Search?.Search?.IsDearToMove() == true;

    /// <summary>Adds the answers of a round that has not ended. Only for a what-if job.</summary>
    public Checkpoint WithAnswers(IEnumerable<BatchOutcome> outcomes) =>
        this with
        {
            WhatIf = WhatIf! with { Rows = WhatIf.RowsWith(outcomes) },
        };
}
