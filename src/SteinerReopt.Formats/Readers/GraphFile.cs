using SteinerReopt.Formats.Geo;
using SteinerReopt.Formats.Geo.Layers;
using SteinerReopt.Formats.Geo.Released;
using SteinerReopt.Formats.Geo.Sites;
using SteinerReopt.Formats.Networks;
using SteinerReopt.Formats.Text;

namespace SteinerReopt.Formats.Readers;

/// <summary>What a graph file holds.</summary>
/// <param name="HasTerminals">The file says which vertices are terminals, even if that is none.</param>
internal sealed record GraphFile(Network Network, bool HasTerminals)
{
    /// <summary>Reads the points and outlines in a file of streets, and gives null if it has none.</summary>
    public Func<SiteLayer?>? ReadSites { get; init; }

    /// <summary>Reads any graph format, found from the content.</summary>
    /// <param name="role">Helps to choose among several layers.</param>
    /// <param name="warns">Whether to say what cleaning found in a layer of streets.</param>
    public static GraphFile Read(Source source, MapReadOptions settings, string role, bool warns)
    {
        if (SavedNetwork.Marks(source.Bytes.Span))
            return new GraphFile(SavedNetwork.Read(source), HasTerminals: true);
        if (!source.IsBinary && source.FirstByte == 0)
            throw source.Error(null, "the file is empty");
        if (!source.IsBinary && !Json.Marks(source) && !GraphMlReader.Marks(source) && StpReader.Marks(source))
            return new StpReader(source).Read();
        if (GisFile.Of(source, settings.LayerOptions, role) is { } map)
            return ReadStreets(map, settings, warns);
        if (Json.Marks(source))
            return Json.Read(source, "GeoJSON or node-link JSON", root => NodeLinkReader.Read(source, root, settings));
        return GraphMlReader.Marks(source)
            ? GraphMlReader.Read(source, settings)
            : EdgeListReader.Read(source, settings);
    }

    private static GraphFile ReadStreets(GisFile map, MapReadOptions settings, bool warns)
    {
        Network network = settings.ReadsAsReleased
            ? ReleasedStreets.Read(map.Lines(), settings.Streets)
            : StreetReader.Read(map.Lines(), settings.Streets, warns);

        // The function keeps all features in memory, so a file of lines alone gets none.
        return new GraphFile(network, HasTerminals: false) { ReadSites = map.MayHaveSites ? ReadSites : null };

        SiteLayer? ReadSites() => map.SitesBesideLines() is { } layer ? SiteLayer.AmongStreets(layer, settings) : null;
    }
}
