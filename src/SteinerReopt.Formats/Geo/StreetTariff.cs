using SteinerReopt.Formats.Geo.Cleaning;
using SteinerReopt.Formats.Geo.Layers;
using SteinerReopt.Formats.Geo.Matching;
using SteinerReopt.Formats.Geo.Systems;
using SteinerReopt.Formats.Networks;
using SteinerReopt.Formats.Text;

namespace SteinerReopt.Formats.Geo;

/// <summary>
/// What a layer's features cost: by length, by a rate per metre, or by a price for the whole feature.
/// </summary>
internal sealed class StreetTariff
{
    private readonly Layer _layer;
    private readonly bool _isPerMetre;

    /// <summary>The attribute with the rates or prices; null if streets cost their length.</summary>
    private readonly string? _property;
    private readonly CostColumn _column;

    public StreetTariff(Layer layer, List<GisFeature> streets, StreetOptions options)
    {
        _layer = layer;
        _isPerMetre = options.CostColumn is null;
        if (options.RateColumn is not null)
            _property = layer.FindProperty(streets, Columns.Cost with { Flag = "--rate-column" }, options.RateColumn);
        else if (options.CostColumn is not null)
            _property = layer.FindProperty(streets, Columns.Cost, options.CostColumn);
        _column = new CostColumn(layer.Source, ',', () => streets.Select(street => street[_property] ?? ""));
        Amounts = [.. streets.Select(Read)];
    }

    public bool IsByLength => _property is null;

    public bool HasLostDigits { get; private set; }

    /// <summary>By street: its rate, or its whole price.</summary>
    private decimal[] Amounts { get; }

    /// <summary>A street's price per metre, roughly: enough to tell which of two lines is the cheaper.</summary>
    public double RateOf(int street, Position[][] lines, Metric metric)
    {
        if (_isPerMetre)
            return (double)Amounts[street];
        long millimetres = lines.Sum(line => Metric.Millimetres(metric.Along(line)[^1]));
        return (double)Amounts[street] * Prices.MillimetresPerMetre / Math.Max(1, millimetres);
    }

    /// <summary>The cost of each stretch.</summary>
    public decimal[] CostsOf(CleanStreets streets)
    {
        if (_isPerMetre)
            return [.. streets.Stretches.Select(part => Prices.Of(Amounts[part.Walk.Line.Feature], part.Millimetres))];

        // A feature's price is spread over all of its length, also where a cheaper line has taken its place.
        var whole = new long[Amounts.Length];
        for (int walk = 0; walk < streets.Walks.Length; walk++)
        {
            IEnumerable<int> stretches = streets.StretchesOf(walk).Distinct();
            whole[streets.Walks[walk].Line.Feature] += stretches.Sum(part => streets.Stretches[part].Millimetres);
        }

        var done = new long[Amounts.Length];
        var costs = new decimal[streets.Stretches.Count];
        for (int stretch = 0; stretch < costs.Length; stretch++)
        {
            int street = streets.Stretches[stretch].Walk.Line.Feature;
            decimal before = Prices.Share(Amounts[street], done[street], whole[street]);
            done[street] += streets.Stretches[stretch].Millimetres;
            costs[stretch] = Prices.Share(Amounts[street], done[street], whole[street]) - before;
        }

        return costs;
    }

    private decimal Read(GisFeature street)
    {
        if (_property is null)
            return 1;
        string text = street[_property] ?? throw _layer.Error(street, $"it has no {InputException.Quote(_property)}");
        if (Amount.Parse(text, out Amount amount) is { } fault)
        {
            if (!text.Contains(',', StringComparison.Ordinal))
                throw _layer.Error(
                    street,
                    $"the {(_isPerMetre ? "rate" : "cost")} {InputException.Quote(text)} {fault}"
                );
            amount = _column.Parse(text, street.Line);
        }

        HasLostDigits |= amount.IsRounded && !_isPerMetre;
        return amount.ToDecimal();
    }
}
