using SteinerReopt.Formats.Networks;

namespace SteinerReopt.Formats.Geo.Layers;

/// <summary>What counts of a feature's geometry. Its arrays are shared, so nothing may change them.</summary>
/// <remarks>NetTopologySuite's geometries have an object for each coordinate, which slows a city's layers.</remarks>
/// <param name="Lines">Each has two points or more.</param>
/// <param name="Outlines">Each polygon's outer ring, closed.</param>
internal readonly record struct Shape(Position[] Points, Position[][] Lines, Position[][] Outlines)
{
    public static Shape Empty => new([], [], []);

    public bool IsEmpty => Points.Length + Lines.Length + Outlines.Length == 0;

    /// <summary>Every coordinate is a number within the limit.</summary>
    public bool IsKnown =>
        AreKnown(Points) && Array.TrueForAll(Lines, AreKnown) && Array.TrueForAll(Outlines, AreKnown);

    public Shape Moved(Func<Position, Position> move)
    {
        return new Shape(Move(Points), Array.ConvertAll(Lines, Move), Array.ConvertAll(Outlines, Move));

        Position[] Move(Position[] points) => Array.ConvertAll(points, move.Invoke);
    }

    private static bool AreKnown(Position[] points) => Array.TrueForAll(points, point => point.IsKnown);
}

/// <summary>Makes shapes, one after another, of the coordinates that files really hold.</summary>
internal sealed class ShapeBuilder
{
    private const int LeastRingPoints = 4;

    private readonly List<Position> _points = [];
    private readonly List<Position[]> _lines = [];
    private readonly List<Position[]> _outlines = [];

    public void AddPoint(Position point) => _points.Add(point);

    /// <summary>A line of one point becomes a line of no length.</summary>
    public void AddLine(Position[] points)
    {
        if (points.Length > 0)
            _lines.Add(points is [var only] ? [only, only] : points);
    }

    /// <summary>A ring that is open is closed.</summary>
    public void AddOutline(Position[] ring)
    {
        if (ring.Length == 0)
            return;
        while (ring.Length < LeastRingPoints || ring[0] != ring[^1])
            ring = [.. ring, ring[0]];
        _outlines.Add(ring);
    }

    /// <summary>All that was added since the last shape was taken.</summary>
    public Shape Take()
    {
        var shape = new Shape(_points.ToArray(), _lines.ToArray(), _outlines.ToArray());
        _points.Clear();
        _lines.Clear();
        _outlines.Clear();
        return shape;
    }
}
