using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace SteinerReopt.Exact.Flows;

/// <summary>Adds up by how much some flows exceed a level, and how many of them do.</summary>
internal struct Excess(float level)
{
    private readonly Vector256<float> _level = Vector256.Create(level);
    private Vector256<float> _amounts;
    private Vector256<int> _counts;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(Channels flows)
    {
        Vector256<float> low = Vector256.MaxNative(flows.Low - _level, Vector256<float>.Zero);
        Vector256<float> high = Vector256.MaxNative(flows.High - _level, Vector256<float>.Zero);
        _amounts += low + high;

        // A comparison that holds gives −1.
        _counts -=
            Vector256.GreaterThan(flows.Low, _level).AsInt32() + Vector256.GreaterThan(flows.High, _level).AsInt32();
    }

    /// <summary>The level, not below zero, at which the same flows would exceed it by this amount.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly float LevelFor(float amount)
    {
        float sum = Vector128.Sum(_amounts.GetLower() + _amounts.GetUpper());
        float count = float.MaxNative(Vector128.Sum(_counts.GetLower() + _counts.GetUpper()), 1);
        return float.MaxNative(_level.ToScalar() + (sum - amount) / count, 0);
    }
}
