namespace SteinerReopt.Formats.Geo.Systems;

/// <summary>The projection in a system's WKT. Each dialect has its own names for methods and parameters.</summary>
internal sealed class WktProjection
{
    /// <summary>
    /// Grids that the first version of WKT misstates, by a part of their names. The Austrian cadastre's count to the
    /// south and west, and the others take a sphere's formula on a spheroid; that version can say neither. These are
    /// all that EPSG and Esri list, as a comparison of each of their grids with PROJ 9.9 has shown.
    /// </summary>
    private static readonly string[] Misstated =
    [
        "gusterberggrid",
        "ststephengrid",
        "usnationalatlasequalarea",
        "easegridnorth",
        "easegridsouth",
    ];

    private readonly WktNode _system;
    private readonly List<WktNode> _parameters;
    private readonly double _angleUnit;
    private readonly double _lengthUnit;

    /// <param name="basis">The geographic system beneath, whose unit is that of an angle that states none.</param>
    /// <param name="lengthUnit">Metres in the unit of a parameter that states none.</param>
    public WktProjection(WktNode system, CoordinateSystem basis, double lengthUnit)
    {
        WktNode conversion = system.Child("CONVERSION") ?? system;
        _system = system;
        _parameters = conversion.All("PARAMETER");
        _angleUnit = basis.Unit;
        _lengthUnit = lengthUnit;
        Name = conversion.Required("PROJECTION", "METHOD").Name;
        IsMisstated = system.Keyword == "PROJCS" && IsNamedLike(Misstated);
        if (IsMisstated || FindMethod() is not { } method)
            return;

        // ProjNET gets this one wrong on a sphere.
        if (method == GridMethod.LambertAzimuthal && basis.Datum!.Spheroid.InverseFlattening == 0)
            return;
        Axes = FindAxes(method);
        Grid = Axes is null ? null : ReadGrid(method);
    }

    public string Name { get; }

    /// <summary>The text looks whole, but leaves out something that moves every place.</summary>
    public bool IsMisstated { get; }

    /// <summary>Null if the projection cannot be computed.</summary>
    public MapGrid? Grid { get; }

    public GridAxes? Axes { get; }

    private GridMethod? FindMethod() =>
        WktNode.Key(Name) switch
        {
            "transversemercator" or "gausskruger" or "transversemercatorsouthorientated" =>
                GridMethod.TransverseMercator,
            "lambertconformalconic"
            or "lambertconformalconic1sp"
            or "lambertconformalconic2sp"
            or "lambertconicconformal1sp"
            or "lambertconicconformal2sp" => GridMethod.LambertConic,
            "mercatorauxiliarysphere" or "popularvisualisationpseudomercator" => GridMethod.WebMercator,
            "mercator" or "mercator1sp" or "mercator2sp" or "mercatorvarianta" or "mercatorvariantb" => IsWebMap()
                ? GridMethod.WebMercator
                : GridMethod.Mercator,
            "albers" or "albersconicequalarea" or "albersequalarea" => GridMethod.Albers,
            "lambertazimuthalequalarea" => GridMethod.LambertAzimuthal,
            "obliquestereographic" or "doublestereographic" => GridMethod.ObliqueStereographic,
            "hotineobliquemercatorazimuthcenter"
            or "hotineobliquemercatorvariantb"
            or "rectifiedskeworthomorphiccenter" => GridMethod.ObliqueMercator,
            "hotineobliquemercator"
            or "hotineobliquemercatorvarianta"
            or "hotineobliquemercatorazimuthnaturalorigin"
            or "rectifiedskeworthomorphicnaturalorigin" => GridMethod.ObliqueMercatorFromEquator,
            "krovak" or "krovaknorthorientated" => GridMethod.Krovak,
            "cassini" or "cassinisoldner" => GridMethod.Cassini,
            "polyconic" or "americanpolyconic" => GridMethod.Polyconic,
            _ => null,
        };

    /// <summary>The first version has no name for Web Mercator's method, so the system's name must tell.</summary>
    private bool IsWebMap() =>
        IsNamedLike("pseudomercator", "webmercator", "google", "popularvisualisation")
        || _system.Child("EXTENSION")?.Values.Exists(text => text.Contains("@null", StringComparison.Ordinal)) == true;

    private bool IsNamedLike(params string[] marks) =>
        Array.Exists(marks, mark => WktNode.Key(_system.Name).Contains(mark, StringComparison.Ordinal));

