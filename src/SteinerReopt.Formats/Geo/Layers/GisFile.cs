using SteinerReopt.Formats.Text;

namespace SteinerReopt.Formats.Geo.Layers;

/// <summary>A file of map features, in any format. A format's library is loaded only when a file needs it.</summary>
internal abstract class GisFile
{
    /// <summary>Finds the format from the content.</summary>
    /// <param name="role">What the file is for, such as "existing". It helps to choose among several layers.</param>
    /// <returns>Null for a file of another kind, such as an .stp file, an edge list or a table of x and y.</returns>
    public static GisFile? Of(Source source, LayerOptions options, string? role = null)
    {
        if (source.IsBinary)
            return OfBinary(source, options, role);
        if (source.FirstByte == '<')
            return OsmXml.Marks(source) ? OsmXml.Read(source, options) : null;
        Layer? layer =
            Json.Marks(source) ? GeoJsonReader.Read(source, options)
            : TableLayer.HasShapes(source, options) ? TableLayer.Read(source, options)
            : null;
        return layer is null ? null : new OneLayer(layer);
    }

    /// <summary>False if it is plain that <see cref="SitesBesideLines"/> has none.</summary>
    public virtual bool MayHaveSites => true;

    /// <summary>The layer of streets or pipes. It may hold other features too.</summary>
    public abstract Layer Lines();

    /// <summary>The layer of customers and plants.</summary>
    public abstract Layer Sites();

    /// <summary>
    /// The layer that holds the points and outlines of a file of streets, which may be that of the streets
    /// themselves; null if there are none. It can be costly or ambiguous, so ask only if no other file has terminals.
    /// </summary>
    public abstract Layer? SitesBesideLines();

    private static GisFile? OfBinary(Source source, LayerOptions options, string? role)
    {
        ReadOnlySpan<byte> bytes = source.Bytes.Span;
        if (BinaryFormats.IsZip(bytes))
            return ZippedLayers.Open(source, options, role);
        if (BinaryFormats.IsSqlite(bytes))
            return new LayeredFile(source, options, role, GeoPackageReader.List(source, options));
        if (BinaryFormats.IsShapes(bytes))
            return new OneLayer(new ShapefileReader(source, options, name: null).Read(source.Bytes, _ => null));
        return BinaryFormats.IsPbf(bytes) ? OsmPbf.Read(source, options) : null;
    }

    private sealed class OneLayer(Layer layer) : GisFile
    {
        public override bool MayHaveSites => layer.Features.Exists(feature => feature.HasSites);

        public override Layer Lines() => layer;

        public override Layer Sites() => layer;

        public override Layer? SitesBesideLines() => MayHaveSites ? layer : null;
    }
}
