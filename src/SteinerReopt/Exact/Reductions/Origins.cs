using System.Runtime.InteropServices;
using SteinerReopt.Graphs;

namespace SteinerReopt.Exact.Reductions;

/// <summary>
/// Says which edges of an input the edges of its kernel stand for. An origin is a number: an input edge, or, from the
/// input's edge count on, a pair of earlier origins.
/// </summary>
internal sealed class Origins(int inputEdges)
{
    /// <summary>The origin of nothing.</summary>
    public const int None = -1;

    private readonly List<(int First, int Second)> _pairs = [];

    public int InputEdges => inputEdges;

    public static Origins Read(BinaryReader reader)
    {
        var origins = new Origins(reader.ReadInt());
        origins._pairs.AddRange(reader.ReadRaw<(int, int)>());
        return origins;
    }

    public void Write(BinaryWriter writer)
    {
        writer.WriteNumber(inputEdges);
        writer.WriteRaw<(int, int)>(CollectionsMarshal.AsSpan(_pairs));
    }

    /// <summary>Copies the pairs behind some origins to another store, and renumbers those origins for it.</summary>
    /// <param name="originOfInput">What each input edge is there, unless it has the same number.</param>
    public void CopyTo(Origins other, Span<int> origins, int[]? originOfInput)
    {
        // A pair refers only to earlier ones, so one sweep down finds those that are needed, and one up copies them.
        var isNeeded = new bool[_pairs.Count];
        foreach (int origin in origins)
            Need(origin);
        for (int pair = _pairs.Count - 1; pair >= 0; pair--)
        {
            if (!isNeeded[pair])
                continue;
            Need(_pairs[pair].First);
            Need(_pairs[pair].Second);
        }

        var copyOf = new int[_pairs.Count];
        for (int pair = 0; pair < _pairs.Count; pair++)
        {
            if (isNeeded[pair])
                copyOf[pair] = other.Join(Copy(_pairs[pair].First), Copy(_pairs[pair].Second));
        }

        foreach (ref int origin in origins)
            origin = Copy(origin);

        void Need(int origin)
        {
            if (origin >= inputEdges)
                isNeeded[origin - inputEdges] = true;
        }

        int Copy(int origin)
        {
            if (origin >= inputEdges)
                return copyOf[origin - inputEdges];
            return origin == None || originOfInput is null ? origin : originOfInput[origin];
        }
    }

    /// <summary>Either may be <see cref="None"/>.</summary>
    public int Join(int first, int second)
    {
        if (first == None)
            return second;
        _pairs.Add((first, second));
        return inputEdges + _pairs.Count - 1;
    }

    /// <summary>By origin, whether all the input edges behind it are among these.</summary>
    public bool[] MarkWithin(ReadOnlySpan<int> edges)
    {
        var isWithin = new bool[inputEdges + _pairs.Count];
        foreach (int edge in edges)
            isWithin[edge] = true;
        for (int pair = 0; pair < _pairs.Count; pair++)
        {
            (int first, int second) = _pairs[pair];
            isWithin[inputEdges + pair] = isWithin[first] && (second == None || isWithin[second]);
        }

        return isWithin;
    }

    /// <summary>The input edges behind some origins, ascending. This empties the stack.</summary>
    public int[] Expand(Stack<int> waiting)
    {
        var seen = new bool[inputEdges + _pairs.Count];
        while (waiting.TryPop(out int origin))
        {
            if (origin == None || seen[origin])
                continue;
            seen[origin] = true;
            if (origin < inputEdges)
                continue;

            (int first, int second) = _pairs[origin - inputEdges];
            waiting.Push(first);
            waiting.Push(second);
        }

        ReadOnlySpan<bool> isBehind = seen.AsSpan(0, inputEdges);
        var edges = new int[isBehind.Count(true)];
        for (int i = 0, next = 0; i < edges.Length; i++)
        {
            edges[i] = next + isBehind[next..].IndexOf(true);
            next = edges[i] + 1;
        }

        return edges;
    }
}
