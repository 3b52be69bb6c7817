using SteinerReopt.Exact.Kept;
using SteinerReopt.Exact.Reductions;
using SteinerReopt.Graphs;

namespace SteinerReopt.Exact.Connect;

// How a search begins when a state is kept.
internal sealed partial class BranchAndCut
{
    /// <summary>
    /// Comes before <see cref="Run"/> when a state is kept. It bounds a kernel that owes nothing to the limit, from the
    /// last run's moats if there are any, so that its own serve again after the next change.
    /// </summary>
    private IEnumerable<Pause> StartWith(KeptMoats kept)
    {
        DegreeTests.Run(_node.Kernel, _budget);
        _node.Raise(0);
        yield return Pause.Reduced;
        if (!FlowPass.Suits(Graph) || Graph.EdgeCount > Tuning.Kept.MostFlowEdges)
            yield break;

        _pace.BeginFlows(Graph.EdgeCount);
        long passBegunAt = _budget.Spent;
        foreach (Pause pause in BoundWith(kept))
            yield return pause;

        _hasBounded = true;
        foreach (Pause pause in Reduce(passBegunAt))
            yield return pause;
    }

    /// <summary>Runs flows from the kept moats or else from a dual ascent, and keeps what they learn.</summary>
    private IEnumerable<Pause> BoundWith(KeptMoats kept)
    {
        FlowEffort effort = FlowEffort.Thorough;
        _node.Moats = kept.ReadOld();
        if (_node.Moats is not null)
        {
            var resumed = new FlowPass(_node) { OnBound = kept.Keep };
            foreach (Pause pause in resumed.Run(FlowEffort.IfFarOff))
                yield return pause;
            if (!resumed.HasStalledFarOff)
                yield break;

            // A change may call for a wide cut that no old moat can grow into. A new dual ascent finds it.
            _node.Moats = null;
            effort = FlowEffort.UntilMuchIsRuledOut;
        }

        foreach (Pause pause in _node.Ascend(Tuning.Flows.Roots))
            yield return pause;
        foreach (Pause pause in new FlowPass(_node) { OnBound = kept.Keep }.Run(effort))
            yield return pause;
    }
}
