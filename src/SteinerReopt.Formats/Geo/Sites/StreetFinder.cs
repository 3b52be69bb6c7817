using NetTopologySuite.Geometries;
using NetTopologySuite.Index.Strtree;
using SteinerReopt.Formats.Geo.Cleaning;
using SteinerReopt.Formats.Geo.Matching;
using SteinerReopt.Formats.Networks;
using Position = SteinerReopt.Formats.Networks.Position;

namespace SteinerReopt.Formats.Geo.Sites;

/// <summary>Where a site can meet the streets.</summary>
/// <param name="Stroke">Of the map.</param>
internal readonly record struct Landing(int Stroke, Approach Approach);

/// <summary>Finds the streets of the main network that a site may join.</summary>
/// <remarks>
/// A street, here, is a place where the streets come nearest to the site: nearer than just before and just after it.
/// So it does not matter how the lines are split into features, and a street that bends around a house counts twice.
/// </remarks>
internal sealed class StreetFinder(StreetMap map) : IItemDistance<Envelope, int>
{
    /// <summary>In metres: how much farther than the nearest street another may be.</summary>
    public const double FartherMetres = 50;

    /// <summary>The cosine of 30°. Two landings that agree so well in direction are on one street that winds.</summary>
    private const double AlikeCosine = 0.866;

    /// <summary>
    /// In metres. Distances are equal if rounding both layers to the centimetre could make them differ so.
    /// </summary>
    private const double TieMetres = 0.03;

    /// <summary>In metres: the boxes around a site that are searched, before a true nearest-neighbour search.</summary>
    private const double FirstLook = 40;
    private const double LastLook = 500;

    /// <summary>Stands for the site in a search of <see cref="_wideIndex"/>.</summary>
    private const int TheSite = -1;

    private readonly Position _middle = MiddleOf(map);
    private readonly List<Landing> _landings = [];
    private readonly List<Landing> _ties = [];
    private readonly List<Approach> _ways = [];
    private STRtree<int>? _wideIndex;
    private Outline? _sought;

    public StreetParts Parts { get; } = new(map);

    /// <summary>Up to so many landings, the nearest first.</summary>
    /// <param name="cutOff">A nearer street that does not touch the main network, if there is one close by.</param>
    public List<Landing> Find(Outline site, int count, out Landing? cutOff)
    {
        Landing nearest = Nearest(site, out cutOff);
        if (cutOff?.Approach.Metres + TieMetres >= nearest.Approach.Metres)
            cutOff = null;
        return count == 1 ? [nearest] : Choices(site, nearest, count);
    }

    double IItemDistance<Envelope, int>.Distance(IBoundable<Envelope, int> item1, IBoundable<Envelope, int> item2) =>
        _sought!.To(map.Strokes[item1.Item == TheSite ? item2.Item : item1.Item]).Metres;

    private static int Compare(Landing one, Landing other) =>
        one.Approach.CompareTo(other.Approach) is not 0 and var order ? order : one.Stroke.CompareTo(other.Stroke);

    /// <summary>
    /// Near the streets' centre of gravity. It is set off a little, since that may lie on an axis of symmetry.
    /// </summary>
    private static Position MiddleOf(StreetMap map)
    {
        var askew = new Position(-7, -4);
        (double metres, double east, double north) = (0, 0, 0);
        foreach (Stroke stroke in map.Strokes)
        {
            metres += stroke.Length;
            east += stroke.Length * stroke.At(0.5).X;
            north += stroke.Length * stroke.At(0.5).Y;
        }

        metres = Math.Max(metres, Stroke.SamePlace);
        return new Position(east / metres + askew.X, north / metres + askew.Y);
    }

    private static Envelope BoxOf(Stroke stroke) => new(stroke.From.X, stroke.To.X, stroke.From.Y, stroke.To.Y);

    private bool IsMain(int stroke) => Parts.IsMain(map.Owners[stroke].Edge);

    private Landing Nearest(Outline site, out Landing? stray)
    {
        stray = null;
        for (double metres = FirstLook; metres <= LastLook; )
        {
            Landing? main = Look(site, metres, ref stray);
            if (main?.Approach.Metres + TieMetres <= metres)
                return BreakTie(site, _landings, main!.Value.Approach.Metres);
            metres = main?.Approach.Metres + TieMetres ?? 3 * metres;
        }

        _sought = site;
        int far = (_wideIndex ??= IndexMainNetwork()).NearestNeighbour(BoxOf(site.Diagonal), TheSite, this);
        return Settled(site, new Landing(far, site.To(map.Strokes[far])));
    }

