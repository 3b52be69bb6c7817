using SteinerReopt.Exact.Bounds;
using SteinerReopt.Graphs;

namespace SteinerReopt.Exact.Flows;

/// <summary>Listens to dual ascents, and adds up each terminal's cuts.</summary>
/// <param name="units">How many of the ascents' there are to a cost of 1.</param>
/// <param name="mostVertices">Larger cuts are left out.</param>
internal sealed class CutHistory(Graph graph, long units, int mostVertices)
{
    private readonly NestedCuts?[] _cutsOf = new NestedCuts?[graph.VertexCount];

    /// <summary>By vertex, and zero between two additions.</summary>
    private readonly double[] _added = new double[graph.VertexCount];

    /// <summary>The vertices of all terminals' cuts together.</summary>
    private long _size;

    /// <inheritdoc cref="TurnRaised"/>
    public void Add(int terminal, ReadOnlySpan<int> inside, ReadOnlySpan<long> levels, long raised)
    {
        if (inside.Length > mostVertices || _size > Tuning.Flows.MostCutVertices)
            return;
        foreach (int vertex in inside)
            _added[vertex] = (double)(raised - levels[vertex]) / units;
        Merge(terminal, inside);
    }

    public void Add(NestedCuts cuts)
    {
        for (int i = 0; i < cuts.Vertices.Length; i++)
            _added[cuts.Vertices[i]] = cuts.Potentials[i];
        Merge(cuts.Terminal, cuts.Vertices);
    }

    public NestedCuts[] LargestFirst()
    {
        NestedCuts[] all = [.. _cutsOf.OfType<NestedCuts>()];
        var keys = new long[all.Length];
        for (int i = 0; i < all.Length; i++)
            keys[i] = -all[i].Vertices.Length;
        return Arrays.Pick(all, KeySorter.OrderOf(keys));
    }

    private void Merge(int terminal, ReadOnlySpan<int> vertices)
    {
        NestedCuts sum = _cutsOf[terminal] ?? new NestedCuts([terminal], [0]);
        for (int i = 0; i < sum.Vertices.Length; i++)
        {
            sum.Potentials[i] += _added[sum.Vertices[i]];
            _added[sum.Vertices[i]] = 0;
        }

        int known = sum.Vertices.Length;
        int count = known;
        foreach (int vertex in vertices)
            count += _added[vertex] > 0 ? 1 : 0;

        _size += count - known;
        (int[] all, double[] potentials) = sum;
        Array.Resize(ref all, count);
        Array.Resize(ref potentials, count);
        foreach (int vertex in vertices)
        {
            if (_added[vertex] > 0)
                (all[known], potentials[known++]) = (vertex, _added[vertex]);
            _added[vertex] = 0;
        }

        _cutsOf[terminal] = new NestedCuts(all, potentials);
    }
}
