using System.Numerics;
using SteinerReopt.Bounds;

namespace SteinerReopt.Reductions;

/// <summary>
/// One pass of the distance-based reductions over a kernel with positive costs. Each finding holds for every tree that is optimal
/// once ties are broken (and below the reduced costs' limit), so they can all be applied together.
/// </summary>
internal sealed class ReductionPass
{
    /// <summary>A vertex of higher degree is never replaced: its subsets are too many.</summary>
    private const int MaxReplacedDegree = 5;

    private readonly Kernel _kernel;
    private readonly Graph _graph;
    private readonly TieBreak _ties;
    private readonly List<int> _needed;
    private readonly SteinerDistances _distances;
    private readonly ExtensionTest _test;
    private readonly bool[] _isTouched;
    private readonly List<(Arc First, Arc Second)> _bypasses = [];
    private readonly Budget _budget;
    private int _next;

    /// <param name="depth">How far to extend small trees; the time grows quickly with it.</param>
    public ReductionPass(Kernel kernel, ReducedCosts? reducedCosts, int depth, SeededRandom random, Budget budget)
    {
        _ties = TieBreak.Of(kernel.Graph, random);
        (_kernel, _graph, _budget) = (kernel, _ties.Graph, budget);
        _isTouched = new bool[_graph.VertexCount];
        var cuts = new SpanningCuts(_graph, budget);
        var profits = new ImpliedProfits(_graph, cuts);
        var nearest = new NearestTerminals(_graph, profits, budget);
        _needed = NearestSpecialVertexTest.FindNeededEdges(cuts, nearest, profits);
        _distances = new SteinerDistances(_graph, nearest, profits, 10 * (depth + 1), budget);
        _test = new ExtensionTest(_graph, _distances, reducedCosts, depth, budget);
    }

    /// <summary>Tests some more edges or vertices. The kernel must not be changed by others until this returns true.</summary>
    public bool Advance()
    {
        int edges = _graph.EdgeCount;
        for (; _next < 2 * edges + _graph.VertexCount; _next++)
        {
            if (_budget.IsExhausted) return false;
            if (_next < 2 * edges) TestEdge(_next % edges, isQuick: _next < edges);
            else TestVertex(_next - 2 * edges);
        }

        Apply();
        return true;
    }

    /// <summary>A quick sweep comes first: it thins a dense graph without any local search.</summary>
    private void TestEdge(int edge, bool isQuick)
    {
        (int u, int v, long cost) = _graph.EdgeAt(edge);
        if (cost == Edge.Absent) return;
        _budget.Spend(4);
        if (isQuick ? _distances.OverTerminals(u, v, cost) >= cost : !_test.RulesOut(u, [new Arc(v, 2 * edge, cost)])) return;
        _graph.RemoveEdge(edge);
        _kernel.Graph.RemoveEdge(edge);
    }

    /// <summary>A Steiner vertex that never has three tree edges gives way to an edge for each pair that it can have.</summary>
    private void TestVertex(int vertex)
    {
        // Replacing repeats costs, so it needs room below the limit on their total.
        ReadOnlySpan<Arc> arcs = _graph.ArcsOf(vertex);
        if (_ties.Shift == 0 || _graph.IsTerminal(vertex) || _isTouched[vertex] || arcs.Length is < 3 or > MaxReplacedDegree) return;
        Span<Arc> chosen = stackalloc Arc[MaxReplacedDegree];
        int before = _bypasses.Count;
        for (int round = 0; round < 2; round++)
        {
            for (int set = 3; set < 1 << arcs.Length; set++)
            {
                int size = BitOperations.PopCount((uint)set);
                if (round == 0 ? size < 3 : size != 2) continue;
                for (int rest = set, i = 0; rest != 0; rest &= rest - 1) chosen[i++] = arcs[BitOperations.TrailingZeroCount(rest)];
                if (_test.RulesOut(vertex, chosen[..size])) continue;
                if (round == 0) return;
                _bypasses.Add((chosen[0], chosen[1]));
            }
        }

        if (_bypasses.Count - before > arcs.Length)
        {
            _bypasses.RemoveRange(before, _bypasses.Count - before);
            return;
        }

        // Its neighbours wait for the next pass, since their edges are about to change.
        foreach (Arc arc in arcs)
        {
            _isTouched[arc.Head] = true;
            _kernel.Graph.RemoveEdge(arc.Edge);
        }
    }

    private void Apply()
    {
        Graph graph = _kernel.Graph;
        Arc AtTrueCost(Arc arc) => arc with { Cost = _ties.TrueCost(arc.Cost) };
        foreach ((Arc first, Arc second) in _bypasses) _kernel.Bypass(AtTrueCost(first), AtTrueCost(second));
        foreach (int edge in _needed)
        {
            if (!graph.EdgeAt(edge).IsRemoved) graph.SetTerminal(_kernel.Contract(edge), true);
        }
    }
}
