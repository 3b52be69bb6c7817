using SteinerReopt.Graphs;

namespace SteinerReopt.Exact.Reductions;

/// <summary>
/// A graph being reduced, with what it takes to turn its trees back into trees of the input. Every tree here, with the
/// fixed edges, gives a tree of the input that costs no more. "Compact" means connected, with no removed or parallel
/// edges, as <see cref="Compact"/> leaves it.
/// </summary>
internal sealed partial class Kernel
{
    private const int None = -1;

    private readonly Origins _origins;
    private int[] _originOfEdge;
    private int _originOfFixed;
    private int[] _nameOf;

    /// <summary>By name, the one that a contraction gave its vertex in its place, or itself.</summary>
    private int[] _renamedTo;

    /// <param name="border">If the input is only a cell of a larger graph. The kernel keeps it up to date.</param>
    public Kernel(Graph input, Border? border = null)
        : this(input, new Origins(input.EdgeCount), Arrays.Identity(input.EdgeCount), Origins.None, 0, border) { }

    /// <param name="names">By vertex, the name that it had in another kernel. No two are the same.</param>
    public Kernel(Graph input, int[] names)
        : this(input)
    {
        int mostName = 0;
        for (int vertex = 0; vertex < Graph.VertexCount; vertex++)
        {
            _nameOf[vertex] = names[_nameOf[vertex]];
            mostName = Math.Max(mostName, _nameOf[vertex]);
        }

        _renamedTo = Arrays.Identity(mostName + 1);
    }

    /// <summary>Goes on from reductions that were made elsewhere.</summary>
    /// <param name="reduced">What they left, with the input's vertex numbers.</param>
    public Kernel(
        Graph reduced,
        Origins origins,
        int[] originOfEdge,
        int originOfFixed,
        long fixedCost,
        Border? border = null
    )
    {
        _origins = origins;
        _originOfEdge = originOfEdge;
        _originOfFixed = originOfFixed;
        _nameOf = Arrays.Identity(reduced.VertexCount);
        _renamedTo = Arrays.Identity(reduced.VertexCount);
        Graph = reduced;
        FixedCost = fixedCost;
        Border = border ?? Border.None;
        Compact();
    }

    public Border Border { get; }

    /// <summary>Callers may remove edges and add terminals; other edits go through this class.</summary>
    public Graph Graph { get; private set; }

    /// <summary>The cost of the contracted edges, which every restored tree includes.</summary>
    public long FixedCost { get; private set; }

    /// <summary>Whether the last <see cref="Compact"/> found terminals that nothing joins.</summary>
    public bool IsInfeasible { get; private set; }

    /// <summary>The input vertex that a vertex is, or one of those that were merged into it.</summary>
    public int NameOf(int vertex) => _nameOf[vertex];

    /// <summary>By vertex, its <see cref="NameOf"/>.</summary>
    public int[] Names() => _nameOf[..Graph.VertexCount];

    /// <summary>For each name, the vertex of the compact kernel that it is or has become part of, or −1.</summary>
    public int[] FindVertices(ReadOnlySpan<int> names)
    {
        int[] vertexNamed = Arrays.Filled(_renamedTo.Length, None);
        for (int vertex = 0; vertex < Graph.VertexCount; vertex++)
            vertexNamed[_nameOf[vertex]] = vertex;

        int[] vertices = Arrays.Filled(names.Length, None);
        for (int i = 0; i < names.Length; i++)
        {
            int name = names[i];
            if ((uint)name >= (uint)_renamedTo.Length)
                continue;
            while (_renamedTo[name] != name)
            {
                _renamedTo[name] = _renamedTo[_renamedTo[name]];
                name = _renamedTo[name];
            }

            vertices[i] = vertexNamed[name];
        }

        return vertices;
    }

    /// <summary>
    /// Renumbers breadth first from the border or else from a terminal, for locality, and drops what that does not
    /// reach.
    /// </summary>
    public void Compact()
    {
        Graph old = Graph;
        int[] terminals = old.Terminals();
        int[] newNumber = Arrays.Filled(old.VertexCount, None);
        var oldNumber = new int[old.VertexCount];
        int vertexCount = 0;
        foreach (int start in Border.IsEmpty ? terminals.AsSpan(0, Math.Min(terminals.Length, 1)) : Border.Vertices)
        {
            if (newNumber[start] != None)
                continue;
            oldNumber[vertexCount] = start;
            newNumber[start] = vertexCount++;
        }

        var edges = new Edge[old.LiveEdgeCount];
        var origins = new int[old.LiveEdgeCount];
        int[] lastEdgeTo = Arrays.Filled(old.VertexCount, None);
        int edgeCount = 0;
        for (int u = 0; u < vertexCount; u++)
        {
            int firstEdgeOfU = edgeCount;
            foreach (Arc arc in old.ArcsOf(oldNumber[u]))
            {
                if (newNumber[arc.Head] == None)
                {
                    oldNumber[vertexCount] = arc.Head;
                    newNumber[arc.Head] = vertexCount++;
                }

                // An edge is taken at its lower end. Of parallel edges, only the cheapest stays.
                int v = newNumber[arc.Head];
                if (v < u)
                    continue;
                if (lastEdgeTo[v] < firstEdgeOfU)
                    lastEdgeTo[v] = edgeCount++;
                else if (edges[lastEdgeTo[v]].Cost <= arc.Cost)
                    continue;

                edges[lastEdgeTo[v]] = new Edge(u, v, arc.Cost);
                origins[lastEdgeTo[v]] = _originOfEdge[arc.Edge];
            }
        }

        foreach (ref int terminal in terminals.AsSpan())
        {
            IsInfeasible |= newNumber[terminal] == None;
            terminal = Math.Max(newNumber[terminal], 0);
        }

        Graph = new Graph(vertexCount, edges.AsSpan(0, edgeCount), terminals);
        _originOfEdge = origins;
        Border.Renumber(newNumber, vertexCount);

        // The old numbers are needed no more, so their array takes the names.
        foreach (ref int vertex in oldNumber.AsSpan(0, vertexCount))
            vertex = _nameOf[vertex];
        _nameOf = oldNumber;
    }

