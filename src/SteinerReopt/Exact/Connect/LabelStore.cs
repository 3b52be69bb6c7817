using System.Numerics;
using System.Runtime.CompilerServices;
using SteinerReopt.Graphs;

namespace SteinerReopt.Exact.Connect;

/// <summary>
/// The cheapest tree on a set of terminals and a vertex: two labels merged there, one label and an edge, or a terminal
/// alone.
/// </summary>
/// <param name="Left">
/// The label that it grew from, or the first of a merge; <see cref="LabelStore.None"/> for a terminal alone.
/// </param>
/// <param name="Right">The second label of a merge, or <see cref="LabelStore.None"/>.</param>
internal readonly record struct Label(long Cost, int Vertex, int Left, int Right);

/// <summary>
/// The finished sets of terminals, each with the labels that survived pruning. Sets and labels are numbered in the
/// order they come.
/// </summary>
internal sealed class LabelStore
{
    /// <summary>No label, or no set.</summary>
    public const int None = -1;

    /// <summary>
    /// The graph is split into an area for each bit of a word. Two sets can merge only if they have labels in a common
    /// area.
    /// </summary>
    public const int AreaCount = 64;

    private readonly Dictionary<TerminalBits, int> _setOf = [];

    // By set, in separate arrays for vector loads: the two halves of its terminals' bits, and its areas.
    private ulong[] _low = [];
    private ulong[] _high = [];
    private ulong[] _areas = [];
    private int[] _firstLabel = [0];
    private Label[] _labels = [];

    public int SetCount { get; private set; }

    public int LabelCount { get; private set; }

    public ref readonly Label this[int label] => ref _labels[label];

    public TerminalBits TerminalsOf(int set) => new(_low[set], _high[set]);

    public int FirstLabel(int set) => _firstLabel[set];

    public ReadOnlySpan<Label> LabelsOf(int set) =>
        new(_labels, _firstLabel[set], _firstLabel[set + 1] - _firstLabel[set]);

    public bool TryFind(TerminalBits terminals, out int set) => _setOf.TryGetValue(terminals, out set);

    public int Add(Label label)
    {
        Arrays.Grow(ref _labels, LabelCount + 1);
        _labels[LabelCount] = label;
        return LabelCount++;
    }

    /// <summary>Makes the labels added since the last call a set.</summary>
    /// <param name="areas">A bit for each area that has one of them.</param>
    public int Close(TerminalBits terminals, ulong areas)
    {
        Arrays.Grow(ref _low, SetCount + Vector<ulong>.Count + 1);
        Arrays.Grow(ref _high, SetCount + Vector<ulong>.Count + 1);
        Arrays.Grow(ref _areas, SetCount + Vector<ulong>.Count + 1);
        Arrays.Grow(ref _firstLabel, SetCount + 2);

        _low[SetCount] = terminals.Low;
        _high[SetCount] = terminals.High;
        _areas[SetCount] = areas;
        _firstLabel[SetCount + 1] = LabelCount;
        _setOf[terminals] = SetCount;
        return SetCount++;
    }

    /// <summary>Lists the sets in a range that share an area with this one, and no terminal.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void FindPartners(int set, int from, int to, List<int> partners)
    {
        var low = new Vector<ulong>(_low[set]);
        var high = new Vector<ulong>(_high[set]);
        var areas = new Vector<ulong>(_areas[set]);
        for (int first = from; first < to; first += Vector<ulong>.Count)
        {
            Vector<ulong> sharedLow = new Vector<ulong>(_low, first) & low;
            Vector<ulong> sharedHigh = new Vector<ulong>(_high, first) & high;
            Vector<ulong> sharedAreas = new Vector<ulong>(_areas, first) & areas;
            Vector<ulong> areDisjoint = Vector.Equals(sharedLow | sharedHigh, Vector<ulong>.Zero);
            Vector<ulong> areApart = Vector.Equals(sharedAreas, Vector<ulong>.Zero);
            Vector<ulong> fits = Vector.AndNot(areDisjoint, areApart);
            if (fits == Vector<ulong>.Zero)
                continue;

            for (int other = first; other < Math.Min(to, first + Vector<ulong>.Count); other++)
            {
                if (fits[other - first] != 0)
                    partners.Add(other);
            }
        }
    }

    /// <summary>Appends the edges of a label's tree.</summary>
    public void AddEdges(Graph graph, int label, List<int> edges)
    {
        for (Label at = _labels[label]; at.Left != None; at = _labels[at.Left])
        {
            if (at.Right != None)
                AddEdges(graph, at.Right, edges);
            else
                edges.Add(graph.FindEdge(at.Vertex, _labels[at.Left].Vertex));
        }
    }
}