    /// <summary>The nearest landing in a box around the site. It lists those that may tie with it, too.</summary>
    private Landing? Look(Outline site, double metres, ref Landing? stray)
    {
        Landing? main = null;
        Position centre = site.Diagonal.At(0.5);
        double radius = site.Diagonal.Length / 2;
        _landings.Clear();
        List<int> near = map.Index.Near(site.Diagonal, metres);

        // The nearest landing is no farther than any corner is from any main street. The site lies within the radius
        // of its centre, so that rules out most strokes without a look at the walls.
        double atMost = double.PositiveInfinity;
        foreach (int stroke in near)
        {
            if (map.Strokes[stroke].DistanceTo(site.Corner) is var way && way < atMost && IsMain(stroke))
                atMost = way;
        }

        foreach (int stroke in near)
        {
            if (map.Strokes[stroke].DistanceTo(centre) - radius > atMost + TieMetres)
                continue;
            var landing = new Landing(stroke, site.To(map.Strokes[stroke]));
            bool isMain = IsMain(stroke);
            if (isMain)
                _landings.Add(landing);
            ref Landing? best = ref isMain ? ref main : ref stray;
            if (best is null || Compare(landing, best.Value) < 0)
                best = landing;
            if (isMain)
                atMost = Math.Min(atMost, landing.Approach.Metres);
        }

        return main;
    }

    private Landing Settled(Outline site, Landing landing) => BreakTie(site, [landing], landing.Approach.Metres);

    /// <summary>
    /// A wall that is parallel to a street, or a block between two, is equally near in several places. Rounding must
    /// not decide between them, or a new export would move the service line. So the place nearest the middle of the
    /// streets is taken, where pipes tend to come from.
    /// </summary>
    private Landing BreakTie(Outline site, List<Landing> landings, double least)
    {
        _ties.Clear();
        foreach ((int stroke, Approach nearest) in landings)
        {
            if (nearest.Metres > least + TieMetres)
                continue;
            _ways.Clear();
            site.To(map.Strokes[stroke], _ways);
            foreach (Approach way in _ways)
            {
                if (way.Metres <= least + TieMetres)
                    _ties.Add(new Landing(stroke, way));
            }
        }

        // This near beside a foot, the same street is still within the margin. That is no second place.
        double beside = Math.Sqrt(TieMetres * (2 * least + TieMetres));
        _ties.Sort(Compare);
        Landing best = _ties[0];
        for (int i = 1; i < _ties.Count; i++)
        {
            if (Remoteness(_ties[i]) < Remoteness(best) && !HasNearerBeside(i))
                best = _ties[i];
        }

        return best;

        double Remoteness(Landing landing) => Stroke.Distance(landing.Approach.Foot, _middle);

        bool HasNearerBeside(int tie) =>
            _ties.FindIndex(0, tie, other => Stroke.Distance(other.Approach.Foot, _ties[tie].Approach.Foot) <= beside)
            >= 0;
    }

    private STRtree<int> IndexMainNetwork()
    {
        var index = new STRtree<int>();
        for (int stroke = 0; stroke < map.Strokes.Length; stroke++)
        {
            if (IsMain(stroke))
                index.Insert(BoxOf(map.Strokes[stroke]), stroke);
        }

        return index;
    }

    private List<Landing> Choices(Outline site, Landing nearest, int count)
    {
        double farthest = nearest.Approach.Metres + FartherMetres;
        _landings.Clear();
        foreach (int stroke in map.Index.Near(site.Diagonal, farthest))
        {
            if (site.To(map.Strokes[stroke]) is var approach && approach.Metres <= farthest)
                _landings.Add(new Landing(stroke, approach));
        }

        _landings.Sort(Compare);
        List<Landing> chosen = [nearest];
        var passed = new HashSet<Position>();
        for (int i = 0; i < _landings.Count && chosen.Count < count; i++)
        {
            // A foot at the end of a nearer stroke is on that stroke's street, where it is already moving away.
            Landing landing = _landings[i];
            bool isNew = IsMain(landing.Stroke) && !passed.Contains(landing.Approach.Foot);
            if (isNew && !chosen.Exists(other => IsAlike(landing, other)) && !CrossesNearer(i))
                chosen.Add(Settled(site, landing));
            passed.Add(map.Strokes[landing.Stroke].From);
            passed.Add(map.Strokes[landing.Stroke].To);
        }

        return chosen;
    }

    private bool IsAlike(Landing one, Landing other)
    {
        Edge first = map.Network.Instance.Edges[map.Owners[one.Stroke].Edge];
        Edge second = map.Network.Instance.Edges[map.Owners[other.Stroke].Edge];
        bool adjoin = first.U == second.U || first.U == second.V || first.V == second.U || first.V == second.V;
        bool areParallel = Math.Abs(map.Strokes[one.Stroke].Cosine(map.Strokes[other.Stroke])) > AlikeCosine;
        return adjoin && areParallel && one.Approach.Line.Cosine(other.Approach.Line) > AlikeCosine;
    }

    /// <summary>
    /// A street that a service line would cross is nearer than the line's foot, so it is listed before it.
    /// </summary>
    private bool CrossesNearer(int landing)
    {
        Stroke line = _landings[landing].Approach.Line;
        for (int i = 0; i < landing; i++)
        {
            double? metres = line.Crossing(map.Strokes[_landings[i].Stroke]) * line.Length;
            if (metres > Stroke.SamePlace && metres < line.Length - Stroke.SamePlace)
                return true;
        }

        return false;
    }
}
