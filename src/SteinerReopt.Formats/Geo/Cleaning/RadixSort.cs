using SteinerReopt.Graphs;

namespace SteinerReopt.Formats.Geo.Cleaning;

/// <summary>Orders a city's strokes by their places on a curve, several times faster than by comparing them.</summary>
internal static class RadixSort
{
    private const int DigitBits = 11;
    private const int DigitMask = (1 << DigitBits) - 1;

    /// <summary>The numbers from 0 by their keys, which are not negative. Ties stay ascending.</summary>
    public static int[] OrderOf(long[] keys)
    {
        long varyingBits = 0;
        foreach (long key in keys)
            varyingBits |= key ^ keys[0];

        int[] order = Arrays.Identity(keys.Length);
        var sorted = new int[keys.Length];
        for (int shift = 0; varyingBits != 0; shift += DigitBits, varyingBits >>= DigitBits)
        {
            if ((varyingBits & DigitMask) == 0)
                continue;
            SortByDigit(keys, shift, order, sorted);
            (order, sorted) = (sorted, order);
        }

        return order;
    }

    private static void SortByDigit(long[] keys, int shift, int[] order, int[] sorted)
    {
        var starts = new int[DigitMask + 2];
        foreach (long key in keys)
            starts[((key >> shift) & DigitMask) + 1]++;
        for (int digit = 1; digit < starts.Length; digit++)
            starts[digit] += starts[digit - 1];
        foreach (int number in order)
            sorted[starts[(keys[number] >> shift) & DigitMask]++] = number;
    }
}
