using SteinerReopt.Formats.Geo.Cleaning;
using SteinerReopt.Formats.Geo.Matching;
using SteinerReopt.Formats.Geo.Sites;

namespace SteinerReopt.Formats.Readers;

/// <summary>
/// Finds the service lines of an old tree among a map's sites. A tree states a line's foot and perhaps its cost, but
/// its site only by a name, which a new export may have given to another building. So the foot decides.
/// </summary>
internal sealed class TreeSites
{
    /// <summary>In metres: how far a foot can slide along a wall that is parallel to the street.</summary>
    private const double LongestWall = 100;

    /// <summary>How many sites may change their edges to make room for one more.</summary>
    private const int MostTries = 32;

    private readonly StreetMap _map;
    private readonly ServiceLines _sites;
    private readonly TreePlaces _places;
    private readonly double _tolerance;
    private readonly (JoinedSite Site, ServiceLine Line)[] _lines = [];
    private readonly StrokeIndex _feet;
    private readonly Dictionary<JoinedSite, Pair> _taken = [];

    /// <param name="edges">Each from its foot, U, to its site, V.</param>
    public TreeSites(List<NamedEdge> edges, StreetMap map, ServiceLines sites, TreePlaces places, double tolerance)
    {
        _map = map;
        _sites = sites;
        _places = places;
        _tolerance = tolerance;
        if (edges.Count > 0)
            _lines = [.. sites.All.SelectMany(site => site.Lines.Select(line => (site, line)))];
        _feet = new StrokeIndex([
            .. _lines.Select(entry => map.PlaneOf(entry.Line.Foot)).Select(foot => new Stroke(foot, foot)),
        ]);

        var matched = new HashSet<NamedEdge>();
        foreach (Pair pair in edges.SelectMany(AtSameFoot).OrderBy(Rank))
        {
            if (!matched.Contains(pair.Edge) && _taken.TryAdd(pair.Site, pair))
                matched.Add(pair.Edge);
        }

        Strangers = edges.FindAll(edge => !matched.Contains(edge) && !TakeSite(edge, tried: []));
        foreach (Pair pair in _taken.Values)
            Accept(pair);
    }

    public List<(NamedEdge Edge, ServiceLine Line)> Found { get; } = [];

    /// <summary>The edges that no site has.</summary>
    public List<NamedEdge> Strangers { get; }

    /// <summary>The lines that their sites have got as one more choice.</summary>
    public List<ServiceLine> Added { get; } = [];

    /// <summary>
    /// Gives an edge a site that is free, or else one whose edge can take another in turn. Neighbours' feet may lie so
    /// close that the likeliest pairs leave an edge over.
    /// </summary>
    private bool TakeSite(NamedEdge edge, HashSet<JoinedSite> tried)
    {
        Pair[] pairs = [.. AtSameFoot(edge).Concat(AtOtherFoot(edge)).OrderBy(Rank)];
        Pair? chosen = Array.Find(pairs, pair => !_taken.ContainsKey(pair.Site));
        chosen ??= Array.Find(pairs, pair =>
            tried.Count < MostTries && tried.Add(pair.Site) && TakeSite(_taken[pair.Site].Edge, tried)
        );
        if (chosen is not null)
            _taken[chosen.Site] = chosen;
        return chosen is not null;
    }

    private (bool, bool, double) Rank(Pair pair) => (!HasStatedCost(pair), pair.Site.Name != pair.Edge.V, pair.Metres);

    private bool HasStatedCost(Pair pair) =>
        pair.Edge.MayCost(pair.Line.Cost, pair.Line.Metres, slackMetres: 2 * _tolerance);

    private IEnumerable<Pair> AtSameFoot(NamedEdge edge) => LinesNear(edge, _tolerance);

    private List<Pair> LinesNear(NamedEdge edge, double metres)
    {
        if (_places.PointOf(edge.U) is not { } foot)
            return [];
        IEnumerable<(JoinedSite Site, ServiceLine Line)> near = _feet.Near(foot, metres).Select(line => _lines[line]);
        return [.. near.Select(PairWith).Where(pair => pair.Metres <= metres)];

        Pair PairWith((JoinedSite Site, ServiceLine Line) entry) =>
            new(edge, entry.Site, entry.Line, Stroke.Distance(foot, _map.PlaneOf(entry.Line.Foot)));
    }

    /// <summary>
    /// The site of that name may have joined another street, if the old line still meets its own street squarely. A
    /// site of another name is the same only if the old foot is as near to it as its own.
    /// </summary>
    private IEnumerable<Pair> AtOtherFoot(NamedEdge edge)
    {
        if (_places.SpotOf(edge.U) is not { } foot)
            yield break;
        if (_sites.Named(edge.V) is { Lines.Count: > 0 } namesake)
        {
            // Version 0.1 joined such a building from its courtyard, so that line need not be square to its outline.
            bool wasMisread = namesake.Site.NamedAfter is not null;
            ServiceLine line = _sites.LineTo(namesake, foot);
            if (wasMisread || IsSquare(namesake, line))
                yield return new Pair(edge, namesake, line, Metres: 0);
        }

        foreach (Pair near in LinesNear(edge, LongestWall).Where(near => !near.Site.Site.IsPoint))
        {
            ServiceLine line = _sites.LineTo(near.Site, foot);
            Pair pair = near with { Line = line };
            if (line.Metres <= near.Line.Metres + _tolerance && IsSquare(near.Site, line))
                yield return pair;
        }
    }

    /// <summary>Whether the street at a line's foot comes no nearer to the site than the line is long.</summary>
    private bool IsSquare(JoinedSite site, ServiceLine line)
    {
        var outline = new Outline(site.Site, _map.Metric);
        List<int> strokes = _map.StrokesNear(_map.PlaneOf(line.Foot), _tolerance);
        return strokes.Exists(stroke => outline.To(_map.Strokes[stroke]).Metres >= line.Metres - _tolerance);
    }

    private void Accept(Pair pair)
    {
        int before = pair.Site.Lines.Count;
        if (!pair.Site.Lines.Contains(pair.Line))
            _sites.Restore(pair.Site, pair.Line, mayAdd: true);
        pair.Line.IsClaimed = true;
        Found.Add((pair.Edge, pair.Line));
        if (pair.Site.Lines.Count > before)
            Added.Add(pair.Line);
    }

    /// <param name="Metres">From the edge's foot to that of the site's own line.</param>
    private sealed record Pair(NamedEdge Edge, JoinedSite Site, ServiceLine Line, double Metres);
}
