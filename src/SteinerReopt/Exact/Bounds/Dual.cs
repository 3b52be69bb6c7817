using SteinerReopt.Graphs;

namespace SteinerReopt.Exact.Bounds;

/// <summary>A dual ascent that has finished, on costs that may be finer than the graph's.</summary>
/// <param name="Units">How many of the ascent's there are to a cost of 1. The graph's total must fit in them.</param>
internal sealed record Dual(Graph Graph, DualAscent Ascent, long Units)
{
    public int Root => Ascent.Root;

    /// <summary>Whether it came from flows that would gain little by going on.</summary>
    public bool HasStalled { get; init; }

    /// <summary>The reduced costs for trees below <paramref name="limit"/>, which must be above the bound.</summary>
    public ReducedCosts Below(long limit, Budget budget)
    {
        // The cap keeps the slack from overflowing. No tree comes near it.
        long dearest = Math.Min(limit - 1, Costs.Infinite / Units);
        return new ReducedCosts(Graph, Root, Ascent.ArcCosts[..], dearest * Units - Ascent.Bound, budget);
    }
}
