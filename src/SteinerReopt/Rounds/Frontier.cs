using System.Text.Json.Serialization;
using SteinerReopt.Graphs;

namespace SteinerReopt.Rounds;

/// <summary>
/// What is open of a proof, or of one part of it. Its trees are in the open parts or cost at least
/// <paramref name="ClosedBound"/>. Jobs store it as JSON, so its names are fixed.
/// </summary>
/// <param name="ClosedBound">
/// It is at most every limit that the proof has worked under, so it also covers the trees that those ruled out.
/// </param>
internal sealed record Frontier(OpenPart[] Parts, long ClosedBound)
{
    [JsonIgnore]
    public long Bound => Parts.Aggregate(ClosedBound, (least, part) => Math.Min(least, part.Bound));

    public IEnumerable<Parcel> Parcels() => Parts.Select(part => part.Problems);
}

/// <summary>A batch's share of a proof: one or more open problems.</summary>
/// <param name="Bound">The least of their bounds.</param>
internal sealed record OpenPart(Parcel Problems, long Bound)
{
    /// <summary>
    /// The batches that have worked on these problems without reaching a boundary, which is rare. A process that did
    /// not run those runs them first.
    /// </summary>
    public ProofRun[] Runs { get; init; } = [];
}

/// <summary>What a batch made of its part.</summary>
/// <param name="Left">It takes the part's place in the frontier.</param>
/// <param name="Steps">The steps that it took.</param>
internal sealed record PartResult(Frontier Left, long Steps);
