using System.Globalization;
using System.Runtime.CompilerServices;
using Microsoft.Data.Sqlite;
using NetTopologySuite.Geometries;
using NetTopologySuite.IO;
using SteinerReopt.Formats.Geo.Systems;
using SteinerReopt.Formats.Text;

namespace SteinerReopt.Formats.Geo.Layers;

/// <summary>Reads a GeoPackage's tables of features.</summary>
internal sealed class GeoPackageReader(Source source, LayerOptions options)
{
    /// <summary>GDAL's id for "no system". The standard's are 0 and −1.</summary>
    private const long UndefinedSystem = 99_999;

    private readonly GeoPackageGeoReader _shapes = new() { HandleOrdinates = Ordinates.XY, RepairRings = true };

    public static List<ListedLayer> List(Source source, LayerOptions options) =>
        new GeoPackageReader(source, options).List();

    private List<ListedLayer> List()
    {
        List<ListedLayer> layers = Query(database =>
        {
            if (!HasTable(database, "gpkg_contents"))
                throw source.Error(null, "this SQLite database is not a GeoPackage; export it as one");
            const string Sql = "SELECT table_name, column_name, geometry_type_name, srs_id FROM gpkg_geometry_columns";
            return HasTable(database, "gpkg_geometry_columns") ? database.Rows(Sql).Select(Describe).ToList() : [];
        });
        if (layers.Count == 0)
            throw source.Error(null, "this GeoPackage has no layer of features, only tiles, plain tables or nothing");
        if (MemoryDatabase.HasLog(source.Bytes.Span))
            source.Warn(null, "a GIS may still have it open, and edits that wait in its -wal file are not read");
        return layers;
    }

    private ListedLayer Describe(SqliteDataReader row)
    {
        (string table, string column, long system) = (row.GetString(0), row.GetString(1), row.GetInt64(3));
        bool? isLines = row.GetString(2).ToUpperInvariant() switch
        {
            "GEOMETRY" or "GEOMETRYCOLLECTION" => null,
            "LINESTRING" or "MULTILINESTRING" or "CIRCULARSTRING" or "COMPOUNDCURVE" or "CURVE" or "MULTICURVE" => true,
            _ => false,
        };
        return new ListedLayer(table, isLines, () => Query(database => Read(database, table, column, system)));
    }

    private Layer Read(MemoryDatabase database, string table, string column, long system)
    {
        var layer = new Layer(source, ReadSystem(database, system), []) { Name = table, Options = options };
        if (!HasTable(database, table))
            throw layer.Error("it is listed, but its table is missing");
        const string ColumnsSql = "SELECT name, pk FROM pragma_table_info($1) WHERE name <> $2 COLLATE NOCASE";
        (string Name, bool IsKey)[] columns =
        [
            .. database.Rows(ColumnsSql, table, column).Select(row => (row.GetString(0), row.GetInt64(1) > 0)),
        ];
        int key = Array.FindIndex(columns, other => other.IsKey);
        string list = string.Join(
            ", ",
            columns.Select(other => other.Name).Append(column).Select(MemoryDatabase.Quote)
        );

        var attributes = new List<KeyValuePair<string, string>>();
        foreach (SqliteDataReader row in database.Rows($"SELECT {list} FROM {MemoryDatabase.Quote(table)}"))
        {
            attributes.Clear();
            for (int i = 0; i < columns.Length; i++)
            {
                if (Spell(row.GetValue(i)) is { Length: > 0 } value)
                    attributes.Add(new(columns[i].Name, value));
            }

            // A GIS knows a feature by its key, which has gaps once features have been deleted.
            int number = layer.Features.Count + 1;
            string? label = key >= 0 && row.GetValue(key) is long id && id != number ? $"feature {id}" : null;
            var feature = new GisFeature(number, Shape.Empty, [.. attributes]) { Label = label };
            layer.Add(feature with { Shape = ReadShape(layer, feature, row.GetValue(columns.Length)) });
        }

        return layer;
    }

