using SteinerReopt.Exact.Reductions;
using SteinerReopt.Graphs;

namespace SteinerReopt.Exact.Kept;

/// <summary>
/// Finds the parts of a kernel that no change has reached, where an old optimal tree is still as good as any.
/// </summary>
/// <remarks>
/// Direct the old tree T and a new optimal tree X away from the root. X has only allowed arcs. Take those and T's, and
/// divide the vertices into <em>parts</em>, so that each cycle lies within one part, and every arc between two parts
/// starts at a vertex that both trees must have. Now let T and X exchange their arcs into some parts. Both stay trees:
/// every tail still has its own arc, and no cycle can arise.
/// <para>
/// A part is <em>settled</em> if it has the same terminals in both graphs, no allowed arc into it has become cheaper,
/// and none of T's dearer. T was optimal, so it gains nothing by taking X's arcs there. Then X loses nothing by taking
/// T's.
/// </para>
/// </remarks>
internal sealed class Exchange
{
    private const int None = -1;

    private readonly Kernel _new;
    private readonly SolvedKernel _old;
    private readonly AllowedArcs _allowed;

    /// <summary>By new vertex, the old one with its name, or <see cref="None"/>.</summary>
    private readonly int[] _oldOf;

    /// <summary>By old vertex, the new one. Those that are gone get numbers after the new kernel's own.</summary>
    private readonly int[] _newOf;

    private readonly List<Branch> _oldTree;
    private readonly bool[] _isInOldTree;
    private readonly List<int> _openEdges = [];

    // These are by the numbers of _newOf.
    private readonly DisjointSets _parts;
    private readonly StrongComponents _cycles;
    private readonly bool[] _isChanged;
    private readonly bool[] _isSettled;

    /// <param name="kernel">Compact, as is the old one.</param>
    public Exchange(Kernel kernel, AllowedArcs allowed, SolvedKernel old)
    {
        _new = kernel;
        _old = old;
        _allowed = allowed;
        _oldOf = Arrays.Filled(New.VertexCount, None);
        _newOf = kernel.FindVertices(old.Kernel.Names());
        int vertexCount = MatchVertices();

        _parts = new DisjointSets(vertexCount);
        _cycles = new StrongComponents(vertexCount);
        _isChanged = new bool[vertexCount];
        _isSettled = new bool[vertexCount];
        _isInOldTree = Forests.Touched(Old.VertexCount, Old.Edges, old.Tree);
        _oldTree = [];
        if (IsInBothTrees(allowed.Root))
        {
            _oldTree = Branch.AllOf(Old, old.Tree, _oldOf[allowed.Root]);
            AddAllowedArcs();
            AddOldTree();
            _cycles.JoinCycles(_parts);
            MarkSettled();
        }

        foreach (Branch branch in _oldTree)
        {
            if (!_isSettled[_newOf[branch.Vertex]])
                continue;
            SettledEdges.Add(NewEdgeLike(branch));
            SettledCost += New.EdgeAt(SettledEdges[^1]).Cost;
        }

        for (int edge = 0; edge < New.EdgeCount; edge++)
        {
            if (IsOpen(edge))
                _openEdges.Add(edge);
        }
    }

    /// <summary>How many edges have an allowed arc into a part that is not settled.</summary>
    public int OpenEdges => _openEdges.Count;

    /// <summary>The old tree's edges into the settled parts, as the new kernel numbers them.</summary>
    public List<int> SettledEdges { get; } = [];

    public long SettledCost { get; }

    private Graph New => _new.Graph;

    private Graph Old => _old.Kernel.Graph;

    /// <summary>By vertex of the new kernel, whether trees are to enter it by a settled edge, if at all.</summary>
    public bool[] MarkSettledVertices()
    {
        bool[] isSettled = _isSettled[.._oldOf.Length];
        isSettled[_allowed.Root] = false;
        return isSettled;
    }

    /// <summary>The open edges, with the settled ones contracted. Nothing is changed.</summary>
    public GraphBuilder WhatItWouldLeave() => GraphBuilder.Contracting(New, [.. SettledEdges], [.. _openEdges]);

