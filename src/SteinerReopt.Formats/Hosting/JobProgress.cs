using System.Text.Json.Serialization;

namespace SteinerReopt.Formats.Hosting;

/// <summary>A checkpoint's figures, in the user's units. A what-if job has no cost or bound.</summary>
/// <param name="Checkpoint">The name that the checkpoint is stored under.</param>
/// <param name="Round">The rounds finished.</param>
/// <param name="Warnings">What the user should know, about the input and the run.</param>
public sealed record JobProgress(string Checkpoint, int Round, string[] Warnings)
{
    /// <summary>Of the best tree so far.</summary>
    public decimal? Cost { get; init; }

    /// <summary>No tree costs less.</summary>
    public decimal? LowerBound { get; init; }

    /// <inheritdoc cref="ResultCosts.Gap"/>
    [JsonIgnore]
    public double? Gap => Cost is { } cost && LowerBound is { } bound ? ResultCosts.GapOf(cost, bound) : null;

    /// <summary>True if the bound holds only if the old tree was optimal; otherwise null.</summary>
    public bool? AssumesOptimal { get; init; }

    /// <summary>A line about the work under way.</summary>
    public string? Notice { get; init; }

    /// <summary>The first round that made one of the checkpoint's <see cref="Parcels"/>, if it has any.</summary>
    public int? OldestParcelRound { get; init; }
}
