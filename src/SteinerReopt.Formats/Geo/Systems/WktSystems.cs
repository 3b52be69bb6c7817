using System.Globalization;

namespace SteinerReopt.Formats.Geo.Systems;

/// <summary>Makes a coordinate system of its well-known text, in OGC's, Esri's or the second version.</summary>
internal static class WktSystems
{
    private static readonly string[] Geographic = ["GEOGCS", "GEOGCRS", "GEODCRS", "BASEGEOGCRS", "BASEGEODCRS"];

    public static CoordinateSystem Read(string wkt)
    {
        try
        {
            if (wkt.Length > Limits.SystemLength)
                throw new FormatException(Limits.Exceeded("it has too many letters", Limits.SystemLength));
            CoordinateSystem system = Read(WktNode.Parse(wkt), shift: null);
            if (system is { Fault: not null, Code: { } code } && EpsgCodes.Find(code) is { } known)
                return known;
            return system with { Wkt = wkt, Code = system.Code ?? EpsgCodes.Identify(system) };
        }
        catch (FormatException fault)
        {
            return new CoordinateSystem(wkt, null) { Fault = $"is not valid WKT: {fault.Message}" };
        }
    }

    /// <summary>The size of the unit that a node states, in degrees; null if it states none.</summary>
    public static double? AngleUnit(WktNode node) =>
        UnitOf(node, "ANGLEUNIT") is { } radians ? Math.Round(double.RadiansToDegrees(radians), 12) : null;

    /// <summary>The size of the unit that a node states, in metres; null if it states none.</summary>
    public static double? LengthUnit(WktNode node) => UnitOf(node, "LENGTHUNIT");

    /// <param name="shift">The way to WGS 84 that WKT 2 states outside the system.</param>
    private static CoordinateSystem Read(WktNode node, DatumShift? shift) =>
        node.Keyword switch
        {
            "BOUNDCRS" => Read(Inner(node.Required("SOURCECRS")), BoundShift(node)),
            "COMPD_CS" or "COMPOUNDCRS" => Read(Inner(node), shift),
            "PROJCS" or "PROJCRS" => ReadProjected(node, shift),
            "LOCAL_CS" or "ENGCRS" => new CoordinateSystem(node.Name, null)
            {
                Unit = LengthUnit(node) ?? 1,
                IsLocal = true,
                Fault = "is a local grid",
            },
            _ when Geographic.Contains(node.Keyword) => ReadGeographic(node, shift),
            _ => throw new FormatException($"{InputException.Quote(node.Keyword)} is no system for a map"),
        };

    private static WktNode Inner(WktNode node) =>
        node.Children is [var first, ..] ? first : throw new FormatException($"its {node.Keyword} is empty");

    private static CoordinateSystem ReadGeographic(WktNode node, DatumShift? shift)
    {
        // The first version gives the meridian in degrees, whatever the system's unit.
        WktNode? meridian = node.Child("PRIMEM");
        return new CoordinateSystem(node.Name, ReadDatum(node, shift))
        {
            Code = CodeOf(node),
            IsGeographic = true,
            Unit = AngleUnit(node) ?? 1,
            PrimeMeridian = meridian is null ? 0 : meridian.Number(1) * (AngleUnit(meridian) ?? 1),
        };
    }

    private static CoordinateSystem ReadProjected(WktNode node, DatumShift? shift)
    {
        CoordinateSystem basis = ReadGeographic(node.Required(Geographic), shift);
        double unit = LengthUnit(node) ?? 1;
        var projection = new WktProjection(node, basis, unit);
        return new CoordinateSystem(node.Name, basis.Datum, projection.Grid)
        {
            Code = CodeOf(node),
            Unit = unit,
            PrimeMeridian = basis.PrimeMeridian,
            Axes = projection.Axes ?? GridAxes.EastNorth,
            Fault = projection switch
            {
                { IsMisstated: true } => "has axes or a formula that WKT 1, as in a .prj, cannot state",
                { Grid: null } =>
                    $"uses the projection {InputException.Quote(projection.Name)}, which cannot be computed here",
                _ => null,
            },
        };
    }

