using System.Numerics;

namespace SteinerReopt.Formats.Networks;

/// <summary>Finds edges by their ends, loops too.</summary>
/// <remarks>It is a chained hash table in two arrays, which is far quicker to build than adjacency lists.</remarks>
internal sealed class EdgeIndex
{
    private readonly Instance _instance;

    // Both hold an edge's number plus one, so that a new array means "none".
    private readonly int[] _first;
    private readonly int[] _next;

    /// <param name="wanted">By vertex. If given, only edges between two wanted vertices are found.</param>
    public EdgeIndex(Instance instance, bool[]? wanted = null)
    {
        _instance = instance;
        ReadOnlySpan<Edge> edges = instance.Edges;
        _first = new int[BitOperations.RoundUpToPowerOf2((uint)edges.Length + 1)];
        _next = new int[edges.Length];
        for (int edge = edges.Length - 1; edge >= 0; edge--)
        {
            Edge ends = edges[edge];
            if (ends.IsRemoved || (wanted is not null && !(wanted[ends.U] && wanted[ends.V])))
                continue;
            ref int first = ref Bucket(ends.U, ends.V);
            _next[edge] = first;
            first = edge + 1;
        }
    }

    /// <summary>The lowest edge between two vertices, or −1.</summary>
    public int First(int u, int v) => Seek(ref Bucket(u, v), u, v) - 1;

    /// <summary>The next edge parallel to this one, or −1.</summary>
    public int Next(int edge) => Seek(ref _next[edge], _instance.Edges[edge].U, _instance.Edges[edge].V) - 1;

    /// <summary><see cref="First"/>, which is then never found again.</summary>
    public int Take(int u, int v)
    {
        ref int link = ref Seek(ref Bucket(u, v), u, v);
        int edge = link - 1;
        if (edge >= 0)
            link = _next[edge];
        return edge;
    }

    public static bool Joins(Edge edge, int u, int v) => (edge.U == u && edge.V == v) || (edge.U == v && edge.V == u);

    /// <summary>The first link, from this one on, that leads to an edge between the vertices or to none.</summary>
    private ref int Seek(ref int link, int u, int v)
    {
        while (link > 0 && !Joins(_instance.Edges[link - 1], u, v))
            link = ref _next[link - 1];
        return ref link;
    }

    /// <summary>
    /// Only the difference of the ends is scattered. Files tend to list edges in the order of their lower end, so the
    /// table is then filled in a few sweeps that the cache can follow.
    /// </summary>
    public static int Hash(int u, int v)
    {
        const ulong GoldenRatio = 0x9E3779B97F4A7C15;
        const int OffsetBits = 28;
        int offset = (int)(((ulong)Math.Abs(u - v) * GoldenRatio) >> (64 - OffsetBits));
        return Math.Min(u, v) + offset;
    }

    private ref int Bucket(int u, int v) => ref _first[Hash(u, v) & (_first.Length - 1)];
}
