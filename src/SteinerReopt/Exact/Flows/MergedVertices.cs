using SteinerReopt.Graphs;

namespace SteinerReopt.Exact.Flows;

/// <summary>
/// The old vertices that contractions have made one. Trees enter such a set at one member, its <em>entry</em>, and the
/// merged vertex takes that one's potentials. It is taken to be the least deep one.
/// </summary>
internal sealed class MergedVertices
{
    private const int None = -1;

    private readonly int[] _newVertexOf;

    /// <summary>By new vertex, an old one.</summary>
    private readonly int[] _entryOf;

    /// <summary>By old vertex, and zero between two calls.</summary>
    private readonly double[] _potentials;

    /// <summary>The ranges of potentials that the present call takes out.</summary>
    private readonly List<Levels> _paid = [];

    /// <param name="newVertexOf">By old vertex, or −1.</param>
    /// <param name="depths">By old vertex. Along a good tree they grow away from the root.</param>
    public MergedVertices(int[] newVertexOf, double[] depths, int newVertexCount)
    {
        _newVertexOf = newVertexOf;
        _potentials = new double[newVertexOf.Length];
        _entryOf = Arrays.Filled(newVertexCount, None);
        for (int old = 0; old < newVertexOf.Length; old++)
        {
            int vertex = newVertexOf[old];
            if (vertex != None && (_entryOf[vertex] == None || depths[old] < depths[_entryOf[vertex]]))
                _entryOf[vertex] = old;
        }
    }

    /// <summary>By old vertex, the new one of which it is the entry, or −1.</summary>
    public int[] NewVertexOfEntry()
    {
        int[] newVertexOf = Arrays.Filled(_newVertexOf.Length, None);
        for (int vertex = 0; vertex < _entryOf.Length; vertex++)
        {
            if (_entryOf[vertex] != None)
                newVertexOf[_entryOf[vertex]] = vertex;
        }

        return newVertexOf;
    }

    /// <summary>
    /// A cut that holds a member but not its entry has paid for a contracted edge. Kept, it would claim a share of
    /// other arcs, which the cuts within it need.
    /// </summary>
    public NestedCuts WithoutPaidCuts(NestedCuts cuts)
    {
        FindPaidRanges(cuts);
        if (_paid.Count == 0)
            return cuts;

        double[] left = cuts.Potentials[..];
        foreach ((double low, double high) in _paid)
        {
            for (int i = 0; i < left.Length; i++)
                left[i] -= double.ClampNative(cuts.Potentials[i], low, high) - low;
        }

        return cuts with
        {
            Potentials = left,
        };
    }

    private void FindPaidRanges(NestedCuts cuts)
    {
        (int[] vertices, double[] potentials) = cuts;
        _paid.Clear();
        for (int i = 0; i < vertices.Length; i++)
            _potentials[vertices[i]] = potentials[i];

        for (int i = 0; i < vertices.Length; i++)
        {
            int merged = _newVertexOf[vertices[i]];
            if (merged != None && _potentials[_entryOf[merged]] < potentials[i])
                AddPaid(new Levels(_potentials[_entryOf[merged]], potentials[i]));
        }

        foreach (int vertex in vertices)
            _potentials[vertex] = 0;
    }

    /// <summary>Ranges that overlap become one, so that no cut is taken out twice. There are seldom many.</summary>
    private void AddPaid(Levels range)
    {
        for (int i = _paid.Count - 1; i >= 0; i--)
        {
            if (_paid[i].High < range.Low || range.High < _paid[i].Low)
                continue;
            range = new Levels(Math.Min(range.Low, _paid[i].Low), Math.Max(range.High, _paid[i].High));
            _paid.RemoveAt(i);
        }

        _paid.Add(range);
    }

    private readonly record struct Levels(double Low, double High);
}
