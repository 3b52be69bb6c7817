namespace SteinerReopt.Formats.Geo.Layers;

/// <summary>One thing on a map, from a file of any format.</summary>
/// <param name="Number">Its place in the layer, from 1.</param>
/// <param name="Shape">Empty if the file gives none.</param>
/// <param name="Attributes">Those that have a value, as trimmed text.</param>
internal sealed record GisFeature(int Number, Shape Shape, KeyValuePair<string, string>[] Attributes)
{
    /// <summary>The id that the format gives it, apart from its attributes.</summary>
    public string? Id { get; init; }

    /// <summary>Where it starts, in a file of text.</summary>
    public int? Line { get; init; }

    /// <summary>How messages name it, where the format has a better way than its number.</summary>
    public string? Label { get; init; }

    public bool HasLines => Shape.Lines.Length > 0;

    public bool HasSites => Shape.Points.Length + Shape.Outlines.Length > 0;

    /// <summary>An attribute's value, by its name in any letter case; null if it has none.</summary>
    public string? this[string? name]
    {
        get
        {
            string? similar = null;
            foreach ((string key, string value) in Attributes)
            {
                if (key == name)
                    return value;
                if (key.Equals(name, StringComparison.OrdinalIgnoreCase))
                    similar = value;
            }

            return similar;
        }
    }
}
