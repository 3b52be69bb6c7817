using SteinerReopt.Exact.Connect;
using SteinerReopt.Graphs;
using SteinerReopt.Rounds;

namespace SteinerReopt.Search.Lanes;

/// <summary>
/// Divides a proof's open problems into parts, and gathers what a round's batches leave of them. Each part is a batch
/// in every round of its lane, with an equal share of the lane's credit.
/// </summary>
internal static class Parts
{
    /// <summary>
    /// Into how many parts a batch may divide what it leaves, so that there are as many as the lane's credit can keep
    /// busy. The first parts have the lowest bounds, and so probably the most work in them.
    /// </summary>
    public static int CountPieces(Lane lane, int number, long batchSteps)
    {
        OpenPart[] parts = lane.Frontier!.Parts;
        long fitting = Tuning.Parts.MostBytes / parts.Max(part => part.Problems.Length);
        int wanted = (int)
            Math.Clamp(Math.Min(lane.Credit / batchSteps, fitting), Tuning.Parts.Fewest, Tuning.Parts.Most);
        return Math.Max(wanted / parts.Length + (number < wanted % parts.Length ? 1 : 0), 1);
    }

    /// <summary>The branches that have waited longest are the largest, so each of those becomes a part.</summary>
    /// <param name="open">In the order of a depth-first search.</param>
    public static OpenPart[] Divide(List<OpenProblem> open, int pieces, int round)
    {
        var parts = new OpenPart[Math.Min(pieces, open.Count)];
        int together = open.Count - parts.Length + 1;
        for (int i = 0; i < parts.Length; i++)
        {
            List<OpenProblem> problems = i == 0 ? open[..together] : [open[together + i - 1]];
            parts[i] = new OpenPart(Parcel.Of(OpenProblem.Pack(problems), round), problems.Min(open => open.Bound));
        }

        return parts;
    }

    /// <summary>The lane after a round.</summary>
    /// <param name="results">By part. One whose batch never ran stays as it is.</param>
    public static Lane Gather(Lane lane, ReadOnlySpan<BatchResult?> results, int round)
    {
        (OpenPart[] parts, long closedBound) = lane.Frontier!;
        List<OpenPart> open = [];
        for (int number = 0; number < parts.Length; number++)
        {
            if (results[number] is not { Part: { } result, Improvements: var gains })
            {
                open.Add(parts[number]);
                continue;
            }

            open.AddRange(result.Left.Parts);
            closedBound = Math.Min(closedBound, result.Left.ClosedBound);
            lane = lane with { Credit = lane.Credit - result.Steps, LastGain = gains is [] ? lane.LastGain : round };
        }

        return lane.With(new Frontier([.. open.OrderBy(part => part.Bound)], closedBound));
    }
}
