using SteinerReopt.Formats.Geo.Layers;
using SteinerReopt.Formats.Geo.Systems;
using SteinerReopt.Formats.Networks;
using SteinerReopt.Formats.Text;

namespace SteinerReopt.Formats.Geo.Sites;

/// <summary>A layer of terminals that are places: points, or the outlines of buildings.</summary>
internal sealed class SiteLayer
{
    /// <summary>A layer whose nearest site lies farther than this from the streets is in another system.</summary>
    private const double FarMetres = 50_000;

    private readonly Layer _layer;

    /// <summary>The attribute that holds the sites' names; null if there is none.</summary>
    private readonly string? _nameProperty;

    /// <summary>By feature; empty unless the user chose a column of prizes or demands.</summary>
    private readonly TerminalValues[] _values;

    private SiteLayer(Layer layer, string? nameColumn, TerminalColumns columns)
    {
        _layer = layer;
        _values = columns.AreChosen ? ReadValues(layer, columns) : [];
        _nameProperty = layer.FindProperty(
            layer.Features,
            nameColumn is null ? Columns.SiteName : Columns.Vertex,
            nameColumn
        );
    }

    public Source Source => _layer.Source;

    /// <summary>
    /// A layer that holds only terminals. A closed line in it is an outline, and an open one is refused.
    /// </summary>
    public static SiteLayer OfTerminals(Layer layer, ReadOptions options)
    {
        if (layer.Features.Count == 0)
            throw layer.Error("the file has no points or outlines");
        foreach (GisFeature feature in layer.Features)
        {
            if (feature.Shape.IsEmpty)
                throw layer.Error(feature, "this terminal has no geometry");
            if (!Array.TrueForAll(feature.Shape.Lines, IsClosed))
                throw layer.Error(feature, "this is a line; terminals are points or outlines");
        }

        return new SiteLayer(layer, options.TerminalColumn, options.TerminalColumns);
    }

    /// <summary>The points and outlines of a layer that may hold streets too; null if it has none.</summary>
    public static SiteLayer? AmongStreets(Layer layer, ReadOptions options)
    {
        List<GisFeature> features = layer.Features.FindAll(feature => feature.HasSites);
        if (features.Count == 0)
            return null;

        // The points may be mere road signs, and the user's choice of a column meant for another file.
        string? nameColumn = options.TerminalColumn;
        bool hasColumn = features.Exists(feature => feature[nameColumn] is not null);
        return new SiteLayer(
            layer with
            {
                Features = features,
            },
            hasColumn ? nameColumn : null,
            options.TerminalColumns
        );
    }

    /// <summary>The sites in the streets' coordinates.</summary>
    /// <exception cref="InputException">They cannot be brought there, or a name cannot be used.</exception>
    public List<Site> In(Metric streets)
    {
        List<Site> sites = Read(LayerMetric.Bring(_layer, streets), shape => shape);
        double nearest = sites
            .Select(site => site.Centre)
            .Min(centre => streets.Distance(centre, streets.Extent.Nearest(centre)));
        if (nearest <= FarMetres)
            return sites;
        throw _layer.Error(
            $"the coordinate systems differ: even its nearest terminal lies {(long)(nearest / 1000)} km from the "
                + "streets; export both layers in one system, or name the missing one with --crs"
        );
    }

    /// <summary>The sites as version 0.1 read them: in the file's own coordinates, and from first rings.</summary>
    public List<Site> AsReleased() =>
        Read(_layer, shape => shape with { Outlines = shape.FirstRings ?? shape.Outlines });

    private static TerminalValues[] ReadValues(Layer layer, TerminalColumns columns)
    {
        string[] names = Layer.PropertiesOf(layer.Features);
        List<ValueRow> rows = layer.Features.ConvertAll(site => new ValueRow(
            column => site[names.ElementAtOrDefault(column)],
            cause => layer.Error(site, cause),
            site.Line
        ));
        TerminalValues[] values = columns.Read(layer.Source, names, rows, layer.Separator);
        GisFeature? split = layer
            .Features.Where((site, i) => values[i] != default && site.Shape.Points.Length > 1)
            .FirstOrDefault();
        if (split is not null)
            layer.Warn(split, "it has several points; each is a terminal, with the whole of its prize and demand");
        return values;
    }

    /// <param name="layer">Has the features of this one, in their order.</param>
    /// <param name="taken">What counts of each shape.</param>
    private List<Site> Read(Layer layer, Func<Shape, Shape> taken)
    {
        var sites = new List<Site>(layer.Features.Count);
        for (int place = 0; place < layer.Features.Count; place++)
        {
            GisFeature feature = layer.Features[place];
            string? name = feature[_nameProperty] ?? feature.Id;
            if (name is "")
                name = null;
            if (name is not null && Names.FindFault(name) is { } fault)
                throw layer.Error(feature, fault);

            TerminalValues values = _values.Length > 0 ? _values[place] : default;

            // Stored trees name a building after its first rings, so its name must not follow a corrected outline.
            Position? namedAfter = feature.Shape.FirstRings is { } rings ? new Site(name, rings).Centre : null;
            foreach (Position[][] parts in SitesIn(taken(feature.Shape)))
                sites.Add(
                    new Site(name, parts)
                    {
                        Attributes = feature.Attributes,
                        Values = values,
                        NamedAfter = namedAfter,
                    }
                );
        }

        return sites;
    }

    /// <summary>The parts of each site in a shape: its outlines as one building, or else each point.</summary>
    private static Position[][][] SitesIn(Shape shape)
    {
        Position[][] outlines = shape.Outlines;
        if (shape.Lines.Length > 0)
            outlines = [.. outlines, .. shape.Lines.Where(IsClosed)];
        return outlines.Length > 0 ? [outlines] : Array.ConvertAll(shape.Points, Position[][] (point) => [
                    [point],
                ]);
    }

    private static bool IsClosed(Position[] line) => line[0] == line[^1];
}
