using SteinerReopt.Graphs;

namespace SteinerReopt.Exact.Simplex;

/// <summary>A coefficient of +1 or −1 at an index.</summary>
internal readonly struct Term(int index, bool isNegative)
{
    private readonly int _packed = 2 * index + (isNegative ? 1 : 0);

    public int Index => _packed >> 1;

    public int Sign => 1 - 2 * (_packed & 1);

    /// <summary>The same coefficient at another index.</summary>
    public Term At(int other) => new(other, (_packed & 1) != 0);
}

/// <summary>
/// The rows Σ ±x ≥ demand of a linear program, by rows and, after <see cref="IndexColumns"/>, by columns.
/// </summary>
internal sealed class Constraints(int columnCount)
{
    private int[] _columnStart = [];
    private Term[] _byRow = [];
    private Term[] _byColumn = [];
    private int[] _rowStart = [0];
    private int[] _demand = [];

    public int ColumnCount => columnCount;

    public int RowCount { get; private set; }

    public int TermCount => _rowStart[RowCount];

    public int Demand(int row) => _demand[row];

    public ReadOnlySpan<Term> Row(int row) => new(_byRow, _rowStart[row], _rowStart[row + 1] - _rowStart[row]);

    public ReadOnlySpan<Term> Column(int column) =>
        new(_byColumn, _columnStart[column], _columnStart[column + 1] - _columnStart[column]);

    public void Add(ReadOnlySpan<Term> terms, int demand)
    {
        Arrays.Grow(ref _byRow, TermCount + terms.Length);
        Arrays.Grow(ref _rowStart, RowCount + 2);
        Arrays.Grow(ref _demand, RowCount + 1);
        terms.CopyTo(_byRow.AsSpan(TermCount));
        _rowStart[RowCount + 1] = TermCount + terms.Length;
        _demand[RowCount] = demand;
        RowCount++;
    }

    /// <summary>Drops the marked rows, closing the gaps, and every term of the marked columns.</summary>
    public void Drop(ReadOnlySpan<bool> rows, ReadOnlySpan<bool> columns)
    {
        int kept = 0;
        int terms = 0;
        for (int row = 0; row < RowCount; row++)
        {
            if (rows[row])
                continue;
            ReadOnlySpan<Term> old = Row(row);
            _rowStart[kept] = terms;
            _demand[kept] = _demand[row];
            kept++;
            foreach (Term term in old)
            {
                if (!columns[term.Index])
                    _byRow[terms++] = term;
            }
        }

        RowCount = kept;
        _rowStart[kept] = terms;
    }

    /// <summary>A copy of the rows, with the columns not yet indexed.</summary>
    public Constraints Copy() =>
        new(columnCount)
        {
            _byRow = _byRow[..TermCount],
            _rowStart = _rowStart[..(RowCount + 1)],
            _demand = _demand[..RowCount],
            RowCount = RowCount,
        };

    /// <summary>Takes another's rows, and leaves that as it is.</summary>
    public void CopyFrom(Constraints other)
    {
        RowCount = 0;
        for (int row = 0; row < other.RowCount; row++)
            Add(other.Row(row), other.Demand(row));
    }

    public void IndexColumns()
    {
        Arrays.Grow(ref _byColumn, TermCount);
        Arrays.Grow(ref _columnStart, columnCount + 2);

        // A counting sort. Counts go two places up, so that placing the terms leaves each start at its own column.
        int[] start = _columnStart;
        Array.Clear(start);
        foreach (Term term in _byRow.AsSpan(0, TermCount))
            start[term.Index + 2]++;
        for (int i = 2; i < start.Length; i++)
            start[i] += start[i - 1];
        for (int row = 0; row < RowCount; row++)
        {
            foreach (Term term in Row(row))
                _byColumn[start[term.Index + 1]++] = term.At(row);
        }
    }
}
