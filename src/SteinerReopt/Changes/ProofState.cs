using SteinerReopt.Changes;
using SteinerReopt.Graphs;

namespace SteinerReopt;

/// <summary>
/// What a run has learned about an instance, so that the proof after a change redoes only what the change touched.
/// Pass one in <see cref="SolveOptions.State"/>, and take the next from <see cref="Solution.State"/>. Immutable.
/// </summary>
/// <remarks>
/// A state that is damaged, or is for another instance, is set aside with a warning. Its checksum finds accidents and
/// not forgery, so trust a state no more than whoever could have written it.
/// </remarks>
public sealed class ProofState
{
    /// <summary>It must rise whenever the layout changes, or a stored outcome can no longer be trusted.</summary>
    private const int Version = 1;

    private readonly Lazy<byte[]> _memory;

    private ProofState(byte[] memory) => _memory = new(memory);

    /// <param name="lowerBound">Proved for the changed instance, on no assumption.</param>
    /// <param name="packMemory">Called only if the state is used. A service makes one after every round.</param>
    internal ProofState(Problem problem, long lowerBound, Func<byte[]> packMemory)
    {
        Of = problem.After.Fingerprint;
        StartedFrom = problem.Before.Fingerprint;
        LowerBound = lowerBound;
        _memory = new(packMemory);
    }

    /// <summary>The state to start with. It asks a run to keep what it learns.</summary>
    public static ProofState Empty { get; } = new([]);

    /// <summary>The bytes with which every state begins.</summary>
    public static ReadOnlySpan<byte> Signature => "SteinerReopt state\n"u8;

    /// <summary>The fingerprint of the instance that it was learned on; null if it is to serve any.</summary>
    internal Guid? Of { get; private init; }

    /// <summary>The fingerprint of that instance before its last changes.</summary>
    internal Guid StartedFrom { get; private init; }

    /// <summary>No tree of the instance <see cref="Of"/> costs less.</summary>
    internal long LowerBound { get; private init; }

    /// <summary>The packed cells, moats and solved kernel.</summary>
    internal byte[] Memory => _memory.Value;

    internal bool IsDamaged { get; private init; }

    /// <summary>Reads what <see cref="ToBytes"/> wrote. Other bytes give a state that a run warns of.</summary>
    public static ProofState FromBytes(byte[] bytes)
    {
        ArgumentNullException.ThrowIfNull(bytes);
        int start = Signature.Length + Fingerprint.Length;
        bool isWhole =
            bytes.Length > start
            && bytes.AsSpan().StartsWith(Signature)
            && new Guid(bytes.AsSpan(Signature.Length..start)) == Fingerprint.Of(bytes.AsSpan(start));
        if (!isWhole || bytes[start] != Version)
            return new ProofState([]) { IsDamaged = true };

        using BinaryReader reader = Packing.Unpack(bytes);
        reader.BaseStream.Position = start + 1;
        Guid? of = reader.ReadBlock() is { Length: > 0 } fingerprint ? new Guid(fingerprint) : null;
        var startedFrom = new Guid(reader.ReadBlock());
        long lowerBound = reader.ReadLong();
        return new ProofState(reader.ReadBlock())
        {
            Of = of,
            StartedFrom = startedFrom,
            LowerBound = lowerBound,
        };
    }

    /// <summary>The state as it is stored in a file or a blob.</summary>
    public byte[] ToBytes()
    {
        int start = Signature.Length + Fingerprint.Length;
        byte[] heading = Packing.Pack(writer =>
        {
            writer.Write(Signature);
            writer.Write(new byte[Fingerprint.Length]);
            writer.Write((byte)Version);
            writer.WriteBlock(Of?.ToByteArray() ?? []);
            writer.WriteBlock(StartedFrom.ToByteArray());
            writer.WriteNumber(LowerBound);
        });

        byte[] bytes = Packing.WithBlocks(heading, Memory);
        Fingerprint.Of(bytes.AsSpan(start)).TryWriteBytes(bytes.AsSpan(Signature.Length));
        return bytes;
    }

    /// <summary>
    /// The same without its bound, for a caller that knows its instance to be a later form of this one.
    /// </summary>
    internal ProofState ForAnyInstance() => new(Memory);
}
