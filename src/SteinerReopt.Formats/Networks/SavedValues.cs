namespace SteinerReopt.Formats.Networks;

/// <summary>
/// The values that a <see cref="SavedNetwork"/> is made of. A damaged one is a <see cref="FormatException"/>.
/// </summary>
internal static class SavedValues
{
    public static string? ReadOptionalText(this BinaryReader reader) =>
        reader.ReadString() is { Length: > 0 } text ? text : null;

    public static int ReadNumber(this BinaryReader reader, long most) =>
        reader.ReadInt32() is >= 0 and var number && number <= most ? number : throw new FormatException();

    /// <summary>Every item takes a byte or more, so a false count cannot ask for much memory.</summary>
    public static int ReadCount(this BinaryReader reader)
    {
        long bytesLeft = reader.BaseStream.Length - reader.BaseStream.Position;
        return reader.ReadNumber(Math.Min(Limits.Edges + Limits.Changes, bytesLeft));
    }

    public static T[] ReadList<T>(this BinaryReader reader, Func<T> read)
    {
        T[] items = reader.ReadCount() is > 0 and var count ? new T[count] : [];
        for (int i = 0; i < items.Length; i++)
            items[i] = read();
        return items;
    }

    public static void WriteList<T>(this BinaryWriter writer, IReadOnlyList<T> items, Action<T> write)
    {
        writer.Write(items.Count);
        for (int i = 0; i < items.Count; i++)
            write(items[i]);
    }

    public static Position ReadPosition(this BinaryReader reader) => new(reader.ReadDouble(), reader.ReadDouble());

    public static Position[] ReadKnownPositions(this BinaryReader reader)
    {
        Position[] positions = reader.ReadList(reader.ReadPosition);
        return Array.TrueForAll(positions, position => position.IsKnown) ? positions : throw new FormatException();
    }

    public static void WritePosition(this BinaryWriter writer, Position position)
    {
        writer.Write(position.X);
        writer.Write(position.Y);
    }

    public static void WritePositions(this BinaryWriter writer, Position[] positions)
    {
        writer.Write(positions.Length);
        foreach (Position position in positions)
            writer.WritePosition(position);
    }
}
