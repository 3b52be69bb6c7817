using SteinerReopt.Exact.Reductions;
using SteinerReopt.Graphs;

namespace SteinerReopt.Exact.Kept;

/// <summary>
/// What a proof has learned that outlasts a change. Nothing in it depends on a limit. A cell's outcome is
/// used only for a cell with the same key, moats are only a proposal for the graph at hand, and a solved kernel is
/// compared with that graph edge by edge. So it is sound for any instance, and of use for a similar one. Jobs store it
/// as JSON, so its names are fixed.
/// </summary>
/// <param name="Levels">The first reduces the instance, and each later one what the last has left.</param>
internal sealed record ProofMemory(CellLevel[] Levels)
{
    public static ProofMemory Empty { get; } = new([]);

    /// <summary>What <see cref="KeptMoats"/> saved of the kernel after the last level, or empty.</summary>
    public byte[] Moats { get; init; } = [];

    /// <summary>
    /// This run's moats. <see cref="Moats"/> stay as they are until the run ends, so that every worker
    /// starts the proof from the same point.
    /// </summary>
    public byte[]? NewMoats { get; init; }

    /// <summary>The packed <see cref="SolvedKernel"/> of the last proof that reached its end, or empty.</summary>
    public byte[] Solved { get; init; } = [];

    public static ProofMemory FromBytes(byte[] bytes)
    {
        if (bytes.Length == 0)
            return Empty;

        using BinaryReader reader = Packing.Unpack(bytes);
        var levels = new CellLevel[reader.ReadInt()];
        for (int level = 0; level < levels.Length; level++)
        {
            byte[] partition = reader.ReadBlock();
            var outcomes = new byte[reader.ReadInt()][];
            for (int i = 0; i < outcomes.Length; i++)
                outcomes[i] = reader.ReadBlock();
            levels[level] = new CellLevel(partition, outcomes);
        }

        // An earlier layout ends with a simplex basis in this block. The next run learns moats in its place.
        reader.ReadBlock();
        return new ProofMemory(levels) { Moats = ReadIfThere(), Solved = ReadIfThere() };

        byte[] ReadIfThere() => reader.BaseStream.Position < bytes.Length ? reader.ReadBlock() : [];
    }

    public byte[] ToBytes()
    {
        byte[] cells = Packing.Pack(writer =>
        {
            writer.WriteNumber(Levels.Length);
            foreach (CellLevel level in Levels)
            {
                writer.WriteBlock(level.Partition);
                writer.WriteNumber(level.Outcomes.Length);
                foreach (byte[] outcome in level.Outcomes)
                    writer.WriteBlock(outcome);
            }
        });
        return Packing.WithBlocks(cells, [], NewMoats ?? Moats, Solved);
    }

    public CellLevel LevelAt(int level) => level < Levels.Length ? Levels[level] : new CellLevel([], []);

    /// <param name="level">One that it has, or the next.</param>
    public ProofMemory WithLevel(int level, CellLevel value)
    {
        var levels = new CellLevel[Math.Max(Levels.Length, level + 1)];
        Levels.CopyTo(levels, 0);
        levels[level] = value;
        return this with { Levels = levels };
    }
}

/// <summary>One division of a graph into cells, and what reductions made of them.</summary>
/// <param name="Partition">A packed <see cref="Kept.Partition"/>.</param>
/// <param name="Outcomes">Each is a packed <see cref="CellOutcome"/> of a present cell, so no old ones pile up.</param>
internal sealed record CellLevel(byte[] Partition, byte[][] Outcomes);

/// <summary>Where a proof starts when a state is kept.</summary>
/// <param name="Kernel">What the cells have left of the graph.</param>
internal sealed record HeadStart(Kernel Kernel, KeptMoats Moats, SolvedKernel Solved);