    private Shape ReadShape(Layer layer, GisFeature feature, object value)
    {
        if (value is DBNull)
            return Shape.Empty;
        Geometry geometry = ReadGeometry(layer, feature, value);
        if (Geometries.IsNestedDeeper(geometry, Limits.Nesting))
            throw layer.Error(feature, Limits.Exceeded("its shape is nested too deeply", Limits.Nesting));
        return Geometries.ShapeOf(geometry);
    }

    private Geometry ReadGeometry(Layer layer, GisFeature feature, object value)
    {
        try
        {
            return _shapes.Read(new ShallowStream((byte[])value));
        }
        catch (Exception fault) when (fault is not OutOfMemoryException)
        {
            throw layer.Error(
                feature,
                fault.Message.Contains("type not recognized", StringComparison.OrdinalIgnoreCase)
                    ? "its shape has arcs or solid faces; export the layer with straight segments "
                        + "(ogr2ogr -nlt CONVERT_TO_LINEAR)"
                    : "its shape is damaged"
            );
        }
    }

    /// <summary>A known code is taken before the definition, as GDAL does.</summary>
    private static string? ReadSystem(MemoryDatabase database, long id)
    {
        if (id <= 0 || id == UndefinedSystem)
            return null;
        foreach (SqliteDataReader row in database.Rows("SELECT * FROM gpkg_spatial_ref_sys WHERE srs_id = $1", id))
        {
            bool isEpsg = Spell(row["organization"]).Equals("EPSG", StringComparison.OrdinalIgnoreCase);
            CoordinateSystem? coded = isEpsg ? CoordinateSystem.Parse($"EPSG:{row["organization_coordsys_id"]}") : null;
            if (coded is { Fault: null })
                return coded.Text;

            // WKT 2 lies in a second column, whose name begins alike.
            string? wkt = Enumerable
                .Range(0, row.FieldCount)
                .Where(column => row.GetName(column).StartsWith("definition", StringComparison.OrdinalIgnoreCase))
                .Select(column => Spell(row.GetValue(column)))
                .FirstOrDefault(text => WktNode.Marks(text) && CoordinateSystem.FindFault(text) is null);
            return (wkt is null ? coded : CoordinateSystem.Parse(wkt))?.Text;
        }

        return null;
    }

    private static bool HasTable(MemoryDatabase database, string name) =>
        database.Rows("SELECT 1 FROM sqlite_master WHERE name = $1 COLLATE NOCASE", name).Any();

    /// <returns>Empty for no value, and for a picture or other blob.</returns>
    private static string Spell(object value) =>
        value switch
        {
            string text => Accents.Compose(text.Trim()),
            long whole => whole.ToString(CultureInfo.InvariantCulture),
            double real => Numerals.Spell(real),
            _ => "",
        };

    private T Query<T>(Func<MemoryDatabase, T> read)
    {
        using var database = new MemoryDatabase();
        try
        {
            database.Load(source.Bytes);
            return read(database);
        }
        catch (SqliteException fault) when (fault.SqliteErrorCode == SQLitePCL.raw.SQLITE_INTERRUPT)
        {
            throw source.Error(null, "one of its views takes too long to compute; export the layer as a table");
        }
        catch (Exception fault) when (fault is SqliteException or InvalidOperationException or ArgumentException)
        {
            throw source.Error(null, $"the GeoPackage is damaged or cut off ({fault.Message.TrimEnd('.')})");
        }
    }

    /// <summary>The library calls itself for each nested collection, and would overflow the stack.</summary>
    private sealed class ShallowStream(byte[] bytes) : MemoryStream(bytes, writable: false)
    {
        public override int ReadByte()
        {
            RuntimeHelpers.EnsureSufficientExecutionStack();
            return base.ReadByte();
        }
    }
}
