using System.Runtime.InteropServices;

namespace SteinerReopt.Graphs;

/// <summary>Packs the numbers of a kept state or a suspended proof into bytes. A small number takes fewer.</summary>
internal static class Packing
{
    public const int MostBytesPerLength = 5;

    /// <param name="expectedBytes">Room to start with. Megabytes that grow by doubling take milliseconds.</param>
    public static byte[] Pack(Action<BinaryWriter> write, int expectedBytes = 0)
    {
        using var bytes = new MemoryStream(expectedBytes);
        using var writer = new BinaryWriter(bytes);
        write(writer);
        return bytes.ToArray();
    }

    /// <summary>Some bytes, and then each block as <see cref="WriteBlock"/> has it. Each is copied once.</summary>
    public static byte[] WithBlocks(byte[] start, params byte[][] blocks)
    {
        List<byte[]> pieces = [start];
        int length = start.Length;
        foreach (byte[] block in blocks)
        {
            byte[] heading = Pack(writer => writer.WriteNumber(block.Length));
            pieces.AddRange(heading, block);
            length += heading.Length + block.Length;
        }

        byte[] all = GC.AllocateUninitializedArray<byte>(length);
        var stream = new MemoryStream(all);
        pieces.ForEach(piece => stream.Write(piece));
        return all;
    }

    public static BinaryReader Unpack(byte[] bytes) => new(new MemoryStream(bytes, writable: false));

    public static void WriteNumber(this BinaryWriter writer, long number) => writer.Write7BitEncodedInt64(number);

    public static int ReadInt(this BinaryReader reader) => reader.Read7BitEncodedInt();

    public static long ReadLong(this BinaryReader reader) => reader.Read7BitEncodedInt64();

    /// <param name="numbers">None is negative.</param>
    public static void WriteNumbers(this BinaryWriter writer, ReadOnlySpan<int> numbers)
    {
        writer.WriteNumber(numbers.Length);
        foreach (int number in numbers)
            writer.WriteNumber(number);
    }

    public static int[] ReadNumbers(this BinaryReader reader)
    {
        var numbers = new int[reader.ReadInt()];
        for (int i = 0; i < numbers.Length; i++)
            numbers[i] = reader.ReadInt();
        return numbers;
    }

    /// <summary>Copies the values' memory, which is far quicker than packing each.</summary>
    public static void WriteRaw<T>(this BinaryWriter writer, ReadOnlySpan<T> values)
        where T : unmanaged
    {
        writer.WriteNumber(values.Length);
        writer.Write(MemoryMarshal.AsBytes(values));
    }

    public static T[] ReadRaw<T>(this BinaryReader reader)
        where T : unmanaged
    {
        T[] values = GC.AllocateUninitializedArray<T>(reader.ReadInt());
        reader.ReadExactly(MemoryMarshal.AsBytes(values.AsSpan()));
        return values;
    }

    public static void WriteBlock(this BinaryWriter writer, byte[] block)
    {
        writer.WriteNumber(block.Length);
        writer.Write(block);
    }

    public static byte[] ReadBlock(this BinaryReader reader) => reader.ReadBytes(reader.ReadInt());
}
