using System.Runtime.CompilerServices;
using SteinerReopt.Graphs;

namespace SteinerReopt.Exact.Simplex;

internal enum SimplexOutcome
{
    /// <summary>The budget ran out. Another call goes on from here.</summary>
    Paused,
    Optimal,

    /// <summary>
    /// It found no pivot: the rows seem to have no solution, or rounding has taken over. Neither is proved.
    /// </summary>
    Stuck,
}

/// <summary>
/// Minimizes cost·x over x ≥ 0 and rows Σ ±x − surplus = demand, by the dual simplex method with steepest-edge pricing
/// (Forrest and Goldfarb 1992) and the ratio test of Harris (1973). It works in floating point and shifts costs as it
/// needs, so its duals are only a proposal for an exact check.
/// </summary>
internal sealed partial class DualSimplex
{
    /// <summary>A basic value may be this far below zero.</summary>
    private const double Feasible = 1e-7;

    // The ratio test lets a reduced cost fall below zero by the larger of this amount and this share of the largest
    // cost.
    private const double DualToleranceAmount = 1e-9;
    private const double DualToleranceShare = 1e-13;

    private const int None = -1;

    private readonly int _columnCount;
    private readonly double _dualTolerance;
    private readonly bool[] _isDropped;
    private readonly BasisFactors _factors = new();
    private readonly Factorizer _factorizer = new();

    // In a pivot, with B the basis: the leaving row ρ of B⁻¹; ρ times each variable's column; B⁻¹ times the entering
    // column; and B⁻¹ρ, which updates the weights.
    private readonly SparseVector _inverseRow = new();
    private readonly SparseVector _pivotRow = new();
    private readonly SparseVector _pivotColumn = new();
    private readonly SparseVector _overlaps = new();

    /// <summary>The indexes in the basis whose values may be negative. <see cref="_isListed"/> marks them.</summary>
    private readonly List<int> _violated = [];

    // By variable: the columns, then each row's surplus.
    private Variable[] _variables;

    // By index in the basis.
    private int[] _basis = [];
    private double[] _values = [];
    private double[] _weights = [];
    private bool[] _isListed = [];

    // Whether the rows have changed since the last factorization, what that cost, and what updates have cost since.
    private bool _isStale = true;
    private long _factorWork;
    private long _updateWork;

    /// <param name="costs">All positive.</param>
    public DualSimplex(ReadOnlySpan<double> costs)
    {
        _columnCount = costs.Length;
        Matrix = new Constraints(_columnCount);
        _isDropped = new bool[_columnCount];
        _variables = new Variable[_columnCount];
        double largest = 0;
        for (int j = 0; j < _columnCount; j++)
        {
            _variables[j] = new Variable { Cost = costs[j], Index = None };
            largest = Math.Max(largest, costs[j]);
        }

        _dualTolerance = Math.Max(DualToleranceAmount, largest * DualToleranceShare);
    }

    public Constraints Matrix { get; }

    public double Value(int column) => _variables[column].Index < 0 ? 0 : _values[_variables[column].Index];

    public double Dual(int row) =>
        _variables[_columnCount + row].Index < 0 ? _variables[_columnCount + row].Reduced : 0;

    public bool IsDropped(int column) => _isDropped[column];

    public bool IsBasic(int column) => _variables[column].Index != None;

    /// <summary>Pivots until no basic value is negative, or the budget runs out.</summary>
    public SimplexOutcome Solve(Budget budget)
    {
        if (_isStale)
        {
            Matrix.IndexColumns();
            budget.Spend(Matrix.TermCount);
            Refactor();
        }

        while (true)
        {
            budget.Spend(_factors.Work / 2);
            _factors.Work = 0;
            if (budget.IsExhausted)
                return SimplexOutcome.Paused;

            int leaving = ChooseLeaving();
            if (leaving == None)
                return SimplexOutcome.Optimal;

            // A failed pivot gets one more try, on fresh factors.
            bool hasPivoted = TryPivot(leaving);
            if (!hasPivoted && _factors.Updates == 0)
                return SimplexOutcome.Stuck;

            // Refactor once the updates have cost as much as that does.
            _updateWork += _factors.UpdateEntries + 3 * _factors.Updates;
            if (!hasPivoted || _updateWork > _factorWork || _factors.Updates >= Tuning.Simplex.MaxUpdates)
                Refactor();
        }
    }

    /// <summary>Factors the basis anew, and recomputes the values and reduced costs from it.</summary>
    private void Refactor()
    {
        int m = Matrix.RowCount;
        long workBefore = _factors.Work;

        // Factoring reorders the basis, so each variable carries its own weight across.
        for (int i = 0; i < m; i++)
        {
            _variables[_basis[i]].Index = None;
            _variables[_basis[i]].Weight = _weights[i];
        }

        _factorizer.Factor(Matrix, _basis.AsSpan(0, m), _factors);
        for (int i = 0; i < m; i++)
        {
            ref Variable basic = ref _variables[_basis[i]];
            basic.Index = i;
            _weights[i] = basic.Weight > 0 ? basic.Weight : 1;
        }

        ComputeValues();
        ComputeReducedCosts();

        _factors.Work += 4L * (_columnCount + m);
        _factorWork = _factors.Work - workBefore;
        _updateWork = 0;
        _isStale = false;
    }

    /// <summary>The basic values are B⁻¹ times the demands.</summary>
    private void ComputeValues()
    {
        int m = Matrix.RowCount;
        _pivotColumn.Reset(m);
        for (int row = 0; row < m; row++)
        {
            if (Matrix.Demand(row) != 0)
                _pivotColumn.Add(row, Matrix.Demand(row));
        }

        _factors.Solve(_pivotColumn);
        _violated.Clear();
        for (int i = 0; i < m; i++)
        {
            _values[i] = _pivotColumn.Values[i];
            _isListed[i] = _values[i] < -Feasible;
            if (_isListed[i])
                _violated.Add(i);
        }
    }

    /// <summary>The duals are the basic costs times B⁻¹.</summary>
    private void ComputeReducedCosts()
    {
        int m = Matrix.RowCount;
        _inverseRow.Reset(m);
        for (int i = 0; i < m; i++)
        {
            double cost = _variables[_basis[i]].Cost;
            if (cost != 0)
                _inverseRow.Add(i, cost);
        }

        _factors.SolveTransposed(_inverseRow);
        Price();
        for (int j = 0; j < _columnCount + m; j++)
        {
            ref Variable variable = ref _variables[j];
            variable.SetReduced(variable.Index < 0 ? variable.Cost - _pivotRow.Values[j] : 0);
        }
    }

    private struct Variable
    {
        public double Reduced;
        public double Cost;

        /// <summary>Its steepest-edge weight at the last factorization that began with it in the basis, or 0.</summary>
        public double Weight;

        /// <summary>Its index in the basis, or <see cref="None"/>.</summary>
        public int Index;

        /// <summary>For a surplus, how long its row has been idle.</summary>
        public int Age;

        /// <summary>
        /// Where the reduced cost would be negative, the cost is shifted up instead, so that the duals stay feasible.
        /// </summary>
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void SetReduced(double reduced)
        {
            Reduced = reduced;
            if (reduced < 0)
            {
                Cost -= reduced;
                Reduced = 0;
            }
        }
    }
}
