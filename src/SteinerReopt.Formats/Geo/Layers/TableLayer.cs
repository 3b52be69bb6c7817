using NetTopologySuite.Geometries;
using NetTopologySuite.IO;
using SteinerReopt.Formats.Networks;
using SteinerReopt.Formats.Text;
using Position = SteinerReopt.Formats.Networks.Position;

namespace SteinerReopt.Formats.Geo.Layers;

/// <summary>A table as a layer: each row has a shape in well-known text, or two coordinates.</summary>
internal sealed class TableLayer
{
    /// <summary>How much of a file's start is searched for a shape.</summary>
    private const int SampleBytes = 1 << 14;

    private static readonly Column ShapeColumn = new(
        "a shape",
        null,
        " wkt ewkt geometry geom thegeom wktgeom geometrywkt geomwkt shapewkt geometrie ",
        " shape location "
    );

    private static readonly Column East = new(
        "x",
        null,
        " x ",
        " lon lng long longitude easting ",
        " utmx xutm utme utmeast utmeasting utmost rechtswert ostwert rechts rw east pointx xcoord coordx ",
        " xcoordinate xkoord xkoordinate koordinatex gkrechtswert längengrad laengengrad ost "
    );

    private static readonly Column North = new(
        "y",
        null,
        " y ",
        " lat latitude northing ",
        " utmy yutm utmn utmnorth utmnorthing utmnord hochwert nordwert hoch hw north pointy ycoord coordy ",
        " ycoordinate ykoord ykoordinate koordinatey gkhochwert breitengrad nord "
    );

    private readonly Source _source;
    private readonly WKTReader _reader = new() { FixStructure = true, IsOldNtsCoordinateSyntaxAllowed = true };
    private string? _crs;

    private TableLayer(Source source) => _source = source;

    /// <summary>Whether a header row names a column of shapes, or two of coordinates.</summary>
    public static bool IsHeader(string[] cells) =>
        (ShapeColumn.IsAmong(cells) || (East.IsAmong(cells) && North.IsAmong(cells)))
        && !Array.Exists(cells, Table.IsNumber);

    /// <summary>
    /// Whether the table is a map and nothing else. One that also has each line's ends and cost is an edge list,
    /// and one with x and y may be a list of vertices.
    /// </summary>
    public static bool HasShapes(Source source, LayerOptions options)
    {
        ReadOnlySpan<byte> sample = source.Bytes.Span[..Math.Min(source.Bytes.Length, SampleBytes)];

        // QGIS spells it the second way.
        bool hasLines = sample.IndexOf("LINESTRING"u8) >= 0 || sample.IndexOf("LineString"u8) >= 0;
        if (source.IsBinary || !hasLines || source.FirstByte == '<')
            return false;
        return Open(source).Header?.Cells is { } header
            && ShapeColumn.IsAmong(header)
            && !IsEdgeList(header, options)
            && !Array.Exists(header, IsShape);
    }

    /// <summary>The columns that do not hold the places become attributes.</summary>
    /// <returns>Null if the table has neither shapes nor coordinates.</returns>
    public static Layer? Read(Source source, LayerOptions options)
    {
        Table table = Open(source);
        if (table.Header?.Cells is not { } header)
            return null;
        List<Row> rows = [.. table.Rows()];
        int shape = table.Find(ShapeColumn, null);
        (int x, int y) = (table.Find(East, null), table.Find(North, null));
        bool hasShapes = shape >= 0 && rows.Exists(row => IsShape(row[shape]));
        if (!hasShapes && (x < 0 || y < 0))
            return null;

        var reader = new TableLayer(source);
        if (EndsInTotals(rows, hasShapes ? shape : x))
        {
            source.Warn(rows[^1].Line, "this is a totals row, not a place, and was passed over");
            rows.RemoveAt(rows.Count - 1);
        }

        var layer = new Layer(source, null, []) { Options = options, Separator = table.Separator };
        foreach (Row row in rows)
        {
            Shape place = hasShapes ? reader.ReadShape(row, shape) : reader.ReadPoint(row, x, y);
            IEnumerable<KeyValuePair<string, string>> attributes = header
                .Select((name, column) => KeyValuePair.Create(name, column == shape && hasShapes ? "" : row[column]))
                .Where(pair => pair.Value.Length > 0);
            layer.Add(new GisFeature(layer.Features.Count + 1, place, [.. attributes]) { Line = row.Line });
        }

        return layer with
        {
            Crs = reader._crs,
        };
    }

