namespace SteinerReopt.Graphs;

/// <summary>
/// Two non-negative numbers in one <see cref="long"/>, which sorts by the first and then by the second. Sorting and
/// hashing it needs no comparer.
/// </summary>
internal static class PackedPair
{
    public static long Of(int first, int second) => (long)first << 32 | (uint)second;

    public static int First(long pair) => (int)(pair >> 32);

    public static int Second(long pair) => (int)pair;
}
