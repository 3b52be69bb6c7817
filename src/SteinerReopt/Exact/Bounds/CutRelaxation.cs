using SteinerReopt.Exact.Simplex;
using SteinerReopt.Graphs;

namespace SteinerReopt.Exact.Bounds;

/// <summary>
/// A lower bound from the directed cut relaxation with flow balance (Koch and Martin 1998). It has a variable for each
/// arc, and rows that every tree meets when it is directed away from the root; see <see cref="CutSeparator"/>. It
/// starts where dual ascent ends. Its bounds are recomputed in whole numbers from the simplex method's duals, so
/// rounding can weaken them but never falsify them.
/// </summary>
internal sealed class CutRelaxation
{
    // Sums of costs and duals must stay below 2^MaxSumBits. They get fractional bits only while they have no more bits
    // in all than a double.
    private const int MaxSumBits = 61;
    private const int DoubleBits = 52;
    private const int MaxFractionBits = 30;

    private readonly Graph _graph;
    private readonly DualSimplex _simplex;
    private readonly CutSeparator _separator;
    private readonly long[] _costs;
    private readonly Decision[] _decisions;

    // The last certificate, in fixed point.
    private long[] _scaledReducedCosts = [];
    private Int128 _scaledBound;
    private int _fractionBits;

    /// <param name="graph">Compact, with positive costs. It must not change while this is in use.</param>
    public CutRelaxation(Graph graph, int root, SeededRandom random, Budget budget)
        : this(graph, root, new DualSimplex(NoisyCosts(graph, random))) => StartFromDualAscent(budget);

    /// <param name="simplex">Its columns are the arcs, at their costs less a little noise.</param>
    private CutRelaxation(Graph graph, int root, DualSimplex simplex)
    {
        _graph = graph;
        _simplex = simplex;
        _costs = graph.ArcCosts();
        _decisions = new Decision[graph.VertexCount];
        _separator = new CutSeparator(graph, root, simplex, _decisions);
        Root = root;
        Flow = new double[_costs.Length];

        // No tree enters its root.
        foreach (Arc arc in graph.ArcsOf(root))
            simplex.TryDrop(arc.Id ^ 1);
    }

    public int Root { get; }

    /// <summary>The last solution, by arc.</summary>
    public double[] Flow { get; }

    /// <summary>
    /// As of the last <see cref="Certify"/>: no tree that keeps to the decisions costs less, unless it has a dropped
    /// arc.
    /// </summary>
    public long Bound => (long)Int128.Clamp(-(-_scaledBound >> _fractionBits), 0, Costs.Infinite);

    /// <summary>The bound before it is rounded up, to tell progress by.</summary>
    public double Objective => (double)_scaledBound / (1L << _fractionBits);

    /// <summary>The size of what <see cref="Save"/> holds, in units of four bytes.</summary>
    public long Size => _simplex.Matrix.TermCount + 8L * _costs.Length;

    /// <summary><see cref="Solve"/> must follow.</summary>
    /// <param name="graph">That of the relaxation that was written.</param>
    public static CutRelaxation Read(BinaryReader reader, Graph graph)
    {
        var relaxation = new CutRelaxation(graph, reader.ReadInt(), DualSimplex.Read(reader));
        reader.ReadRaw<Decision>().CopyTo(relaxation._decisions, 0);
        return relaxation;
    }

    /// <summary>Writes the rows, the basis, the dropped arcs and the decisions.</summary>
    public void Write(BinaryWriter writer)
    {
        writer.WriteNumber(Root);
        _simplex.Write(writer);
        writer.WriteRaw<Decision>(_decisions);
    }

    public Decision DecisionAt(int vertex) => _decisions[vertex];

    /// <summary>From now on, only the trees count that have this Steiner vertex, or only those that lack it.</summary>
    public void Decide(int vertex, Decision decision, Budget budget)
    {
        _decisions[vertex] = decision;
        if (decision == Decision.Used)
            _separator.AddCut([vertex], budget);
        else
            _separator.Bar(vertex);
    }

    /// <returns>
    /// An action that takes back the decisions, rows and dropped arcs that come after this. <see cref="Solve"/> must
    /// follow it.
    /// </returns>
    public Action Save(Budget budget)
    {
        budget.Spend(Size / 4);
        Action restore = _simplex.Save();
        Decision[] decisions = _decisions[..];
        return () =>
        {
            restore();
            decisions.CopyTo(_decisions, 0);
        };
    }

    /// <summary>Optimizes over the present rows, and sets <see cref="Flow"/> unless it pauses.</summary>
    public SimplexOutcome Solve(Budget budget)
    {
        SimplexOutcome outcome = _simplex.Solve(budget);
        if (outcome == SimplexOutcome.Paused)
            return outcome;

        for (int arc = 0; arc < Flow.Length; arc++)
            Flow[arc] = Math.Clamp(_simplex.Value(arc), 0, 1);
        return outcome;
    }

