using SteinerReopt.Bounds;
using SteinerReopt.Heuristics;
using SteinerReopt.Reductions;
using SteinerReopt.Simplex;

namespace SteinerReopt.Connect;

/// <summary>
/// Finds a graph's cheapest Steiner tree below a limit: reduce, split, then dense tables, or sparse labels racing cutting planes,
/// and last branch on a vertex. It pauses when its budget runs out, and goes on from there when that is extended.
/// </summary>
internal sealed class BranchAndCut
{
    /// <summary>Caps on the nested searches' stack and on the edges that they hold together. Past one, a search ends without a proof.</summary>
    private const int MaxNesting = 300, MaxHeldEdges = 4_000_000;
    private static readonly int MaxDepth = Tuning.Get("DEPTH", 3);

    private readonly Graph _input;
    private readonly Kernel _kernel;
    private readonly Budget _budget;
    private readonly SeededRandom _random;
    private readonly int _nesting;
    private readonly long _heldEdges;
    private readonly IEnumerator<bool> _steps;
    private long _bound;
    private long _nextLocalSearch;
    private SparseLabels? _labels;
    private long _labelsSpent;

    /// <param name="graph">It is not changed, and must not change while this is in use.</param>
    public BranchAndCut(Graph graph, long limit, SeededRandom random, Budget budget, BranchAndCut? parent = null)
    {
        (_input, _kernel, Limit, _random, _budget) = (graph, new Kernel(graph), limit, random, budget);
        (_nesting, _heldEdges) = parent is null ? (0, 0) : (parent._nesting + 1, parent._heldEdges + graph.EdgeCount);
        budget.Spend(100 + 4L * (graph.EdgeCount + graph.VertexCount));
        _steps = Run().GetEnumerator();
    }

    /// <summary>The cost of <see cref="Best"/>, or the limit given while there is none.</summary>
    public long Limit { get; private set; }

    public int[]? Best { get; private set; }

    /// <summary>No tree costs less. Each reduction keeps an optimal tree if there is one below the limit, so bounds count only up to that.</summary>
    public long LowerBound => Math.Min(_bound, Limit);

    public bool IsProved => _bound >= Limit;

    private Graph Graph => _kernel.Graph;

    /// <summary>The limit for a tree of the kernel.</summary>
    private long Room => Limit - _kernel.FixedCost;

    public static Connection Solve(Graph graph, long limit, Budget budget, SeededRandom? random = null)
    {
        var search = new BranchAndCut(graph, limit, random ?? new SeededRandom(0), budget);
        search.Advance();
        return new(search.Best, search.Limit, search.LowerBound);
    }

    /// <returns>Whether it has ended, with a proof or at a cap.</returns>
    public bool Advance()
    {
        while (!IsProved && !_budget.IsExhausted)
        {
            if (Step()) return true;
        }

        return IsProved;
    }

    private bool Step() => IsProved || !_steps.MoveNext() || IsProved;

    /// <summary>Tells it that a tree of this cost is known elsewhere.</summary>
    public void Tighten(long limit)
    {
        if (limit < Limit) (Limit, Best) = (limit, null);
    }

    /// <summary>Each <c>yield</c> is a place to pause. It goes on from there only while unproved and not cancelled.</summary>
    private IEnumerable<bool> Run()
    {
        for (int depth = 0, stalls = 0; ;)
        {
            DegreeTests.Run(_kernel, _budget);
            Say($"degree d{depth}");
            Raise(_kernel.IsInfeasible ? Costs.Infinite : 0);
            yield return true;
            if (DenseTables.Steps(Graph) <= 4000 + 400L * Graph.EdgeCount)
            {
                Connection exact = DenseTables.Solve(Graph, Room, Budget.Unlimited());
                _budget.Spend(DenseTables.Steps(Graph));
                Offer(exact.Edges);
                Raise(exact.LowerBound);
                yield break;
            }

            int edges = Graph.LiveEdgeCount;
            if (depth > 0 && Blocks.Split(Graph) is var blocks && (blocks.Count > 1 || Graph.LiveEdgeCount < edges))
            {
                foreach (bool step in SolveAllButLargest(blocks)) yield return step;
                if (_hasGivenUp) yield break;
                continue;
            }

            int[] terminals = Graph.Terminals();
            var ascent = new DualAscent(Graph, terminals[_random.Next(terminals.Length)]);
            for (bool isDone = false; !isDone;)
            {
                isDone = ascent.Advance(_budget);
                Raise(ascent.Bound);
                yield return true;
            }

            Offer(Guided(ascent.Root, (arc, cost) => ascent.ArcCosts[arc] == 0 ? cost : Costs.Infinite));
            Say($"ascent {ascent.Bound + _kernel.FixedCost}");
            yield return true;
            ReducedCosts reducedCosts = ascent.Below(Room, _budget);
            reducedCosts.Eliminate();
            if (Graph.LiveEdgeCount < 0.8 * edges) continue;
            foreach (bool step in Reduce(reducedCosts, depth)) yield return step;
            DegreeTests.Run(_kernel, _budget);
            if (_kernel.IsInfeasible) continue;
            if (Graph.LiveEdgeCount > 0.8 * edges && depth < MaxDepth) depth++;
            else if (Graph.LiveEdgeCount > 0.95 * edges && ++stalls >= 1)
            {
                edges = Graph.LiveEdgeCount;
                foreach (bool step in Cut()) yield return step;
                if (Graph.LiveEdgeCount == edges) yield break;
            }
        }
    }

