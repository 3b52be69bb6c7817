using System.Numerics;
using System.Runtime.Intrinsics;
using SteinerReopt.Graphs;
using ChannelSet = System.Runtime.Intrinsics.Vector256<ushort>;

namespace SteinerReopt.Exact.Flows;

/// <summary>The vertices that one terminal's cuts may hold. They lack the root.</summary>
internal sealed record Moat(int Terminal, int Channel, int[] Vertices);

/// <summary>
/// Gives each terminal a moat: what its cuts have held so far, and a margin. With many terminals most moats are small,
/// and only a few overlap at any vertex. So those that neither overlap nor touch can share a <em>channel</em>, and a
/// few numbers at each vertex and edge then hold the potentials and flows of all terminals.
/// </summary>
/// <remarks>A terminal that finds no free channel gets a smaller moat, or none. That only weakens the bound.</remarks>
internal sealed class Moats
{
    /// <summary>A set of channels has a word for each block.</summary>
    public const int MostBlocks = 16;

    private readonly Graph _graph;
    private readonly MoatShape _shape;

    /// <summary>By vertex, the channel of each moat that holds it.</summary>
    private readonly ChannelSet[] _channelsAt;

    /// <summary>By vertex, the last terminal whose search met it.</summary>
    private readonly int[] _metBy;

    public Moats(Graph graph, int root, NestedCuts[] largestFirst, MoatShape shape, Budget budget)
    {
        _graph = graph;
        _shape = shape;
        _channelsAt = new ChannelSet[graph.VertexCount];
        _metBy = Arrays.Filled(graph.VertexCount, -1);
        Root = root;

        List<NestedCuts> held = [];
        foreach (NestedCuts cuts in largestFirst.TakeWhile(_ => !budget.IsCancelled))
        {
            if (TryAdd(cuts, budget))
                held.Add(cuts);
        }

        Potentials = new ChannelTable(graph.VertexCount, Blocks);
        for (int i = 0; i < held.Count; i++)
            SetPotentials(All[i], held[i]);
    }

    public int Root { get; }

    /// <summary>The largest first.</summary>
    public List<Moat> All { get; } = [];

    /// <summary>How many blocks of channels are in use.</summary>
    public int Blocks { get; private set; } = 1;

    /// <summary>By vertex, and zero outside the moats. They start as the history's, and the flows move them.</summary>
    public ChannelTable Potentials { get; }

    /// <summary>A bit for each channel of the block that has a moat at the vertex.</summary>
    public ushort ChannelsAt(int vertex, int block) => _channelsAt[vertex][block];

    /// <summary>No other moat of a moat's channel is next to it, so this tells where a walk leaves the moat.</summary>
    public bool Holds(int channel, int vertex) =>
        (ChannelsAt(vertex, channel / Channels.Count) >> (channel % Channels.Count) & 1) != 0;

    /// <summary>How many blocks there are up to the last that has a moat at the vertex.</summary>
    public int BlocksAt(int vertex)
    {
        uint usedBlocks = Vector256.GreaterThan(_channelsAt[vertex], ChannelSet.Zero).ExtractMostSignificantBits();
        return usedBlocks == 0 ? 0 : BitOperations.Log2(usedBlocks) + 1;
    }

    /// <summary>The cuts that the potentials now propose, together with some others. The largest are first.</summary>
    public NestedCuts[] ToCuts(List<NestedCuts> others)
    {
        var history = new CutHistory(_graph, units: 1, mostVertices: int.MaxValue);
        foreach (Moat moat in All)
        {
            var potentials = new double[moat.Vertices.Length];
            for (int i = 0; i < potentials.Length; i++)
                potentials[i] = Potentials[moat.Vertices[i], moat.Channel];
            history.Add(new NestedCuts(moat.Vertices, potentials));
        }

        others.ForEach(history.Add);
        return history.LargestFirst();
    }

    private bool TryAdd(NestedCuts cuts, Budget budget)
    {
        List<int> vertices = Grow(cuts, out ChannelSet taken, budget);
        if (vertices.Count == 0 || vertices[0] != cuts.Terminal)
            return false;

        int block = FirstBlockWithRoom(taken);
        int bit = BitOperations.TrailingZeroCount(~taken[block]);
        ChannelSet channel = ChannelSet.Zero.WithElement(block, (ushort)(1 << bit));
        foreach (int vertex in vertices)
            _channelsAt[vertex] |= channel;

        All.Add(new Moat(cuts.Terminal, block * Channels.Count + bit, [.. vertices]));
        Blocks = Math.Max(Blocks, block + 1);
        return true;
    }

    private static int FirstBlockWithRoom(ChannelSet taken) =>
        BitOperations.TrailingZeroCount(~Vector256.Equals(taken, ChannelSet.AllBitsSet).ExtractMostSignificantBits());

    /// <summary>The cuts that hold a vertex outside the moat are dropped.</summary>
    private void SetPotentials(Moat moat, NestedCuts cuts)
    {
        int held = 0;
        while (
            held < Math.Min(cuts.Vertices.Length, moat.Vertices.Length) && cuts.Vertices[held] == moat.Vertices[held]
        )
            held++;

        double dropped = 0;
        foreach (double potential in cuts.Potentials.AsSpan(held))
            dropped = Math.Max(dropped, potential);
        for (int i = 0; i < held; i++)
            Potentials[cuts.Vertices[i], moat.Channel] = (float)Math.Max(cuts.Potentials[i] - dropped, 0);
    }

    /// <summary>Takes the cuts' vertices and then those around, breadth first, while a channel is free.</summary>
    /// <param name="taken">The channels of the moats that these vertices are in or next to.</param>
    private List<int> Grow(NestedCuts cuts, out ChannelSet taken, Budget budget)
    {
        List<int> queue = [.. cuts.Vertices.TakeWhile(MayBeInMoat)];
        foreach (int vertex in queue)
            _metBy[vertex] = cuts.Terminal;

        long wanted = (long)(_shape.Growth * queue.Count) + _shape.Margin;
        int size = 0;
        for (taken = ChannelSet.Zero; size < Math.Min(queue.Count, wanted); size++)
        {
            ChannelSet near = taken | _channelsAt[queue[size]];
            foreach (Arc arc in _graph.ArcsOf(queue[size]))
            {
                near |= _channelsAt[arc.Head];
                if (_metBy[arc.Head] == cuts.Terminal || _shape.IsAllowed?[arc.Id ^ 1] == false)
                    continue;
                if (MayBeInMoat(arc.Head))
                    queue.Add(arc.Head);
                _metBy[arc.Head] = cuts.Terminal;
            }

            budget.Spend(2 + _graph.Degree(queue[size]));
            if (FirstBlockWithRoom(near) >= _shape.MostBlocks)
                break;
            taken = near;
        }

        return queue[..size];
    }

    private bool MayBeInMoat(int vertex) => vertex != Root && _graph.Degree(vertex) <= _shape.MostDegree;
}

/// <summary>How far moats reach.</summary>
/// <param name="Growth">A moat's vertices over those of its cuts.</param>
/// <param name="Margin">Vertices on top of that.</param>
/// <param name="MostBlocks">Of channels; at most <see cref="Moats.MostBlocks"/>.</param>
/// <param name="MostDegree">A moat that held a hub would take a channel from all the hub's neighbours.</param>
internal sealed record MoatShape(double Growth, int Margin, int MostBlocks, int MostDegree)
{
    /// <summary>By arc, or null for all. A moat has no use for a vertex that no allowed arc leads in from.</summary>
    public bool[]? IsAllowed { get; init; }
}
