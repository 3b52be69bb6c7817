using SteinerReopt.Exact.Bounds;
using SteinerReopt.Graphs;

namespace SteinerReopt.Exact.Connect;

/// <summary>
/// The dynamic program of Dreyfus and Wagner (1971), over only the labels that survive pruning. Sets of terminals are
/// finished in order of size. They go only up to half the terminals, since at its centroid every tree falls into two
/// or three subtrees no larger than that (Iwata and Shigemura 2019).
/// </summary>
internal sealed class SparseLabels
{
    public const int MaxTerminals = TerminalBits.Capacity;

    private const int None = LabelStore.None;

    private readonly Graph _graph;
    private readonly Budget _budget;
    private readonly TieBreak _ties;
    private readonly int[] _terminals;
    private readonly TerminalBits _allTerminals;
    private readonly LabelStore _store = new();
    private readonly LabelSpreader _spreader;
    private readonly List<int> _partners = [];

    // By vertex, the labels of the sets last given to IndexByVertex.
    private readonly int[] _firstLabelAt;
    private readonly int[] _thirdLabelAt;

    // The sets still to do, by size. Each has a linked list of the pairs of finished sets that merge into it.
    private readonly List<TerminalBits>[] _waitingOfSize;
    private readonly Dictionary<TerminalBits, int> _lastPairOf = [];
    private Pair[] _pairs = [];
    private int _pairCount;

    // How far it has come.
    private readonly int[] _firstSetOfSize;
    private int _size = 1;
    private int _doneOfSize;

    /// <param name="graph">Compact, with positive costs and at least two terminals.</param>
    /// <param name="root">The root for the dual ascent that bounds the labels.</param>
    public SparseLabels(Graph graph, int root, long limit, SeededRandom random, Budget budget)
    {
        _graph = graph;
        _budget = budget;
        _ties = TieBreak.Of(graph, random);
        _terminals = graph.Terminals();
        _firstLabelAt = Arrays.Filled(graph.VertexCount, None);
        _thirdLabelAt = Arrays.Filled(graph.VertexCount, None);
        Limit = limit;

        _firstSetOfSize = new int[_terminals.Length + 2];
        _waitingOfSize = new List<TerminalBits>[_terminals.Length / 2 + 1];
        for (int size = 0; size < _waitingOfSize.Length; size++)
            _waitingOfSize[size] = [];

        var bitOf = new TerminalBits[graph.VertexCount];
        for (int i = 0; i < _terminals.Length; i++)
        {
            TerminalBits bit = TerminalBits.Only(i);
            _allTerminals |= bit;
            bitOf[_terminals[i]] = bit;
            _waitingOfSize[1].Add(bit);
        }

        var completion = new CompletionBound(graph, root, bitOf, limit, budget);
        _spreader = new LabelSpreader(_ties, bitOf, _store, completion, budget);
        budget.Spend(20L * graph.EdgeCount);
    }

    /// <summary>Only cheaper trees are sought. The caller may lower it.</summary>
    public long Limit { get; set; }

    /// <summary>The cheapest tree found.</summary>
    public int[]? Best { get; private set; }

    /// <summary>
    /// Whether the memory cap has stopped it. A pair counts as half a label, and a waiting set as two.
    /// </summary>
    public bool IsFull => _store.LabelCount + _pairCount / 2 + 2L * _lastPairOf.Count > Tuning.Labels.MaxItems;

    /// <summary>Whether a graph is small enough for this method.</summary>
    public static bool Fit(Graph graph) =>
        graph.TerminalCount <= MaxTerminals && graph.VertexCount <= Tuning.Labels.MaxVertices;

    /// <summary>Goes on for about this many steps, while the budget lasts.</summary>
    /// <returns>Whether it has finished, so that no tree is cheaper than <see cref="Limit"/>.</returns>
    public bool Advance(long steps)
    {
        long begunAt = _budget.Spent;
        while (_size < _waitingOfSize.Length)
        {
            while (_doneOfSize < _waitingOfSize[_size].Count)
            {
                if (_budget.IsExhausted || _budget.Spent - begunAt >= steps || IsFull)
                    return false;

                TerminalBits terminals = _waitingOfSize[_size][_doneOfSize++];
                OfferMerges(terminals);
                int set = _spreader.Finish(terminals, _allTerminals - terminals, Limit);
                if (set != None)
                    PairUp(set);
            }

            _size++;
            _firstSetOfSize[_size] = _store.SetCount;
            _doneOfSize = 0;
        }

        return true;
    }

    /// <summary>Offers the spreader every way to make a set from two smaller ones at a vertex.</summary>
    private void OfferMerges(TerminalBits terminals)
    {
        if (!_lastPairOf.Remove(terminals, out int lastPair))
        {
            int onlyTerminal = _terminals[terminals.First];
            _spreader.Offer(onlyTerminal, cost: 0, None, None);
            return;
        }

        for (int pair = lastPair; pair != None; pair = _pairs[pair].Previous)
        {
            (int first, int second, _) = _pairs[pair];
            IndexByVertex(first, _firstLabelAt);

            int right = _store.FirstLabel(second);
            foreach (Label label in _store.LabelsOf(second))
            {
                int left = LabelAt(label.Vertex, first, _firstLabelAt);
                if (left >= 0)
                    _spreader.Offer(label.Vertex, _store[left].Cost + label.Cost, left, right);
                right++;
            }

            _budget.Spend(10 + _store.LabelsOf(second).Length);
        }
    }

