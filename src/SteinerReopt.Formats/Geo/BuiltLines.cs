using SteinerReopt.Formats.Geo.Cleaning;
using SteinerReopt.Formats.Geo.Layers;
using SteinerReopt.Formats.Geo.Systems;
using SteinerReopt.Formats.Networks;
using SteinerReopt.Formats.Text;
using SteinerReopt.Graphs;

namespace SteinerReopt.Formats.Geo;

/// <summary>A built line from one of its ends or forks to the next.</summary>
/// <param name="Shape">In the streets' coordinates.</param>
/// <param name="Rate">Its own price per metre; null for that of the nearest street.</param>
internal sealed record BuiltStretch(int U, int V, Position[] Shape, string Id, decimal? Rate);

/// <summary>Lines that are already built, as a small network of their own in the streets' coordinates.</summary>
/// <param name="Source">The file that messages name.</param>
/// <param name="Lines">Here their edges are numbers in <paramref name="Stretches"/>.</param>
internal sealed record BuiltLines(
    Source Source,
    List<BuiltStretch> Stretches,
    List<ExistingLine> Lines,
    List<Finding> Findings
)
{
    /// <summary>Reads the layers of --existing, and cleans them together as streets are cleaned.</summary>
    public static BuiltLines Read(List<Layer> layers, Metric metric, StreetOptions options)
    {
        var lines = new List<StreetLine>();
        var rates = new List<decimal?>();
        var ids = new List<string>();
        var unique = new UniqueNames();
        foreach (Layer layer in layers.Select(layer => LayerMetric.Bring(layer, metric)))
        {
            List<GisFeature> features = StreetReader.LinesOf(layer);

            // An earlier result also lists the edges that it gave up.
            features.RemoveAll(line => line["state"] == "removed" && line["u"] is not null);
            string? idColumn = features.Exists(line => line[options.IdColumn] is not null) ? options.IdColumn : null;
            foreach (
                (GisFeature feature, string id) in features.Zip(
                    StreetReader.IdsOf(layer, features, idColumn, "existing")
                )
            )
            {
                // A result's service lines are built lines like any other, and must not pass for this run's own.
                ids.Add(unique.Claim(ServiceEdges.IsId(id) ? $"existing:{id}" : id));
                rates.Add(RateOf(feature, layer, options.RateColumn));
                lines.AddRange(
                    feature.Shape.Lines.Select(line => new StreetLine(ids.Count - 1, ids[^1], line, 0, Rate: 0))
                );
            }
        }

        CleanStreets clean = StreetReader.Clean(lines, metric, options, layers[0].Source);
        ILookup<int, int> walks = Enumerable
            .Range(0, clean.Walks.Length)
            .ToLookup(walk => clean.Walks[walk].Line.Feature);
        return new BuiltLines(
            layers[0].Source,
            clean.Stretches.ConvertAll(stretch => new BuiltStretch(
                stretch.U,
                stretch.V,
                stretch.Shape,
                stretch.Walk.Line.Id,
                rates[stretch.Walk.Line.Feature]
            )),
            [.. ids.Select((id, feature) => new ExistingLine(id, [.. walks[feature].SelectMany(clean.StretchesOf)]))],
            WithoutHouseConnections(clean)
        );
    }

    /// <summary>The built lines of an earlier network, which stay built when the streets are exported again.</summary>
    /// <param name="move">From that network's coordinates to the streets'.</param>
    public static BuiltLines Of(Network earlier, Func<Position, Position> move, Source source)
    {
        Layout layout = earlier.Layout!;
        int[] edges = Array.FindAll(layout.ExistingEdges(), edge => earlier.ShapeOf(edge).Length > 0);
        var stretches = new List<BuiltStretch>();
        foreach (int edge in edges)
        {
            Edge ends = earlier.Instance.Edges[edge];
            string id = earlier.IdOf(edge) is { } own && !ServiceEdges.IsId(own) ? own : "existing";
            stretches.Add(new BuiltStretch(ends.U, ends.V, [.. earlier.ShapeOf(edge).Select(move)], id, Rate: null));
        }

        ExistingLine[] lines = layout.ExistingIn(edge =>
            Array.BinarySearch(edges, edge) is >= 0 and var at ? [at] : []
        );
        return new BuiltLines(source, stretches, [.. lines], Findings: []);
    }

    /// <summary>
    /// A built network has a loose end at every building, often near a neighbour's. Such an end suggests a gap only if
    /// it misses a line that it is not connected to.
    /// </summary>
    private static List<Finding> WithoutHouseConnections(CleanStreets clean)
    {
        var parts = new DisjointSets(clean.Vertices.Count);
        var vertexOf = new Dictionary<string, int>();
        foreach (CleanStretch stretch in clean.Stretches)
        {
            parts.Union(stretch.U, stretch.V);
            vertexOf[stretch.Walk.Line.Id] = stretch.U;
        }

        return clean.Findings.FindAll(found =>
            found.Kind != FindingKind.LooseEnd || PartOf(found.Street) != PartOf(found.Other)
        );

        int PartOf(string line) => vertexOf.TryGetValue(line, out int vertex) ? parts.Find(vertex) : -1;
    }

    private static decimal? RateOf(GisFeature line, Layer layer, string? column)
    {
        if (line[column] is not { } text)
            return null;
        if (Amount.Parse(text.Replace(',', '.'), out Amount rate) is { } fault)
            throw layer.Error(line, $"the rate {InputException.Quote(text)} {fault}");
        return rate.ToDecimal();
    }
}
