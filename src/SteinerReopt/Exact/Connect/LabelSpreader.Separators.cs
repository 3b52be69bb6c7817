using SteinerReopt.Graphs;

namespace SteinerReopt.Exact.Connect;

// The rule by separator: which vertices the rest cannot have, and which labels they cut off.
internal sealed partial class LabelSpreader
{
    private readonly int[] _floodStack = new int[ties.Graph.VertexCount];
    private readonly int[] _lastFloodAt = new int[ties.Graph.VertexCount];
    private int _floodCount;

    private void TraceMerge(Slot merge)
    {
        _mergesTraced++;
        if (merge.Left == LabelStore.None)
            return;

        Trace(merge.Left, merge.Cost, longestStretch: 0);
        Trace(merge.Right, merge.Cost, longestStretch: 0);
    }

    /// <summary>
    /// Walks down a merged tree, which reaches each of its own vertices at no further cost. For
    /// <see cref="SpreadKeepOut"/> it notes the longest stretch, a path without a merge, on the way to each.
    /// </summary>
    private void Trace(int label, long treeCost, long longestStretch)
    {
        long stretch = 0;
        long work = 0;
        for (Label at = store[label]; at.Left != LabelStore.None; at = store[at.Left], work++)
        {
            if (at.Right != LabelStore.None)
            {
                Trace(at.Right, treeCost, longestStretch);
                stretch = 0;
                continue;
            }

            stretch += at.Cost - store[at.Left].Cost;
            longestStretch = Math.Max(longestStretch, stretch);

            int vertex = store[at.Left].Vertex;
            ref Slot slot = ref Touch(vertex);
            bool isInEveryEarlierMerge = slot.MergesThrough == _mergesTraced - 1;
            if (isInEveryEarlierMerge)
            {
                slot.KeepOut = slot.MergesThrough == 0 ? longestStretch : Math.Min(slot.KeepOut, longestStretch);
                slot.MergesThrough = _mergesTraced;
            }

            // The rest cannot hang at an inner vertex of the subtree, so this label only shows a cost.
            if (treeCost < slot.Cost)
            {
                slot.Cost = treeCost;
                _heap.Push(treeCost, vertex);
                SetHopeful(ref slot, false);
            }
        }

        budget.Spend(4 * work);
    }

    /// <summary>
    /// The rest is no nearer to a vertex of the subtree than the longest stretch above that vertex, or the path
    /// between them would replace the stretch. This marks the vertices that are too near. It starts only from those
    /// that lie in every hopeful merge, so that the marks hold for all of the set's labels.
    /// </summary>
    private void SpreadKeepOut()
    {
        // Keys are negated, so that the heap gives the largest radius first.
        foreach (int vertex in _touched)
        {
            ref Slot slot = ref _slots[vertex];
            if (slot.MergesThrough < _mergesTraced)
                slot.KeepOut = 0;
            if (slot.KeepOut > 0)
                _heap.Push(-slot.KeepOut, vertex);
        }

        long work = 0;
        while (_heap.TryPop(out long key, out int vertex))
        {
            long radius = -key;
            if (radius < _slots[vertex].KeepOut)
                continue;

            work += 8 + 2 * _graph.Degree(vertex);
            foreach (Arc arc in _graph.ArcsOf(vertex))
            {
                long radiusLeft = radius - arc.Cost;
                if (radiusLeft <= _slots[arc.Head].KeepOut)
                    continue;
                Touch(arc.Head).KeepOut = radiusLeft;
                _heap.Push(-radiusLeft, arc.Head);
            }
        }

        budget.Spend(work);
    }

    /// <summary>
    /// The rest has no vertex that the set reaches for less than the label costs, or that cheaper tree would replace
    /// the subtree. So this floods from another terminal, dearest vertices first and around those that are kept out.
    /// A vertex's level is then the most that a label may cost if its rest is to reach that vertex.
    /// </summary>
    /// <returns>The level at which the flood has all the other terminals, or <see cref="NotFlooded"/>.</returns>
    private long Flood(TerminalBits others)
    {
        int flood = ++_floodCount;
        int start = _terminalOfBit[others.First];
        _lastFloodAt[start] = flood;
        if (_slots[start].KeepOut == 0)
            _heap.Push(-_slots[start].Cost, start);

        // Vertices that the current level already covers wait on a stack, which is quicker than the heap.
        int stacked = 0;
        long level = Costs.Infinite;
        long joiningLevel = NotFlooded;
        TerminalBits missing = others;
        long work = 0;
        while (stacked > 0 || _heap.Count > 0)
        {
            int vertex;
            if (stacked > 0)
                vertex = _floodStack[--stacked];
            else if (_heap.TryPop(out long key, out vertex))
                level = Math.Min(level, -key);

            if (_slots[vertex].IsTouched)
                _slots[vertex].FloodLevel = level;
            if (_graph.IsTerminal(vertex) && !missing.IsEmpty)
            {
                missing -= bitOf[vertex];
                if (missing.IsEmpty)
                    joiningLevel = level;
            }

            work += 1 + _graph.Degree(vertex);
            foreach (Arc arc in _graph.ArcsOf(vertex))
            {
                if (_lastFloodAt[arc.Head] == flood)
                    continue;
                _lastFloodAt[arc.Head] = flood;

                ref Slot next = ref _slots[arc.Head];
                if (next.KeepOut > 0)
                    continue;
                if (next.Cost >= level)
                    _floodStack[stacked++] = arc.Head;
                else
                    _heap.Push(-next.Cost, arc.Head);
            }
        }

        budget.Spend(work);
        return joiningLevel;
    }
}
