using SteinerReopt.Formats.Networks;

namespace SteinerReopt.Formats.Geo.Cleaning;

/// <summary>
/// Orders things so that neighbours on the ground follow one another, and find each other in the cache.
/// </summary>
internal static class ZOrder
{
    private const double CellMetres = 64;

    /// <summary>Enough cells to go nearly round the Earth.</summary>
    private const int AxisBits = 19;

    /// <summary>The numbers from 0, along a Z-shaped curve through their places in a plane of metres.</summary>
    public static int[] Of(int count, Func<int, Position> placeOf)
    {
        var cells = new long[count];
        for (int i = 0; i < count; i++)
            cells[i] = CellOf(placeOf(i));
        return RadixSort.OrderOf(cells);
    }

    private static long CellOf(Position place)
    {
        long column = (long)Math.Floor(place.X / CellMetres);
        long row = (long)Math.Floor(place.Y / CellMetres);
        return 2 * Spread(row) + Spread(column);
    }

    /// <summary>The lowest <see cref="AxisBits"/> bits of a number, with a zero bit put before each.</summary>
    private static long Spread(long number)
    {
        long bits = number & ((1 << AxisBits) - 1);
        bits = (bits | (bits << 16)) & 0x0000FFFF0000FFFF;
        bits = (bits | (bits << 8)) & 0x00FF00FF00FF00FF;
        bits = (bits | (bits << 4)) & 0x0F0F0F0F0F0F0F0F;
        bits = (bits | (bits << 2)) & 0x3333333333333333;
        return (bits | (bits << 1)) & 0x5555555555555555;
    }
}
