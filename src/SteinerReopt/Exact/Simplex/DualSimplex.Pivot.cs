using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace SteinerReopt.Exact.Simplex;

// One iteration: which variable leaves, which enters, and what that changes.
internal sealed partial class DualSimplex
{
    private const double SmallestPivot = 1e-7;

    /// <summary>
    /// The share by which a pivot may differ between its row and its column before the factors are distrusted.
    /// </summary>
    private const double PivotDisagreement = 1e-5;

    /// <summary>Keeps rounding from taking a steepest-edge weight to zero.</summary>
    private const double SmallestWeight = 1e-4;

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
}
