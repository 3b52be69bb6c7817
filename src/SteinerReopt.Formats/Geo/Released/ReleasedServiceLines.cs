using SteinerReopt.Formats.Geo.Matching;
using SteinerReopt.Formats.Geo.Sites;
using SteinerReopt.Formats.Geo.Systems;
using SteinerReopt.Formats.Networks;
using SteinerReopt.Formats.Text;
using SteinerReopt.Planning;

namespace SteinerReopt.Formats.Geo.Released;

/// <summary>Joins sites to streets as version 0.1 did. See <see cref="ReleasedStreets"/> for why.</summary>
internal sealed class ReleasedServiceLines
{
    /// <summary>In metres. A site that an earlier file put within this distance has not moved.</summary>
    private const double SameSite = 0.05;

    /// <summary>In metres. Splitting a street again could move a foot this far, and so change its name.</summary>
    private const double SameFoot = 0.02;

    private const double MostTotalCost = 1e26;

    private readonly Network _streets;
    private readonly StreetMap _map;
    private readonly ReleasedFinder _finder;
    private readonly List<string> _names = [];
    private readonly Dictionary<string, int> _vertices = [];
    private readonly List<Position> _positions = [];
    private readonly List<(int Vertex, ReleasedLanding Landing, Source? Source)> _sites = [];
    private readonly Dictionary<(int Edge, long Millimetres), int> _feet = [];
    private readonly List<(Edge Ends, decimal Cost, string? Id, Position[]? Bends)> _edges = [];

    /// <param name="streets">Has a layout.</param>
    public ReleasedServiceLines(Network streets)
    {
        int decimals = Math.Max(streets.Decimals, Prices.Decimals);
        _streets = streets.In(CostScale.For(streets.TrueCosts(), leastDecimals: decimals));
        _map = new StreetMap(streets, MetricOf(streets.Layout!));
        _finder = new ReleasedFinder(_map);
        for (int vertex = 0; vertex < streets.Instance.VertexCount; vertex++)
            AddVertex(streets.NameOf(vertex), _map.Layout.PositionOf(vertex));
    }

    /// <summary>What became of the names of sites that have moved.</summary>
    public Dictionary<string, string> Renamed { get; } = [];

    /// <summary>By the foot of a service line in a changed network: the same foot in the old one.</summary>
    public static Dictionary<int, int> SameFeet(Network before, Network to)
    {
        var same = new Dictionary<int, int>();
        if (before.Layout is not { IsStreetMap: true } old || to.Layout is not { IsStreetMap: true } now)
            return same;
        Metric metric = MetricOf(old);
        var oldFeet = new Dictionary<string, int>();
        foreach (Edge line in LinesOf(before))
            oldFeet[before.NameOf(line.V)] = line.U;
        foreach (Edge line in LinesOf(to))
        {
            bool isKnown = oldFeet.TryGetValue(to.NameOf(line.V), out int foot);
            if (isKnown && metric.Distance(old.PositionOf(foot), now.PositionOf(line.U)) < SameFoot)
                same[line.U] = foot;
        }

        return same;
    }

    /// <summary>Adds one set of terminals. A site is known again by its name and its place together.</summary>
    /// <param name="warns">False when another network reports on the same sites.</param>
    /// <returns>Their vertices.</returns>
    public List<int> Add(IEnumerable<SiteLayer> layers, bool warns)
    {
        var vertices = new List<int>();
        var unique = new UniqueNames();
        foreach (SiteLayer layer in layers)
        {
            foreach (Site site in layer.AsReleased())
            {
                string name = unique.Claim(site.Name ?? Site.NameAt(_map.Metric.NameOf(site.Centre)));
                vertices.Add(Add(name, _finder.Find(site), warns ? layer.Source : null));
            }
        }

        return vertices;
    }

    /// <summary>Adds another network's sites, so that both have the same splits.</summary>
    public void AddSitesOf(Network other)
    {
        foreach (Edge line in LinesOf(other))
        {
            if (other.Layout?.PositionOf(line.V) is { IsKnown: true } door && _map.Strokes.Length > 0)
                Add(other.NameOf(line.V), _finder.Find(Site.At(name: null, door)), source: null);
        }
    }

    /// <param name="source">The streets' file, for messages.</param>
    public Network Build(Source source)
    {
        ILookup<int, long> marks = _sites.ToLookup(site => site.Landing.Edge, site => site.Landing.Millimetres);
        for (int edge = 0; edge < _streets.Instance.Edges.Length; edge++)
        {
            if (marks.Contains(edge))
                Split(edge, marks[edge]);
            else
                Keep(edge);
        }

        AddServiceLines(source);
        var names = new VertexNames();
        _names.ForEach(name => names.FindOrAdd(name));
        Edge[] ends = [.. _edges.Select(edge => edge.Ends)];
        var instance = Instance.Adopt(_names.Count, ends, _streets.Instance.Terminals.ToArray());
        Layout layout = _map.Layout with
        {
            Positions = [.. _positions],
            Bends = [.. _edges.Select(edge => edge.Bends)],
            IsStreetMap = true,
        };
        var network = new Network(instance, names, _streets.Decimals, [.. _edges.Select(edge => edge.Id)], layout);
        return network.WithCosts([.. _edges.Select(edge => edge.Cost)], _streets.HasLostDigits);
    }