    /// <returns>Null for axes that are not understood.</returns>
    private GridAxes? FindAxes(GridMethod method)
    {
        // Esri states no axes. It turns Krovak's by parameters, and South Africa's by a negative scale.
        if (method == GridMethod.Krovak && Find("xscale") is { } mirror)
            return mirror.Number(1) < 0 ? GridAxes.EastNorth : GridAxes.SouthWest;
        if (Scale() < 0 || WktNode.Key(Name).EndsWith("southorientated", StringComparison.Ordinal))
            return GridAxes.WestSouth;
        IEnumerable<string> directions = _system.All("AXIS").Take(2).Select(axis => axis.Values.LastOrDefault() ?? "");
        return string.Join(' ', directions).ToLowerInvariant() switch
        {
            // GDAL states the axes of Krovak's grid only where they have been turned to east and north.
            "" when method == GridMethod.Krovak && _system.Child("AUTHORITY") is not null => IsNamedLike("eastnorth")
                ? GridAxes.EastNorth
                : GridAxes.SouthWest,
            "" or "east north" or "north east" => GridAxes.EastNorth,
            "west south" => GridAxes.WestSouth,
            "south west" => GridAxes.SouthWest,
            _ => null,
        };
    }

    private MapGrid? ReadGrid(GridMethod method)
    {
        double? longitude = Angle(
            "centralmeridian",
            "longitudeofcenter",
            "longitudeoforigin",
            "longitudeofnaturalorigin",
            "longitudeoffalseorigin",
            "longitudeofprojectioncentre"
        );
        double? latitude = Angle(
            "latitudeoforigin",
            "latitudeofcenter",
            "latitudeofnaturalorigin",
            "latitudeoffalseorigin",
            "latitudeofprojectioncentre"
        );
        double? parallel = Angle(
            "standardparallel1",
            "pseudostandardparallel1",
            "latitudeof1ststandardparallel",
            "latitudeofpseudostandardparallel"
        );
        double? secondParallel = Angle("standardparallel2", "latitudeof2ndstandardparallel");
        double azimuth = Angle("azimuth", "azimuthofinitialline", "azimuthatprojectioncentre", "colatitudeofconeaxis")
            ?? 0;
        var grid = new MapGrid(
            method,
            longitude ?? 0,
            latitude ?? 0,
            Math.Abs(Scale()),
            Length("falseeasting", "eastingatfalseorigin", "eastingatprojectioncentre"),
            Length("falsenorthing", "northingatfalseorigin", "northingatprojectioncentre")
        );

        // Dialects disagree on which way a false origin counts when the axes point west and south.
        if (Axes != GridAxes.EastNorth && (grid.FalseEasting != 0 || grid.FalseNorthing != 0))
            return null;
        switch (method)
        {
            case GridMethod.LambertConic or GridMethod.Albers:
                // A cone with one standard parallel touches the spheroid at the origin.
                double first = parallel ?? grid.Latitude;
                grid = grid with { Parallel = first, SecondParallel = secondParallel ?? first };
                return MapGrid.IsSameAngle(grid.Parallel, -grid.SecondParallel) ? null : grid;
            case GridMethod.ObliqueMercator or GridMethod.ObliqueMercatorFromEquator:
                double? skew = Angle("rectifiedgridangle", "anglefromrectifiedtoskewgrid", "xyplanerotation");
                bool hasCentre = Math.Abs(grid.Latitude) is > 1e-6 and < 89;
                return hasCentre ? grid with { Azimuth = azimuth, Skew = skew ?? azimuth } : null;
            case GridMethod.Krovak:
                return grid with { Azimuth = azimuth, Parallel = parallel ?? 0 };
            case GridMethod.Mercator:
                return grid with { Parallel = parallel ?? 0 };
            default:
                return grid;
        }
    }

    private double Scale() =>
        Find(
            "scalefactor",
            "scalefactoratnaturalorigin",
            "scalefactoroninitialline",
            "scalefactoratprojectioncentre",
            "scalefactoronpseudostandardparallel"
        )
            ?.Number(1) switch
        {
            null => 1,
            0 => throw new FormatException("its scale factor is 0"),
            { } scale => scale,
        };

    private double? Angle(params string[] keys) =>
        Find(keys) is { } parameter ? parameter.Number(1) * (WktSystems.AngleUnit(parameter) ?? _angleUnit) : null;

    private double Length(params string[] keys) =>
        Find(keys) is { } parameter ? parameter.Number(1) * (WktSystems.LengthUnit(parameter) ?? _lengthUnit) : 0;

    private WktNode? Find(params string[] keys) =>
        _parameters.Find(parameter => keys.Contains(WktNode.Key(parameter.Name)));
}
