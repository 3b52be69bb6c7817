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

    // The ranges of potentials that the present call takes out.
    private readonly List<double> _lows = [];
    private readonly List<double> _highs = [];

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
        if (_lows.Count == 0)
            return cuts;

        double[] lows = [.. _lows];
        double[] highs = [.. _highs];
        Array.Sort(lows, highs);
        double[] left = cuts.Potentials[..];
        double done = 0;
        for (int range = 0; range < lows.Length; range++)
        {
            double low = Math.Max(lows[range], done);
            if (highs[range] <= low)
                continue;
            done = highs[range];
            while (range + 1 < lows.Length && lows[range + 1] <= done)
                done = Math.Max(done, highs[++range]);
            for (int i = 0; i < left.Length; i++)
                left[i] -= Math.Clamp(cuts.Potentials[i], low, done) - low;
        }

        return cuts with
        {
            Potentials = left,
        };
    }

    private void FindPaidRanges(NestedCuts cuts)
    {
        (int[] vertices, double[] potentials) = cuts;
        _lows.Clear();
        _highs.Clear();
        for (int i = 0; i < vertices.Length; i++)
            _potentials[vertices[i]] = potentials[i];

        for (int i = 0; i < vertices.Length; i++)
        {
            int merged = _newVertexOf[vertices[i]];
            if (merged == None || _potentials[_entryOf[merged]] >= potentials[i])
                continue;
            _lows.Add(_potentials[_entryOf[merged]]);
            _highs.Add(potentials[i]);
        }

        foreach (int vertex in vertices)
            _potentials[vertex] = 0;
    }
}
