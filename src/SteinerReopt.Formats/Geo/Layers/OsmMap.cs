using SteinerReopt.Formats.Geo.Systems;
using SteinerReopt.Formats.Networks;
using SteinerReopt.Formats.Text;
using Tags = System.Collections.Generic.KeyValuePair<string, string>[];

namespace SteinerReopt.Formats.Geo.Layers;

/// <summary>The streets and buildings of an OpenStreetMap file, whose objects may come in any order.</summary>
internal sealed class OsmMap(Source source, LayerOptions options) : GisFile
{
    /// <summary>OpenStreetMap stores degrees to seven places.</summary>
    public const double UnitsPerDegree = 1e7;

    private readonly bool _takesPaths = options.Names(OsmFilter.WithPaths);
    private readonly Dictionary<long, (int X, int Y)> _nodes = [];
    private readonly Dictionary<long, long[]> _ways = [];
    private readonly SortedDictionary<long, Tags> _streets = [];
    private readonly SortedDictionary<long, Tags> _buildings = [];
    private readonly SortedDictionary<long, (long[] Outer, Tags Tags)> _complexes = [];

    public void AddNode(long id, double longitude, double latitude)
    {
        if (!(Math.Abs(longitude) <= 180 && Math.Abs(latitude) <= 90))
            throw source.Error(null, $"node {id}: its place is no longitude and latitude");
        if (_nodes.Count == Limits.OsmNodes)
            throw source.Error(
                null,
                Limits.Exceeded("there are too many nodes; cut out a smaller area", Limits.OsmNodes)
            );
        _nodes[id] = ((int)Math.Round(longitude * UnitsPerDegree), (int)Math.Round(latitude * UnitsPerDegree));
    }

    public void AddWay(long id, long[] nodes, Tags tags)
    {
        // Any way may turn out to be part of a building's outline.
        _ways[id] = nodes;
        if (OsmFilter.IsStreet(tags, _takesPaths))
            _streets[id] = tags;
        else if (OsmFilter.IsBuilding(tags))
            _buildings[id] = tags;
    }

    /// <param name="outer">The ways that it holds, but for those that are holes.</param>
    public void AddRelation(long id, long[] outer, Tags tags)
    {
        if (OsmFilter.IsBuilding(tags) && OsmFilter.ValueOf(tags, "type") == "multipolygon")
            _complexes[id] = (outer, tags);
    }

    public override Layer Lines()
    {
        Layer layer = NewLayer();
        int cut = 0;
        foreach ((long id, Tags tags) in _streets)
        {
            // An extract may lack the nodes beyond its border. No line may jump across them.
            List<Position[]> runs = RunsOf(_ways[id]);
            if (runs.Sum(run => run.Length) < _ways[id].Length)
                cut++;
            Add(layer, "way", id, tags, Shape.Empty with { Lines = [.. runs.Where(run => run.Length > 1)] });
        }

        if (layer.Features.Count == 0)
        {
            throw layer.Error(
                cut > 0
                    ? "it lacks the nodes of its streets; export the ways together with their nodes"
                    : $"it has no streets; --layer {OsmFilter.WithPaths} takes footpaths too"
            );
        }

        if (cut > 0)
            layer.Warn($"streets with nodes that are not in the file were cut short there: {cut}");
        return layer;
    }

    public override Layer Sites() => SitesBesideLines() ?? throw source.Error(null, "it has no buildings");

    public override Layer? SitesBesideLines()
    {
        Layer layer = NewLayer();
        HashSet<long> inComplexes = [.. _complexes.Values.SelectMany(complex => complex.Outer)];
        List<long> plain = [.. _buildings.Keys.Where(id => !inComplexes.Contains(id))];
        foreach (long id in plain)
            Add(layer, "way", id, _buildings[id], OutlinesOf([id]));
        foreach ((long id, (long[] outer, Tags tags)) in _complexes)
            Add(layer, "relation", id, tags, OutlinesOf(outer));
        if (plain.Count + _complexes.Count - layer.Features.Count is > 0 and var missing)
            layer.Warn($"buildings whose outlines are not whole in the file were left out: {missing}");
        return layer.Features.Count == 0 ? null : layer;
    }

    private Layer NewLayer() => new(source, CoordinateSystem.Wgs84.Text, []) { Options = options };

    private static void Add(Layer layer, string kind, long id, Tags tags, Shape shape)
    {
        if (shape.IsEmpty)
            return;

        // As an attribute the id outranks the tag "name", which several buildings may share.
        string name = $"{kind}/{id}";
        IEnumerable<KeyValuePair<string, string>> others = tags.Where(tag =>
            tag.Value.Length > 0 && !tag.Key.Equals("id", StringComparison.OrdinalIgnoreCase)
        );
        layer.Add(
            new GisFeature(layer.Features.Count + 1, shape, [new("id", name), .. others])
            {
                Id = name,
                Label = $"{kind} {id}",
            }
        );
    }

    /// <summary>The stretches of a way between its missing nodes.</summary>
    private List<Position[]> RunsOf(IReadOnlyList<long> nodes)
    {
        var runs = new List<Position[]>();
        var run = new List<Position>(nodes.Count);
        foreach (long node in nodes)
        {
            if (_nodes.TryGetValue(node, out (int X, int Y) place))
            {
                run.Add(new Position(place.X / UnitsPerDegree, place.Y / UnitsPerDegree));
                continue;
            }

            runs.Add([.. run]);
            run.Clear();
        }

        runs.Add([.. run]);
        return runs;
    }

    /// <summary>The rings that the ways form, end to end; none unless all of them close.</summary>
    private Shape OutlinesOf(long[] ways)
    {
        List<long[]> pieces = [.. ways.Select(way => _ways.GetValueOrDefault(way, []))];
        if (pieces.Count > Limits.OsmOutlineWays || pieces.Exists(piece => piece.Length < 2))
            return Shape.Empty;
        var outlines = new ShapeBuilder();
        while (pieces.Count > 0)
        {
            List<long> ring = [.. pieces[^1]];
            pieces.RemoveAt(pieces.Count - 1);
            while (ring[0] != ring[^1])
            {
                int next = pieces.FindIndex(piece => piece[0] == ring[^1] || piece[^1] == ring[^1]);
                if (next < 0)
                    return Shape.Empty;
                ring.AddRange((pieces[next][0] == ring[^1] ? pieces[next] : Enumerable.Reverse(pieces[next])).Skip(1));
                pieces.RemoveAt(next);
            }

            if (RunsOf(ring) is not [var whole])
                return Shape.Empty;
            outlines.AddPolygon(whole);
        }

        return outlines.Take();
    }
}
