using System.Globalization;
using SteinerReopt.Formats.Geo.Layers;
using SteinerReopt.Formats.Geo.Matching;
using SteinerReopt.Formats.Geo.Systems;
using SteinerReopt.Formats.Networks;
using SteinerReopt.Formats.Text;

namespace SteinerReopt.Formats.Geo.Released;

/// <summary>Reads streets as version 0.1 did: nothing is mended, and lines join at shared coordinates only.</summary>
/// <remarks>
/// A stored job keeps its files as they were given, and its trees as numbers of edges. So a job of that version can be
/// finished, shown or continued only on the very graph that it had. Nothing in this folder may change a number.
/// </remarks>
internal sealed class ReleasedStreets
{
    private readonly Layer _layer;
    private readonly List<GisFeature> _streets;
    private readonly Metric _metric;
    private readonly NetworkBuilder _builder;
    private readonly Dictionary<Position, int> _uses = [];

    private ReleasedStreets(Layer layer)
    {
        _layer = layer;
        _builder = new NetworkBuilder(layer.Source);
        _streets = layer.Features.FindAll(feature => feature.HasLines);
        _metric = Metric.AsReleased(layer.Crs, layer.Options.IsLonLat ?? LooksLikeDegrees());
    }

    public static Network Read(Layer layer, StreetOptions options) => new ReleasedStreets(layer).Build(options);

    /// <summary>A share of a cost, by length. Shares taken between the same marks always add up to the whole.</summary>
    private static long Share(long cost, long part, long whole) =>
        (long)Int128.Min((2 * (Int128)cost * part + whole) / (2 * (Int128)whole), Instance.MaxTotalCost);

    private bool LooksLikeDegrees()
    {
        if (!_streets.TrueForAll(street => street.Shape.Lines.All(line => line.All(Metric.FitsDegrees))))
            return false;
        if (Metric.CodeOf(_layer.Crs) is not null)
            return Metric.IsGeographic(_layer.Crs);
        return _layer.Crs?.Contains("84", StringComparison.Ordinal) != false;
    }

    private Network Build(StreetOptions options)
    {
        string? costProperty = options.CostColumn is null
            ? null
            : _layer.FindProperty(_streets, Columns.Cost, options.CostColumn);
        string? idProperty = _layer.FindProperty(_streets, Columns.EdgeId, options.IdColumn);
        List<List<Position[]>> lines = _streets.ConvertAll(street =>
            street.Shape.Lines.Select(WithoutRepeats).ToList()
        );
        foreach (Position point in lines.SelectMany(street => street).SelectMany(line => line).Select(_metric.Round))
            _uses[point] = _uses.GetValueOrDefault(point) + 1;

        var costs = new CostColumn(_layer.Source, ',', () => _streets.Select(street => street[costProperty] ?? ""));
        foreach ((GisFeature street, List<Position[]> parts) in _streets.Zip(lines))
        {
            string id = street[idProperty]
                ?? street.Id
                ?? "street" + street.Number.ToString(CultureInfo.InvariantCulture);
            Add(PiecesOf(parts), id, street[costProperty] is { } text ? CostOf(text, costs) : null);
        }

        var style = new Layout([], [])
        {
            Crs = _layer.Crs,
            IsLonLat = _metric.IsLonLat,
            IsStreetMap = true,
            IsCostedByLength = costProperty is null,
        };
        return _builder.Build(style);
    }

    private static Amount CostOf(string text, CostColumn costs) =>
        Amount.Parse(text, out Amount cost) is null ? cost : costs.Parse(text, null);

    private Position[] WithoutRepeats(Position[] line) =>
        [.. line.Where((point, at) => at == 0 || _metric.Round(point) != _metric.Round(line[at - 1]))];

    /// <summary>Cuts lines at each coordinate that is used twice.</summary>
    private List<Position[]> PiecesOf(List<Position[]> lines)
    {
        var pieces = new List<Position[]>();
        foreach (Position[] line in lines)
        {
            for (int start = 0, end = 1; end < line.Length; end++)
            {
                if (end < line.Length - 1 && _uses[_metric.Round(line[end])] == 1)
                    continue;
                pieces.Add(line[start..(end + 1)]);
                start = end;
            }
        }

        return pieces;
    }

    /// <param name="cost">Of the whole feature; null to cost it by length.</param>
    private void Add(List<Position[]> pieces, string id, Amount? cost)
    {
        List<(int U, int V)> ends = pieces.ConvertAll(piece => (Vertex(ref piece[0]), Vertex(ref piece[^1])));
        List<long> lengths = pieces.ConvertAll(piece => Math.Max(1, Metric.Millimetres(_metric.Along(piece)[^1])));
        long whole = lengths.Sum();
        int decimals = cost is { } given
            ? Math.Max(given.Decimals, Amount.FinestScale(given.Value, Prices.Decimals))
            : Prices.Decimals;
        long total = cost?.In(decimals) ?? whole;
        long done = 0;
        for (int i = 0; i < pieces.Count; i++)
        {
            var share = new Amount(Share(total, done + lengths[i], whole) - Share(total, done, whole), decimals);
            string pieceId = pieces.Count == 1 ? id : $"{id}.{i + 1}";
            _builder.AddEdge(ends[i].U, ends[i].V, share, pieceId, line: null, pieces[i][1..^1]);
            done += lengths[i];
        }
    }

    /// <summary>Every use of a vertex gets the position of its first.</summary>
    private int Vertex(ref Position position)
    {
        int vertex = _builder.Vertex(_metric.NameOf(position), null);
        if (!_builder.PositionOf(vertex).IsKnown)
            _builder.Place(vertex, position);
        position = _builder.PositionOf(vertex);
        return vertex;
    }
}