    private bool _hasGivenUp;

    private IEnumerable<bool> Reduce(ReducedCosts reducedCosts, int depth)
    {
        var pass = new ReductionPass(_kernel, reducedCosts, depth, _random, _budget);
        while (!pass.Advance()) yield return true;
    }

    private IEnumerable<bool> SolveAllButLargest(List<int[]> blocks)
    {
        Graph graph = Graph;
        var part = new GraphBuilder(graph);
        var chosen = new List<int>();
        long cost = 0;
        blocks = [.. blocks.OrderBy(block => block.Length).SkipLast(1)];
        foreach (int[] block in blocks)
        {
            part.Clear();
            foreach (int edge in block) part.AddEdge(edge);
            foreach (int vertex in part.Vertices.ToArray())
            {
                if (graph.IsTerminal(vertex)) part.AddTerminal(vertex);
            }

            var search = new BranchAndCut(part.Build(), Room - cost, _random, _budget, this);
            while (!search.Step()) yield return true;
            _hasGivenUp = !search.IsProved || search.Best is null;
            if (search.IsProved && search.Best is null) Raise(Costs.Infinite);
            if (_hasGivenUp) yield break;
            chosen.AddRange(part.Lift(search.Best));
            cost += search.Limit;
        }

        HashSet<int> kept = [.. chosen];
        foreach (int edge in blocks.SelectMany(block => block).Where(edge => !kept.Contains(edge))) graph.RemoveEdge(edge);
        foreach (int edge in chosen) _kernel.Contract(edge);
    }

    /// <summary>Adds cutting planes until they rule out enough edges to start again on, or else until they stall; then branches.</summary>
    private IEnumerable<bool> Cut()
    {
        Graph graph = Graph;
        int[] terminals = graph.Terminals();
        int root = terminals[_random.Next(terminals.Length)];
        _labels = terminals.Length is > 1 and <= SparseLabels.MaxTerminals && _nesting <= Tuning.Get("LABELS", 1) ? new SparseLabels(graph, root, Room, _random, _budget) : null;
        _labelsSpent = _budget.Spent - 100L * graph.EdgeCount;
        yield return true;
        CutRelaxation? relaxation = new(graph, root, _random, _budget);
        ReducedCosts? reducedCosts = null;
        double before = 0;
        for (int round = 0, stalls = 0; ; round++)
        {
            SimplexOutcome outcome;
            do
            {
                RunLabels();
                yield return true;
                outcome = relaxation.Solve(_budget.Share(2_000_000));
            }
            while (outcome == SimplexOutcome.Paused);

            relaxation.Certify(_budget);
            Raise(relaxation.Bound);
            double[] flow = relaxation.Flow;
            Offer(Guided(root, (arc, cost) => (long)(cost * Math.Max(1 - flow[arc] - flow[arc ^ 1], 0))));
            if (Tuning.Log > 1) Say($"lp {round} {relaxation.Objective + _kernel.FixedCost:F2} {relaxation.Stats} {outcome}");
            yield return true;
            reducedCosts = relaxation.Below(Room, _budget);
            int ruledOut = 0;
            for (int edge = 0; edge < graph.EdgeCount; edge++) ruledOut += reducedCosts.RulesOutEdge(edge) ? 1 : 0;
            stalls = relaxation.Objective - before < 0.01 * (Room - before) ? stalls + 1 : 0;
            if (stalls == 0) before = relaxation.Objective;
            if (ruledOut > Tuning.Get("RESTART", 60) * 0.01 * graph.EdgeCount || outcome == SimplexOutcome.Stuck || stalls >= (_nesting == 0 ? 20 : 5) || !relaxation.Separate(_budget))
            {
                Say($"lp end {round} {relaxation.Objective + _kernel.FixedCost:F2} {relaxation.Stats} {outcome} out {ruledOut} {_labels?.Stats}");
                if (ruledOut < 0.1 * graph.EdgeCount) break;
                _labels = null;
                reducedCosts.Eliminate();
                foreach (bool step in Reduce(reducedCosts, MaxDepth)) yield return step;
                _kernel.Compact();
                yield break;
            }
        }

        int vertex = MostFractional(relaxation.Flow);
        relaxation = null;
        foreach (bool step in Branch(vertex, reducedCosts)) yield return step;
    }

