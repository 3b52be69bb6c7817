using SteinerReopt.Graphs;

namespace SteinerReopt.Exact.Simplex;

// What may be done to the rows and columns between two solves, while the basis is kept.
internal sealed partial class DualSimplex
{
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
}
