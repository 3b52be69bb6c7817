using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace SteinerReopt.Exact.Flows;

/// <summary>
/// One number for each channel in a block of <see cref="Moats"/>, all worked on at once. Its width is fixed and it
/// fuses no operations, so that every machine rounds alike.
/// </summary>
internal readonly struct Channels(Vector256<float> low, Vector256<float> high)
{
    public const int Count = 2 * Half;

    private const int Half = 8;
    private const MethodImplOptions Inline = MethodImplOptions.AggressiveInlining;

    public Vector256<float> Low { get; } = low;

    public Vector256<float> High { get; } = high;

    [MethodImpl(Inline)]
    public static Channels operator +(Channels one, Channels other) => new(one.Low + other.Low, one.High + other.High);

    [MethodImpl(Inline)]
    public static Channels operator -(Channels one, Channels other) => new(one.Low - other.Low, one.High - other.High);

    [MethodImpl(Inline)]
    public static Channels operator -(Channels values) => new(-values.Low, -values.High);

    [MethodImpl(Inline)]
    public static Channels operator *(Channels values, float factor) => new(values.Low * factor, values.High * factor);

    [MethodImpl(Inline)]
    public Channels Clamp(float least, float most) => new(Clamp(Low, least, most), Clamp(High, least, most));

    /// <summary>Zero in place of each negative number, and in each channel whose bit is not set.</summary>
    [MethodImpl(Inline)]
    public Channels PositiveIn(uint mask) => new(Positive(Low) & Spread(mask), Positive(High) & Spread(mask >> Half));

    [MethodImpl(Inline)]
    private static Vector256<float> Positive(Vector256<float> values) =>
        Vector256.MaxNative(values, Vector256<float>.Zero);

    [MethodImpl(Inline)]
    private static Vector256<float> Clamp(Vector256<float> values, float least, float most) =>
        Vector256.ClampNative(values, Vector256.Create(least), Vector256.Create(most));

    /// <summary>All ones in each place whose bit is set.</summary>
    [MethodImpl(Inline)]
    private static Vector256<float> Spread(uint mask)
    {
        Vector256<uint> bits = Vector256.Create(1u, 2, 4, 8, 16, 32, 64, 128);
        return Vector256.Equals(Vector256.Create(mask) & bits, bits).AsSingle();
    }
}
