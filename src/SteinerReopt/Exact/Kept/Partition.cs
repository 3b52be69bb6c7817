using SteinerReopt.Graphs;

namespace SteinerReopt.Exact.Kept;

/// <summary>
/// Divides vertices into cells, each the region around a random seed, counted in edges. A vertex stays in its cell
/// through every change, so a change touches only the cells of its own vertices. Any division is sound.
/// </summary>
internal sealed class Partition
{
    public const int NoCell = -1;

    /// <summary>By vertex, its cell. Cells are numbered from 0, and a packed partition has no empty ones.</summary>
    private readonly int[] _cellOf;
    private readonly List<int> _sizes = [];

    /// <summary>Takes over an earlier partition, and gives a cell to each vertex with edges that lacks one.</summary>
    /// <param name="level">Each level has other seeds.</param>
    public Partition(LevelGraph graph, byte[] earlier, int level, int cellVertices)
    {
        _cellOf = Arrays.Filled(graph.VertexCount, NoCell);
        bool[] hasEdges = graph.MarkEnds();
        if (earlier.Length > 0)
            TakeOver(earlier, hasEdges);

        for (int vertex = 0; vertex < _cellOf.Length; vertex++)
        {
            if (hasEdges[vertex] && _cellOf[vertex] == NoCell && IsSeed(vertex, level, cellVertices))
                Assign(vertex, NewCell());
        }

        Grow(graph, Tuning.Kept.LargestCell * cellVertices);
    }

    public int CellCount => _sizes.Count;

    public int CellOf(int vertex) => _cellOf[vertex];

    /// <param name="isOnBorder">By vertex. It is set at both ends of each edge that lies in no cell.</param>
    /// <returns>By cell, the edges that have both ends in it.</returns>
    public int[][] GroupEdges(ReadOnlySpan<Edge> edges, bool[] isOnBorder)
    {
        var counts = new int[CellCount];
        foreach ((int u, int v, _) in edges)
        {
            if (_cellOf[u] != NoCell && _cellOf[u] == _cellOf[v])
                counts[_cellOf[u]]++;
            else
                isOnBorder[u] = isOnBorder[v] = true;
        }

        var edgesOf = new int[CellCount][];
        for (int cell = 0; cell < CellCount; cell++)
            edgesOf[cell] = new int[counts[cell]];
        for (int edge = edges.Length - 1; edge >= 0; edge--)
        {
            int cell = _cellOf[edges[edge].U];
            if (cell != NoCell && cell == _cellOf[edges[edge].V])
                edgesOf[cell][--counts[cell]] = edge;
        }

        return edgesOf;
    }

    public byte[] ToBytes() =>
        Packing.Pack(writer =>
        {
            writer.WriteNumber(CellCount);
            writer.WriteNumber(_cellOf.Length);
            foreach (int cell in _cellOf)
                writer.WriteNumber(cell - NoCell);
        });

    private static bool IsSeed(int vertex, int level, int cellVertices) =>
        new SeededRandom(PackedPair.Of(level, vertex)).Next(cellVertices) == 0;

    /// <summary>Cells are numbered anew as they are met, which drops those that have lost all their vertices.</summary>
    private void TakeOver(byte[] earlier, bool[] hasEdges)
    {
        using BinaryReader reader = Packing.Unpack(earlier);
        int[] newNumber = Arrays.Filled(reader.ReadInt(), NoCell);
        int vertices = Math.Min(reader.ReadInt(), _cellOf.Length);
        for (int vertex = 0; vertex < vertices; vertex++)
        {
            int cell = reader.ReadInt() + NoCell;
            if (cell == NoCell || !hasEdges[vertex])
                continue;
            if (newNumber[cell] == NoCell)
                newNumber[cell] = NewCell();
            Assign(vertex, newNumber[cell]);
        }
    }

    /// <summary>A breadth-first search from all cells at once. What no cell with room reaches stays without.</summary>
    private void Grow(LevelGraph whole, int mostVertices)
    {
        List<Edge> loose = [];
        foreach (Edge edge in whole.Edges)
        {
            if (_cellOf[edge.U] == NoCell || _cellOf[edge.V] == NoCell)
                loose.Add(edge);
        }

        // After a change few edges are loose, so the search gets a graph of just those.
        Graph graph = LevelGraph.Renumbered([.. loose], out int[] names);
        var queue = new Queue<int>();
        for (int vertex = 0; vertex < names.Length; vertex++)
        {
            if (_cellOf[names[vertex]] != NoCell)
                queue.Enqueue(vertex);
        }

        while (queue.TryDequeue(out int vertex))
        {
            int cell = _cellOf[names[vertex]];
            foreach (Arc arc in graph.ArcsOf(vertex))
            {
                if (_cellOf[names[arc.Head]] != NoCell || _sizes[cell] >= mostVertices)
                    continue;
                Assign(names[arc.Head], cell);
                queue.Enqueue(arc.Head);
            }
        }
    }

    private int NewCell()
    {
        _sizes.Add(0);
        return _sizes.Count - 1;
    }

    private void Assign(int vertex, int cell)
    {
        _cellOf[vertex] = cell;
        _sizes[cell]++;
    }
}