    /// <summary>Ends alone do not make one: OpenStreetMap has the tags "source" and "destination".</summary>
    private static bool IsEdgeList(string[] header, LayerOptions options) =>
        options.HasEndColumns
        || (
            Columns.Source.IsAmong(header)
            && Columns.Target.IsAmong(header)
            && (options.HasCostColumn || Columns.Cost.IsAmong(header))
        );

    /// <summary>A filling station may be called "Total", so the row must lack a place or hold a sum.</summary>
    private static bool EndsInTotals(List<Row> rows, int column)
    {
        if (rows is not [_, .., var last] || !Totals.IsLabel(last[0]))
            return false;
        double sum = rows.SkipLast(1).Sum(row => ParseCoordinate(row[column]));
        bool isSum = rows.Count > 2 && Totals.IsSum(Math.Abs(ParseCoordinate(last[column])), Math.Abs(sum));
        return isSum || last[column] == "";
    }

    private static Table Open(Source source) =>
        Table.Open(source, IsHeader, cells => cells.Length > 1 || Array.Exists(cells, IsShape));

    private static bool IsShape(string cell)
    {
        string[] starts = ["POINT", "LINESTRING", "POLYGON", "MULTI", "GEOMETRYCOLLECTION", "SRID="];
        return cell.Contains('(')
            && Array.Exists(starts, start => cell.StartsWith(start, StringComparison.OrdinalIgnoreCase));
    }

    private Shape ReadPoint(Row row, int x, int y) =>
        Shape.Empty with
        {
            Points = [new Position(ReadCoordinate(row, x), ReadCoordinate(row, y))],
        };

    private double ReadCoordinate(Row row, int column)
    {
        string cell = row[column];
        double value = ParseCoordinate(cell);
        if (Math.Abs(value) <= Limits.Coordinate)
            return value;
        string cause = cell == "" ? "a coordinate is missing" : $"{InputException.Quote(cell)} is not a coordinate";
        throw _source.Error(row.Line, cause);
    }

    /// <returns>NaN for what is no number.</returns>
    private static double ParseCoordinate(string cell)
    {
        // With two kinds of mark, or one of them twice, there are groups of thousands: 5.710.000,25.
        string text = string.Concat(cell.Where(letter => !char.IsWhiteSpace(letter) && letter != '\''));
        if (text.LastIndexOfAny(['.', ',']) is >= 0 and var last)
        {
            char mark = text[last];
            string plain = text.Replace(mark == ',' ? "." : ",", "", StringComparison.Ordinal);
            text = plain.Replace($"{mark}", text.IndexOf(mark) == last ? "." : "", StringComparison.Ordinal);
        }

        return Position.ParseCoordinate(Numerals.Plain(text));
    }

    private Shape ReadShape(Row row, int column)
    {
        string text = row[column].Replace('\u00A0', ' ');
        if (text.Length == 0)
            return Shape.Empty;

        // The library's parser calls itself for each collection within a collection.
        if (DepthOf(text) > Limits.Nesting)
            throw _source.Error(row.Line, Limits.Exceeded("the shape is nested too deeply", Limits.Nesting));
        try
        {
            Geometry geometry = _reader.Read(text);
            if (geometry.SRID <= 0)
                return Geometries.ShapeOf(geometry);
            string crs = $"EPSG:{geometry.SRID}";
            return (_crs ??= crs) == crs
                ? Geometries.ShapeOf(geometry)
                : throw _source.Error(row.Line, $"this shape is in {crs}, and those above it are in {_crs}");
        }
        catch (Exception fault) when (fault is not (InputException or OutOfMemoryException))
        {
            string hint = IsShape(text) && !text.EndsWith(')') ? "; put a shape that holds commas in quotes" : "";
            throw _source.Error(row.Line, $"{InputException.Quote(text)} is not a shape in WKT{hint}");
        }
    }

    private static int DepthOf(string shape)
    {
        (int depth, int deepest) = (0, 0);
        foreach (char letter in shape)
        {
            if (letter == '(')
                deepest = Math.Max(deepest, ++depth);
            else if (letter == ')')
                depth--;
        }

        return deepest;
    }
}
