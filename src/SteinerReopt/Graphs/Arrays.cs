namespace SteinerReopt.Graphs;

internal static class Arrays
{
    /// <summary>
    /// Makes room for <paramref name="length"/> items, keeping the contents. It grows by half or more.
    /// </summary>
    public static void Grow<T>(ref T[] array, int length)
    {
        if (array.Length < length)
            Array.Resize(ref array, Math.Max(length, array.Length + array.Length / 2 + 4));
    }

    public static T[] Filled<T>(int length, T value)
    {
        T[] array = GC.AllocateUninitializedArray<T>(length);
        array.AsSpan().Fill(value);
        return array;
    }

    /// <summary>The items at some places, in their order.</summary>
    public static T[] Pick<T>(T[] items, int[] places)
    {
        var picked = new T[places.Length];
        for (int i = 0; i < picked.Length; i++)
            picked[i] = items[places[i]];
        return picked;
    }

    /// <summary>0, 1, …, <paramref name="length"/> − 1.</summary>
    public static int[] Identity(int length)
    {
        int[] array = GC.AllocateUninitializedArray<int>(length);
        for (int i = 0; i < array.Length; i++)
            array[i] = i;
        return array;
    }
}
