using SteinerReopt.Formats.Geo.Cleaning;
using SteinerReopt.Formats.Geo.Layers;
using SteinerReopt.Formats.Geo.Matching;
using SteinerReopt.Formats.Geo.Systems;
using SteinerReopt.Formats.Networks;
using SteinerReopt.Formats.Text;

namespace SteinerReopt.Formats.Geo;

/// <summary>
/// Turns a layer of lines into a network: cleans them, and makes an edge of each stretch between two vertices.
/// </summary>
internal static class StreetReader
{
    /// <summary>In metres: once around the Earth.</summary>
    private const int LongestLine = 40_000_000;

    /// <param name="warns">False for the old streets of a request that also has new ones.</param>
    public static Network Read(Layer layer, StreetOptions options, bool warns)
    {
        List<GisFeature> features = LinesOf(layer);
        Metric metric = LayerMetric.Of(layer);
        var tariff = new StreetTariff(layer, features, options);
        string[] ids = IdsOf(layer, features, options.IdColumn, "street");
        var lines = new List<StreetLine>(features.Count);
        for (int street = 0; street < features.Count; street++)
        {
            Position[][] parts = features[street].Shape.Lines;
            double rate = tariff.RateOf(street, parts, metric);
            int level = StreetLevel.Of(features[street]);
            foreach (Position[] points in parts)
                lines.Add(new StreetLine(street, ids[street], points, level, rate));
        }

        CleanStreets streets = Clean(lines, metric, options, layer.Source);
        if (streets.Stretches.Count == 0)
            throw layer.Error("it has no edges: none of its lines has a length");
        if (streets.Stretches.Find(IsTooLong).Walk is { } walk)
            throw layer.Error(features[walk.Line.Feature], Limits.Exceeded("it is too long", LongestLine));
        if (warns)
            StreetWarnings.OfFindings(streets.Findings, metric).ForEach(layer.Warn);
        return Build(streets, features, tariff, metric);

        static bool IsTooLong(CleanStretch stretch) => stretch.Millimetres / Prices.MillimetresPerMetre > LongestLine;
    }

    /// <summary>The features that have lines.</summary>
    /// <exception cref="InputException">There are none.</exception>
    public static List<GisFeature> LinesOf(Layer layer)
    {
        List<GisFeature> features = layer.Features.FindAll(feature => feature.HasLines);
        if (features.Count == 0)
        {
            throw layer.Error(
                "it has no lines; streets are LineString or MultiLineString features, and points go after --terminals"
            );
        }

        if (layer.Features.FindAll(feature => feature.Shape.IsEmpty) is [var first, ..] empty)
            layer.Warn(first, $"it has no geometry; such features were passed over: {empty.Count}");
        return features;
    }

    /// <summary>Each feature's id, made unique. One that has none is called after its number, as in street7.</summary>
    public static string[] IdsOf(Layer layer, List<GisFeature> features, string? column, string kind)
    {
        string? property = layer.FindProperty(features, Columns.EdgeId, column);
        var unique = new UniqueNames(features.Count);
        var ids = new string[features.Count];
        for (int i = 0; i < ids.Length; i++)
        {
            string id = features[i][property] ?? features[i].Id ?? $"{kind}{features[i].Number}";
            if (Names.FindFault(id) is { } fault)
                throw layer.Error(features[i], fault);
            ids[i] = unique.Claim(id);
        }

        if (unique.FirstRepeat is { } repeat)
        {
            const string Remedy = "the later ones are told apart by ~2, ~3 and so on";
            layer.Warn($"several edges have the id {InputException.Quote(repeat)}; {Remedy}");
        }

        return ids;
    }

    public static CleanStreets Clean(List<StreetLine> lines, Metric metric, StreetOptions options, Source source)
    {
        try
        {
            return StreetCleaner.Clean(lines, metric, options);
        }
        catch (CrowdedLinesException crowd)
        {
            string cause = Limits.Exceeded(
                $"around {InputException.Quote(crowd.Id)} each piece of a line lies near too many others",
                CrowdedLinesException.MostNeighbours
            );
            throw source.Error(null, $"{cause}; check the units of the coordinates, or give a smaller --snap");
        }
    }

    private static Network Build(CleanStreets streets, List<GisFeature> features, StreetTariff tariff, Metric metric)
    {
        var names = new VertexNames(capacity: streets.Vertices.Count);
        Func<string, bool> isTaken = name => names.Find(name) >= 0;
        foreach (Position position in streets.Vertices)
            names.FindOrAdd(FreeNames.Like(metric.NameOf(position), isTaken));

        decimal[] costs = tariff.CostsOf(streets);
        List<string?> streetNames = features.ConvertAll(feature => feature["name"]);
        var edges = new DraftEdges(costs.Length);
        for (int edge = 0; edge < costs.Length; edge++)
        {
            (int u, int v, Position[] shape, _, LineWalk walk, int piece, long offset) = streets.Stretches[edge];
            StreetLine line = walk.Line;
            string pieceId = streets.PieceCountOf(line.Feature) == 1 ? line.Id : $"{line.Id}.{piece}";
            var street = new Street(line.Id, streetNames[line.Feature], walk.IsBackward);
            edges.Add(new Edge(u, v, 0), costs[edge], PartIds.Of(pieceId, offset), shape[1..^1], street);
        }

        var layout = new Layout([.. streets.Vertices], [])
        {
            Crs = metric.Crs,
            IsLonLat = metric.IsLonLat,
            IsStreetMap = true,
            IsCostedByLength = tariff.IsByLength,
            Findings = streets.Findings,
        };
        return edges.Build(names, new TerminalSet(), layout, tariff.HasLostDigits);
    }
}
