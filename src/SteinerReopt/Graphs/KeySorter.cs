namespace SteinerReopt.Graphs;

/// <summary>
/// Sorts items by keys, with a stable merge sort that is quick on keys that are nearly in order. Unlike
/// <see cref="Array.Sort{TKey, TValue}(TKey[], TValue[])"/> it is precompiled with this library, so a short run does
/// not sort with unoptimized code. It keeps its scratch space from one call to the next.
/// </summary>
internal sealed class KeySorter
{
    /// <summary>Up to this length, moving each item back to its place is quicker than merging.</summary>
    private const int ShortRun = 12;

    private long[] _frontKeys = [];
    private int[] _frontItems = [];

    /// <summary>The places of some keys, from the least key to the greatest. This sorts the keys too.</summary>
    public static int[] OrderOf(long[] keys)
    {
        int[] places = Arrays.Identity(keys.Length);
        new KeySorter().Sort(keys, places);
        return places;
    }

    public void Sort(Span<long> keys, Span<int> items)
    {
        if (keys.Length <= ShortRun)
        {
            Insert(keys, items);
            return;
        }

        int half = keys.Length / 2;
        Sort(keys[..half], items[..half]);
        Sort(keys[half..], items[half..]);
        if (keys[half - 1] > keys[half])
            Merge(keys, items, half);
    }

    private static void Insert(Span<long> keys, Span<int> items)
    {
        for (int next = 1; next < keys.Length; next++)
        {
            (long key, int item) = (keys[next], items[next]);
            int place = next;
            for (; place > 0 && keys[place - 1] > key; place--)
                (keys[place], items[place]) = (keys[place - 1], items[place - 1]);
            (keys[place], items[place]) = (key, item);
        }
    }

    private void Merge(Span<long> keys, Span<int> items, int half)
    {
        Arrays.Grow(ref _frontKeys, half);
        Arrays.Grow(ref _frontItems, half);
        (long[] frontKeys, int[] frontItems) = (_frontKeys, _frontItems);
        keys[..half].CopyTo(frontKeys);
        items[..half].CopyTo(frontItems);

        // Once the front half is used up, the rest of the back half is in its place already.
        int front = 0;
        int back = half;
        for (int place = 0; front < half; place++)
        {
            if (back < keys.Length && keys[back] < frontKeys[front])
                (keys[place], items[place]) = (keys[back], items[back++]);
            else
                (keys[place], items[place]) = (frontKeys[front], frontItems[front++]);
        }
    }
}
