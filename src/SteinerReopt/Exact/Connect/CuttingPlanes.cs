using SteinerReopt.Exact.Bounds;
using SteinerReopt.Exact.Simplex;
using SteinerReopt.Graphs;

namespace SteinerReopt.Exact.Connect;

/// <summary>The objective at the last round of cuts that made progress, and the rounds since.</summary>
internal readonly record struct Stall(double Objective, int Rounds);

/// <summary>
/// The cutting-plane loop: solve the relaxation, round its solution to a tree, rule out edges, and add violated rows.
/// It stops when the bound meets the node's limit, stalls, or rules out enough edges to start again on the rest.
/// </summary>
internal sealed class CuttingPlanes(Subproblem node, CutRelaxation relaxation)
{
    public CutRelaxation Relaxation => relaxation;

    /// <summary>The last <see cref="Run"/>'s best bound on the trees that keep to the relaxation's decisions.</summary>
    public long Bound { get; private set; }

    /// <summary>The reduced costs of the last round that left a gap.</summary>
    public ReducedCosts? ReducedCosts { get; private set; }

    /// <summary>The share of the edges that <see cref="ReducedCosts"/> rules out.</summary>
    public double RuledOutShare { get; private set; }

    /// <summary>Whether the simplex method is stuck or most edges are ruled out, so that a new start is due.</summary>
    public bool IsSpent { get; private set; }

    public Stall Stall { get; private set; }

    /// <param name="patience">How many rounds in a row may pass without progress.</param>
    /// <param name="stall">That of a suspended run, to go on with it.</param>
    public IEnumerable<Pause> Run(long knownBound, int patience, Stall stall = default)
    {
        Bound = knownBound;
        Stall = stall;
        do
        {
            SimplexOutcome outcome;
            do
            {
                outcome = relaxation.Solve(node.Budget.Share(Tuning.Cuts.StepsPerTurn));
                relaxation.Certify(node.Budget);
                Bound = Math.Max(Bound, relaxation.Bound);
                yield return Pause.Bounded;

                // In a branch, this ends the branch but does not prove the node.
                if (Bound >= node.Room)
                    yield break;
            } while (outcome == SimplexOutcome.Paused);

            node.OfferGrown(relaxation.Root, CostsDiscountedByFlow());
            yield return Pause.TreeOffered;
            if (Bound >= node.Room)
                yield break;

            RuleOutEdges();
            IsSpent = RuledOutShare > Tuning.Cuts.RuledOutToRestart || outcome == SimplexOutcome.Stuck;

            double gain = relaxation.Objective - Stall.Objective;
            bool hasStalled = gain < Tuning.Cuts.ProgressShare * (node.Room - Stall.Objective);
            Stall = hasStalled ? Stall with { Rounds = Stall.Rounds + 1 } : new Stall(relaxation.Objective, Rounds: 0);
        } while (!IsSpent && Stall.Rounds < patience && relaxation.Separate(node.Budget));
    }

    /// <summary><see cref="Run"/> for a search that can be suspended after each turn of the simplex method.</summary>
    public IEnumerable<Pause> RunToBoundaries(long knownBound, int patience, Stall stall = default)
    {
        foreach (Pause pause in Run(knownBound, patience, stall))
            yield return pause == Pause.Bounded ? Pause.Boundary : pause;
    }

    /// <summary>Arc costs that draw a growing tree to the edges which the relaxation uses.</summary>
    private long[] CostsDiscountedByFlow()
    {
        long[] costs = node.Graph.ArcCosts();
        double[] flow = relaxation.Flow;
        for (int arc = 0; arc < costs.Length; arc++)
            costs[arc] = (long)(costs[arc] * Math.Max(1 - flow[arc] - flow[arc ^ 1], 0));
        return costs;
    }

    private void RuleOutEdges()
    {
        ReducedCosts = relaxation.Below(node.Room, node.Budget);
        RuledOutShare = ReducedCosts.RuledOutShare();
    }
}
