using SteinerReopt.Exact.Bounds;
using SteinerReopt.Graphs;

namespace SteinerReopt.Exact.Connect;

/// <summary>
/// Branches depth first on Steiner vertices: a tree either uses the vertex or has none of its edges. A branch keeps
/// its parent's cuts and basis, so it takes few pivots. When those are of no more use, a nested search takes over
/// what is left of the branch's graph.
/// </summary>
/// <param name="planes">They have run on the node's whole kernel.</param>
/// <param name="startAfresh">Begins a search below the node's limit, or gives null at a cap.</param>
internal sealed class Branching(Subproblem node, CuttingPlanes planes, Func<Graph, BranchAndCut?> startAfresh)
{
    private const int NoVertex = -1;

    private readonly CutRelaxation _relaxation = planes.Relaxation;
    private readonly Stack<Sibling> _waiting = new();

    /// <inheritdoc cref="Tuning.Branching.MaxSavedSize"/>
    public long MaxSavedSize { get; init; } = Tuning.Branching.MaxSavedSize;

    /// <summary>The least bound of the branches that nested searches have ended, with a proof or without.</summary>
    public long LeastEndedBound { get; private set; } = Costs.Infinite;

    /// <summary>The search that has taken the current branch over, if any.</summary>
    public BranchAndCut? Nested { get; private set; }

    /// <summary>The relaxation's bound on the current branch.</summary>
    public long CurrentBound => planes.Bound;

    private long LeastWaitingBound => _waiting.TryPeek(out Sibling? last) ? last.LeastBound : Costs.Infinite;

    /// <summary>The size of all saved relaxations, if the current one is saved too.</summary>
    private long SavedSizeWithCurrent => _relaxation.Size + (_waiting.TryPeek(out Sibling? last) ? last.SavedSize : 0);

    public IEnumerable<Pause> Run() => Search(isRoot: true);

    /// <summary>Starts in a suspended branch, whose relaxation the planes have but have not run on.</summary>
    public IEnumerable<Pause> Resume(long bound, Stall stall) => Cut(bound, stall).Then(Search(isRoot: false));

    /// <summary>
    /// Takes the relaxation to each open branch in turn, except one that <see cref="Nested"/> has. The search cannot go
    /// on after this.
    /// </summary>
    public IEnumerable<(long Bound, Stall Stall)> VisitOpenBranches()
    {
        if (Nested is null)
            yield return (planes.Bound, planes.Stall);
        while (TryBacktrack(out long bound))
            yield return (bound, default);
    }

    private IEnumerable<Pause> Search(bool isRoot)
    {
        for (; ; isRoot = false)
        {
            long bound = planes.Bound;
            bool isOpen = bound < node.Room;

            // The root always branches, since a nested search of the same graph would only come back here.
            bool keepsRelaxation = isRoot || (!planes.IsSpent && SavedSizeWithCurrent <= MaxSavedSize);
            int vertex = isOpen && keepsRelaxation ? ChooseVertex() : NoVertex;
            if (vertex != NoVertex)
            {
                Descend(vertex, bound);
            }
            else
            {
                if (isOpen)
                {
                    foreach (Pause pause in SearchAfresh(bound))
                        yield return pause;
                }

                if (!TryBacktrack(out bound))
                    break;
            }

            foreach (Pause pause in Cut(bound, stall: default))
                yield return pause;
        }

        RaiseNode(Costs.Infinite);
        yield return Pause.Bounded;
    }

    private IEnumerable<Pause> Cut(long bound, Stall stall)
    {
        foreach (Pause pause in planes.RunToBoundaries(bound, Tuning.Cuts.PatienceInBranch, stall))
        {
            RaiseNode(planes.Bound);
            yield return pause;
        }
    }

