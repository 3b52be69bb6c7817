using SteinerReopt.Formats.Geo.Systems;
using SteinerReopt.Formats.Networks;

namespace SteinerReopt.Formats.Geo.Layers;

/// <summary>What counts of a feature's geometry. Its arrays are shared, so nothing may change them.</summary>
/// <remarks>NetTopologySuite's geometries have an object for each coordinate, which slows a city's layers.</remarks>
/// <param name="Lines">Each has two points or more.</param>
/// <param name="Outlines">Each polygon's outer ring, closed.</param>
internal readonly record struct Shape(Position[] Points, Position[][] Lines, Position[][] Outlines)
{
    public static Shape Empty => new([], [], []);

    /// <summary>
    /// Each polygon's first ring, if any of those is a hole; else null. Version 0.1 took them for the outlines.
    /// </summary>
    public Position[][]? FirstRings { get; init; }

    public bool IsEmpty => Points.Length + Lines.Length + Outlines.Length == 0;

    /// <summary>Every coordinate is a number within the limit.</summary>
    public bool IsKnown =>
        AreKnown(Points) && Array.TrueForAll(Lines, AreKnown) && Array.TrueForAll(Outlines, AreKnown);

    public Shape Moved(Func<Position, Position> move)
    {
        return new Shape(Move(Points), Array.ConvertAll(Lines, Move), Array.ConvertAll(Outlines, Move))
        {
            FirstRings = FirstRings is null ? null : Array.ConvertAll(FirstRings, Move),
        };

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
    private readonly List<Position[]> _firstRings = [];

    public void AddPoint(Position point) => _points.Add(point);

    /// <summary>A line of one point becomes a line of no length.</summary>
    public void AddLine(Position[] points)
    {
        if (points.Length > 0)
            _lines.Add(points is [var only] ? [only, only] : points);
    }

    /// <summary>
    /// Keeps a polygon's outer ring. That should be its first, but real files also list a courtyard first, so it is the
    /// widest that counts.
    /// </summary>
    public void AddPolygon(params ReadOnlySpan<Position[]> rings)
    {
        if (rings[0].Length == 0)
            return;

        Position[] widest = rings[0];
        foreach (Position[] ring in rings[1..])
            widest = WidthOf(ring) > WidthOf(widest) ? ring : widest;

        _outlines.Add(Closed(widest));
        _firstRings.Add(widest == rings[0] ? _outlines[^1] : Closed(rings[0]));
    }

    /// <summary>All that was added since the last shape was taken.</summary>
    public Shape Take()
    {
        var shape = new Shape(_points.ToArray(), _lines.ToArray(), _outlines.ToArray())
        {
            FirstRings = _firstRings.SequenceEqual(_outlines) ? null : _firstRings.ToArray(),
        };
        _points.Clear();
        _lines.Clear();
        _outlines.Clear();
        _firstRings.Clear();
        return shape;
    }

    private static Position[] Closed(Position[] ring)
    {
        while (ring.Length < LeastRingPoints || ring[0] != ring[^1])
            ring = [.. ring, ring[0]];
        return ring;
    }

    /// <summary>A hole lies within its outer ring, so its rectangle's sides add up to no more.</summary>
    private static double WidthOf(Position[] ring)
    {
        Extent box = Extent.Of(ring);
        return box.East - box.West + (box.North - box.South);
    }
}
