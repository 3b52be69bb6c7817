using SteinerReopt.Exact.Flows;
using SteinerReopt.Graphs;

namespace SteinerReopt.Exact.Kept;

/// <summary>
/// Carries the dual solution of the cells' kernel from one run to the next. After a change it is wrong only nearby, so
/// its bound is close at once. Nothing in it is trusted: <see cref="MoatBound"/> proves each bound anew.
/// </summary>
/// <param name="packed">A <see cref="SavedMoats"/>, or empty.</param>
internal sealed class KeptMoats(byte[] packed)
{
    private SavedMoats? _learned;
    private byte[]? _packedLearned;

    /// <summary>The last run's, if it left any.</summary>
    public SavedMoats? Old { get; } = packed.Length == 0 ? null : SavedMoats.Read(Packing.Unpack(packed));

    /// <param name="moats">Of a kernel that no limit has thinned, or they would lack what a change brings back.</param>
    public void Keep(SavedMoats moats) => (_learned, _packedLearned) = (moats, null);

    /// <summary>What this run leaves for the next, or null if it has nothing yet.</summary>
    public byte[]? Save() =>
        _learned is null ? null : _packedLearned ??= Packing.Pack(_learned.Write, _learned.MostBytes());
}
