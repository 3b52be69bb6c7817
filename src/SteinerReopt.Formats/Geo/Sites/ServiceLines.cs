using SteinerReopt.Formats.Geo.Cleaning;
using SteinerReopt.Formats.Geo.Matching;
using SteinerReopt.Formats.Geo.Systems;
using SteinerReopt.Formats.Networks;
using SteinerReopt.Formats.Text;

namespace SteinerReopt.Formats.Geo.Sites;

/// <summary>The sites of a map, old and new, and the service lines that join each to the streets.</summary>
internal sealed class ServiceLines
{
    /// <summary>In metres. A site this near the graph's vertex of its name is that vertex.</summary>
    private const double OnVertex = 0.05;

    private readonly StreetMap _map;
    private readonly StreetOptions _options;
    private readonly Dictionary<string, JoinedSite> _byName = [];

    /// <summary>The vertices of the map that have had to give their names to sites, by their new names.</summary>
    private readonly Dictionary<string, int> _displaced = [];

    /// <summary>The vertices of the map that are sites or displaced, and so no longer hold the map's names.</summary>
    private readonly HashSet<int> _renamable = [];
    private StreetFinder? _finder;

    /// <summary>Starts with the sites that the map's network has already.</summary>
    public ServiceLines(StreetMap map, StreetOptions options)
    {
        _map = map;
        _options = options;
        Rate = options.ServiceRate?.ToDecimal() ?? map.Layout.ServiceRate;
        foreach (int edge in ServiceEdges.Of(map.Network))
            Register(edge);
    }

    public List<JoinedSite> All { get; } = [];

    /// <summary>A service line's price per metre; null for that of the street that it joins.</summary>
    public decimal? Rate { get; }

    public StreetFinder Finder => _finder ??= new StreetFinder(_map);

    public JoinedSite? Named(string name) => _byName.GetValueOrDefault(name);

    /// <summary>The map's own vertex that has this name now; −1 if there is none.</summary>
    public int VertexNamed(string name)
    {
        if (Named(name) is { } site)
            return site.Vertex < _map.Network.Instance.VertexCount ? site.Vertex : -1;
        return _displaced.TryGetValue(name, out int vertex) ? vertex : _map.Network.Names.Match(name);
    }

    /// <summary>
    /// Adds one set of terminals. A building that is known keeps its vertex and its service lines, and takes its new
    /// name. Any other holder of that name is then called NAME (before).
    /// </summary>
    /// <param name="warns">False when another network reports on the same sites.</param>
    public List<JoinedSite> Add(IEnumerable<SiteLayer> layers, bool warns)
    {
        var sites = new List<Site>();
        var sources = new List<Source?>();
        foreach (SiteLayer layer in layers)
        {
            if (_map.Strokes.Length == 0)
                throw layer.Source.Error(null, "the graph has no edge with coordinates for these terminals to join");
            sites.AddRange(layer.In(_map.Metric));
            sources.AddRange(Enumerable.Repeat(warns ? layer.Source : null, sites.Count - sources.Count));
        }

        string[] names = NamesOf(sites, sources);
        JoinedSite?[] known = SiteMatcher.Match(All, sites, names, _map.Metric, _options.MatchTolerance);
        foreach (JoinedSite site in known.OfType<JoinedSite>())
            _byName.Remove(site.Name);

        var joined = new JoinedSite[sites.Count];
        foreach (int i in ZOrder.Of(sites.Count, site => _map.Metric.ToPlane(sites[site].Centre)))
        {
            joined[i] = known[i] ?? Join(names[i], sites[i]);
            joined[i].Site = sites[i];
            joined[i].Source = sources[i];
            Claim(names[i], joined[i]);
        }

        return [.. joined];
    }

    private JoinedSite Add(string name, Site site)
    {
        JoinedSite joined = Join(name, site);
        Claim(name, joined);
        return joined;
    }

    /// <summary>Adds a site of an earlier network, unless the map has it already under that name.</summary>
    public JoinedSite Inherit(string name, Site site)
    {
        bool isKnown =
            Named(name) is { } known && _map.Metric.Distance(known.Site.Centre, site.Centre) <= _options.MatchTolerance;
        if (isKnown)
            return _byName[name];
        return Add(Named(name) is null ? name : FreeNames.Former(name, IsTaken), site);
    }

    /// <summary>A service line from a site to a given spot. The site does not have it yet.</summary>
    public ServiceLine LineTo(JoinedSite site, Spot foot)
    {
        Position point = _map.PlaneOf(foot);
        Approach approach = new Outline(site.Site, _map.Metric).To(point);
        int street = foot.IsVertex ? _map.Owners[_map.NearestStroke(point)].Edge : foot.Edge;
        return MakeLine(site.Site, foot, approach.Door, street);
    }

    /// <summary>
    /// Gives a site a service line that an earlier plan has built. It takes the place of a new line that is as long,
    /// which is the same line in another drawing.
    /// </summary>
    /// <param name="mayAdd">Whether to add it as one more choice, if it is not.</param>
    /// <returns>Whether the site has it now.</returns>
    public bool Restore(JoinedSite site, ServiceLine line, bool mayAdd)
    {
        int same = site.Lines.FindIndex(other => IsRedrawn(other) && IsNear(other));
        if (same < 0 && site.Lines is [var only] && IsRedrawn(only))
            same = 0;

        // A line to a street that is cut off must not take the place of the site's only way to the rest.
        if (same >= 0 && !Finder.Parts.IsMain(line.Foot))
            same = -1;
        if (same >= 0)
            site.Lines[same] = line;
        else if (mayAdd)
            site.Lines.Add(line);
        line.IsClaimed = true;
        return same >= 0 || mayAdd;

        bool IsRedrawn(ServiceLine other) =>
            other is { Edge: < 0, IsClaimed: false } && Math.Abs(other.Metres - line.Metres) <= _options.MatchTolerance;

        bool IsNear(ServiceLine other) =>
            _map.Metric.Distance(_map.PositionOf(other.Foot), _map.PositionOf(line.Foot)) <= _options.MatchTolerance;
    }