    /// <summary>
    /// Contracts the settled edges, and removes all others that are not open. It does the same to the old kernel, as
    /// far as that keeps the old tree, so that the two stay alike for another exchange.
    /// </summary>
    /// <returns>The allowed arcs of what is left.</returns>
    public AllowedArcs Apply()
    {
        List<int> openOld = [];
        foreach (int edge in _openEdges)
        {
            if (OldEdgeLike(edge) is int oldEdge and not None)
                openOld.Add(oldEdge);
        }

        List<int> settledOld = [];
        foreach (Branch branch in _oldTree)
            (_isSettled[_newOf[branch.Vertex]] ? settledOld : openOld).Add(branch.Edge);

        AllowedArcs left = _allowed;
        Crew.Both(ShrinkNew, ShrinkOld);
        return left;

        void ShrinkNew() => left = _allowed.Through(_new, () => Shrink(_new, _openEdges, SettledEdges));

        void ShrinkOld()
        {
            Shrink(_old.Kernel, openOld, settledOld);
            _old.Update();
        }
    }

    /// <param name="fixedEdges">They are kept, and have no cycle.</param>
    private static void Shrink(Kernel kernel, List<int> openEdges, List<int> fixedEdges)
    {
        Graph graph = kernel.Graph;
        var keeps = new bool[graph.EdgeCount];
        foreach (int edge in openEdges)
            keeps[edge] = true;
        foreach (int edge in fixedEdges)
            keeps[edge] = true;
        for (int edge = 0; edge < keeps.Length; edge++)
        {
            if (!keeps[edge])
                graph.RemoveEdge(edge);
        }

        // With terminals at all ends, a merged vertex gets the same name in both kernels.
        foreach (int edge in fixedEdges)
        {
            graph.SetTerminal(graph.EdgeAt(edge).U, true);
            graph.SetTerminal(graph.EdgeAt(edge).V, true);
        }

        kernel.ContractAll(fixedEdges);
        kernel.Compact();
    }

    /// <returns>How many vertices the two kernels have together.</returns>
    private int MatchVertices()
    {
        int count = New.VertexCount;
        for (int old = 0; old < _newOf.Length; old++)
        {
            if (_newOf[old] != None && _new.NameOf(_newOf[old]) == _old.Kernel.NameOf(old))
                _oldOf[_newOf[old]] = old;
            else
                _newOf[old] = count++;
        }

        return count;
    }

    private void AddAllowedArcs()
    {
        for (int arc = 0; arc < 2 * New.EdgeCount; arc++)
        {
            if (!_allowed.Has(arc))
                continue;

            int oldEdge = OldEdgeLike(arc >> 1);
            bool isCheaper = oldEdge == None || New.EdgeAt(arc >> 1).Cost < Old.EdgeAt(oldEdge).Cost;
            AddArc(New.Tail(arc), New.Head(arc), isChanged: isCheaper);
        }

        foreach (int terminal in New.Terminals())
            _isChanged[terminal] |= _oldOf[terminal] == None || !Old.IsTerminal(_oldOf[terminal]);
    }

    private void AddOldTree()
    {
        foreach (Branch branch in _oldTree)
        {
            int head = _newOf[branch.Vertex];
            int edge = NewEdgeLike(branch);
            bool isDearer = edge == None || New.EdgeAt(edge).Cost > Old.EdgeAt(branch.Edge).Cost;
            bool isChanged = isDearer || New.IsTerminal(head) != Old.IsTerminal(branch.Vertex);
            AddArc(_newOf[branch.Parent], head, isChanged);
        }
    }

    private void AddArc(int tail, int head, bool isChanged)
    {
        _isChanged[head] |= isChanged;
        _cycles.AddArc(tail, head);
        if (!IsInBothTrees(tail))
            _parts.Union(head, tail);
    }

    private void MarkSettled()
    {
        for (int vertex = 0; vertex < _isChanged.Length; vertex++)
            _isChanged[_parts.Find(vertex)] |= _isChanged[vertex];
        for (int vertex = 0; vertex < _isSettled.Length; vertex++)
            _isSettled[vertex] = !_isChanged[_parts.Find(vertex)];
    }

    private bool IsInBothTrees(int vertex) =>
        vertex < New.VertexCount && _allowed.IsNeeded(vertex) && _oldOf[vertex] != None && _isInOldTree[_oldOf[vertex]];

    private bool IsOpen(int edge)
    {
        (int u, int v, _) = New.EdgeAt(edge);
        return (_allowed.Has(2 * edge) && !_isSettled[v]) || (_allowed.Has(2 * edge + 1) && !_isSettled[u]);
    }

    private int OldEdgeLike(int newEdge)
    {
        (int u, int v, _) = New.EdgeAt(newEdge);
        return _oldOf[u] == None || _oldOf[v] == None ? None : Old.FindEdge(_oldOf[u], _oldOf[v]);
    }

    private int NewEdgeLike(Branch old)
    {
        (int u, int v) = (_newOf[old.Parent], _newOf[old.Vertex]);
        return Math.Max(u, v) < New.VertexCount ? New.FindEdge(u, v) : None;
    }
}
