using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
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
    private const double SmallestPivot = 1e-7;

    /// <summary>
    /// The share by which a pivot may differ between its row and its column before the factors are distrusted.
    /// </summary>
    private const double PivotDisagreement = 1e-5;

    /// <summary>Keeps rounding from taking a steepest-edge weight to zero.</summary>
    private const double SmallestWeight = 1e-4;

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

    /// <param name="basic">A column to make basic in place of the row's surplus, or −1.</param>
    public void AddRow(ReadOnlySpan<Term> terms, int demand, int basic = -1)
    {
        int row = Matrix.RowCount;
        Matrix.Add(terms, demand);
        Arrays.Grow(ref _variables, _columnCount + row + 1);
        Arrays.Grow(ref _basis, row + 1);
        Arrays.Grow(ref _values, row + 1);
        Arrays.Grow(ref _weights, row + 1);
        Arrays.Grow(ref _isListed, row + 1);

        _variables[_columnCount + row] = new Variable { Index = None };
        _basis[row] = basic < 0 ? _columnCount + row : basic;
        _variables[_basis[row]].Index = row;
        _values[row] = 0;
        _weights[row] = 1;
        _isStale = true;
    }

    /// <summary>
    /// Fixes a column at zero for good, if it is not basic. It takes effect at the next <see cref="Purge"/>.
    /// </summary>
    public void TryDrop(int column) => _isDropped[column] |= _variables[column].Index < 0;

    /// <summary>
    /// Call at an optimum. Removes dropped columns, and rows whose surplus has been basic for too long.
    /// </summary>
    public void Purge()
    {
        int m = Matrix.RowCount;
        var isGone = new bool[m];
        var newSurplusOf = new int[m];
        int keptRows = 0;
        for (int row = 0; row < m; row++)
        {
            Variable surplus = _variables[_columnCount + row];
            if (surplus.Index == None)
                surplus.Age = 0;
            else
                surplus.Age += _values[surplus.Index] > Feasible ? Tuning.Simplex.SlackRowAging : 1;

            isGone[row] = surplus.Age > Tuning.Simplex.MaxRowAge;
            if (isGone[row])
                continue;
            newSurplusOf[row] = _columnCount + keptRows++;
            _variables[newSurplusOf[row]] = surplus;
        }

        // Each row that goes takes its basic surplus along, so what is left is a basis.
        int kept = 0;
        for (int i = 0; i < m; i++)
        {
            int variable = _basis[i];
            if (variable >= _columnCount && isGone[variable - _columnCount])
                continue;

            _basis[kept] = variable < _columnCount ? variable : newSurplusOf[variable - _columnCount];
            _values[kept] = _values[i];
            _weights[kept] = _weights[i];
            _variables[_basis[kept]].Index = kept;
            kept++;
        }

        // A dropped column may have entered the basis since. Without it the basis would be singular, and mending that
        // would shift costs so far that no later bound is of use.
        foreach (int variable in _basis.AsSpan(0, kept))
        {
            if (variable < _columnCount)
                _isDropped[variable] = false;
        }

        Matrix.Drop(isGone, _isDropped);
        _isStale = true;
    }

    /// <returns>
    /// An action that brings the rows and the basis back to what they are now, as often as it is called.
    /// </returns>
    public Action Save()
    {
        int m = Matrix.RowCount;
        Constraints matrix = Matrix.Copy();
        bool[] isDropped = _isDropped[..];
        Variable[] variables = _variables[..(_columnCount + m)];
        int[] basis = _basis[..m];
        double[] values = _values[..m];
        double[] weights = _weights[..m];

        return () =>
        {
            Matrix.CopyFrom(matrix);
            isDropped.CopyTo(_isDropped, 0);
            variables.CopyTo(_variables, 0);
            basis.CopyTo(_basis, 0);
            values.CopyTo(_values, 0);
            weights.CopyTo(_weights, 0);
            _isStale = true;
        };
    }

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

    /// <summary>The negative basic value with the largest square for its weight. Others drop off the list.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int ChooseLeaving()
    {
        Span<int> violated = CollectionsMarshal.AsSpan(_violated);
        int best = None;
        double bestScore = 0;
        int kept = 0;
        foreach (int i in violated)
        {
            double value = _values[i];
            bool isViolated = value < -Feasible;
            _isListed[i] = isViolated;
            if (!isViolated)
                continue;

            violated[kept++] = i;
            if (value * value > bestScore * _weights[i])
            {
                best = i;
                bestScore = value * value / _weights[i];
            }
        }

        _factors.Work += violated.Length + 40;
        _violated.RemoveRange(kept, violated.Length - kept);
        return best;
    }

    /// <summary>Sets the pivot row to the inverse's row times each variable's column.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Price()
    {
        SparseVector into = _pivotRow;
        into.Reset(_columnCount + Matrix.RowCount);
        foreach (int row in _inverseRow.Places)
        {
            double value = _inverseRow.Values[row];
            ReadOnlySpan<Term> terms = Matrix.Row(row);
            into.Add(_columnCount + row, -value);
            foreach (Term term in terms)
                into.Add(term.Index, term.Sign * value);
            _factors.Work += terms.Length + 4;
        }
    }

    /// <summary>The largest pivot among those whose ratio is within the tolerance of the least.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int ChooseEntering()
    {
        double[] row = _pivotRow.Values;
        double longestStep = double.MaxValue;
        foreach (int j in _pivotRow.Places)
        {
            bool canEnter = row[j] < -SmallestPivot && _variables[j].Index < 0;
            if (canEnter && _variables[j].Reduced + _dualTolerance < longestStep * -row[j])
                longestStep = (_variables[j].Reduced + _dualTolerance) / -row[j];
        }

        int best = None;
        double largest = SmallestPivot;
        foreach (int j in _pivotRow.Places)
        {
            if (-row[j] > largest && _variables[j].Index < 0 && _variables[j].Reduced <= longestStep * -row[j])
            {
                best = j;
                largest = -row[j];
            }
        }

        _factors.Work += 4L * _pivotRow.Count;
        return best;
    }

    /// <summary>One iteration of the method.</summary>
    /// <returns>False, with nothing changed, if no variable can enter or the arithmetic is in doubt.</returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool TryPivot(int leaving)
    {
        _inverseRow.Reset(Matrix.RowCount);
        _inverseRow.Add(leaving, 1);
        _factors.SolveTransposed(_inverseRow, isLeaving: true);
        Price();

        int entering = ChooseEntering();
        if (entering == None)
            return false;

        double leavingWeight = SolveOverlaps();
        SolvePivotColumn(entering);

        // The test is written so that NaN fails it.
        double pivot = _pivotColumn.Values[leaving];
        bool agrees = Math.Abs(pivot - _pivotRow.Values[entering]) <= PivotDisagreement * Math.Abs(pivot);
        if (!agrees)
            return false;

        double dualStep = _variables[entering].Reduced / -_pivotRow.Values[entering];
        double primalStep = _values[leaving] / pivot;
        UpdateReducedCosts(dualStep);
        UpdateValuesAndWeights(primalStep, pivot, leavingWeight);

        _variables[_basis[leaving]].Index = None;
        _variables[_basis[leaving]].Reduced = dualStep;
        _variables[entering].Index = leaving;
        _variables[entering].Reduced = 0;

        _basis[leaving] = entering;
        _values[leaving] = primalStep;
        _weights[leaving] = Math.Max(leavingWeight / (pivot * pivot), SmallestWeight);
        _factors.Replace(leaving, pivot);
        return true;
    }

    /// <returns>The leaving row's exact weight: the square of its length in B⁻¹.</returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double SolveOverlaps()
    {
        double weight = 0;
        _overlaps.Reset(Matrix.RowCount);
        foreach (int row in _inverseRow.Places)
        {
            double value = _inverseRow.Values[row];
            weight += value * value;
            _overlaps.Add(row, value);
        }

        _factors.Solve(_overlaps);
        return weight;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void SolvePivotColumn(int entering)
    {
        _pivotColumn.Reset(Matrix.RowCount);
        if (entering >= _columnCount)
        {
            _pivotColumn.Add(entering - _columnCount, -1);
        }
        else
        {
            foreach (Term term in Matrix.Column(entering))
                _pivotColumn.Add(term.Index, term.Sign);
        }

        _factors.Solve(_pivotColumn, isEntering: true);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void UpdateReducedCosts(double dualStep)
    {
        foreach (int j in _pivotRow.Places)
        {
            double change = _pivotRow.Values[j];
            if (Math.Abs(change) < SparseVector.Tiny)
                continue;

            ref Variable variable = ref _variables[j];
            if (variable.Index < 0)
                variable.SetReduced(variable.Reduced + dualStep * change);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void UpdateValuesAndWeights(double primalStep, double pivot, double leavingWeight)
    {
        foreach (int i in _pivotColumn.Places)
        {
            double entry = _pivotColumn.Values[i];
            double ratio = entry / pivot;
            double weight = _weights[i] + ratio * (ratio * leavingWeight - 2 * _overlaps.Values[i]);
            _weights[i] = Math.Max(weight, SmallestWeight);

            double value = _values[i] - primalStep * entry;
            _values[i] = value;
            if (value >= -Feasible || _isListed[i])
                continue;
            _isListed[i] = true;
            _violated.Add(i);
        }

        _factors.Work += 4L * _pivotColumn.Count;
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
