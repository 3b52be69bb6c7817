namespace SteinerReopt.Graphs;

/// <summary>A Steiner tree hung from a terminal, in preorder. Its arrays are reused, so <see cref="Hang"/> takes time in proportion to the tree.</summary>
internal sealed class RootedTree(Graph graph)
{
    private Node[] _waiting = [];
    private int[] _placeOf = [];
    private bool[] _isEdge = [];
    private Node[] _nodes = [];

    public int[] Edges { get; private set; } = [];

    public int Count { get; private set; }

    /// <summary>The node at a place in the preorder. The root is at 0, and a subtree follows its top.</summary>
    public ref readonly Node this[int place] => ref _nodes[place];

    /// <summary>A vertex's place, or −1 if it is outside the tree.</summary>
    public int PlaceOf(int vertex) => _placeOf[vertex] < Count && _nodes[_placeOf[vertex]].Vertex == vertex ? _placeOf[vertex] : -1;

    public bool HasEdge(int edge) => _isEdge[edge];

    /// <summary>A key vertex is a terminal or a fork. Key paths run between them.</summary>
    public bool IsKey(int place) => _nodes[place].Children != 1 || graph.IsTerminal(_nodes[place].Vertex);

    public bool IsBelow(int place, int top) => (uint)(place - top) < (uint)_nodes[top].Size;

    /// <param name="edges">A tree with at least one edge and no Steiner leaves. It is kept, not copied.</param>
    public void Hang(int[] edges)
    {
        Arrays.Grow(ref _placeOf, graph.VertexCount);
        Arrays.Grow(ref _isEdge, graph.EdgeCount);
        Arrays.Grow(ref _nodes, edges.Length + 1);
        Arrays.Grow(ref _waiting, edges.Length + 1);
        foreach (int edge in Edges) _isEdge[edge] = false;
        foreach (int edge in Edges = edges) _isEdge[edge] = true;
        Count = 0;
        _waiting[0] = new Node(graph.FirstTerminal, -1, -1, 0);
        for (int waiting = 1; waiting > 0;)
        {
            Node node = _waiting[--waiting];
            foreach (Arc arc in graph.ArcsOf(node.Vertex))
            {
                if (!_isEdge[arc.Edge] || arc.Edge == node.Edge) continue;
                _waiting[waiting++] = new Node(arc.Head, Count, arc.Edge, arc.Cost);
                node.Children++;
            }

            _nodes[_placeOf[node.Vertex] = Count++] = node;
        }

        for (int place = Count - 1; place >= 0; place--)
        {
            ref Node node = ref _nodes[place];
            node.KeyBelow = IsKey(place) ? place : _nodes[place + 1].KeyBelow;
            if (place > 0) _nodes[node.Parent].Size += node.Size;
        }
    }

    /// <summary>Follows the key path up from a place to the next key vertex.</summary>
    public (int Top, long Cost) KeyPathAbove(int place)
    {
        long cost = _nodes[place].Cost;
        for (place = _nodes[place].Parent; !IsKey(place); place = _nodes[place].Parent) cost += _nodes[place].Cost;
        return (place, cost);
    }

    /// <summary>The key vertex at or next below a place.</summary>
    public int KeyBelow(int place) => _nodes[place].KeyBelow;

    /// <param name="Parent">The parent's place.</param>
    /// <param name="Edge">The edge to the parent.</param>
    internal record struct Node(int Vertex, int Parent, int Edge, long Cost)
    {
        public int Children { get; set; }

        public int KeyBelow { get; set; }

        public int Size { get; set; } = 1;
    }
}
