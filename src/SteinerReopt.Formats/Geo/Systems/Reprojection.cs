using SteinerReopt.Formats.Networks;
using SteinerReopt.Formats.Text;
using static System.FormattableString;

namespace SteinerReopt.Formats.Geo.Systems;

/// <summary>Carries places from one coordinate system to another, offline.</summary>
internal static class Reprojection
{
    /// <summary>A datum shift or a projection that is less sure than this, in metres, draws a warning.</summary>
    private const double QuietMetres = 1;

    /// <summary>The way from a map's coordinates to the streets'. A place with no image comes out unknown.</summary>
    /// <param name="source">The file of the first map, which warnings and refusals name.</param>
    /// <returns>Null if coordinates stay as they are.</returns>
    /// <exception cref="InputException">There is no way.</exception>
    public static Func<Position, Position>? Between(Metric map, Metric streets, Source source)
    {
        // Two maps in metres are taken to agree unless both say otherwise.
        if (map.System is null || streets.System is null)
        {
            if (map.IsLonLat == streets.IsLonLat)
                return null;
            throw Differs(
                source,
                map.IsLonLat
                    ? "it is in longitude and latitude, and the streets name no system; give theirs with --crs"
                    : "it names no system, and the streets are in longitude and latitude; give its own with --crs"
            );
        }

        (CoordinateSystem from, CoordinateSystem to) = (map.System, streets.System);
        if (from.IsSameAs(to))
            return null;
        string both = $"it is in {from.Label} and the streets are in {to.Label}";
        const string Advice = "export both layers in one system";
        if ((from.Fault is null ? to : from) is { Fault: { } fault } faulty)
            throw Differs(source, $"{both}, but {faulty.Label} {fault}; {Advice}");
        (Datum first, Datum second) = (from.Datum!, to.Datum!);
        Position near = to.ToLonLat(streets.Extent.Centre);
        WarnIfOutOfRange(from);
        WarnIfOutOfRange(to);
        if (first.Agrees(second))
            return place => to.FromLonLat(from.ToLonLat(place));

        DatumShift up = ShiftOf(first);
        DatumShift down = ShiftOf(second);
        WarnIfRough(first, up);
        WarnIfRough(second, down);
        if (up.IsNone && down.IsNone)
            return from.HasGridOf(to) ? null : place => to.FromLonLat(from.ToLonLat(place));
        return place =>
        {
            Geocentric inWgs84 = up.ToWgs84(first.Spheroid.ToGeocentric(from.ToLonLat(place)));
            return to.FromLonLat(second.Spheroid.ToLonLat(down.FromWgs84(inWgs84)));
        };

        DatumShift ShiftOf(Datum datum) =>
            datum.ShiftAt(near)
            ?? throw Differs(
                source,
                $"{both}, and no shift is known for the datum {InputException.Quote(datum.Name)} there; {Advice}"
            );

        // A projection's series fail far from its centre, and the way there and back then ends elsewhere.
        void WarnIfOutOfRange(CoordinateSystem system)
        {
            Position miss = system.Datum!.Spheroid.Offset(near, system.ToLonLat(system.FromLonLat(near)));
            string cause = $"{system.Label} cannot be computed to a metre so far from its centre";
            if (double.Hypot(miss.X, miss.Y) > QuietMetres)
                source.Warn(null, $"{both}; {cause}. To do better, {Advice}");
        }

        void WarnIfRough(Datum datum, DatumShift shift)
        {
            if (shift.Accuracy <= QuietMetres)
                return;
            string how = shift.Accuracy is { } metres
                ? Invariant($"is good to about {metres} m only")
                : "is of unknown accuracy";
            source.Warn(
                null,
                $"{both}; the shift of the datum {InputException.Quote(datum.Name)} {how}. To do better, {Advice}"
            );
        }
    }

    private static InputException Differs(Source source, string how) =>
        source.Error(null, $"the coordinate systems differ: {how}");
}
