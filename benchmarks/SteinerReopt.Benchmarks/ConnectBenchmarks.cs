using BenchmarkDotNet.Attributes;
using SteinerReopt.Connect;
using SteinerReopt.Graphs;
using SteinerReopt.Restriction;

namespace SteinerReopt.Benchmarks;

/// <summary>One Connect as reoptimization calls it: a tree of 500 terminals on a 100 × 100 grid has lost its full components nearest the centre.</summary>
[MemoryDiagnoser]
public class ConnectBenchmarks
{
    private const int Side = 100;

    private Connector _connector = null!;
    private int[] _forest = [];
    private long _limit;

    [Params(2, 4, 8, 16, 32, 64, 128)]
    public int Pieces { get; set; }

    [GlobalSetup]
    public void Setup()
    {
        Instance instance = Grids.Square(Side, terminals: 500);
        Graph graph = instance.Graph;
        int[] tree = Grids.HeuristicTree(instance);
        static double FromCentre(int vertex) => double.Hypot(vertex % Side - Side / 2, vertex / Side - Side / 2);

        // With k = 2 each removed component leaves one more piece, unless shared edges still join its ends.
        FullComponent[] components = [.. RestrictedST.Of(graph, tree, k: 2).OrderBy(component => component.Terminals.Min(FromCentre))];
        for (int removed = 1; removed == 1 || CountPieces(graph, _forest) < Pieces; removed++)
        {
            _forest = Forests.Prune(graph, [.. components.Skip(removed).SelectMany(component => component.Edges).Distinct()]);
        }

        if (CountPieces(graph, _forest) != Pieces) throw new InvalidOperationException($"No cut leaves exactly {Pieces} pieces.");
        _limit = graph.CostOf(tree) - graph.CostOf(_forest) + 1;
        _connector = new Connector(graph);
    }

    [Benchmark]
    public long Connect() => _connector.Connect(_forest, _limit, Budget.Unlimited()) is { IsExact: true } found
        ? found.Cost
        : throw new InvalidOperationException("Connect gave up, so its time says nothing.");

    private static int CountPieces(Graph graph, int[] forest)
    {
        var sets = new DisjointSets(graph.VertexCount);
        foreach (int edge in forest) sets.Union(graph.EdgeAt(edge).U, graph.EdgeAt(edge).V);
        return graph.Terminals().Select(sets.Find).Distinct().Count();
    }
}
