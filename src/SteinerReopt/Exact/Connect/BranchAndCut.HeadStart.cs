using SteinerReopt.Exact.Kept;
using SteinerReopt.Graphs;

namespace SteinerReopt.Exact.Connect;

// How a search begins when a state is kept.
internal sealed partial class BranchAndCut
{
    /// <summary>Comes before <see cref="Run"/>, on a kernel that owes nothing to the limit.</summary>
    private IEnumerable<Pause> StartWith(HeadStart headStart)
    {
        _node.Raise(0);
        yield return Pause.Reduced;
        if (!FlowPass.Suits(Graph) || Graph.EdgeCount > Tuning.Kept.MostFlowEdges)
            yield break;

        foreach (Pause pause in new Reproof(_node, headStart).Run())
            yield return pause;

        _hasBounded = true;
        if (_node.Moats is null)
            yield break;

        _pace.BeginFlows(Graph.EdgeCount);
        foreach (Pause pause in Reduce(_budget.Spent))
            yield return pause;
    }
}