    /// <summary>Puts an edge in the tree and merges its ends.</summary>
    /// <returns>The merged vertex. It is a terminal if either end was.</returns>
    public int Contract(int edge)
    {
        (int gone, int kept, long cost) = Graph.EdgeAt(edge);
        if (Graph.Degree(gone) > Graph.Degree(kept))
            (gone, kept) = (kept, gone);

        FixedCost += cost;
        _originOfFixed = _origins.Join(_originOfFixed, _originOfEdge[edge]);
        Graph.RemoveEdge(edge);

        while (Graph.ArcsOf(gone) is [.., Arc arc])
        {
            Graph.RemoveEdge(arc.Edge);
            if (MakeRoom(kept, arc.Head, arc.Cost))
                Graph.SetEdge(arc.Edge, new Edge(kept, arc.Head, arc.Cost));
        }

        int name = NameOfMerged(gone, kept);
        _renamedTo[_nameOf[gone]] = _renamedTo[_nameOf[kept]] = name;
        _nameOf[kept] = name;
        Border.Merge(gone, kept);
        if (Graph.IsTerminal(gone))
            Graph.SetTerminal(kept, true);
        Graph.SetTerminal(gone, false);
        return kept;
    }

    /// <summary>
    /// Contracts a forest. An edge of it that has given way to a parallel one is skipped, which only leaves the kernel
    /// more trees.
    /// </summary>
    public void ContractAll(List<int> forest)
    {
        foreach (int edge in forest)
        {
            if (!Graph.EdgeAt(edge).IsRemoved)
                Graph.SetTerminal(Contract(edge), true);
        }
    }

    /// <summary>Adds an edge that stands for two arcs out of one vertex, unless one as cheap is there.</summary>
    public void Bypass(Arc first, Arc second)
    {
        long cost = first.Cost + second.Cost;
        if (!MakeRoom(first.Head, second.Head, cost))
            return;

        int edge = Graph.AddEdge(new Edge(first.Head, second.Head, cost));
        Arrays.Grow(ref _originOfEdge, edge + 1);
        _originOfEdge[edge] = _origins.Join(_originOfEdge[first.Edge], _originOfEdge[second.Edge]);
    }

    /// <summary>
    /// The input edges behind these edges and the fixed ones, each once. <see cref="Forests.Tidy"/> makes them a tree.
    /// </summary>
    public int[] Restore(ReadOnlySpan<int> edges)
    {
        var origins = new Stack<int>();
        foreach (int edge in edges)
            origins.Push(_originOfEdge[edge]);
        origins.Push(_originOfFixed);
        return _origins.Expand(origins);
    }

    /// <summary>The edges that stand for none but these input edges.</summary>
    public int[] EdgesWithin(ReadOnlySpan<int> inputEdges)
    {
        bool[] isWithin = _origins.MarkWithin(inputEdges);
        return Array.FindAll(Arrays.Identity(Graph.EdgeCount), edge => isWithin[_originOfEdge[edge]]);
    }

    /// <summary>A copy to read while this one is reduced further. It shares the origins, which only grow.</summary>
    public Kernel Snapshot()
    {
        var copy = (Kernel)MemberwiseClone();
        copy.Graph = Graph.Copy();
        copy._originOfEdge = _originOfEdge[..];
        copy._nameOf = _nameOf[..];
        copy._renamedTo = _renamedTo[..];
        return copy;
    }

    /// <summary>The input edges behind one edge.</summary>
    public int[] InputEdgesOf(int edge) => _origins.Expand(new Stack<int>([_originOfEdge[edge]]));

    /// <summary>
    /// A terminal's name wins, and else the lower one. So a name depends little on the order of the contractions, and
    /// a kept relaxation finds it again after a change.
    /// </summary>
    private int NameOfMerged(int first, int second)
    {
        if (Graph.IsTerminal(first) == Graph.IsTerminal(second))
            return Math.Min(_nameOf[first], _nameOf[second]);
        return _nameOf[Graph.IsTerminal(first) ? first : second];
    }

    /// <summary>Prepares for a new edge by removing a dearer one between the same ends.</summary>
    /// <returns>False if the new edge is of no use: it is a loop, or the one there is no dearer.</returns>
    private bool MakeRoom(int u, int v, long cost)
    {
        if (u == v)
            return false;

        // Searching between two hubs again and again would take quadratic time, so parallel edges there wait for
        // Compact.
        if (Math.Min(Graph.Degree(u), Graph.Degree(v)) > Tuning.Reductions.HubDegree)
            return true;

        int parallel = Graph.FindEdge(u, v);
        if (parallel < 0)
            return true;
        if (Graph.EdgeAt(parallel).Cost <= cost)
            return false;
        Graph.RemoveEdge(parallel);
        return true;
    }
}
