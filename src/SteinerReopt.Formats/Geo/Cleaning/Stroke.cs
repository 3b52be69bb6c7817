using System.Runtime.CompilerServices;
using SteinerReopt.Formats.Networks;

namespace SteinerReopt.Formats.Geo.Cleaning;

/// <summary>A straight piece of a line, in a plane of metres. It may be a single point.</summary>
/// <remarks>
/// NetTopologySuite's LineSegment allocates at each step, and cleaning takes millions of steps. The compiler does not
/// inline the commonest of them unless told to.
/// </remarks>
internal readonly record struct Stroke(Position From, Position To)
{
    /// <summary>
    /// Places this close, in metres, are the same place. Names and lengths are rounded to half of it.
    /// </summary>
    public const double SamePlace = 0.002;

    public double Length => Distance(From, To);

    private double East
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => To.X - From.X;
    }

    private double North
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => To.Y - From.Y;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Distance(Position a, Position b)
    {
        double east = b.X - a.X;
        double north = b.Y - a.Y;
        return Math.Sqrt(east * east + north * north);
    }

    /// <summary>West to east, then south to north: an order that owes nothing to the order of a file.</summary>
    public static int Compare(Position a, Position b) => a.X != b.X ? a.X.CompareTo(b.X) : a.Y.CompareTo(b.Y);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Position At(double fraction) =>
        fraction == 1 ? To : new Position(From.X + fraction * East, From.Y + fraction * North);

    /// <summary>How far along the stroke a point lies: 0 at its start, 1 at its end, and more beyond that.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Projection(Position point)
    {
        double square = East * East + North * North;
        return square == 0 ? 0 : ((point.X - From.X) * East + (point.Y - From.Y) * North) / square;
    }

    /// <summary>The fraction at which the stroke is nearest to a point.</summary>
    public double Nearest(Position point) => Math.Clamp(Projection(point), 0, 1);

    public double DistanceTo(Position point) => Distance(point, At(Nearest(point)));

    /// <summary>The metres by which a point lies to the left of the stroke's line; negative on the right.</summary>
    public double Offset(Position point) => (East * (point.Y - From.Y) - North * (point.X - From.X)) / Length;

    public double Dot(Stroke other) => East * other.East + North * other.North;

    /// <summary>The cosine of the angle between two strokes; 1 if one of them is a point.</summary>
    public double Cosine(Stroke other)
    {
        double lengths = Length * other.Length;
        return lengths == 0 ? 1 : Dot(other) / lengths;
    }

    /// <summary>
    /// The fraction at which another stroke crosses or touches this one; null if they miss or are parallel.
    /// </summary>
    public double? Crossing(Stroke other)
    {
        const double Rounding = 1e-9;
        double area = East * other.North - North * other.East;
        if (Math.Abs(area) <= Rounding * Length * other.Length)
            return null;
        double east = other.From.X - From.X;
        double north = other.From.Y - From.Y;
        double own = (east * other.North - north * other.East) / area;
        double theirs = (east * North - north * East) / area;
        bool meets = Math.Min(own, theirs) >= -Rounding && Math.Max(own, theirs) <= 1 + Rounding;
        return meets ? Math.Clamp(own, 0, 1) : null;
    }
}
