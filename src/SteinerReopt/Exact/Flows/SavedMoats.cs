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

    public static SavedMoats Of(Kernel kernel, int root, NestedCuts[] cuts) =>
        new(Array.ConvertAll(Arrays.Identity(kernel.Graph.VertexCount), kernel.NameOf), root, cuts);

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
    public void Write(BinaryWriter writer, Kernel kernel)
    {
        writer.WriteRaw<int>(kernel.FindVertices(Names));
        writer.WriteNumber(Root);
        writer.WriteNumber(Cuts.Length);
        foreach (NestedCuts cuts in Cuts)
        {
            writer.WriteRaw<int>(cuts.Vertices);
            writer.WriteRaw<double>(cuts.Potentials);
        }
    }

    /// <summary>The same cuts on a compact kernel that has changed since, as far as they still have a terminal.</summary>
    public (int Root, NestedCuts[] Cuts) Translate(Kernel kernel, Budget budget)
    {
        Graph graph = kernel.Graph;
        int[] newVertexOf = kernel.FindVertices(Names);
        int root = newVertexOf[Root];
        if (root == None || !graph.IsTerminal(root))
            root = graph.FirstTerminal;

        KeepOneOfMerged(newVertexOf, graph.VertexCount);
        var history = new CutHistory(graph, units: 1, mostVertices: int.MaxValue);
        foreach (NestedCuts cuts in Cuts)
        {
            if (Translate(cuts, newVertexOf, graph, root) is { } translated)
                history.Add(translated);
            budget.Spend(10 + 2L * cuts.Vertices.Length);
        }

        return (root, history.LargestFirst());
    }

    /// <summary>Keeps the cuts that hold a terminal and not the root.</summary>
    private static NestedCuts? Translate(NestedCuts cuts, int[] newVertexOf, Graph graph, int root)
    {
        int terminal = None;
        double top = 0;
        double bottom = 0;
        for (int i = 0; i < cuts.Vertices.Length; i++)
        {
            int vertex = newVertexOf[cuts.Vertices[i]];
            if (vertex == root)
                bottom = cuts.Potentials[i];
            else if (vertex != None && graph.IsTerminal(vertex) && cuts.Potentials[i] > top)
                (terminal, top) = (vertex, cuts.Potentials[i]);
        }

        if (top <= bottom)
            return null;

        List<int> vertices = [terminal];
        List<double> potentials = [top - bottom];
        for (int i = 0; i < cuts.Vertices.Length; i++)
        {
            int vertex = newVertexOf[cuts.Vertices[i]];
            if (vertex == None || vertex == terminal || cuts.Potentials[i] <= bottom)
                continue;
            vertices.Add(vertex);
            potentials.Add(Math.Min(cuts.Potentials[i], top) - bottom);
        }

        return new NestedCuts([.. vertices], [.. potentials]);
    }

    /// <summary>
    /// A merged vertex takes the potentials of the member at which trees enter it, since the cuts beyond that paid for
    /// the contracted edges. That is the member that lies least deep in all the cuts together.
    /// </summary>
    private void KeepOneOfMerged(int[] newVertexOf, int vertexCount)
    {
        var depth = new double[Names.Length];
        foreach (NestedCuts cuts in Cuts)
        {
            for (int i = 0; i < cuts.Vertices.Length; i++)
                depth[cuts.Vertices[i]] += cuts.Potentials[i];
        }

        int[] kept = Arrays.Filled(vertexCount, None);
        for (int old = 0; old < Names.Length; old++)
        {
            int vertex = newVertexOf[old];
            if (vertex != None && (kept[vertex] == None || depth[old] < depth[kept[vertex]]))
                kept[vertex] = old;
        }

        for (int old = 0; old < Names.Length; old++)
        {
            if (newVertexOf[old] != None && kept[newVertexOf[old]] != old)
                newVertexOf[old] = None;
        }
    }
}