    /// <summary>Gives the cutter all new sites and service lines, and the names as they are now.</summary>
    public void Draw(StreetCutter cutter)
    {
        foreach ((string name, int vertex) in _displaced)
            cutter.Name(vertex, name);
        foreach (JoinedSite site in All)
        {
            if (site.Vertex < 0)
                site.Vertex = cutter.AddVertex(site.Door);
            cutter.Name(site.Vertex, site.Name);
            for (int i = 0; i < site.Lines.Count; i++)
                Draw(cutter, site, site.Lines[i], ServiceEdges.IdPrefix + site.Name + (i == 0 ? "" : $"#{i + 1}"));
        }
    }

    private static void Draw(StreetCutter cutter, JoinedSite site, ServiceLine line, string id)
    {
        if (line.Edge >= 0)
        {
            cutter.Identify(line.Edge, id);
            return;
        }

        // A line that ends at another wall is drawn on through the building, which costs nothing.
        Position[]? bends = line.Door == site.Door ? null : [line.Door];
        line.Link = cutter.Add(new Link(cutter.VertexAt(line.Foot), site.Vertex, line.Cost, id) { Bends = bends });
    }

    private string[] NamesOf(List<Site> sites, List<Source?> sources)
    {
        var unique = new UniqueNames(sites.Count);
        var names = new string[sites.Count];
        for (int i = 0; i < names.Length; i++)
        {
            bool hadRepeat = unique.FirstRepeat is not null;
            names[i] = unique.Claim(
                sites[i].Name ?? Site.NameAt(_map.Metric.NameOf(sites[i].NamedAfter ?? sites[i].Centre))
            );
            if (hadRepeat || unique.FirstRepeat is not { } repeat)
                continue;
            const string Remedy = "the later ones are told apart by ~2, ~3 and so on";
            sources[i]?.Warn(null, $"several terminals are called {InputException.Quote(repeat)}; {Remedy}");
        }

        return names;
    }

    private void Register(int edge)
    {
        Edge ends = _map.Network.Instance.Edges[edge];
        Position[] shape = _map.Network.ShapeOf(edge);
        if (shape.Length == 0)
            return;
        string name = _map.Network.NameOf(ends.V);
        if (Named(name) is not { } site)
        {
            Site outline = _map.Layout.SiteOf(ends.V) ?? Site.At(name, shape[^1]);
            site = _byName[name] = new JoinedSite(name, outline) { Vertex = ends.V };
            _renamable.Add(ends.V);
            All.Add(site);
        }

        double metres = _map.Metric.Distance(shape[0], shape[1]);
        site.Lines.Add(new ServiceLine(Spot.At(ends.U), shape[1], metres, _map.Network.CostOf(edge)) { Edge = edge });
    }

    private JoinedSite Join(string name, Site site)
    {
        int vertex = _map.Network.Names.Find(name);
        bool isVertex =
            vertex >= 0
            && _map.DegreeOf(vertex) > 0
            && _map.Metric.Distance(_map.Layout.PositionOf(vertex), site.Centre) <= OnVertex
            && _renamable.Add(vertex);
        if (isVertex)
        {
            All.Add(new JoinedSite(name, site) { Vertex = vertex });
            return All[^1];
        }

        List<Landing> landings = Finder.Find(new Outline(site, _map.Metric), _options.ServiceLines, out var cutOff);
        var joined = new JoinedSite(name, site) { CutOffStreet = cutOff };
        foreach ((int stroke, Approach approach) in landings)
            joined.Lines.Add(
                MakeLine(site, _map.SpotOn(stroke, approach.Foot), approach.Door, _map.Owners[stroke].Edge)
            );
        All.Add(joined);
        return joined;
    }

    /// <param name="door">In the plane.</param>
    /// <param name="street">The edge whose price per metre applies.</param>
    private ServiceLine MakeLine(Site site, Spot foot, Position door, int street)
    {
        door = site.IsPoint ? site.Centre : _map.Metric.Round(_map.Metric.FromPlane(door));
        double metres = _map.Metric.Distance(_map.PositionOf(foot), door);
        long millimetres = Metric.Millimetres(metres);
        decimal cost = Rate is { } rate ? Prices.Of(rate, millimetres) : _map.PriceLike(street, millimetres);
        return new ServiceLine(foot, door, metres, cost);
    }

    private void Claim(string name, JoinedSite site)
    {
        if (_byName.Remove(name, out JoinedSite? holder))
        {
            holder.Name = FreeNames.Former(name, IsTaken);
            _byName[holder.Name] = holder;
        }
        else if (_map.Network.Names.Find(name) is >= 0 and var vertex && _renamable.Add(vertex))
        {
            _displaced[FreeNames.Former(name, IsTaken)] = vertex;
        }

        site.Name = name;
        _byName[name] = site;
    }

    private bool IsTaken(string name) =>
        _byName.ContainsKey(name) || _displaced.ContainsKey(name) || _map.Network.Names.Find(name) >= 0;
}
