using System.Text.Json;
using SteinerReopt.Formats.Networks;
using SteinerReopt.Formats.Text;

namespace SteinerReopt.Formats.Geo.Layers;

/// <summary>
/// Reads GeoJSON. NetTopologySuite's reader will not do: it drops the crs member, cannot name a feature's line, and
/// refuses what hand-made files hold, such as quoted numbers and rings that are not closed.
/// </summary>
internal sealed class GeoJsonReader
{
    private const string Expected = "GeoJSON or node-link JSON";
    private const string Misfit = "its coordinates do not fit its type of geometry";

    private readonly Layer _layer;
    private readonly ShapeBuilder _shape = new();
    private readonly List<Position> _points = [];
    private readonly List<KeyValuePair<string, string>> _attributes = [];

    /// <summary>The names of the last feature's properties, which the next one usually repeats.</summary>
    private readonly List<(byte[] Raw, string Name)> _names = [];

    private int _line = 1;
    private int _offset;

    private GeoJsonReader(Layer layer) => _layer = layer;

    /// <returns>Null for JSON of another kind.</returns>
    public static Layer? Read(Source source, LayerOptions options) =>
        Json.ReadTokens(
            source,
            Expected,
            new GeoJsonReader(new Layer(source, null, []) { Options = options }).ReadRoot
        );

    private Layer? ReadRoot(ref Utf8JsonReader json)
    {
        Utf8JsonReader root = json;
        string? crs = null;
        bool hasFeatures = false;
        bool hasShape = false;
        while (IsObject(root) && json.NextMember(out JsonName name))
        {
            hasFeatures |= name.Is("features"u8);
            hasShape |= name.Is("geometry"u8) || MarksGeometry(name);
            if (name.Is("features"u8))
                ReadFeatures(ref json);
            else if (name.Is("crs"u8))
                crs = NameOfSystem(JsonElement.ParseValue(ref json));
            else
                json.Skip();
        }

        if (hasShape && !hasFeatures)
            AddFeature(ref root);
        return hasShape || hasFeatures ? _layer with { Crs = crs } : null;
    }

    private static string? NameOfSystem(JsonElement crs)
    {
        JsonElement? system = crs.Member("properties");
        return system?.Text("name") ?? (system?.Text("code") is { } code ? $"EPSG:{code}" : null);
    }

    private void ReadFeatures(ref Utf8JsonReader json)
    {
        if (json.TokenType != JsonTokenType.StartArray)
            throw _layer.Error($"this is not {Expected}: its \"features\" are no list");
        while (json.NextItem())
            AddFeature(ref json);
    }

    private void AddFeature(ref Utf8JsonReader json)
    {
        int offset = (int)json.TokenStartIndex;
        _line += _layer.Source.Bytes.Span[_offset..offset].Count((byte)'\n');
        _offset = offset;
        _attributes.Clear();

        string? id = null;
        if (IsObject(json))
            id = ReadFeature(ref json);
        else
            json.Skip();
        _layer.Add(Feature(id));
    }

    private GisFeature Feature(string? id) =>
        new(_layer.Features.Count + 1, _shape.Take(), _attributes.ToArray()) { Id = id, Line = _line };

    /// <summary>Gathers the shape and the attributes. A bare geometry may stand for a feature.</summary>
    /// <returns>The feature's id.</returns>
    private string? ReadFeature(ref Utf8JsonReader json)
    {
        Utf8JsonReader whole = json;
        string? id = null;
        bool hasGeometry = false;
        bool isBare = false;
        while (json.NextMember(out JsonName name))
        {
            isBare |= MarksGeometry(name);
            if (name.Is("geometry"u8) && !hasGeometry)
            {
                hasGeometry = true;
                ReadGeometry(ref json);
            }
            else if (name.Is("properties"u8) && IsObject(json))
            {
                ReadAttributes(ref json);
            }
            else if (name.Is("id"u8))
            {
                id = json.TakeText();
            }
            else
            {
                json.Skip();
            }
        }

        if (isBare && !hasGeometry)
            ReadGeometry(ref whole);
        return id;
    }

    private void ReadAttributes(ref Utf8JsonReader json)
    {
        for (int place = 0; json.Read() && json.TokenType == JsonTokenType.PropertyName; place++)
        {
            string name = NameOf(ref json, place);
            json.Read();
            if (json.TakeText() is { } value)
                _attributes.Add(new(name, value));
        }
    }

