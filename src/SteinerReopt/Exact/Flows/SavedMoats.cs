using SteinerReopt.Exact.Reductions;
using SteinerReopt.Graphs;

namespace SteinerReopt.Exact.Flows;

/// <summary>
/// A dual solution in a form that outlasts its kernel. Nothing in it is trusted: on the next kernel it is only a
/// proposal to <see cref="MoatBound"/>.
/// </summary>
/// <param name="Names">By old vertex, its <see cref="Kernel.NameOf"/>.</param>
/// <param name="Root">An old vertex, like those of the cuts.</param>
internal sealed record SavedMoats(int[] Names, int Root, NestedCuts[] Cuts)
{
    private const int None = -1;

    /// <summary>By old vertex, whether a contracted edge is known to lead into it. This is not stored.</summary>
    public bool[]? IsEnteredByFixedEdge { get; init; }

    public static SavedMoats Of(Kernel kernel, int root, NestedCuts[] cuts) => new(kernel.Names(), root, cuts);

    public static SavedMoats Read(BinaryReader reader)
    {
        int[] names = reader.ReadRaw<int>();
        int root = reader.ReadInt();
        var cuts = new NestedCuts[reader.ReadInt()];
        for (int i = 0; i < cuts.Length; i++)
            cuts[i] = new NestedCuts(reader.ReadRaw<int>(), reader.ReadRaw<double>());
        return new SavedMoats(names, root, cuts);
    }

    /// <summary>For a copy of this kernel in which each vertex has its number as its name.</summary>
    public SavedMoats Renamed(Kernel kernel) => this with { Names = kernel.FindVertices(Names) };

    /// <summary>No less than <see cref="Write"/> takes.</summary>
    public int MostBytes()
    {
        int bytes = sizeof(int) * Names.Length + 3 * Packing.MostBytesPerLength;
        foreach (NestedCuts cuts in Cuts)
            bytes += (sizeof(int) + sizeof(double)) * cuts.Vertices.Length + 2 * Packing.MostBytesPerLength;
        return bytes;
    }

    public void Write(BinaryWriter writer)
    {
        writer.WriteRaw<int>(Names);
        writer.WriteNumber(Root);
        writer.WriteNumber(Cuts.Length);
        foreach (NestedCuts cuts in Cuts)
        {
            writer.WriteRaw<int>(cuts.Vertices);
            writer.WriteRaw<double>(cuts.Potentials);
        }
    }

    /// <summary>The same cuts on a compact kernel that has changed since, if they still have a terminal.</summary>
    public (int Root, NestedCuts[] Cuts) Translate(Kernel kernel, Budget budget)
    {
        Graph graph = kernel.Graph;
        int[] newVertexOf = kernel.FindVertices(Names);
        double[] depths = Depths();
        int root = FindRoot(newVertexOf, depths, graph);
        var merged = new MergedVertices(newVertexOf, depths, graph.VertexCount);
        Heirs heirs = FindHeirs(merged.NewVertexOfEntry(), graph);
        var history = new CutHistory(graph, units: 1, mostVertices: int.MaxValue);
        foreach (NestedCuts cuts in Cuts)
        {
            if (Translate(heirs.Of(merged.WithoutPaidCuts(cuts)), graph, root) is { } translated)
                history.Add(translated);
            budget.Spend(10 + 2L * cuts.Vertices.Length);
        }

        return (root, history.LargestFirst());
    }

    /// <summary>By old vertex, the sum of its potentials. Along a good tree it grows away from the root.</summary>
    private double[] Depths()
    {
        var depths = new double[Names.Length];
        foreach (NestedCuts cuts in Cuts)
        {
            for (int i = 0; i < cuts.Vertices.Length; i++)
                depths[cuts.Vertices[i]] += cuts.Potentials[i];
        }

        // Such a vertex is the entry of no merged set, however its potentials lie.
        for (int old = 0; old < depths.Length; old++)
            depths[old] = IsEnteredByFixedEdge?[old] == true ? double.MaxValue : depths[old];
        return depths;
    }

    /// <summary>If the old root is no terminal any more, the least deep one takes its place.</summary>
    private int FindRoot(int[] newVertexOf, double[] depths, Graph graph)
    {
        int best = None;
        for (int old = 0; old < Names.Length; old++)
        {
            if (newVertexOf[old] == None || !graph.IsTerminal(newVertexOf[old]))
                continue;
            if (old == Root)
                return newVertexOf[old];
            if (best == None || depths[old] < depths[best])
                best = old;
        }

        return best == None ? graph.FirstTerminal : newVertexOf[best];
    }

    /// <summary>Keeps the cuts that hold a terminal and not the root.</summary>
    private static NestedCuts? Translate(NestedCuts cuts, Graph graph, int root)
    {
        (int[] vertices, double[] potentials) = cuts;
        int terminalAt = None;
        double top = 0;
        double bottom = 0;
        for (int i = 0; i < vertices.Length; i++)
        {
            if (vertices[i] == root)
                bottom = potentials[i];
            else if (graph.IsTerminal(vertices[i]) && potentials[i] > top)
                (terminalAt, top) = (i, potentials[i]);
        }

        if (terminalAt == None || top <= bottom)
            return null;

        (vertices[0], vertices[terminalAt]) = (vertices[terminalAt], vertices[0]);
        potentials[terminalAt] = potentials[0];
        potentials[0] = top;
        foreach (ref double potential in potentials.AsSpan())
            potential = Math.Min(potential, top) - bottom;
        return cuts;
    }

    /// <summary>A new vertex takes the potentials of the nearest old one, or it would be a hole in every cut.</summary>
    private static Heirs FindHeirs(int[] newVertexOf, Graph graph)
    {
        var heirs = new Heirs(newVertexOf, Arrays.Filled(graph.VertexCount, None));
        var search = new PathSearch(graph.VertexCount);
        foreach (int vertex in newVertexOf)
        {
            if (vertex != None)
                search.AddSource(vertex, origin: vertex);
        }

        if (search.Reached.Length == graph.VertexCount)
            return heirs;

        search.Run(graph);
        for (int vertex = 0; vertex < graph.VertexCount; vertex++)
        {
            int old = search.Origin(vertex);
            if (old != None && old != vertex)
                (heirs.Next[vertex], heirs.Next[old]) = (heirs.Next[old], vertex);
        }

        return heirs;
    }

    /// <summary>The new vertices that take each old one's potentials, as linked lists.</summary>
    /// <param name="First">By old vertex.</param>
    /// <param name="Next">By new vertex.</param>
    private sealed record Heirs(int[] First, int[] Next)
    {
        /// <summary>The same potentials at the new vertices, with no terminal first yet.</summary>
        public NestedCuts Of(NestedCuts cuts)
        {
            var vertices = new List<int>(cuts.Vertices.Length);
            var potentials = new List<double>(cuts.Vertices.Length);
            for (int i = 0; i < cuts.Vertices.Length; i++)
            {
                for (int heir = First[cuts.Vertices[i]]; heir != None; heir = Next[heir])
                {
                    vertices.Add(heir);
                    potentials.Add(cuts.Potentials[i]);
                }
            }

            return new NestedCuts([.. vertices], [.. potentials]);
        }
    }
}
