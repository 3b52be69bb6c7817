using System.Text.Json.Serialization;
using SteinerReopt.Formats.WhatIf;
using SteinerReopt.Rounds;

namespace SteinerReopt.Formats.Hosting;

/// <summary>
/// What became of one batch. A host stores it as JSON. An empty one stands for a batch that did not start, for lack of
/// time.
/// </summary>
public sealed record BatchOutcome
{
    /// <summary>The time that it took.</summary>
    public double Seconds { get; init; }

    /// <summary>Whether the job ends with this batch, whatever the others find.</summary>
    [JsonIgnore]
    public bool IsDecisive => Result is { IsDecisive: true };

    /// <summary>If this many of the round's first batches may end the job together, and this is one; else 0.</summary>
    [JsonIgnore]
    public int DecisiveAmong => Result?.DecisiveAmong ?? 0;

    [JsonInclude, JsonPropertyOrder(-1)]
    internal int FormatVersion { get; init; } = JobWork.FormatVersion;

    [JsonInclude]
    internal BatchResult? Result { get; init; }

    [JsonInclude]
    internal WhatIfRow[]? Rows { get; init; }

    /// <summary>The time that a what-if batch had, if that was too little for a proof.</summary>
    [JsonInclude]
    internal double? TooFewSeconds { get; init; }

    /// <summary>Whether the job ends with these first batches of a round, whatever the others find.</summary>
    public static bool AreDecisive(IEnumerable<BatchOutcome> first) =>
        BatchResult.CountDecisive([.. first.Select(outcome => outcome.Result)]) > 0;

    /// <summary>One outcome with the what-if answers of several.</summary>
    public static BatchOutcome OfAnswers(IEnumerable<BatchOutcome> outcomes) =>
        new() { Rows = WhatIfState.BestAnswers(outcomes.SelectMany(outcome => outcome.Rows ?? [])) };
}
