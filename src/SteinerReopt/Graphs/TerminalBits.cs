using System.Numerics;

namespace SteinerReopt.Graphs;

/// <summary>
/// A set of up to 128 terminals, a bit for each. It is no <see cref="UInt128"/>, since code that uses those is not
/// precompiled.
/// </summary>
internal readonly record struct TerminalBits(ulong Low, ulong High)
{
    public const int Capacity = 2 * WordBits;

    private const int WordBits = 64;

    public bool IsEmpty => (Low | High) == 0;

    public int Count => BitOperations.PopCount(Low) + BitOperations.PopCount(High);

    /// <summary>The lowest bit of a set that is not empty.</summary>
    public int First =>
        Low != 0 ? BitOperations.TrailingZeroCount(Low) : WordBits + BitOperations.TrailingZeroCount(High);

    public static TerminalBits operator |(TerminalBits one, TerminalBits other) =>
        new(one.Low | other.Low, one.High | other.High);

    public static TerminalBits operator -(TerminalBits one, TerminalBits other) =>
        new(one.Low & ~other.Low, one.High & ~other.High);

    public static TerminalBits Only(int bit) => bit < WordBits ? new(1UL << bit, 0) : new(0, 1UL << (bit - WordBits));

    public bool Meets(TerminalBits other) => ((Low & other.Low) | (High & other.High)) != 0;

    public bool Equals(TerminalBits other) => Low == other.Low && High == other.High;

    public override int GetHashCode() =>
        HashCode.Combine((int)Low, (int)(Low >> WordBits / 2), (int)High, (int)(High >> WordBits / 2));
}