    /// <summary>
    /// Proves a bound from the present duals, optimal or not. For any y ≥ 0, a tree x that meets the rows Ax ≥ demand
    /// costs at least y·demand + (c − yA)·x. Since x ≤ 1, each negative reduced cost goes into the bound. Here y is the
    /// duals cut to fixed point, or zero if they are too large for that.
    /// </summary>
    public void Certify(Budget budget)
    {
        Constraints matrix = _simplex.Matrix;
        double largestSum = _costs.Max();
        for (int row = 0; row < matrix.RowCount; row++)
            largestSum += Math.Max(_simplex.Dual(row), 0);
        bool dualsFit = largestSum < Math.ScaleB(1, MaxSumBits);
        _fractionBits = dualsFit ? Math.Clamp(DoubleBits - Math.ILogB(largestSum), 0, MaxFractionBits) : 0;

        _scaledBound = 0;
        _scaledReducedCosts = new long[_costs.Length];
        for (int arc = 0; arc < _costs.Length; arc++)
            _scaledReducedCosts[arc] = _costs[arc] << _fractionBits;

        for (int row = 0; dualsFit && row < matrix.RowCount; row++)
        {
            long dual = (long)(_simplex.Dual(row) * (1L << _fractionBits));
            if (dual <= 0)
                continue;
            _scaledBound += dual * matrix.Demand(row);
            foreach (Term term in matrix.Row(row))
                _scaledReducedCosts[term.Index] -= dual * term.Sign;
        }

        for (int arc = 0; arc < _costs.Length; arc++)
        {
            if (_simplex.IsDropped(arc))
                _scaledReducedCosts[arc] = Costs.Infinite;
            if (_scaledReducedCosts[arc] < 0)
            {
                _scaledBound += _scaledReducedCosts[arc];
                _scaledReducedCosts[arc] = 0;
            }
        }

        budget.Spend(matrix.TermCount / 2 + 2L * _costs.Length);
    }

    /// <summary>
    /// The certified reduced costs for trees below <paramref name="limit"/>, which must be above the bound. Arcs that
    /// they rule out are dropped.
    /// </summary>
    public ReducedCosts Below(long limit, Budget budget)
    {
        long slack = (long)Int128.Min(((Int128)(limit - 1) << _fractionBits) - _scaledBound, Costs.Infinite);
        var reducedCosts = new ReducedCosts(_graph, Root, _scaledReducedCosts[..], slack, budget);
        for (int arc = 0; arc < _costs.Length; arc++)
        {
            if (reducedCosts.RulesOutArc(arc))
                _simplex.TryDrop(arc);
        }

        return reducedCosts;
    }

    /// <summary>Drops idle rows and adds violated ones; false if there are none.</summary>
    public bool Separate(Budget budget)
    {
        _simplex.Purge();
        budget.Spend(_simplex.Matrix.TermCount / 2);
        int rows = _simplex.Matrix.RowCount;
        _separator.Separate(Flow, budget);
        return _simplex.Matrix.RowCount > rows;
    }

    /// <summary>Adds the cut around some vertices, which hold a terminal and not the root, if there is room.</summary>
    /// <param name="basicArc">An arc into them to make basic, if any.</param>
    public void AddCut(ReadOnlySpan<int> inside, Budget budget, int basicArc = -1)
    {
        if (!_separator.IsFull)
            _separator.AddCut(inside, budget, basicArc);
    }

    /// <summary>
    /// Each raised cut saturates an arc that no later cut has. So the cuts and those arcs are a triangular basis with
    /// the ascent's bound.
    /// </summary>
    private void StartFromDualAscent(Budget budget)
    {
        var ascent = new DualAscent(_graph, Root, (inside, _, saturated) => AddCut(inside, budget, saturated));

        // The ascent must run to its end, so it is paid for afterwards.
        var work = Budget.Unlimited(budget.Cancellation);
        ascent.Advance(work);
        budget.Spend(work.Spent);
    }

    /// <summary>
    /// Noise keeps the simplex method from stalling on ties. It only lowers costs, so the duals stay feasible for the
    /// true ones.
    /// </summary>
    private static double[] NoisyCosts(Graph graph, SeededRandom random)
    {
        var costs = new double[2 * graph.EdgeCount];
        for (int arc = 0; arc < costs.Length; arc++)
            costs[arc] = graph.EdgeAt(arc >> 1).Cost - Tuning.Cuts.TreeNoise * random.NextDouble() / graph.VertexCount;
        return costs;
    }
}
