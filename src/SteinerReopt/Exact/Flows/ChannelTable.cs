using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace SteinerReopt.Exact.Flows;

/// <summary>A number for each channel at each vertex, or at each edge.</summary>
/// <param name="blocks">How many blocks of <see cref="Channels"/> an item has; at least one.</param>
internal readonly struct ChannelTable(int items, int blocks)
{
    private readonly Channels[] _values = new Channels[items * blocks];

    public ChannelRow this[int item]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => new(ref _values[item * blocks]);
    }

    public ref float this[int item, int channel] =>
        ref MemoryMarshal.Cast<Channels, float>(_values.AsSpan(item * blocks, blocks))[channel];
}

/// <summary>
/// One item's blocks. It checks no index, since that would take a third of an iteration: callers keep below the
/// table's number of blocks.
/// </summary>
internal readonly ref struct ChannelRow(ref Channels first)
{
    private readonly ref Channels _first = ref first;

    public ref Channels this[int block]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => ref Unsafe.Add(ref _first, (uint)block);
    }
}
