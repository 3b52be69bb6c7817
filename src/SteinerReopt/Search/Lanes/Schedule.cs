using SteinerReopt.Graphs;
using SteinerReopt.Rounds;

namespace SteinerReopt.Search.Lanes;

/// <summary>
/// Which lanes there are, and when each runs. Every round pays each lane its share of the round's length as credit, and
/// a lane runs once it has saved up more than it needs. Nothing here affects what is claimed.
/// </summary>
internal static class Schedule
{
    public const int MostProofs = 2;

    /// <summary>The lanes, with no credit yet. A proof is first, since only the first batch can be decisive.</summary>
    public static SearchProgress Begin(Graph graph, bool hasOldTree)
    {
        List<Lane> lanes = [new Lane(LaneKind.Proof)];
        if (Situation.HasTwoProofs(graph))
            lanes.Add(new Lane(LaneKind.Proof, Variant: 1));

        if (hasOldTree)
        {
            var near = new Lane(LaneKind.Near) { Size = Tuning.Near.FirstSize };
            lanes.Add(near);
            lanes.Add(near with { Variant = 1 });
        }

        long needPerEdge = hasOldTree ? Tuning.Perturb.NeedPerEdgeWithOldTree : Tuning.Perturb.NeedPerEdgeFromScratch;
        lanes.Add(new Lane(LaneKind.Perturb) { Need = needPerEdge * graph.EdgeCount });
        if (Situation.IsSmall(graph))
            lanes.Add(Perturbation.StartTrying(new Lane(LaneKind.Perturb, Variant: 1), graph));

        var anneal = new Lane(LaneKind.Anneal) { Need = Tuning.Anneal.NeedPerEdge * graph.EdgeCount };
        lanes.Add(anneal);
        lanes.Add(anneal with { Variant = 1 });

        long sweepNeed = Tuning.Sweep.NeedPerVertex * graph.VertexCount;
        for (int section = 0; section < Tuning.Sweep.Sections; section++)
            lanes.Add(new Lane(LaneKind.Sweep, section) { Size = Tuning.Sweep.FirstSize, Need = sweepNeed });

        return new SearchProgress([.. lanes], Steps: 0, TotalSteps: 0);
    }

    /// <summary>Pays the lanes for the next round; more than once, if that is what it takes for one to run.</summary>
    public static SearchProgress NextRound(Graph graph, SearchState state, SearchProgress last)
    {
        var situation = new Situation(graph, state, last);
        long steps = NextLength(graph, last, situation.IsLedByBranching);
        Lane[] lanes = [.. last.Lanes];
        if (state is { Round: 0, Memory.Moats.Length: > 0 })
            lanes[0] = Pay(lanes[0], Tuning.Kept.FirstRoundSteps, state.Cost);

        // A frontier's batches may stop short or overrun. The other lanes keep step with what those really took.
        long unspent = lanes[0] is { Frontier: not null, HasEnded: false } ? lanes[0].Credit : 0;
        long paid = Math.Clamp(steps - unspent, 0, 2 * steps);
        do
        {
            for (int i = 0; i < lanes.Length; i++)
                lanes[i] = Pay(lanes[i], (long)(paid * situation.ShareOf(lanes[i])), state.Cost);
        } while (!Array.Exists(lanes, lane => IsDue(lane, lanes[0])));

        return new SearchProgress(lanes, steps, last.TotalSteps + paid);
    }

    /// <summary>Beside a divided proof, a lane saves up for a batch that is worth a trip through a queue.</summary>
    public static bool IsDue(Lane lane, Lane firstProof)
    {
        bool savesUp = lane.Kind != LaneKind.Proof && firstProof.Frontier is { Parts.Length: > 1 };
        return !lane.HasEnded && lane.Credit > lane.Need && (!savesUp || lane.Credit > Tuning.Parts.StepsBeside);
    }

    /// <summary>Of two proofs, the first leans on cutting planes and the second on labels.</summary>
    public static double LabelShare(Graph graph, Lane proof)
    {
        if (proof.Variant == 1)
            return Tuning.LabelShares.SecondProof;
        return Situation.HasTwoProofs(graph) ? Tuning.LabelShares.FirstProof : Tuning.LabelShares.OnlyProof;
    }

    /// <summary>Rounds double at first, and later grow with the work done so far.</summary>
    private static long NextLength(Graph graph, SearchProgress last, bool isLedByBranching)
    {
        long pass = Tuning.Rounds.StepsPerEdge * graph.EdgeCount;
        long doubled = Math.Min(2 * last.Steps, Tuning.Rounds.DoublingSteps + pass);
        long grown = last.TotalSteps / (isLedByBranching ? Tuning.Parts.GrowthDivisor : Tuning.Rounds.GrowthDivisor);
        return Math.Clamp(Math.Max(doubled, grown), Tuning.Rounds.ShortestSteps + pass, Tuning.Rounds.LongestSteps);
    }

    /// <summary>A young proof also notes each payment as a run, so that any worker can repeat its course.</summary>
    private static Lane Pay(Lane lane, long steps, long costToBeat)
    {
        if (lane.HasEnded || steps == 0)
            return lane;

        lane = lane with { Credit = lane.Credit + steps };
        if (lane.Kind != LaneKind.Proof || lane.Frontier is not null)
            return lane;

        long stepsSoFar = lane.Runs.Length > 0 ? lane.Runs[^1].Steps : 0;
        return lane with { Runs = [.. lane.Runs, new ProofRun(costToBeat, stepsSoFar + steps)] };
    }
}
