using System.IO.Compression;
using System.Text;
using SteinerReopt.Formats.Geo.Layers;
using SteinerReopt.Formats.Geo.Systems;
using SteinerReopt.Formats.Hosting;
using SteinerReopt.Formats.Text;

namespace SteinerReopt.Formats.Tests.Gis;

/// <summary>Opens map files as a request does, and keeps the warnings. Fixtures/Gis/make.sh made the files.</summary>
internal sealed class Maps
{
    public List<string> Warnings { get; } = [];

    public LayerOptions Options { get; init; } = new();

    public static byte[] Bytes(string fixture) => Fixture($"Gis/{fixture}");

    public static string PathOf(string fixture) => Path.Combine(AppContext.BaseDirectory, "Fixtures", "Gis", fixture);

    public static byte[] Unpacked(string fixture) => Gzip.Unpack(new InputFile(fixture, Bytes(fixture))).ToArray();

    /// <summary>The town's streets, as the parts of a Shapefile by their names.</summary>
    public static Dictionary<string, byte[]> StreetParts() =>
        ((string[])["streets.shp", "streets.shx", "streets.dbf", "streets.prj", "streets.cpg"]).ToDictionary(
            name => name,
            Bytes
        );

    public static Dictionary<string, byte[]> Unzip(byte[] bytes)
    {
        using var zip = new ZipArchive(new MemoryStream(bytes));
        return zip.Entries.ToDictionary(entry => entry.FullName, Read);

        static byte[] Read(ZipArchiveEntry entry)
        {
            using Stream stream = entry.Open();
            byte[] content = new byte[entry.Length];
            stream.ReadExactly(content);
            return content;
        }
    }

    public static byte[] Zip(IEnumerable<KeyValuePair<string, byte[]>> files)
    {
        using var stream = new MemoryStream();
        ShapefileParts.Zip(
            stream,
            files.Select(file => (file.Key, (ReadOnlyMemory<byte>)file.Value)),
            CompressionLevel.NoCompression
        );
        return stream.ToArray();
    }

    /// <summary>A GeoPackage after some statements have changed it.</summary>
    public static byte[] Edited(byte[] package, string sql, params object?[] values)
    {
        string path = Path.GetTempFileName();
        try
        {
            System.IO.File.WriteAllBytes(path, package);
            using (var connection = new Microsoft.Data.Sqlite.SqliteConnection($"Data Source={path};Pooling=false"))
            {
                connection.Open();
                using Microsoft.Data.Sqlite.SqliteCommand command = connection.CreateCommand();
                command.CommandText = $"PRAGMA synchronous = OFF; PRAGMA foreign_keys = OFF; {sql}";
                for (int i = 0; i < values.Length; i++)
                    command.Parameters.AddWithValue($"${i + 1}", values[i]);
                command.ExecuteNonQuery();
            }

            return System.IO.File.ReadAllBytes(path);
        }
        finally
        {
            System.IO.File.Delete(path);
        }
    }

    /// <summary>The metres of all lines in a layer.</summary>
    public static double LengthOf(Layer layer)
    {
        Metric metric = LayerMetric.Of(layer);
        return layer.Features.SelectMany(feature => feature.Shape.Lines).Sum(line => metric.Along(line)[^1]);
    }

    public static string Refusal(Func<object?> read) => Assert.Throws<InputException>(read).Message;

    public Source Source(string name, byte[] bytes) => new(new InputFile(name, bytes), null, Warnings);

    public GisFile Open(string name, byte[] bytes, string? role = null) =>
        GisFile.Of(Source(name, bytes), Options, role) ?? throw new InvalidOperationException($"{name} is no map.");

    public GisFile Open(string fixture) => Open(fixture, InputFile.Open(PathOf(fixture)).Content.ToArray());

    public GisFile OpenText(string name, string text) => Open(name, Encoding.UTF8.GetBytes(text));

    public GisFile OpenZip(IEnumerable<KeyValuePair<string, byte[]>> files) => Open("map.zip", Zip(files));

    public Layer? Table(string text) => TableLayer.Read(Source("sites.csv", Encoding.UTF8.GetBytes(text)), Options);
}
