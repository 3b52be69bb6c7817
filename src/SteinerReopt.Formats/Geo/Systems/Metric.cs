using SteinerReopt.Formats.Networks;
using SteinerReopt.Formats.Text;

namespace SteinerReopt.Formats.Geo.Systems;

/// <summary>Measures in metres, and names places, in one map's own coordinates.</summary>
internal sealed class Metric
{
    public static readonly Metric Flat = new(null, isLonLat: false);

    /// <summary>
    /// A grid that is this true to scale is measured as it stands, as its surveyors do. UTM and the national grids
    /// are designed to stay within one part in a thousand.
    /// </summary>
    private const double ScaleTolerance = 0.001;

    /// <summary>A false origin keeps real places far from (0, 0), so a map this near it is a drawing.</summary>
    private const double DrawingMetres = 50_000;

    /// <summary>Lengths are measured on the spheroid, and not on the grid.</summary>
    private readonly bool _isOnSpheroid;

    private readonly Spheroid _spheroid;
    private readonly Position _origin;

    /// <summary>The metres in the plane that one unit of X and of Y come to.</summary>
    private readonly Position _stepX,
        _stepY;

    /// <param name="crs">The system as the input names or defines it.</param>
    /// <param name="extent">Where the map lies, since a grid's distortion depends on that.</param>
    public Metric(string? crs, bool isLonLat, Extent extent = default)
    {
        Crs = crs;
        IsLonLat = isLonLat;
        Extent = extent;
        CoordinateSystem? named = crs is null ? null : CoordinateSystem.Parse(crs);
        if (named is { Fault: not null })
            System = named with { IsGeographic = isLonLat };
        else if (named?.IsGeographic == isLonLat)
            System = named;
        else if (isLonLat)
            System = CoordinateSystem.Wgs84;
        _spheroid = System?.Datum?.Spheroid ?? Spheroid.Wgs84;

        double unit = System?.Unit ?? 1;
        _stepX = new Position(unit, 0);
        _stepY = new Position(0, unit);
        if (!isLonLat && (System?.Grid is null || IsDrawing(System.Grid, extent)))
            return;

        Position centre = extent.Centre;
        Position groundX = GroundStep(centre, 1, 0);
        Position groundY = GroundStep(centre, 0, 1);
        bool isOnEarth = Math.Abs(groundX.X * groundY.Y - groundY.X * groundX.Y) > 0;
        _isOnSpheroid = isLonLat || (isOnEarth && !IsTrueToScale(groundX, groundY, unit));
        if (_isOnSpheroid && isOnEarth)
            (_origin, _stepX, _stepY) = (centre, groundX, groundY);
    }

    /// <summary>The text for <see cref="Layout.Crs"/>.</summary>
    public string? Crs { get; }

    /// <summary>Null for metres in no known system.</summary>
    public CoordinateSystem? System { get; }

    public bool IsLonLat { get; }

    public Extent Extent { get; }

    public static Metric Of(Layout layout) => new(layout.Crs, layout.IsLonLat, Extent.Of(layout.Positions));

    /// <summary>
    /// As version 0.1 measured: every grid but Web Mercator's was in true metres. Its jobs need that.
    /// </summary>
    public static Metric AsReleased(string? crs, bool isLonLat) => new(CodeOf(crs) == 3857 ? crs : null, isLonLat);

    public static bool IsGeographic(string? crs) => crs is not null && CoordinateSystem.Parse(crs).IsGeographic;

    public static int? CodeOf(string? crs) => crs is null ? null : CoordinateSystem.Parse(crs).Code;

    public static bool FitsDegrees(Position position) => Math.Abs(position.X) <= 180 && Math.Abs(position.Y) <= 90;

    public static long Millimetres(double metres) => (long)Math.Round(1000 * metres);

    public double Distance(Position a, Position b)
    {
        if (_isOnSpheroid && GroundOffset(a, b) is { IsKnown: true } ground)
            return double.Hypot(ground.X, ground.Y);
        (double east, double north) = Stretch(b.X - a.X, b.Y - a.Y);
        return double.Hypot(east, north);
    }

    /// <summary>For each point of a line, the metres from its start.</summary>
    public double[] Along(Position[] shape)
    {
        var along = new double[shape.Length];
        for (int i = 1; i < shape.Length; i++)
            along[i] = along[i - 1] + Distance(shape[i - 1], shape[i]);
        return along;
    }

    /// <summary>
    /// The place in a plane of metres, for finding what is near. The map is affine, so a point on a straight line
    /// stays on it. It is true to scale at the map's centre; for degrees it is about 1% off at 50 km from there.
    /// </summary>
    public Position ToPlane(Position place)
    {
        double x = place.X - _origin.X;
        return Stretch(IsLonLat ? Math.IEEERemainder(x, 360) : x, place.Y - _origin.Y);
    }

    public Position FromPlane(Position metres)
    {
        double area = _stepX.X * _stepY.Y - _stepY.X * _stepX.Y;
        double x = _origin.X + (metres.X * _stepY.Y - metres.Y * _stepY.X) / area;
        double y = _origin.Y + (metres.Y * _stepX.X - metres.X * _stepX.Y) / area;
        return new Position(IsLonLat ? Math.IEEERemainder(x, 360) : x, y);
    }

    /// <summary>To about a millimetre. Places that round alike are one vertex.</summary>
    public Position Round(Position position) =>
        new(Math.Round(position.X, IsLonLat ? 8 : 3) + 0.0, Math.Round(position.Y, IsLonLat ? 8 : 3) + 0.0);

    /// <summary>A name that depends on nothing but the place: E14.83464_N50.905804.</summary>
    public string NameOf(Position position)
    {
        (double x, double y) = Round(position);
        string east = Numerals.Spell(Math.Abs(x));
        string north = Numerals.Spell(Math.Abs(y));
        return string.Concat(x < 0 ? "W" : "E", east, y < 0 ? "_S" : "_N", north);
    }

    private static bool IsDrawing(MapGrid grid, Extent extent) =>
        grid.FalseEasting != 0 && double.Hypot(extent.Centre.X, extent.Centre.Y) < DrawingMetres;

    /// <summary>In both axes and along the diagonal, which shows a shear.</summary>
    private static bool IsTrueToScale(Position stepX, Position stepY, double unit)
    {
        double diagonal = double.Hypot(stepX.X + stepY.X, stepX.Y + stepY.Y) / Math.Sqrt(2);
        double[] scales = [double.Hypot(stepX.X, stepX.Y), double.Hypot(stepY.X, stepY.Y), diagonal];
        return Array.TrueForAll(scales, scale => Math.Abs(scale / unit - 1) <= ScaleTolerance);
    }

    private Position Stretch(double x, double y) => new(x * _stepX.X + y * _stepY.X, x * _stepX.Y + y * _stepY.Y);

    /// <summary>The metres on the ground for each unit of a short step in the given direction.</summary>
    private Position GroundStep(Position place, int x, int y)
    {
        double units = IsLonLat ? 0.001 : 100;
        (double east, double north) = GroundOffset(place, new Position(place.X + x * units, place.Y + y * units));
        return new Position(east / units, north / units);
    }

    private Position GroundOffset(Position from, Position to) =>
        _spheroid.Offset(System!.ToLonLat(from), System.ToLonLat(to));
}
