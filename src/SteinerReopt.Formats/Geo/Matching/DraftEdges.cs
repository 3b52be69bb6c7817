using SteinerReopt.Formats.Networks;

namespace SteinerReopt.Formats.Geo.Matching;

/// <summary>The edges of a street map in the making, with all that a network keeps of each.</summary>
internal sealed class DraftEdges(int capacity)
{
    private readonly List<Edge> _edges = new(capacity);
    private readonly List<decimal> _costs = new(capacity);
    private readonly List<string?> _ids = new(capacity);
    private readonly List<Position[]?> _bends = new(capacity);
    private readonly List<Street?> _streets = new(capacity);
    private readonly UniqueNames _uniqueIds = new(capacity);

    public int Count => _edges.Count;

    /// <param name="ends">Its cost is not used.</param>
    /// <param name="id">If an earlier edge has it, this one gets ~2, ~3 and so on after it.</param>
    public void Add(Edge ends, decimal cost, string? id, Position[]? bends, Street? street)
    {
        _edges.Add(ends.IsRemoved ? ends : ends with { Cost = 0 });
        _costs.Add(cost);
        _ids.Add(id is null ? null : _uniqueIds.Claim(id));
        _bends.Add(bends is [] ? null : bends);
        _streets.Add(street);
    }

    /// <param name="layout">Has all but the bends and the streets.</param>
    public Network Build(VertexNames names, TerminalSet terminals, Layout layout, bool hasLostDigits)
    {
        var instance = Instance.Adopt(names.Count, [.. _edges], terminals: []);
        layout = layout with { Bends = [.. _bends], Streets = [.. _streets] };
        var network = new Network(instance, names, Prices.Decimals, [.. _ids], layout);
        return network.WithCosts([.. _costs], hasLostDigits).WithTerminals(terminals);
    }
}
