using System.Runtime.InteropServices;
using SteinerReopt.Graphs;

namespace SteinerReopt.Exact.Bounds;

/// <summary>
/// A lower bound on the rest of a tree, given a subtree that has a set of terminals and hangs at a vertex. It comes
/// from one dual ascent (Wong 1984): the rest pays for every raised cut that it must enter.
/// </summary>
/// <remarks>
/// If the rest has the root, it leads from there to the vertex and to the terminals outside the set. So it enters every
/// cut around any of them, and also pays the reduced cost of a path to the vertex. If the subtree has the root, the
/// rest starts at the vertex, and enters every cut that holds one of its terminals but not the vertex. Either way the
/// bound is a sum that depends only on the vertex, less the cuts that hold neither it nor a terminal outside the set.
/// </remarks>
internal sealed class CompletionBound
{
    private readonly TerminalBits _root;

    // Cuts are grouped by the terminals inside them. By vertex, a group has the sum of its cuts that leave the vertex
    // outside.
    private readonly List<TerminalBits> _terminalsOfGroup = [];
    private readonly List<long[]> _sumsOfGroup = [];

    // By vertex, the sums to start from.
    private readonly long[] _withRootInRest;
    private readonly long[] _withRootInSubtree;

    // For the chosen set: which of those applies, and the sums of the groups with no terminal outside the set.
    private long[] _chosenStart;
    private readonly List<long[]> _chosenSums = [];

    /// <param name="bitOf">Each terminal's bit in a set, and 0 for other vertices.</param>
    public CompletionBound(Graph graph, int root, TerminalBits[] bitOf, long limit, Budget budget)
    {
        _root = bitOf[root];
        DualAscent ascent = AscendInGroups(graph, root, bitOf, budget);
        ReducedCosts reducedCosts = ascent.Below(Math.Max(limit, ascent.Bound + 1), budget);

        _withRootInRest = new long[graph.VertexCount];
        for (int v = 0; v < graph.VertexCount; v++)
            _withRootInRest[v] = ascent.Bound + reducedCosts.FromRoot(v);

        _withRootInSubtree = new long[graph.VertexCount];
        foreach (long[] sums in _sumsOfGroup)
        {
            for (int v = 0; v < sums.Length; v++)
                _withRootInSubtree[v] += sums[v];
        }

        _chosenStart = _withRootInRest;
    }

    /// <summary>The work of one <see cref="At"/>.</summary>
    public int Steps => 1 + _chosenSums.Count;

    /// <summary>Sets the subtree's terminals for the calls of <see cref="At"/> that follow.</summary>
    public void Choose(TerminalBits terminals)
    {
        _chosenStart = terminals.Meets(_root) ? _withRootInSubtree : _withRootInRest;
        _chosenSums.Clear();
        for (int group = 0; group < _terminalsOfGroup.Count; group++)
        {
            if ((_terminalsOfGroup[group] - terminals).IsEmpty)
                _chosenSums.Add(_sumsOfGroup[group]);
        }
    }

    /// <summary>The least that the rest costs if the subtree hangs at this vertex.</summary>
    public long At(int vertex)
    {
        long bound = _chosenStart[vertex];
        foreach (long[] sums in CollectionsMarshal.AsSpan(_chosenSums))
            bound -= sums[vertex];
        return bound;
    }

    /// <summary>Runs dual ascent to its end, and fills the groups from its cuts.</summary>
    private DualAscent AscendInGroups(Graph graph, int root, TerminalBits[] bitOf, Budget budget)
    {
        var work = Budget.Unlimited(budget.Cancellation);
        var totals = new List<long>();

        // A cut is taken off at the few vertices inside it now, and added at all vertices at the end.
        void Record(ReadOnlySpan<int> inside, long amount, int saturated)
        {
            TerminalBits terminals = default;
            foreach (int vertex in inside)
                terminals |= bitOf[vertex];

            int group = _terminalsOfGroup.LastIndexOf(terminals);
            if (group < 0)
            {
                group = _terminalsOfGroup.Count;
                _terminalsOfGroup.Add(terminals);
                _sumsOfGroup.Add(new long[graph.VertexCount]);
                totals.Add(0);
            }

            totals[group] += amount;
            long[] sums = _sumsOfGroup[group];
            foreach (int vertex in inside)
                sums[vertex] -= amount;
            work.Spend(inside.Length / 2);
        }

        var ascent = new DualAscent(graph, root, Record);
        ascent.Advance(work);
        budget.Spend(work.Spent + (long)totals.Count * graph.VertexCount / 2);

        for (int group = 0; group < totals.Count; group++)
        {
            long total = totals[group];
            foreach (ref long sum in _sumsOfGroup[group].AsSpan())
                sum += total;
        }

        return ascent;
    }
}