    /// <summary>The open vertex that the relaxation is least sure of, weighted by degree.</summary>
    private int ChooseVertex()
    {
        Graph graph = node.Graph;
        int best = NoVertex;
        double bestScore = -1;
        for (int v = 0; v < graph.VertexCount; v++)
        {
            if (graph.IsTerminal(v) || _relaxation.DecisionAt(v) != Decision.Open)
                continue;

            double entering = 0;
            foreach (Arc arc in graph.ArcsOf(v))
                entering += _relaxation.Flow[arc.Id ^ 1];

            double doubt = Math.Max(Math.Min(entering, 1 - entering), 0);
            double score = (doubt + Tuning.Branching.LeastDoubt) * graph.Degree(v);
            if (score > bestScore)
            {
                best = v;
                bestScore = score;
            }
        }

        return best;
    }

    /// <summary>Enters the branch that uses a vertex, and leaves the one without it waiting.</summary>
    private void Descend(int vertex, long bound)
    {
        Action restore = _relaxation.Save(node.Budget);
        _waiting.Push(new Sibling(restore, vertex, bound, Math.Min(bound, LeastWaitingBound), SavedSizeWithCurrent));
        _relaxation.Decide(vertex, Decision.Used, node.Budget);
    }

    /// <summary>Enters the branch that was last left waiting, if there is one.</summary>
    private bool TryBacktrack(out long bound)
    {
        bound = Costs.Infinite;
        if (!_waiting.TryPop(out Sibling? next))
            return false;

        next.Restore();
        _relaxation.Decide(next.Vertex, Decision.Unused, node.Budget);
        bound = next.Bound;
        return true;
    }

    /// <summary>
    /// Ends the current branch by a nested search, which reduces its graph and builds a new relaxation.
    /// </summary>
    private IEnumerable<Pause> SearchAfresh(long bound)
    {
        Nested = startAfresh(GraphOfBranch());
        while (Nested is { HasEnded: false } search)
        {
            search.Tighten(node.Room);
            Pause pause = search.Step();

            if (search.Result.Cost < node.Room)
                node.Offer(search.Result.Edges);
            bound = Math.Max(bound, search.Result.LowerBound);
            RaiseNode(bound);
            yield return pause == Pause.Ended ? Pause.Bounded : pause;
        }

        Nested = null;
        LeastEndedBound = Math.Min(LeastEndedBound, bound);
    }

    /// <summary>The kernel with the decisions built in, and without the edges that are ruled out.</summary>
    private Graph GraphOfBranch()
    {
        Graph graph = node.Graph.Copy();
        for (int edge = 0; edge < graph.EdgeCount; edge++)
        {
            (int u, int v, _) = graph.EdgeAt(edge);
            if (planes.ReducedCosts!.RulesOutEdge(edge) || IsUnused(u) || IsUnused(v))
                graph.RemoveEdge(edge);
        }

        for (int v = 0; v < graph.VertexCount; v++)
        {
            if (_relaxation.DecisionAt(v) == Decision.Used)
                graph.SetTerminal(v, true);
        }

        return graph;
    }

    private bool IsUnused(int vertex) => _relaxation.DecisionAt(vertex) == Decision.Unused;

    /// <summary>
    /// Every tree below the limit is in the current branch, in one that waits, or in one that a nested search has
    /// ended. So the least of their bounds is a bound on the node.
    /// </summary>
    private void RaiseNode(long currentBound) =>
        node.Raise(Math.Min(currentBound, Math.Min(LeastWaitingBound, LeastEndedBound)));

    /// <summary>The branch without a vertex, which waits while the one with it is searched.</summary>
    /// <param name="Restore">Takes the relaxation back to their parent's.</param>
    /// <param name="Bound">Their parent's.</param>
    /// <param name="LeastBound">The least bound of it and those that have waited longer.</param>
    /// <param name="SavedSize">The size of its saved relaxation and theirs.</param>
    private sealed record Sibling(Action Restore, int Vertex, long Bound, long LeastBound, long SavedSize);
}
