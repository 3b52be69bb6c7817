using Microsoft.Data.Sqlite;
using NetTopologySuite.Geometries;
using NetTopologySuite.IO;
using SteinerReopt.Formats.Geo.Layers;
using SteinerReopt.Formats.Geo.Systems;

namespace SteinerReopt.Formats.Writers;

/// <summary>The result's edges as the one layer of a GeoPackage 1.2, in the input's coordinates.</summary>
internal static class GeoPackageWriter
{
    /// <summary>The standard's ids for unknown metres and unknown degrees.</summary>
    private const int UndefinedGrid = -1,
        UndefinedDegrees = 0;

    /// <summary>For a system that has no EPSG code. GDAL numbers such systems from here too.</summary>
    private const int OwnSystem = 100_000;

    // The application id spells GPKG. Validators compare the columns' types and defaults with the standard's.
    private const string Schema = $"""
        PRAGMA application_id = 0x47504B47;
        PRAGMA user_version = 10200;
        CREATE TABLE gpkg_spatial_ref_sys (
            srs_name TEXT NOT NULL, srs_id INTEGER NOT NULL PRIMARY KEY, organization TEXT NOT NULL,
            organization_coordsys_id INTEGER NOT NULL, definition TEXT NOT NULL, description TEXT);
        CREATE TABLE gpkg_contents (
            table_name TEXT NOT NULL PRIMARY KEY, data_type TEXT NOT NULL, identifier TEXT UNIQUE,
            description TEXT DEFAULT '',
            last_change DATETIME NOT NULL DEFAULT (strftime('%Y-%m-%dT%H:%M:%fZ','now')),
            min_x DOUBLE, min_y DOUBLE, max_x DOUBLE, max_y DOUBLE,
            srs_id INTEGER REFERENCES gpkg_spatial_ref_sys (srs_id));
        CREATE TABLE gpkg_geometry_columns (
            table_name TEXT NOT NULL UNIQUE REFERENCES gpkg_contents (table_name), column_name TEXT NOT NULL,
            geometry_type_name TEXT NOT NULL, srs_id INTEGER NOT NULL REFERENCES gpkg_spatial_ref_sys (srs_id),
            z TINYINT NOT NULL, m TINYINT NOT NULL, PRIMARY KEY (table_name, column_name));
        CREATE TABLE {ResultFeatures.LayerName} (
            fid INTEGER PRIMARY KEY AUTOINCREMENT NOT NULL, geom LINESTRING,
            u TEXT, v TEXT, cost REAL, id TEXT, state TEXT, load REAL);
        """;

    public static string? FindFault(Network network) => ResultFeatures.FindFault(network, "A GeoPackage");

    public static void Write(Result result, Stream stream)
    {
        if (FindFault(result.Network) is { } fault)
            throw new InputException(fault);
        List<ResultFeature> features = ResultFeatures.Of(result);
        using var database = new MemoryDatabase();
        database.Execute(Schema);
        database.Execute("BEGIN");
        int system = AddSystems(database, ResultFeatures.SystemOf(result.Network));
        AddLayer(database, features, system);
        AddFeatures(database, features, system);
        database.Execute("COMMIT");
        stream.Write(database.Save());
    }

    /// <summary>Adds the three systems that every GeoPackage lists, and the layer's own.</summary>
    /// <returns>The id of the layer's.</returns>
    private static int AddSystems(MemoryDatabase database, CoordinateSystem? own)
    {
        Add(UndefinedGrid, null);
        Add(UndefinedDegrees, null);
        Add(CoordinateSystem.Wgs84.Code!.Value, CoordinateSystem.Wgs84);
        if (own is null or { Code: null, Wkt: null })
            return own?.IsGeographic == true ? UndefinedDegrees : UndefinedGrid;
        int id = own.Code ?? OwnSystem;
        Add(id, own);
        return id;

        void Add(int srsId, CoordinateSystem? system) =>
            database.Execute(
                "INSERT OR IGNORE INTO gpkg_spatial_ref_sys VALUES ($1, $2, $3, $2, $4, NULL)",
                system?.Name ?? "Undefined",
                srsId,
                system?.Code is null ? "NONE" : "EPSG",
                (system is null ? null : system.Wkt ?? EsriWkt.Of(system)) ?? "undefined"
            );
    }

    private static void AddLayer(MemoryDatabase database, List<ResultFeature> features, int system)
    {
        var extent = new Envelope();
        foreach (ResultFeature feature in features)
            extent.ExpandToInclude(feature.Line.EnvelopeInternal);
        object?[] corners = extent.IsNull ? new object?[4] : [extent.MinX, extent.MinY, extent.MaxX, extent.MaxY];
        database.Execute(
            """
            INSERT INTO gpkg_contents (table_name, data_type, identifier, srs_id, min_x, min_y, max_x, max_y)
                VALUES ($1, 'features', $1, $2, $3, $4, $5, $6);
            INSERT INTO gpkg_geometry_columns VALUES ($1, 'geom', 'LINESTRING', $2, 0, 0);
            """,
            [ResultFeatures.LayerName, system, .. corners]
        );
    }

    private static void AddFeatures(MemoryDatabase database, List<ResultFeature> features, int system)
    {
        var shapes = new GeoPackageGeoWriter { HandleOrdinates = Ordinates.XY };
        const string Sql = $"INSERT INTO {ResultFeatures.LayerName} VALUES (NULL, $1, $2, $3, $4, $5, $6, $7)";
        using SqliteCommand insert = database.Prepare(Sql, new object?[7]);
        GeometryFactory inSystem = Geometries.Factory.WithSRID(system);
        foreach (ResultFeature feature in features)
        {
            LineString line = inSystem.CreateLineString(feature.Line.CoordinateSequence);
            byte[]? shape = line.IsEmpty ? null : shapes.Write(line);
            object?[] values =
            [
                shape,
                feature.U,
                feature.V,
                (double)feature.Cost,
                feature.Id,
                feature.State,
                (double?)feature.Load,
            ];
            for (int i = 0; i < values.Length; i++)
                insert.Parameters[i].Value = values[i] ?? DBNull.Value;
            insert.ExecuteNonQuery();
        }
    }
}
