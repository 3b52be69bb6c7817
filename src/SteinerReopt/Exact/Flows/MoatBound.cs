using System.Runtime.InteropServices;
using SteinerReopt.Exact.Bounds;
using SteinerReopt.Graphs;

namespace SteinerReopt.Exact.Flows;

/// <summary>
/// Makes a lower bound of some proposed cuts. It is a dual ascent in which each terminal has one turn within its
/// proposal, and must leave the shares of each arc that the potentials give to the terminals after it.
/// </summary>
/// <remarks>
/// Every cut that is raised holds a terminal and not the root. No turn takes more off an arc than its reduced cost. So
/// the argument of <see cref="DualAscent"/> holds whatever is proposed.
/// </remarks>
internal sealed class MoatBound
{
    private readonly Graph _graph;
    private readonly int _root;
    private readonly NestedCuts[] _proposals;

    /// <summary>By arc, how much the potentials of the terminals still to come rise along it.</summary>
    private readonly double[] _rises;

    /// <summary>By arc, the units of its cost that are kept for each unit of that.</summary>
    private readonly float[] _unitsPerRise;

    // The present turn. Between turns, potentials are zero and levels are infinite.
    private readonly double[] _potentials;
    private readonly long[] _levels;
    private readonly MinHeap _frontier = new();
    private readonly List<int> _inside = [];
    private readonly List<int> _reached = [];
    private int _turnsLeft;

    /// <param name="proposals">Each around a terminal. The last has the first turn.</param>
    /// <param name="arcCosts">By arc. A high one bars it, and the bound is then on the trees without it.</param>
    /// <param name="units">How many there are to a cost of 1. Shares are finer than costs.</param>
    public MoatBound(Graph graph, int root, NestedCuts[] proposals, long[] arcCosts, long units, Budget budget)
    {
        _graph = graph;
        _root = root;
        _proposals = proposals;
        _turnsLeft = proposals.Length;
        _rises = new double[2 * graph.EdgeCount];
        _unitsPerRise = new float[2 * graph.EdgeCount];
        _potentials = new double[graph.VertexCount];
        _levels = Arrays.Filled(graph.VertexCount, Costs.Infinite);
        foreach (NestedCuts cuts in proposals)
        {
            Load(cuts);
            AddRises(cuts, sign: 1);
            Unload(cuts);
            budget.Spend(2L * cuts.Vertices.Length);
        }

        // Where the rises add up to more than the cost, all are cut down alike.
        ArcCosts = arcCosts[..];
        for (int arc = 0; arc < ArcCosts.Length; arc++)
        {
            _unitsPerRise[arc] = (float)(units * Math.Min(ArcCosts[arc] / _rises[arc], 1));
            ArcCosts[arc] *= units;
        }

        budget.Spend(2L * graph.EdgeCount);
    }

    public TurnRaised? OnTurn { get; init; }

    /// <summary>In units. No tree costs less.</summary>
    public long Bound { get; private set; }

    /// <summary>The reduced cost of each arc, in units.</summary>
    public long[] ArcCosts { get; }

    /// <returns>Whether all have had their turn.</returns>
    public bool Advance(Budget budget)
    {
        while (_turnsLeft > 0 && !budget.IsExhausted)
        {
            NestedCuts cuts = _proposals[--_turnsLeft];
            Load(cuts);
            AddRises(cuts, sign: -1);
            long raised = DistanceOut(cuts.Terminal);
            if (raised > 0)
                OnTurn?.Invoke(cuts.Terminal, CollectionsMarshal.AsSpan(_inside), _levels, raised);
            Charge(raised);
            Unload(cuts);
            Bound += raised;
            budget.Spend(10 + 12L * cuts.Vertices.Length);
        }

        return _turnsLeft == 0;
    }

    private void Load(NestedCuts cuts)
    {
        for (int i = 0; i < cuts.Vertices.Length; i++)
            _potentials[cuts.Vertices[i]] = cuts.Potentials[i];
    }

    private void Unload(NestedCuts cuts)
    {
        foreach (int vertex in cuts.Vertices)
            _potentials[vertex] = 0;
    }

    private void AddRises(NestedCuts cuts, int sign)
    {
        double[] potentials = _potentials;
        double[] rises = _rises;
        foreach (int vertex in cuts.Vertices)
        {
            double potential = potentials[vertex];
            foreach (Arc arc in _graph.ArcsOf(vertex))
                rises[arc.Id ^ 1] += sign * double.MaxNative(potential - potentials[arc.Head], 0);
        }
    }

    /// <summary>Dijkstra's algorithm backwards from the terminal out of its proposal, on what arcs have free.</summary>
    private long DistanceOut(int terminal)
    {
        long[] levels = _levels;
        levels[terminal] = 0;
        _reached.Add(terminal);
        _frontier.Push(0, terminal);
        long wayOut = Costs.Infinite;
        while (_frontier.TryPop(out long level, out int vertex) && level < wayOut)
        {
            if (level > levels[vertex])
                continue;
            if (vertex == _root)
                return level;

            _inside.Add(vertex);
            foreach (Arc arc in _graph.ArcsOf(vertex))
            {
                long left = ArcCosts[arc.Id ^ 1];
                long reserved = (long)(_rises[arc.Id ^ 1] * _unitsPerRise[arc.Id ^ 1]);
                long through = level + left - Math.Min(Math.Max(reserved, 0), left);
                if (through >= levels[arc.Head])
                    continue;
                if (_potentials[arc.Head] > 0)
                    Reach(arc.Head, through);
                else
                    wayOut = Math.Min(wayOut, through);
            }
        }

        return wayOut;
    }

    private void Reach(int vertex, long level)
    {
        if (_levels[vertex] == Costs.Infinite)
            _reached.Add(vertex);
        _levels[vertex] = level;
        _frontier.Push(level, vertex);
    }

    /// <summary>
    /// Charges each arc for the turn, from when its head came inside until its tail did. Then clears the turn.
    /// </summary>
    private void Charge(long raised)
    {
        long[] levels = _levels;
        foreach (int vertex in _inside)
        {
            foreach (Arc arc in _graph.ArcsOf(vertex))
                ArcCosts[arc.Id ^ 1] -= Math.Max(Math.Min(levels[arc.Head], raised) - levels[vertex], 0);
        }

        foreach (int vertex in _reached)
            levels[vertex] = Costs.Infinite;
        _reached.Clear();
        _inside.Clear();
        _frontier.Clear();
    }
}