    private static Datum ReadDatum(WktNode system, DatumShift? shift)
    {
        WktNode node = system.Required("DATUM", "ENSEMBLE");
        WktNode figure = node.Required("SPHEROID", "ELLIPSOID");
        var spheroid = new Spheroid(figure.Name, figure.Number(1) * (LengthUnit(figure) ?? 1), figure.Number(2));
        if (spheroid.Radius is < 6e6 or > 7e6 || spheroid.InverseFlattening is not (0 or > 100))
            throw new FormatException("its spheroid is not the earth");
        if (node.Child("TOWGS84") is { } stated)
            shift = Shift([.. stated.Values.Select((_, place) => stated.Number(place))]);

        // Esri's older Web Mercator names a sphere, though its latitudes are those of WGS 84.
        if (WktNode.Key(node.Name).Contains("wgs1984majorauxiliarysphere", StringComparison.Ordinal))
            return Datums.World;
        Datum? known = Datums.Named(spheroid, node.Name, system.Name);
        if (known is not null && (shift is null || shift.IsNone))
            return known;
        if (known is not null)
            return known with { Shifts = [shift! with { Accuracy = known.Shifts.LastOrDefault()?.Accuracy }] };

        // A system made from a PROJ string names only its spheroid. On the modern one, that nearly always is WGS 84.
        bool isNameless = WktNode.Key(node.Name).Contains("unknown", StringComparison.Ordinal);
        if (shift is null && isNameless && spheroid.IsLike(Spheroid.Wgs84))
            shift = new DatumShift(Accuracy: null);
        string name = node.Name is ['D', '_', ..] ? node.Name[2..] : node.Name;
        return new Datum(name, spheroid, shift is null ? [] : [shift]);
    }

    /// <summary>A bound system's way to WGS 84; null if it leads elsewhere, or needs a grid of corrections.</summary>
    private static DatumShift? BoundShift(WktNode node)
    {
        WktNode transformation = node.Required("ABRIDGEDTRANSFORMATION");
        string method = WktNode.Key(transformation.Required("METHOD").Name);
        bool turnsFrame = method.StartsWith("coordinateframe", StringComparison.Ordinal);
        bool isHelmert =
            turnsFrame
            || method.StartsWith("positionvector", StringComparison.Ordinal)
            || method.StartsWith("geocentrictranslation", StringComparison.Ordinal);
        if (!isHelmert || Read(Inner(node.Required("TARGETCRS")), null).Datum?.Code != Datums.World.Code)
            return null;
        double[] values = [.. transformation.All("PARAMETER").Select(parameter => parameter.Number(1))];
        DatumShift shift = Shift(values);
        if (values.Length < 7)
            return shift;

        // This form states the scale as a ratio. Turning the frame is turning the point the other way.
        double sign = turnsFrame ? -1 : 1;
        return shift with
        {
            TurnX = sign * shift.TurnX,
            TurnY = sign * shift.TurnY,
            TurnZ = sign * shift.TurnZ,
            Stretch = (shift.Stretch - 1) * 1e6,
        };
    }

    private static DatumShift Shift(double[] values) =>
        values switch
        {
            [var x, var y, var z] => new(null, x, y, z),
            [var x, var y, var z, var turnX, var turnY, var turnZ, var stretch] => new(
                null,
                x,
                y,
                z,
                turnX,
                turnY,
                turnZ,
                stretch
            ),
            _ => throw new FormatException("its shift to WGS 84 has neither three numbers nor seven"),
        };

    /// <summary>WKT 2 may state a system's unit on each axis.</summary>
    private static double? UnitOf(WktNode node, string keyword) =>
        (node.Child(keyword, "UNIT") ?? node.Child("AXIS")?.Child(keyword, "UNIT"))?.Number(1) switch
        {
            null => null,
            > 1e-9 and < 1e6 and var size => size,
            _ => throw new FormatException("a unit has no sensible size"),
        };

    private static int? CodeOf(WktNode node) =>
        node.Child("AUTHORITY", "ID")?.Values is [var authority, var digits, ..]
        && authority.Equals("EPSG", StringComparison.OrdinalIgnoreCase)
        && int.TryParse(digits, CultureInfo.InvariantCulture, out int code)
            ? code
            : null;
}
