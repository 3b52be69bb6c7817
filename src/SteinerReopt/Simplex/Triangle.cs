using System.Numerics;
using System.Runtime.CompilerServices;

namespace SteinerReopt.Simplex;

/// <summary>A matrix that is triangular in some order of its indexes, kept both by rows and by columns.</summary>
internal sealed class Triangle
{
    private const double Tiny = 1e-11;

    private int[] _rank = [];
    private int[] _atRank = [];
    private double[] _inverse = [];
    private ulong[] _pending = [];
    private int _ranks;

    public SparseLists Rows { get; } = new();

    public SparseLists Columns { get; } = new();

    public void Reset(int size)
    {
        Rows.Reset(size);
        Columns.Reset(size);
        Arrays.Grow(ref _rank, size);
        Arrays.Grow(ref _inverse, size);
        _ranks = 0;
    }

    public double Diagonal(int index) => 1 / _inverse[index];

    /// <summary>Puts an index, new or not, last in the order.</summary>
    public void Append(int index, double diagonal)
    {
        if (_ranks == _atRank.Length)
        {
            Arrays.Grow(ref _atRank, _ranks + 1);
            _pending = new ulong[_atRank.Length / 64 + 1];
        }

        _inverse[index] = 1 / diagonal;
        _atRank[_rank[index] = _ranks++] = index;
    }

    /// <summary>Substitution in place. A bit for each rank marks the nonzeros, so the time follows them and not the matrix's size.</summary>
    /// <param name="lists">Each list's entries must come later in the direction of the sweep.</param>
    /// <returns>The work done.</returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public long Solve(SparseVector vector, SparseLists lists, bool ascending)
    {
        (double[] values, int[] rank, ulong[] pending) = (vector.Values, _rank, _pending);
        foreach (int index in vector.Places) pending[rank[index] >> 6] |= 1UL << rank[index];
        vector.Unlist();
        int words = (_ranks + 63) >> 6;
        long work = words / 4;
        for (int i = 0; i < words; i++)
        {
            int word = ascending ? i : words - 1 - i;
            for (ulong bits; (bits = pending[word]) != 0;)
            {
                int bit = ascending ? BitOperations.TrailingZeroCount(bits) : BitOperations.Log2(bits), index = _atRank[64 * word + bit];
                pending[word] = bits ^ (1UL << bit);
                double value = values[index] * _inverse[index];
                work++;
                if (Math.Abs(value) < Tiny)
                {
                    values[index] = 0;
                    continue;
                }

                values[index] = value;
                vector.List(index);
                Span<Entry> entries = lists[index];
                work += entries.Length + 4;
                foreach (ref Entry entry in entries)
                {
                    int later = rank[entry.Index];
                    values[entry.Index] -= value * entry.Value;
                    pending[later >> 6] |= 1UL << later;
                }
            }
        }

        return work;
    }
}
