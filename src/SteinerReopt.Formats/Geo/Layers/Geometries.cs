using NetTopologySuite.Geometries;
using Point = NetTopologySuite.Geometries.Point;
using Position = SteinerReopt.Formats.Networks.Position;

namespace SteinerReopt.Formats.Geo.Layers;

/// <summary>To and from NetTopologySuite's geometries, which its readers give and its writers take.</summary>
internal static class Geometries
{
    public static GeometryFactory Factory => GeometryFactory.Floating;

    /// <summary>A line of one point becomes a line of no length, since the library takes no shorter one.</summary>
    public static LineString Line(Coordinate[] points) =>
        Factory.CreateLineString(points is [var only] ? [only, only.Copy()] : points);

    public static LineString Line(Position[] points) =>
        Line(Array.ConvertAll(points, point => new Coordinate(point.X, point.Y)));

    public static bool IsNestedDeeper(Geometry geometry, int levels) =>
        geometry is GeometryCollection collection
        && (levels == 0 || Array.Exists(collection.Geometries, part => IsNestedDeeper(part, levels - 1)));

    public static Shape ShapeOf(Geometry geometry)
    {
        var shape = new ShapeBuilder();
        Add(geometry, shape);
        return shape.Take();
    }

    private static void Add(Geometry geometry, ShapeBuilder shape)
    {
        switch (geometry)
        {
            case Point { IsEmpty: false } point:
                shape.AddPoint(new Position(point.X, point.Y));
                break;
            case LineString line:
                shape.AddLine(PositionsOf(line));
                break;
            case Polygon area:
                shape.AddPolygon([PositionsOf(area.Shell), .. area.Holes.Select(PositionsOf)]);
                break;
            case GeometryCollection collection:
                foreach (Geometry part in collection.Geometries)
                    Add(part, shape);
                break;
        }
    }

    private static Position[] PositionsOf(LineString line)
    {
        CoordinateSequence points = line.CoordinateSequence;
        var positions = new Position[points.Count];
        for (int i = 0; i < positions.Length; i++)
            positions[i] = new Position(points.GetX(i), points.GetY(i));
        return positions;
    }
}
