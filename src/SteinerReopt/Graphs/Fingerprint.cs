using System.Buffers.Binary;
using System.IO.Hashing;
using System.Runtime.InteropServices;

namespace SteinerReopt.Graphs;

/// <summary>
/// 128-bit hashes, by which a kept state knows what it was learned on. Two different inputs agree with a chance of
/// about 2^-128, far below that of a hardware fault. They are no defence against a forger.
/// </summary>
internal static class Fingerprint
{
    /// <summary>In bytes.</summary>
    public const int Length = 16;

    public static Guid Of(ReadOnlySpan<byte> bytes) => Hash.Of(bytes).ToGuid();

    public static Guid Of(ReadOnlySpan<long> numbers) => Of(MemoryMarshal.AsBytes(numbers));

    /// <summary>
    /// It is a sum over edges and terminals, so it stays the same when a graph is written and read again with its edges
    /// in another order, and without the removed ones.
    /// </summary>
    public static Guid Of(Instance instance)
    {
        // An edge's pair has no negative number, a terminal's has its second, and a prize's has its first.
        Hash sum = default;
        foreach (Edge edge in instance.Edges)
        {
            if (!edge.IsRemoved)
                sum += OfPair(PackedPair.Of(Math.Min(edge.U, edge.V), Math.Max(edge.U, edge.V)), edge.Cost);
        }

        foreach (int terminal in instance.Terminals)
            sum += OfPair(terminal, -1);
        foreach ((int vertex, long prize) in instance.OptionalTerminals)
            sum += OfPair(~vertex, prize);
        return sum.ToGuid();
    }

    private static Hash OfPair(long first, long second) => Hash.Of(MemoryMarshal.AsBytes<long>([first, second]));

    /// <summary>It is no <see cref="UInt128"/>, since code that uses those is not precompiled.</summary>
    private readonly record struct Hash(ulong Low, ulong High)
    {
        public static Hash operator +(Hash one, Hash other)
        {
            ulong low = one.Low + other.Low;
            ulong carry = low < one.Low ? 1UL : 0;
            return new Hash(low, one.High + other.High + carry);
        }

        public static Hash Of(ReadOnlySpan<byte> bytes)
        {
            Span<byte> highFirst = stackalloc byte[Length];
            XxHash128.Hash(bytes, highFirst);
            return new Hash(
                BinaryPrimitives.ReadUInt64BigEndian(highFirst[sizeof(ulong)..]),
                BinaryPrimitives.ReadUInt64BigEndian(highFirst)
            );
        }

        public Guid ToGuid() => new(MemoryMarshal.AsBytes<ulong>([Low, High]));
    }
}
