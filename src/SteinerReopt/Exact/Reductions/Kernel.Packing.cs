using SteinerReopt.Graphs;

namespace SteinerReopt.Exact.Reductions;

// A suspended proof stores its kernels. Vertices and edges keep their numbers, since a relaxation refers to them.
// Borders are not stored, and each vertex comes back with its number as its name.
internal sealed partial class Kernel
{
    /// <param name="originOf">Of each edge, and last of the fixed ones.</param>
    private Kernel(Graph graph, Origins origins, int[] originOf, long fixedCost)
    {
        _origins = origins;
        _originOfEdge = originOf;
        _originOfFixed = originOf[^1];
        _nameOf = Arrays.Identity(graph.VertexCount);
        _renamedTo = Arrays.Identity(graph.VertexCount);
        Graph = graph;
        FixedCost = fixedCost;
        Border = Border.None;
    }

    public static Kernel FromBytes(byte[] packed)
    {
        using BinaryReader reader = Packing.Unpack(packed);
        var graph = new Graph(reader.ReadInt(), reader.ReadRaw<Edge>(), reader.ReadNumbers());
        return new Kernel(graph, Origins.Read(reader), reader.ReadRaw<int>(), reader.ReadLong());
    }

    public byte[] ToBytes() =>
        Packing.Pack(writer =>
        {
            writer.WriteNumber(Graph.VertexCount);
            writer.WriteRaw(Graph.Edges);
            writer.WriteNumbers(Graph.Terminals());
            _origins.Write(writer);
            writer.WriteRaw<int>(AllOrigins());
            writer.WriteNumber(FixedCost);
        });

    /// <summary>The same graph as a kernel of the outermost input, with only the origins that it still needs.</summary>
    /// <param name="outer">
    /// If this kernel's input is a copy of another kernel's graph, then that kernel, flattened too.
    /// </param>
    public Kernel Flatten(Kernel? outer)
    {
        var origins = new Origins((outer ?? this)._origins.InputEdges);
        int[] originOf = AllOrigins();
        if (outer is null)
        {
            _origins.CopyTo(origins, originOf, originOfInput: null);
            return new Kernel(Graph, origins, originOf, FixedCost);
        }

        int[] originOfOuter = outer.AllOrigins();
        outer._origins.CopyTo(origins, originOfOuter, originOfInput: null);
        _origins.CopyTo(origins, originOf, originOfOuter);
        originOf[^1] = origins.Join(originOfOuter[^1], originOf[^1]);
        return new Kernel(Graph, origins, originOf, outer.FixedCost + FixedCost);
    }

    private int[] AllOrigins() => [.. _originOfEdge.AsSpan(0, Graph.EdgeCount), _originOfFixed];
}
