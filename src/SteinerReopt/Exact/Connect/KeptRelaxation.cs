using SteinerReopt.Exact.Bounds;
using SteinerReopt.Exact.Kept;
using SteinerReopt.Graphs;

namespace SteinerReopt.Exact.Connect;

/// <summary>
/// The first step of a proof that keeps a state. It solves the relaxation of a kernel that owes nothing to the limit,
/// from the last run's basis if there is one, so that both serve again after the next change.
/// </summary>
internal sealed class KeptRelaxation(Subproblem node, KeptCuts kept)
{
    /// <summary>Set once <see cref="Run"/> has ended with a gap. Only these depend on the limit.</summary>
    public ReducedCosts? ReducedCosts { get; private set; }

    /// <summary>The node's kernel must be as the degree tests leave it.</summary>
    public IEnumerable<Pause> Run()
    {
        if (kept.HasGivenUp || node.Graph.TerminalCount <= 1 || node.Graph.EdgeCount > Tuning.Kept.MaxRelaxedEdges)
            yield break;

        CutRelaxation? relaxation = kept.TryResume(node.Kernel, node.Budget);
        bool isResumed = relaxation is not null;
        if (relaxation is null)
        {
            foreach (Pause pause in node.Ascend(Tuning.Proof.RootsBeforeCuts))
                yield return pause;
            relaxation = kept.Begin(node.Kernel, node.Dual!.Root, node.Budget);
        }

        long stopsAt = node.Budget.Spent + (isResumed ? Tuning.Kept.StepsToResume : Tuning.Kept.StepsToBegin);
        int patience = isResumed ? Tuning.Kept.PatienceWhenResumed : Tuning.Cuts.PatienceAtRoot;
        var planes = new CuttingPlanes(node, relaxation) { KeepsAllArcs = true };
        foreach (Pause pause in planes.Run(knownBound: 0, patience))
        {
            node.Raise(planes.Bound);
            yield return pause;
            if (node.Budget.Spent > stopsAt)
                break;
        }

        if (!isResumed && node.Budget.Spent > stopsAt)
            kept.GiveUp();
        else
            kept.Close();
        ReducedCosts = relaxation.Below(node.Room, node.Budget);
    }
}
