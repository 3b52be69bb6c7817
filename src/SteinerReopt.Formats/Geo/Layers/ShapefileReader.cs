using System.Text;
using NetTopologySuite.Geometries;
using NetTopologySuite.IO.Esri;
using NetTopologySuite.IO.Esri.Shapefiles.Readers;
using NetTopologySuite.IO.Esri.Shp;
using NetTopologySuite.IO.Esri.Shp.Readers;
using SteinerReopt.Formats.Geo.Systems;
using SteinerReopt.Formats.Text;

namespace SteinerReopt.Formats.Geo.Layers;

/// <summary>Makes a layer of a Shapefile's parts. Only the .shp is needed, and the .shx is never read.</summary>
/// <param name="name">The layer's name, if its archive has several.</param>
internal sealed class ShapefileReader(Source source, LayerOptions options, string? name)
{
    /// <param name="part">A copy of the part with an extension; null if it is missing.</param>
    public Layer Read(ReadOnlyMemory<byte> shapes, Func<string, byte[]?> part)
    {
        var layer = new Layer(source, null, []) { Name = name, Options = options };
        int count = ShapeRecords.Count(shapes.Span, layer.Error);
        layer = layer with { Crs = ReadSystem(layer, part(".prj")) };
        using DbaseTable? table = part(".dbf") is { } bytes ? new DbaseTable(layer, bytes, TextOf(part(".cpg"))) : null;
        if (table is null)
            layer.Warn("its .dbf is missing, so its features have no names, prices or levels");
        else if (table.Count != count)
            throw layer.Error(
                $"the .shp has {count} features and the .dbf {table.Count}, so they do not belong together"
            );

        int number = 0;
        foreach (Geometry geometry in count == 0 ? [] : ReadShapes(layer, shapes, count))
        {
            number++;
            if ((table is null ? [] : table.Next()) is { } attributes)
                layer.Add(new GisFeature(number, Geometries.ShapeOf(geometry), attributes));
        }

        return layer;
    }

    private static string? ReadSystem(Layer layer, byte[]? prj)
    {
        if (TextOf(prj) is not { } text)
        {
            if (layer.Options.Crs is null)
                layer.Warn("its .prj is missing, so its system is guessed from its coordinates; --crs names it");
            return null;
        }

        if (CoordinateSystem.FindFault(text) is not { } fault)
            return CoordinateSystem.Parse(text).Text;
        if (layer.Options.Crs is null)
            layer.Warn($"its .prj {fault}; so its system is guessed from its coordinates, unless --crs names it");
        return null;
    }

    /// <returns>Null for a part that is missing or blank.</returns>
    private static string? TextOf(byte[]? part)
    {
        byte[] start = part?[..Math.Min(part.Length, 4 * Limits.SystemLength)] ?? [];
        string text = (Encodings.Wide(start) ?? Encoding.UTF8).GetString(start).Trim('\uFEFF', '\0', '\x1A').Trim();
        return text.Length == 0 ? null : text;
    }

    private static List<Geometry> ReadShapes(Layer layer, ReadOnlyMemory<byte> shapes, int count)
    {
        List<Geometry> geometries = ReadShapes(layer, shapes, count, GeometryBuilderMode.IgnoreInvalidShapes);
        if (!geometries.Exists(HasBrokenRing))
            return geometries;

        // The mode that closes rings is slow, and drops a ring that touches itself, so it serves only where it must.
        List<Geometry> mended = ReadShapes(layer, shapes, count, GeometryBuilderMode.QuickFixInvalidShapes);
        return [.. geometries.Zip(mended, (geometry, other) => HasBrokenRing(geometry) ? other : geometry)];
    }

    private static List<Geometry> ReadShapes(
        Layer layer,
        ReadOnlyMemory<byte> shapes,
        int count,
        GeometryBuilderMode mode
    )
    {
        var geometries = new List<Geometry>(count);
        try
        {
            var settings = new ShapefileReaderOptions { Factory = new LenientFactory(), GeometryBuilderMode = mode };
            using ShpReader reader = Shp.OpenRead(Gzip.AsStream(shapes), settings);
            while (geometries.Count < count && reader.Read())
                geometries.Add(reader.Geometry);
        }
        catch (Exception fault) when (fault is not OutOfMemoryException)
        {
            // The count below names the feature.
        }

        return geometries.Count == count
            ? geometries
            : throw layer.Error($"feature {geometries.Count + 1}: its shape cannot be read");
    }

    /// <summary>The library puts a ring of zeros in place of one that is open or too short.</summary>
    private static bool HasBrokenRing(Geometry geometry) =>
        geometry is MultiPolygon areas
        && Array.Exists(areas.Geometries, area =>
            area.EnvelopeInternal is { IsNull: false, MinX: 0, MaxX: 0, MinY: 0, MaxY: 0 }
        );

    /// <summary>Takes a line of one point, which editing leaves behind in real layers.</summary>
    private sealed class LenientFactory : GeometryFactory
    {
        public override LineString CreateLineString(CoordinateSequence coordinates) =>
            coordinates is { Count: 1 }
                ? Geometries.Line(coordinates.ToCoordinateArray())
                : base.CreateLineString(coordinates);
    }
}