    /// <summary>
    /// Shares one string among the features, which a large layer would otherwise hold a million times.
    /// </summary>
    private string NameOf(ref Utf8JsonReader property, int place)
    {
        if (place == _names.Count)
            _names.Add(([], ""));
        if (!property.ValueSpan.SequenceEqual(_names[place].Raw))
            _names[place] = (property.ValueSpan.ToArray(), property.GetString()!.Trim());
        return _names[place].Name;
    }

    private void ReadGeometry(ref Utf8JsonReader json)
    {
        if (!IsObject(json))
            throw Error(Misfit);
        string type = TypeOf(json);
        bool isCollection = type.Equals("GeometryCollection", StringComparison.OrdinalIgnoreCase);
        bool hasContent = false;
        while (json.NextMember(out JsonName name))
        {
            if (hasContent || !name.Is(isCollection ? "geometries"u8 : "coordinates"u8))
            {
                json.Skip();
                continue;
            }

            hasContent = true;
            if (isCollection)
                ReadCollection(ref json);
            else
                ReadCoordinates(ref json, type);
        }

        if (!hasContent)
            throw Error(Misfit);
    }

    /// <summary>Looks ahead, since the type may come after the coordinates.</summary>
    private static string TypeOf(Utf8JsonReader geometry)
    {
        while (geometry.NextMember(out JsonName name))
        {
            if (name.Is("type"u8))
                return geometry.TakeText() ?? "";
            geometry.Skip();
        }

        return "";
    }

    private void ReadCollection(ref Utf8JsonReader json)
    {
        RequireList(json);
        while (json.NextItem())
            ReadGeometry(ref json);
    }

    private void ReadCoordinates(ref Utf8JsonReader json, string type)
    {
        if (!type.StartsWith("Multi", StringComparison.OrdinalIgnoreCase))
        {
            ReadPart(ref json, type, type);
            return;
        }

        string kind = type["Multi".Length..];
        RequireList(json);
        while (json.NextItem())
            ReadPart(ref json, kind, type);
    }

    /// <param name="kind">The type without "Multi".</param>
    private void ReadPart(ref Utf8JsonReader json, string kind, string type)
    {
        RequireList(json);
        if (IsEmptyList(json))
            json.Skip();
        else if (kind.Equals("LineString", StringComparison.OrdinalIgnoreCase))
            _shape.AddLine(ReadPoints(ref json));
        else if (kind.Equals("Polygon", StringComparison.OrdinalIgnoreCase))
            _shape.AddPolygon(ReadRings(ref json));
        else if (kind.Equals("Point", StringComparison.OrdinalIgnoreCase))
            _shape.AddPoint(ReadPoint(ref json));
        else
            throw Error($"{InputException.Quote(type)} is not a GeoJSON geometry");
    }

    private Position[][] ReadRings(ref Utf8JsonReader json)
    {
        List<Position[]> rings = [];
        while (json.NextItem())
            rings.Add(ReadPoints(ref json));
        return [.. rings];
    }

    private Position[] ReadPoints(ref Utf8JsonReader json)
    {
        RequireList(json);
        _points.Clear();
        while (json.NextItem())
            _points.Add(ReadPoint(ref json));
        return _points.ToArray();
    }

    /// <summary>A height or a measure after the first two numbers is passed over.</summary>
    private Position ReadPoint(ref Utf8JsonReader json)
    {
        RequireList(json);
        var place = new Position(NextCoordinate(ref json), NextCoordinate(ref json));
        json.SkipItems();
        return place;
    }

    private double NextCoordinate(ref Utf8JsonReader json)
    {
        double value = double.NaN;
        if (json.NextItem())
        {
            bool isNumber = json.TokenType == JsonTokenType.Number;
            value = isNumber ? json.GetDouble() : Position.ParseCoordinate(json.TakeText() ?? "");
        }

        return Math.Abs(value) <= Limits.Coordinate
            ? value
            : throw Error("a position must be two numbers, east and north");
    }

    private static bool MarksGeometry(JsonName name) => name.Is("coordinates"u8) || name.Is("geometries"u8);

    private static bool IsObject(in Utf8JsonReader json) => json.TokenType == JsonTokenType.StartObject;

    private static bool IsEmptyList(Utf8JsonReader list) => !list.NextItem();

    private void RequireList(in Utf8JsonReader json)
    {
        if (json.TokenType != JsonTokenType.StartArray)
            throw Error(Misfit);
    }

    private InputException Error(string cause) => _layer.Error(Feature(id: null), cause);
}
