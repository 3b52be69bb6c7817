using SteinerReopt.Heuristics;

namespace SteinerReopt.Search;

/// <summary>One batch of a lane that seeks cheaper trees. It improves its own copy of the round's tree until its credit is spent.</summary>
internal sealed class LaneRun
{
    private readonly Graph _graph;
    private readonly Window _window;
    private readonly SeededRandom _random;
    private readonly Budget _budget;
    private Lane _lane;

    /// <param name="tree">It must have an edge.</param>
    public LaneRun(Graph graph, Window window, int[] tree, Lane lane, SeededRandom random, CancellationToken cancellation)
    {
        (_graph, _window, _lane, _random, _budget) = (graph, window, lane, random, Budget.Unlimited(cancellation));
        window.Tree.Hang(tree);
        _budget.Spend(4L * tree.Length);
    }

    public int[] Tree => _window.Tree.Edges;

    public Lane Lane => _lane with { Credit = _lane.Credit - _budget.Spent };

    private bool HasCredit => _budget.Spent < _lane.Credit && !_budget.IsCancelled && !_lane.HasEnded;

    /// <summary>Windows around the changes and around what has moved since, larger each time that one is solved and brings nothing.</summary>
    public void SearchNear(int[] changed, int[] oldTree)
    {
        while (HasCredit)
        {
            _window.Clear();
            bool isPartial = AddBalls(changed, oldTree);
            foreach (int place in _window.LongestPathsBetween(_lane.Size / Far1))
            {
                _window.AddBall(_window.Tree[place].Vertex, Far2, 50 * Far2, _budget);
                _window.AddBall(_window.Tree[_window.Tree.KeyPathAbove(place).Top].Vertex, Far2, 50 * Far2, _budget);
            }

            long before = _budget.Spent;
            (bool isBetter, bool isExact) = _window.Improve(_random, _budget.Share(Math.Max(2 * _lane.Credit, 100_000)));
            if (Tuning.Log < 0) Tuning.Say($"near {_lane.Size} {isBetter} {isExact} {(_budget.Spent - before) / 1000}k {_graph.CostOf(Tree)}");
            if (!isBetter) _lane = _lane with { Size = _lane.Size + (isExact ? _lane.Size : _lane.Size / 4), HasEnded = !isPartial };
        }
    }

    private static readonly int Far1 = Tuning.Get("FAR1", 8), Far2 = Tuning.Get("FAR2", 3);

    /// <summary>Windows along one of <paramref name="sections"/> parts of the tree, larger on each pass and smaller when Connect cannot finish.</summary>
    public void Sweep(int section, int sections)
    {
        var isCovered = new bool[_graph.VertexCount];
        while (HasCredit)
        {
            int count = _window.Tree.Count, place = (int)((long)section * count / sections) + _lane.Cursor;
            if (place >= (section + 1L) * count / sections)
            {
                _lane = _lane with { Cursor = 0, Size = _lane.Size + _lane.Size / 2 + 1, HasEnded = _lane.Size > 2 * _graph.TerminalCount };
                Array.Clear(isCovered);
                _budget.Spend(_graph.VertexCount / 8);
                continue;
            }

            _lane = _lane with { Cursor = _lane.Cursor + 1 };
            if (!_window.Tree.IsKey(place) || isCovered[_window.Tree[place].Vertex]) continue;
            _window.Clear();
            _window.AddBall(_window.Tree[place].Vertex, _lane.Size, 400 * _lane.Size, _budget);
            foreach (int vertex in _window.Core) isCovered[vertex] = true;
            long before = _budget.Spent;
            (bool isBetter, bool isExact) = _window.Improve(_random, _budget.Share(200_000L * _lane.Size));
            if (Tuning.Log < -1) Tuning.Say($"sweep {section} {_lane.Size} {isBetter} {isExact} {(_budget.Spent - before) / 1000}k {_graph.CostOf(Tree)}");
            if (!isExact) _lane = _lane with { Size = Math.Max(_lane.Size - _lane.Size / 8 - 1, 4) };
        }
    }

    /// <summary>Local search on the tree itself the first time; then new trees from disturbed costs, each recombined with it.</summary>
    public void Perturb()
    {
        var search = new KeyPathSearch(_graph);
        int[] tree = Tree, terminals = _graph.Terminals();
        for (; HasCredit; _lane = _lane with { Cursor = _lane.Cursor + 1 })
        {
            if (_lane.Cursor == 0)
            {
                tree = search.Improve(tree, _budget);
                continue;
            }

            long[] costs = _graph.ArcCosts();
            var factors = new double[_graph.VertexCount];
            double strength = 0.5 * _random.NextDouble();
            for (int v = 0; v < factors.Length; v++) factors[v] = 1 - strength * _random.NextDouble();
            for (int arc = 0; arc < costs.Length; arc++) costs[arc] = (long)(Math.Min(costs[arc], Instance.MaxTotalCost) * factors[_graph.Head(arc)]);
            _budget.Spend(costs.Length);
            int[] other = search.Improve(PathGrowth.Grow(_graph, terminals[_random.Next(terminals.Length)], costs, _budget)!, _budget);
            tree = Recombination.Of(_graph, [tree, other], _random, _budget.Share(100_000 + 2_000L * tree.Length));
            if (Tuning.Log < -1) Tuning.Say($"perturb {_graph.CostOf(other)} {_graph.CostOf(tree)}");
        }

        _window.Tree.Hang(tree);
    }

    /// <returns>False if a ball was the whole graph.</returns>
    private bool AddBalls(int[] changed, int[] oldTree)
    {
        var centres = new List<int>(changed);
        foreach (int edge in Forests.Except(Tree, oldTree)) centres.Add(_graph.EdgeAt(edge).U);
        foreach (int edge in Forests.Except(oldTree, Tree)) centres.Add(_graph.EdgeAt(edge).U);
        var covered = new HashSet<int>();
        int balls = 0;
        for (int i = 0; i < centres.Count && balls < Math.Min(2 * changed.Length + 8, 64); i++)
        {
            if (covered.Contains(centres[i]) || _graph.Degree(centres[i]) == 0) continue;
            if (!_window.AddBall(centres[i], _lane.Size, 400 * _lane.Size, _budget) && _lane.Size > 2 * _graph.TerminalCount) return false;
            covered.UnionWith(_window.Core);
            balls++;
        }

        _budget.Spend(Tree.Length);
        return balls > 0;
    }
}
