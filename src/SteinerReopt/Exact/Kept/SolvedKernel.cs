using SteinerReopt.Exact.Reductions;
using SteinerReopt.Graphs;
using SteinerReopt.Heuristics;

namespace SteinerReopt.Exact.Kept;

/// <summary>
/// The kernel of an earlier proof, with its optimum. That stays true whatever changes, and <see cref="Exchange"/> uses
/// it wherever a later kernel still looks the same.
/// </summary>
internal sealed class SolvedKernel
{
    /// <summary>No tree of the stored graph costs less.</summary>
    private readonly long _optimum;

    /// <summary>Edges of the stored graph that are an optimal tree, or most of one.</summary>
    private int[] _likelyEdges;

    /// <param name="packed">From <see cref="Pack"/>, or empty if no proof has ended yet.</param>
    public SolvedKernel(byte[] packed)
    {
        using BinaryReader reader = Packing.Unpack(packed.Length > 0 ? packed : PackOneVertex());
        int[] names = reader.ReadRaw<int>();
        Kernel = new Kernel(new Graph(names.Length, reader.ReadRaw<Edge>(), reader.ReadRaw<int>()), names);
        _likelyEdges = reader.ReadRaw<int>();
        _optimum = reader.ReadLong();
        Tree = FindTree();
    }

    /// <summary>Its vertices have the names that they had. Callers may remove and contract any edges.</summary>
    public Kernel Kernel { get; }

    /// <summary>An optimal tree of the kernel, without Steiner leaves. It has no edges if none was found.</summary>
    public int[] Tree { get; private set; }

    /// <param name="kernel">Compact.</param>
    /// <param name="inputTree">An optimal tree of the kernel's input.</param>
    /// <param name="optimum">No tree of that input costs less.</param>
    public static byte[] Pack(Kernel kernel, int[] inputTree, long optimum) =>
        Packing.Pack(writer =>
        {
            writer.WriteRaw<int>(kernel.Names());
            writer.WriteRaw(kernel.Graph.Edges);
            writer.WriteRaw<int>(kernel.Graph.Terminals());
            writer.WriteRaw<int>(kernel.EdgesWithin(inputTree));

            // Every tree of a kernel, with the fixed edges, gives one of the input that costs no more.
            writer.WriteNumber(optimum - kernel.FixedCost);
        });

    /// <summary>Call it when the kernel has shrunk, and is compact again.</summary>
    public void Update() => Tree = FindTree();

    private static byte[] PackOneVertex() =>
        Pack(new Kernel(new Graph(vertexCount: 1, edges: [], terminals: [0])), inputTree: [], optimum: 0);

    /// <summary>Only its cost proves a tree optimal, so it does not matter how the kernel has shrunk.</summary>
    private int[] FindTree()
    {
        Graph graph = Kernel.Graph;
        var budget = Budget.Unlimited();
        long[] arcCosts = graph.ArcCosts();
        foreach (int edge in Kernel.EdgesWithin(_likelyEdges))
            arcCosts[2 * edge] = arcCosts[2 * edge + 1] = 0;
        if (Kernel.IsInfeasible || PathGrowth.Grow(graph, graph.FirstTerminal, arcCosts, budget) is not { } tree)
            return [];

        // Where costs tie, the reductions may have kept other edges than the likely ones.
        long wanted = _optimum - Kernel.FixedCost;
        if (graph.CostOf(tree) > wanted)
        {
            tree = new KeyPathSearch(graph).Improve(tree, budget, Tuning.Proof.MaxLocalSearchSteps);
            _likelyEdges = Kernel.Restore(tree);
        }

        return graph.CostOf(tree) == wanted ? tree : [];
    }
}
