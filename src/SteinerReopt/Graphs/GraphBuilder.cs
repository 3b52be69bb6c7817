using System.Runtime.InteropServices;

namespace SteinerReopt.Graphs;

/// <summary>
/// Builds small graphs out of a large one, each in time that follows its own size. Use one per thread.
/// </summary>
internal sealed class GraphBuilder(Graph whole)
{
    private readonly List<int> _vertices = [];
    private readonly List<int> _terminals = [];

    /// <summary>The whole graph's number for each edge here.</summary>
    private readonly List<int> _origins = [];

    /// <summary>Each vertex's number here. It is never cleared: an entry counts only if the list agrees.</summary>
    private int[] _numberOf = [];
    private Edge[] _edges = [];

    /// <summary>The vertices named so far, as the whole graph numbers them.</summary>
    public ReadOnlySpan<int> Vertices => CollectionsMarshal.AsSpan(_vertices);

    /// <summary>
    /// Some edges, in their order, with a forest contracted. Each tree of that forest becomes a terminal, beside those
    /// that the whole graph has.
    /// </summary>
    public static GraphBuilder Contracting(Graph whole, ReadOnlySpan<int> forest, ReadOnlySpan<int> edges)
    {
        var merged = new DisjointSets(whole.VertexCount);
        foreach (int edge in forest)
            merged.Union(whole.EdgeAt(edge).U, whole.EdgeAt(edge).V);

        var part = new GraphBuilder(whole);
        part.Clear();
        foreach (int terminal in whole.Terminals())
            AddOnce(merged.Find(terminal));
        foreach (int edge in forest)
            AddOnce(merged.Find(whole.EdgeAt(edge).U));
        foreach (int edge in edges)
            part.AddEdge(edge, merged.Find(whole.EdgeAt(edge).U), merged.Find(whole.EdgeAt(edge).V));
        return part;

        void AddOnce(int terminal)
        {
            if (!part.Contains(terminal))
                part.AddTerminal(terminal);
        }
    }

    /// <summary>Starts a new graph. The first graph needs this too.</summary>
    public void Clear()
    {
        Arrays.Grow(ref _numberOf, whole.VertexCount);
        _vertices.Clear();
        _terminals.Clear();
        _origins.Clear();
    }

    public bool Contains(int vertex) => _numberOf[vertex] < _vertices.Count && _vertices[_numberOf[vertex]] == vertex;

    /// <returns>The vertex's number in the new graph.</returns>
    public int AddVertex(int vertex)
    {
        if (Contains(vertex))
            return _numberOf[vertex];
        int number = _vertices.Count;
        _numberOf[vertex] = number;
        _vertices.Add(vertex);
        return number;
    }

    public void AddTerminal(int vertex) => _terminals.Add(AddVertex(vertex));

    /// <summary>Marks each vertex added so far as a terminal if it is one in the whole graph.</summary>
    public void KeepTerminals()
    {
        foreach (int vertex in Vertices)
        {
            if (whole.IsTerminal(vertex))
                AddTerminal(vertex);
        }
    }

    public void AddEdge(int edge) => AddEdge(edge, whole.EdgeAt(edge).U, whole.EdgeAt(edge).V);

    /// <summary>Adds an edge with other ends, which is how a contraction is made.</summary>
    public void AddEdge(int edge, int u, int v)
    {
        Arrays.Grow(ref _edges, _origins.Count + 1);
        _edges[_origins.Count] = new Edge(AddVertex(u), AddVertex(v), whole.EdgeAt(edge).Cost);
        _origins.Add(edge);
    }

    public Graph Build() =>
        new(_vertices.Count, _edges.AsSpan(0, _origins.Count), CollectionsMarshal.AsSpan(_terminals));

    /// <summary>The numbers here of some edges of the whole graph. Both lists are ascending.</summary>
    public int[] NumbersOf(int[] edges)
    {
        var numbers = new List<int>(edges.Length);
        for (int number = 0; number < _origins.Count; number++)
        {
            if (Array.BinarySearch(edges, _origins[number]) >= 0)
                numbers.Add(number);
        }

        return [.. numbers];
    }

    /// <summary>The whole graph's numbers for edges of the built one, ascending.</summary>
    public int[] Lift(ReadOnlySpan<int> edges)
    {
        var lifted = new int[edges.Length];
        for (int i = 0; i < lifted.Length; i++)
            lifted[i] = _origins[edges[i]];
        Array.Sort(lifted);
        return lifted;
    }
}