    /// <summary>Queues a new set's unions with the earlier ones, and tries it as a whole tree's largest part.</summary>
    private void PairUp(int set)
    {
        // Sets are numbered by size. A partner must be small enough for the union to have at most half the terminals,
        // or else large enough to leave no more terminals for a third part than this set has.
        int terminalCount = _terminals.Length;
        int smallEnd = CountEarlierSetsBelow(terminalCount / 2 - _size + 1);
        int largeStart = Math.Max(smallEnd, CountEarlierSetsBelow(terminalCount - 2 * _size));
        _partners.Clear();
        _store.FindPartners(set, 0, smallEnd, _partners);
        _store.FindPartners(set, largeStart, set, _partners);
        _budget.Spend((smallEnd + _store.SetCount - largeStart) / 8 + 8L * _partners.Count);

        IndexByVertex(set, _firstLabelAt);
        foreach (int partner in _partners)
        {
            TerminalBits union = _store.TerminalsOf(set) | _store.TerminalsOf(partner);
            if (partner < smallEnd && ShareAVertex(set, partner))
                Queue(union, set, partner);

            // Three parts are tried once, in the order that has the earliest as the third.
            if (union == _allTerminals)
                TryWholeTrees(set, partner, None);
            else if (TryFindThird(union, out int third) && third < partner)
                TryWholeTrees(set, partner, third);
        }
    }

    /// <summary>How many of the sets before the newest have fewer terminals than this.</summary>
    private int CountEarlierSetsBelow(int size) =>
        size > _size ? _store.SetCount - 1 : _firstSetOfSize[Math.Max(size, 0)];

    private bool TryFindThird(TerminalBits union, out int third)
    {
        third = None;
        int missing = _terminals.Length - union.Count;
        return missing <= _size && _store.TryFind(_allTerminals - union, out third);
    }

    /// <param name="first">It must be indexed.</param>
    private bool ShareAVertex(int first, int second)
    {
        ReadOnlySpan<Label> labels = _store.LabelsOf(second);
        int i = labels.Length - 1;
        while (i >= 0 && LabelAt(labels[i].Vertex, first, _firstLabelAt) < 0)
            i--;

        _budget.Spend(labels.Length - i);
        return i >= 0;
    }

    private void Queue(TerminalBits union, int first, int second)
    {
        if (!_lastPairOf.TryGetValue(union, out int previous))
        {
            previous = None;
            _waitingOfSize[union.Count].Add(union);
        }

        Arrays.Grow(ref _pairs, _pairCount + 1);
        _pairs[_pairCount] = new Pair(first, second, previous);
        _lastPairOf[union] = _pairCount++;
    }

    /// <summary>Joins two or three sets that have all the terminals, at each vertex that they share.</summary>
    /// <param name="first">It must be indexed.</param>
    private void TryWholeTrees(int first, int second, int third)
    {
        bool hasThird = third != None;
        if (hasThird)
            IndexByVertex(third, _thirdLabelAt);

        _budget.Spend(_store.LabelsOf(second).Length);
        for (int ofSecond = _store.FirstLabel(second); ofSecond < _store.FirstLabel(second + 1); ofSecond++)
        {
            int vertex = _store[ofSecond].Vertex;
            int ofFirst = LabelAt(vertex, first, _firstLabelAt);
            int ofThird = hasThird ? LabelAt(vertex, third, _thirdLabelAt) : None;
            if (ofFirst < 0 || (hasThird && ofThird < 0))
                continue;

            long cost = _store[ofFirst].Cost + _store[ofSecond].Cost + (hasThird ? _store[ofThird].Cost : 0);
            if (_ties.TrueCost(cost) < Limit)
                KeepTree(ofFirst, ofSecond, ofThird);
        }
    }

    private void KeepTree(int firstLabel, int secondLabel, int thirdLabel)
    {
        var edges = new List<int>();
        _store.AddEdges(_graph, firstLabel, edges);
        _store.AddEdges(_graph, secondLabel, edges);
        if (thirdLabel != None)
            _store.AddEdges(_graph, thirdLabel, edges);

        Best = Forests.Tidy(_graph, [.. edges]);
        Limit = Math.Min(Limit, _graph.CostOf(Best));
    }

    /// <summary>
    /// Notes a set's label at each of its vertices. Old entries may stay: a label's number shows its set.
    /// </summary>
    private void IndexByVertex(int set, int[] labelAt)
    {
        int number = _store.FirstLabel(set);
        foreach (Label label in _store.LabelsOf(set))
            labelAt[label.Vertex] = number++;
        _budget.Spend(_store.LabelsOf(set).Length / 2);
    }

    /// <returns>An indexed set's label at a vertex, or <see cref="None"/>.</returns>
    private int LabelAt(int vertex, int set, int[] labelAt)
    {
        int label = labelAt[vertex];
        return label >= _store.FirstLabel(set) && label < _store.FirstLabel(set + 1) ? label : None;
    }

    /// <summary>Two finished sets, and the pair before this one with the same union.</summary>
    private readonly record struct Pair(int First, int Second, int Previous);
}