    /// <summary>Gives the labels as much work as everything else has had since they began.</summary>
    private void RunLabels()
    {
        if (_labels is null || _labels.IsFull) return;
        long start = _budget.Spent;
        _labels.Limit = Math.Min(_labels.Limit, Room);
        bool isDone = _labels.Advance(_budget.Share(Math.Max(start - _labelsSpent, 0)));
        _labelsSpent += 2 * (_budget.Spent - start);
        if (_labels.Limit < Room) Offer(_labels.Best);
        if (isDone) Say($"labels done {_labels.Stats}");
        if (isDone) Raise(_labels.Limit);
    }

    /// <summary>A tree either has the vertex, as if it were a terminal, or has none of its edges.</summary>
    private IEnumerable<bool> Branch(int vertex, ReducedCosts reducedCosts)
    {
        if (vertex < 0) Offer(Forests.Tidy(Graph, Arrays.Identity(Graph.EdgeCount)));
        if (vertex < 0) Raise(Costs.Infinite);
        if (vertex < 0 || _nesting >= MaxNesting || _heldEdges > MaxHeldEdges) yield break;
        long least = Costs.Infinite;
        for (int side = 0; side < 2; side++)
        {
            Graph graph = Graph.Copy();
            for (int edge = 0; edge < graph.EdgeCount; edge++)
            {
                Edge ends = graph.EdgeAt(edge);
                if (reducedCosts.RulesOutEdge(edge) || (side == 1 && (ends.U == vertex || ends.V == vertex))) graph.RemoveEdge(edge);
            }

            graph.SetTerminal(vertex, side == 0);
            var search = new BranchAndCut(graph, Room, _random, _budget, this);
            for (bool isDone = false; !isDone;)
            {
                search.Tighten(Room);
                isDone = search.Step();
                if (search.Limit < Room) Offer(search.Best);
                if (side == 1) Raise(Math.Min(least, search.LowerBound));
                RunLabels();
                yield return true;
            }

            least = search.LowerBound;
        }
    }

    private int MostFractional(double[] flow)
    {
        (int best, double most) = (-1, -1);
        for (int v = 0; v < Graph.VertexCount; v++)
        {
            double entering = 0;
            foreach (Arc arc in Graph.ArcsOf(v)) entering += flow[arc.Id ^ 1];
            double score = (Math.Clamp(Math.Min(entering, 1 - entering), 0, 1) + 1e-6) * Graph.Degree(v);
            if (!Graph.IsTerminal(v) && score > most) (best, most) = (v, score);
        }

        return best;
    }

    private int[]? Guided(int root, Func<int, long, long> costOfArc)
    {
        long[] costs = Graph.ArcCosts();
        for (int arc = 0; arc < costs.Length; arc++) costs[arc] = costOfArc(arc, costs[arc]);
        _budget.Spend(costs.Length);
        if (PathGrowth.Grow(Graph, root, costs, _budget) is not { } tree) return null;
        if (_budget.Spent < _nextLocalSearch) return Spanning.Respan(Graph, tree, _budget);

        // Local search gets a fixed share of the work.
        long start = _budget.Spent;
        tree = new KeyPathSearch(Graph).Improve(tree, _budget);
        _nextLocalSearch = _budget.Spent + 8 * (_budget.Spent - start);
        return tree;
    }

    /// <summary>Takes a tree of the kernel if it is the best so far.</summary>
    private void Offer(int[]? tree)
    {
        if (tree is null || Graph.CostOf(tree) >= Room) return;
        Best = Forests.Tidy(_input, _kernel.Restore(tree));
        Limit = _input.CostOf(Best);
        _budget.Spend(_input.VertexCount + 20L * Best.Length);
    }

    private void Raise(long boundOnKernel) => _bound = Math.Max(_bound, _kernel.FixedCost + boundOnKernel);

    private void Say(string what)
    {
        if (Tuning.Log > 0 && _nesting < Tuning.Log && _input.EdgeCount > 100) Tuning.Say($"{_budget.Spent / 1000,8}k [{_nesting}] {Graph.VertexCount}/{Graph.LiveEdgeCount}/{Graph.TerminalCount} {LowerBound}..{Limit} {what}");
    }
}
