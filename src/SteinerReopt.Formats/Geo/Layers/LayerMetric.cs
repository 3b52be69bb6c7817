using SteinerReopt.Formats.Geo.Systems;
using SteinerReopt.Formats.Networks;

namespace SteinerReopt.Formats.Geo.Layers;

/// <summary>Settles what a layer's coordinates mean, and brings other layers into the streets' system.</summary>
internal static class LayerMetric
{
    /// <summary>A layer that lies further than this from the streets has been misread.</summary>
    private const double FarMetres = 50_000;

    /// <summary>The system of a layer of streets, from the file, the options and the size of its coordinates.</summary>
    public static Metric Of(Layer streets)
    {
        List<GisFeature> lines = streets.Features.FindAll(feature => feature.HasLines);
        Extent extent = ExtentOf(lines);
        bool? stated = streets.Options.IsLonLat;
        if (stated == true && !extent.FitsDegrees)
            throw streets.Error("its coordinates are too large for degrees");

        string? crs = CrsOf(streets, isLonLat: stated ?? extent.FitsDegrees);
        CoordinateSystem? system = crs is null ? null : CoordinateSystem.Parse(crs);
        bool isLonLat = stated ?? (extent.FitsDegrees && (system is null || MeansDegrees(system, extent)));
        var metric = new Metric(crs, isLonLat, extent);
        if (stated is not null)
            return metric;

        if (system is null && isLonLat && lines.Count > 0 && lines.Average(FirstLength) > 1)
        {
            streets.Warn(
                "its coordinates were read as degrees, which makes the streets over 100 km long; "
                    + "if they are metres, give --coordinates metres"
            );
        }
        else if (system is { IsGeographic: true, Fault: null } && !isLonLat)
        {
            if (extent.Swapped.FitsDegrees)
                throw streets.Error("its coordinates have latitude first; export it with longitude first");
            streets.Warn(
                $"it names {system.Label}, but its coordinates are no degrees; they were read as metres, "
                    + "and --crs names their system"
            );
        }
        else if (system is { Fault: { } fault, IsLocal: false } && !isLonLat)
        {
            string unit = system.Wkt is null ? "metres; --crs takes its WKT, as from a .prj" : "true to scale";
            streets.Warn($"its system {system.Label} {fault}, so its coordinates were taken to be {unit}");
        }

        return metric;

        static double FirstLength(GisFeature street) => Metric.Flat.Along(street.Shape.Lines[0])[^1];
    }

    /// <summary>A layer in the streets' coordinates. It may still lie far from them.</summary>
    /// <exception cref="InputException">One of the two systems is not known well enough.</exception>
    public static Layer Bring(Layer layer, Metric streets)
    {
        if (layer.Features.TrueForAll(feature => feature.Shape.IsEmpty))
            return layer;
        Extent extent = ExtentOf(layer.Features);
        Func<Position, Position>? move = Reprojection.Between(Guess(layer, extent, streets), streets, layer.Source);
        Func<Position, Position> straight = move ?? (place => place);
        Func<Position, Position> swapped = place => straight(new Position(place.Y, place.X));

        // Surveyors call north X, and people say latitude before longitude.
        if (!IsNear(straight(extent.Centre), streets) && IsNear(swapped(extent.Centre), streets))
        {
            layer.Warn("its coordinates meet the streets only with north first, so they were read that way");
            move = swapped;
        }

        return move is null ? layer : layer with { Crs = streets.Crs, Features = layer.Features.ConvertAll(Moved) };

        GisFeature Moved(GisFeature feature) =>
            feature.Shape.Moved(move) is { IsKnown: true } shape
                ? feature with
                {
                    Shape = shape,
                }
                : throw layer.Error(feature, "it lies outside what the streets' coordinate system can show");
    }

    /// <summary>Under a code that is not known, streets that span less than a unit or two are not in metres.</summary>
    private static bool MeansDegrees(CoordinateSystem system, Extent extent)
    {
        const double TownDegrees = 2;
        bool isSmall = Math.Max(extent.East - extent.West, extent.North - extent.South) < TownDegrees;
        return system.IsGeographic || (system is { Fault: not null, Wkt: null, Code: not null } && isSmall);
    }

    /// <summary>The system of a layer other than the streets.</summary>
    private static Metric Guess(Layer layer, Extent extent, Metric streets)
    {
        bool couldBeDegrees = extent.FitsDegrees || extent.Swapped.FitsDegrees;
        string? crs = CrsOf(layer, couldBeDegrees);
        if (crs is not null)
            return new Metric(crs, couldBeDegrees && Metric.IsGeographic(crs), extent);

        // A layer that names no system is in the streets' own, unless only degrees make sense of it.
        bool isLonLat = streets.IsLonLat ? couldBeDegrees : couldBeDegrees && !IsNear(extent.Centre, streets);
        return isLonLat == streets.IsLonLat ? streets : new Metric(null, isLonLat, extent);
    }

    /// <summary>
    /// The layer's own system, or else that of --crs. One option serves all files, so it passes by a file whose
    /// coordinates are of the other kind: GeoJSON in degrees beside a table in metres, say.
    /// </summary>
    private static string? CrsOf(Layer layer, bool isLonLat)
    {
        if (layer.Options.Crs is not { } option)
            return layer.Crs;
        CoordinateSystem given = CoordinateSystem.Parse(option);
        if (layer.Crs is null)
            return given.IsGeographic == isLonLat ? given.Text : null;

        // GDAL labels what it converts from GeoJSON as degrees, even where the coordinates cannot be.
        CoordinateSystem named = CoordinateSystem.Parse(layer.Crs);
        if (named is { IsGeographic: true, Fault: null } && !isLonLat && !given.IsGeographic)
            return given.Text;

        // The option may also define a code that the file names, and that is not known here.
        return named is { Fault: not null, Code: not null } && named.Code == given.Code ? given.Text : layer.Crs;
    }

    /// <summary>Whether a place could be meant to lie among the streets.</summary>
    public static bool IsNear(Position place, Metric streets) =>
        place.IsKnown && streets.Distance(place, streets.Extent.Nearest(place)) <= FarMetres;

    private static Extent ExtentOf(List<GisFeature> features)
    {
        Extent? all = null;
        foreach (GisFeature feature in features)
        {
            Include(feature.Shape.Points);
            foreach (Position[] line in feature.Shape.Lines)
                Include(line);
            foreach (Position[] outline in feature.Shape.Outlines)
                Include(outline);
        }

        return all ?? default;

        void Include(Position[] points)
        {
            if (points.Length > 0)
                all = Extent.Of(points).With(all);
        }
    }
}
