using SteinerReopt.Formats.Text;

namespace SteinerReopt.Formats.Geo.Layers;

/// <summary>The features of one layer of a GIS file, in its own coordinates.</summary>
/// <param name="Source">The file, for messages.</param>
/// <param name="Crs">The coordinate system as the file names or defines it; null if it does neither.</param>
internal sealed record Layer(Source Source, string? Crs, List<GisFeature> Features)
{
    /// <summary>The layer's name, in a file that can hold several.</summary>
    public string? Name { get; init; }

    /// <summary>Set if the layer is a table, whose numbers are spelt as spreadsheets spell them.</summary>
    public char? Separator { get; init; }

    /// <summary>The user's word on this and the request's other layers.</summary>
    public required LayerOptions Options { get; init; }

    /// <summary>The names of these features' attributes, as they first appear.</summary>
    public static string[] PropertiesOf(List<GisFeature> features)
    {
        var names = new List<string>();
        var seen = new HashSet<string>();
        foreach (GisFeature feature in features)
        {
            foreach ((string name, _) in feature.Attributes)
            {
                if (seen.Add(name))
                    names.Add(name);
            }
        }

        return [.. names];
    }

    /// <summary>The attribute that a column stands for among these features; null if there is none.</summary>
    public string? FindProperty(List<GisFeature> features, Column column, string? chosen)
    {
        string[] names = PropertiesOf(features);
        if (names.Length == 0 && chosen is not null)
            throw Error($"{column.Flag} names {InputException.Quote(chosen)}, but the features have no properties");
        return names.ElementAtOrDefault(column.Find(names, chosen, Error));
    }

    public InputException Error(string cause) => Source.Error(null, Within(cause));

    public InputException Error(GisFeature feature, string cause) => Source.Error(feature.Line, About(feature, cause));

    public void Warn(string cause) => Source.Warn(null, Within(cause));

    public void Warn(GisFeature feature, string cause) => Source.Warn(feature.Line, About(feature, cause));

    /// <summary>Adds a feature whose coordinates nothing has checked yet.</summary>
    public void Add(GisFeature feature)
    {
        if (Features.Count == Limits.Features)
            throw Error(Limits.Exceeded("there are too many features", Limits.Features));
        if (!feature.Shape.IsKnown)
            throw Error(feature, Limits.Exceeded("a coordinate is no number, or too large", Limits.Coordinate));
        Features.Add(feature);
    }

    /// <summary>How messages name a feature.</summary>
    public string NameOf(GisFeature feature) => Within(feature.Label ?? $"feature {feature.Number}");

    private string About(GisFeature feature, string cause) => $"{NameOf(feature)}: {cause}";

    private string Within(string cause) => Name is null ? cause : $"layer {InputException.Quote(Name)}: {cause}";
}
