using SteinerReopt.Exact.Bounds;
using SteinerReopt.Graphs;

namespace SteinerReopt.Exact.Connect;

/// <summary>
/// Computes one set's labels from its merges, and keeps only those that can be a subtree of an optimal tree below the
/// limit. <see cref="Finish"/> is the method, from the top.
/// </summary>
/// <remarks>
/// Take an optimal tree with a label's subtree in it. "The rest" is that tree without the subtree: it is connected,
/// and has the label's vertex and every terminal outside the set. A label goes if no such rest can exist:
/// <list type="bullet">
/// <item>
/// By bound (Hougardy, Silvanus and Vygen 2017): its cost and the least that the rest can cost reach the limit. A
/// label that passes this rule is called hopeful.
/// </item>
/// <item>
/// By separator (Iwata and Shigemura 2019): the vertices that the rest cannot have cut the label's vertex or one of the
/// other terminals off. <see cref="SpreadKeepOut"/> and <see cref="Flood"/> say which those are.
/// </item>
/// </list>
/// </remarks>
/// <param name="bitOf">Each terminal's bit in a set, and 0 for other vertices.</param>
internal sealed partial class LabelSpreader(
    TieBreak ties,
    TerminalBits[] bitOf,
    LabelStore store,
    CompletionBound completion,
    Budget budget
)
{
    /// <summary>Below every cost, so that no label survives where the flood never came.</summary>
    private const long NotFlooded = -1;

    private readonly Graph _graph = ties.Graph;
    private readonly int[] _terminalOfBit = ties.Graph.Terminals();
    private readonly int[] _areaOf = SplitIntoAreas(ties.Graph);

    // The current set: what is known at each vertex, which slots are in use, and the hopeful labels, cheapest first.
    private readonly Slot[] _slots = Arrays.Filled(ties.Graph.VertexCount, Slot.Empty);
    private readonly List<int> _touched = [];
    private readonly List<int> _settledHopefuls = [];
    private int _waitingHopefuls;
    private int _mergesTraced;

    private readonly MinHeap _heap = new();

    /// <summary>Proposes a tree for the next set: two labels at a vertex, or none for a terminal alone.</summary>
    public void Offer(int vertex, long cost, int left, int right)
    {
        ref Slot slot = ref Touch(vertex);
        if (cost >= slot.Cost)
            return;

        slot.Cost = cost;
        slot.IsMerge = true;
        slot.Left = left;
        slot.Right = right;
    }

    /// <summary>Grows the offered trees along edges, prunes them, and stores what is left as a set.</summary>
    /// <param name="others">The terminals outside the set.</param>
    /// <returns>The set, or <see cref="LabelStore.None"/> if no label is left.</returns>
    public int Finish(TerminalBits terminals, TerminalBits others, long limit)
    {
        completion.Choose(terminals);
        foreach (int vertex in _touched)
        {
            SetHopeful(ref _slots[vertex], CanBeat(vertex, limit));
            _heap.Push(_slots[vertex].Cost, vertex);
        }

        Spread(others, limit);

        int set = LabelStore.None;
        if (_settledHopefuls.Count > 0)
        {
            SpreadKeepOut();
            long joiningLevel = Flood(others);
            set = StoreSurvivors(terminals, joiningLevel);
        }

        Clear();
        return set;
    }

    /// <summary>
    /// Dijkstra's algorithm from the merges. A label that grows from a hopeless one is hopeless too, but still shows
    /// how cheaply the set reaches its vertex. The search stops past the first terminal outside the set: the rest has
    /// that terminal, so its label could replace any dearer one.
    /// </summary>
    private void Spread(TerminalBits others, long limit)
    {
        long costAtOtherTerminal = Costs.Infinite;
        long work = 0;
        while (_waitingHopefuls > 0 && _heap.TryPop(out long cost, out int vertex) && cost <= costAtOtherTerminal)
        {
            ref Slot slot = ref _slots[vertex];
            if (cost > slot.Cost)
                continue;

            // A merge was held against the bound before the search began.
            bool isHopeful = slot.IsHopeful && (slot.IsMerge || CanBeat(vertex, limit));
            SetHopeful(ref slot, false);
            if (isHopeful)
            {
                _settledHopefuls.Add(vertex);
                if (slot.IsMerge)
                    TraceMerge(slot);
            }

            if (bitOf[vertex].Meets(others))
                costAtOtherTerminal = cost;

            work += 8 + 2 * _graph.Degree(vertex);
            foreach (Arc arc in _graph.ArcsOf(vertex))
            {
                long through = cost + arc.Cost;
                if (through > _slots[arc.Head].Cost)
                    continue;

                // At equal cost, only a hopeful label replaces a hopeless one.
                ref Slot next = ref Touch(arc.Head);
                if (through < next.Cost)
                    _heap.Push(through, arc.Head);
                else if (next.IsHopeful || !isHopeful)
                    continue;

                next.Cost = through;
                next.IsMerge = false;
                next.PreviousVertex = vertex;
                SetHopeful(ref next, isHopeful);
            }
        }

        _heap.Clear();
        budget.Spend(work);
    }

    private int StoreSurvivors(TerminalBits terminals, long joiningLevel)
    {
        ulong areas = 0;
        foreach (int vertex in _settledHopefuls)
        {
            ref Slot slot = ref _slots[vertex];
            bool isSeparated = slot.Cost > Math.Min(slot.FloodLevel, joiningLevel);
            if (isSeparated)
                continue;

            if (slot.IsMerge)
            {
                slot.StoredLabel = store.Add(new Label(slot.Cost, vertex, slot.Left, slot.Right));
            }
            else
            {
                // A label that grew from a pruned one has that one as a subtree, and goes with it.
                int previous = _slots[slot.PreviousVertex].StoredLabel;
                if (previous == LabelStore.None)
                    continue;
                slot.StoredLabel = store.Add(new Label(slot.Cost, vertex, previous, LabelStore.None));
            }

            areas |= 1UL << _areaOf[vertex];
        }

        return areas == 0 ? LabelStore.None : store.Close(terminals, areas);
    }

    private void Clear()
    {
        budget.Spend(8L * _touched.Count + 50);
        foreach (int vertex in _touched)
            _slots[vertex] = Slot.Empty;
        _touched.Clear();
        _settledHopefuls.Clear();
        _heap.Clear();
        _waitingHopefuls = 0;
        _mergesTraced = 0;
    }

    private ref Slot Touch(int vertex)
    {
        ref Slot slot = ref _slots[vertex];
        if (!slot.IsTouched)
            _touched.Add(vertex);
        slot.IsTouched = true;
        return ref slot;
    }

    private bool CanBeat(int vertex, long limit)
    {
        budget.Spend(completion.Steps);
        return ties.TrueCost(_slots[vertex].Cost) + completion.At(vertex) < limit;
    }

    private void SetHopeful(ref Slot slot, bool isHopeful)
    {
        _waitingHopefuls += (isHopeful ? 1 : 0) - (slot.IsHopeful ? 1 : 0);
        slot.IsHopeful = isHopeful;
    }

    /// <summary>Gives each vertex the area of the nearest of some evenly numbered vertices.</summary>
    private static int[] SplitIntoAreas(Graph graph)
    {
        var search = new PathSearch(graph.VertexCount);
        for (int area = 0; area < LabelStore.AreaCount; area++)
            search.AddSource((int)((long)area * graph.VertexCount / LabelStore.AreaCount), area);
        search.Run(graph);

        var areas = new int[graph.VertexCount];
        for (int v = 0; v < areas.Length; v++)
            areas[v] = search.Origin(v);
        return areas;
    }

    /// <summary>What is known about the current set at one vertex.</summary>
    private struct Slot
    {
        /// <summary>The cost of the cheapest tree found on the set and this vertex.</summary>
        public long Cost;

        /// <summary>If positive, the rest has no vertex that is nearer to this one than that.</summary>
        public long KeepOut;
        public long FloodLevel;

        /// <summary>The two labels of a merge.</summary>
        public int Left;
        public int Right;

        /// <summary>Where the tree came from, if it is not a merge.</summary>
        public int PreviousVertex;
        public int StoredLabel;

        /// <summary>How many traced merges in a row, from the first, have this vertex.</summary>
        public int MergesThrough;
        public bool IsTouched;
        public bool IsMerge;

        /// <summary>Whether it waits in the heap and has not failed the bound.</summary>
        public bool IsHopeful;

        public static Slot Empty =>
            new()
            {
                Cost = Costs.Infinite,
                FloodLevel = NotFlooded,
                StoredLabel = LabelStore.None,
            };
    }
}
