using SteinerReopt.Formats.Geo.Cleaning;
using SteinerReopt.Formats.Geo.Systems;
using SteinerReopt.Formats.Networks;

namespace SteinerReopt.Formats.Geo.Sites;

/// <summary>The shortest way from a site to a stroke of a street, in the plane of metres.</summary>
/// <param name="Door">The site's end of it.</param>
/// <param name="Foot">The street's end of it.</param>
internal readonly record struct Approach(Position Door, Position Foot) : IComparable<Approach>
{
    private const double MicronsPerMetre = 1e6;

    public double Metres { get; } = Stroke.Distance(Door, Foot);

    public Stroke Line => new(Door, Foot);

    /// <summary>The shorter first, and then by place.</summary>
    public int CompareTo(Approach other)
    {
        // Most lengths differ by more than rounding could undo, and rounding is slow.
        if (Math.Abs(Metres - other.Metres) > 2 / MicronsPerMetre)
            return Metres < other.Metres ? -1 : 1;
        int order = Math.Round(Metres * MicronsPerMetre).CompareTo(Math.Round(other.Metres * MicronsPerMetre));
        return order != 0 ? order : Stroke.Compare(Door, other.Door);
    }
}

/// <summary>A site's walls in the plane of metres. A point has one wall, of no length.</summary>
internal sealed class Outline
{
    private readonly Stroke[] _walls;

    public Outline(Site site, Metric metric)
    {
        _walls = new Stroke[site.Parts.Sum(part => part.Length)];
        int count = 0;
        Position low = metric.ToPlane(site.Parts[0][0]);
        Position high = low;
        foreach (Position[] part in site.Parts)
        {
            Position last = metric.ToPlane(part[^1]);
            foreach (Position corner in part)
            {
                Position point = metric.ToPlane(corner);
                _walls[count++] = new Stroke(last, point);
                low = new Position(Math.Min(low.X, point.X), Math.Min(low.Y, point.Y));
                high = new Position(Math.Max(high.X, point.X), Math.Max(high.Y, point.Y));
                last = point;
            }
        }

        Diagonal = new Stroke(low, high);
    }

    /// <summary>Of the box around the site.</summary>
    public Stroke Diagonal { get; }

    /// <summary>Any one point of the site.</summary>
    public Position Corner => _walls[0].To;

    public Approach To(Position point) => To(new Stroke(point, point));

    /// <summary>Two strokes that do not cross are nearest at an end of one of them.</summary>
    /// <param name="all">Gets every way that was tried.</param>
    public Approach To(Stroke street, List<Approach>? all = null)
    {
        Approach best = FromCorner(Corner);
        all?.Add(best);
        if (_walls.Length == 1)
            return best;
        foreach (Stroke wall in _walls)
        {
            Offer(FromCorner(wall.To));
            Offer(new Approach(wall.At(wall.Nearest(street.From)), street.From));
            Offer(new Approach(wall.At(wall.Nearest(street.To)), street.To));
            if (street.Crossing(wall) is { } fraction)
                Offer(new Approach(street.At(fraction), street.At(fraction)));
        }

        return best;

        Approach FromCorner(Position corner) => new(corner, street.At(street.Nearest(corner)));

        void Offer(Approach approach)
        {
            all?.Add(approach);
            if (approach.CompareTo(best) < 0)
                best = approach;
        }
    }
}