    private static Metric MetricOf(Layout layout) => Metric.AsReleased(layout.Crs, layout.IsLonLat);

    private static IEnumerable<Edge> LinesOf(Network network) =>
        ServiceEdges.Of(network).Select(edge => network.Instance.Edges[edge]);

    private void Keep(int edge)
    {
        Edge ends = _streets.Instance.Edges[edge];
        string? id = ServiceEdges.IsId(_streets.IdOf(edge))
            ? ServiceEdges.IdPrefix + _names[ends.V]
            : _streets.IdOf(edge);
        _edges.Add((ends, _streets.CostOf(edge), id, _map.Layout.BendsOf(edge)));
    }

    private void Split(int edge, IEnumerable<long> marks)
    {
        Edge whole = _streets.Instance.Edges[edge];
        Position[] shape = _streets.ShapeOf(edge);
        double[] along = _map.Metric.Along(shape);
        long length = _map.MillimetresOf(edge);
        _feet[(edge, 0)] = whole.U;
        long from = 0;
        int next = 1;
        foreach (long mark in marks.Append(length).Where(mark => mark > 0).Distinct().Order())
        {
            double metres = (double)mark / Prices.MillimetresPerMetre;
            int first = next;
            while (next < shape.Length - 1 && (along[next] < metres || mark == length))
                next++;
            double fraction = (metres - along[next - 1]) / (along[next] - along[next - 1]);
            _feet[(edge, mark)] = mark == length ? whole.V : AddFoot(shape[next - 1], shape[next], fraction);

            decimal cost = Share(_streets.CostOf(edge), mark, length) - Share(_streets.CostOf(edge), from, length);
            string? id = _streets.IdOf(edge) is { } street ? PartIds.Of(street, from) : null;
            _edges.Add((new Edge(_feet[(edge, from)], _feet[(edge, mark)], 0), cost, id, shape[first..next]));
            from = mark;
        }
    }

    private void AddServiceLines(Source streets)
    {
        var lengths = new List<(Source Source, string Name, double Metres)>();
        foreach ((int vertex, ReleasedLanding landing, Source? source) in _sites)
        {
            int foot = _feet[(landing.Edge, landing.Millimetres)];
            double metres = _map.Metric.Distance(_positions[foot], _positions[vertex]);
            decimal cost = _map.Layout.IsCostedByLength
                ? Share(price: 1, Metric.Millimetres(metres), Prices.MillimetresPerMetre)
                : Share(_streets.CostOf(landing.Edge), Metric.Millimetres(metres), _map.MillimetresOf(landing.Edge));
            _edges.Add((new Edge(foot, vertex, 0), cost, ServiceEdges.IdPrefix + _names[vertex], null));
            if (source is not null)
                lengths.Add((source, _names[vertex], metres));
        }

        if (lengths.Count > 0)
            StreetWarnings.OfStrayParts(_finder.Parts, streets);
        foreach (var file in lengths.GroupBy(line => line.Source, line => (line.Name, line.Metres)))
            StreetWarnings.OfFarSites(file, file.Key);
    }

    /// <summary>
    /// Part of a price, to the streets' decimal places unless a huge price has left too few of those.
    /// </summary>
    private decimal Share(decimal price, long part, long whole)
    {
        int decimals = _streets is { IsExact: true, Decimals: >= Prices.Decimals }
            ? _streets.Decimals
            : Limits.Decimals;
        decimal share = (double)price * part > MostTotalCost ? price / whole * part : price * part / whole;
        return Math.Round(share, decimals, MidpointRounding.AwayFromZero);
    }

    private int Add(string name, ReleasedLanding landing, Source? source)
    {
        if (_vertices.TryGetValue(name, out int known))
        {
            if (_map.Metric.Distance(_positions[known], landing.Door) <= SameSite)
                return known;
            _vertices.Remove(name);
            _names[known] = FreeNames.Former(name, _vertices.ContainsKey);
            _vertices[_names[known]] = known;
            Renamed.TryAdd(name, _names[known]);
        }

        _sites.Add((AddVertex(name, landing.Door), landing, source));
        return _names.Count - 1;
    }

    private int AddFoot(Position a, Position b, double fraction)
    {
        var foot = new Position(double.Lerp(a.X, b.X, fraction), double.Lerp(a.Y, b.Y, fraction));
        return AddVertex(FreeNames.Like(_map.Metric.NameOf(foot), _vertices.ContainsKey), foot);
    }

    private int AddVertex(string name, Position position)
    {
        _names.Add(name);
        _positions.Add(position);
        return _vertices[name] = _names.Count - 1;
    }
}
