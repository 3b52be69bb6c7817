using SteinerReopt.Formats.Geo.Layers;

namespace SteinerReopt.Formats.Tests.Gis;

public class OpenStreetMapTests
{
    private const string Nodes = """
        <node id="1" lon="14.800" lat="50.900"/><node id="2" lon="14.801" lat="50.900"/>
        <node id="3" lon="14.801" lat="50.901"/><node id="4" lon="14.800" lat="50.901"/>
        """;

    private readonly Maps _maps = new();

    [Theory]
    [InlineData("town.osm.gz")]
    [InlineData("town.osm.pbf")]
    public void Both_formats_give_the_streets_and_a_building_that_is_drawn_in_two_halves(string name)
    {
        GisFile file = _maps.Open(name);
        double metres = Maps.LengthOf(_maps.Open("town.gpkg").Lines());
        Assert.Equal(metres, Maps.LengthOf(file.Lines()), tolerance: 0.001);

        GisFeature hall = Assert.Single(file.Sites().Features);
        Assert.Equal("relation/1", hall["id"]);
        Assert.Equal(5, Assert.Single(hall.Shape.Outlines).Length);
        Assert.Empty(_maps.Warnings);
    }

    [Fact]
    public void The_filter_leaves_out_motorways_paths_and_garages()
    {
        string[] ways =
        [
            Way(1, "highway", "residential", 1, 2),
            Way(2, "highway", "motorway", 2, 3),
            Way(3, "highway", "footway", 3, 4),
            Way(4, "waterway", "river", 4, 1),
            Way(5, "building", "house", 1, 2, 3, 1),
            Way(6, "building", "garage", 1, 3, 4, 1),
        ];
        Assert.Equal(["way/1"], Ids(Open(ways).Lines()));
        Assert.Equal(["way/5"], Ids(Open(ways).Sites()));

        var withPaths = new Maps { Options = new() { Layers = ["paths"] } };
        Assert.Equal(["way/1", "way/3"], Ids(withPaths.OpenText("map.osm", Osm(ways)).Lines()));
    }

    [Fact]
    public void No_street_jumps_across_a_node_that_the_extract_lacks()
    {
        GisFile file = Open(Way(1, "highway", "service", 1, 2, 99, 3, 4), Way(2, "building", "yes", 1, 2, 99, 1));
        Assert.Equal([2, 2], file.Lines().Features[0].Shape.Lines.Select(line => line.Length));
        Assert.Null(file.SitesBesideLines());
        Assert.Collection(
            _maps.Warnings,
            warning => Assert.Contains("were cut short there: 1", warning),
            warning => Assert.Contains("were left out: 1", warning)
        );
    }

    [Fact]
    public void What_JOSM_deleted_is_gone_and_what_Overpass_inlined_is_there()
    {
        GisFile file = Open(
            Way(1, "highway", "service", 1, 2).Replace("<way ", "<way action='delete' ", StringComparison.Ordinal),
            """
            <way id="2"><bounds minlat="1"/><nd ref="7" lon="14.8" lat="50.8"/><nd ref="8" lon="14.9" lat="50.8"/>
            <tag k="highway" v="service"/><tag k="bridge" v="yes"/></way>
            """
        );
        GisFeature street = Assert.Single(file.Lines().Features);
        Assert.Equal([new(14.8, 50.8), new(14.9, 50.8)], street.Shape.Lines[0]);
        Assert.Equal("yes", street["bridge"]);
    }

    [Theory]
    [InlineData("<node id='9' lon='east' lat='50'/>", "map.osm, line 4: node 9: its lon and lat are missing")]
    [InlineData("<way id='9'><nd/></way>", "map.osm, line 4: the ref of this nd is missing")]
    [InlineData("<way id='9'>", "map.osm, line 5: this is not valid XML")]
    [InlineData("", "map.osm: it has no streets")]
    public void Bad_XML_is_refused_at_its_line(string element, string message) =>
        Assert.StartsWith(message, Maps.Refusal(() => Open(element).Lines()));

    [Fact]
    public void A_PBF_that_is_cut_off_or_damaged_is_refused_at_its_block()
    {
        byte[] whole = Maps.Bytes("town.osm.pbf");
        Assert.Equal("cut: block 4: the file is cut off here.", Maps.Refusal(() => _maps.Open("cut", whole[..^9])));
        whole[500] ^= 1;
        Assert.Equal("bad: block 2: the file is damaged here.", Maps.Refusal(() => _maps.Open("bad", whole)));
    }

    private static IEnumerable<string?> Ids(Layer layer) => layer.Features.Select(feature => feature.Id);

    private static string Way(int id, string key, string value, params int[] nodes) =>
        $"<way id='{id}'>{string.Concat(nodes.Select(node => $"<nd ref='{node}'/>"))}"
        + $"<tag k='{key}' v='{value}'/></way>";

    private static string Osm(string[] elements) => $"<osm>\n{Nodes}\n{string.Join('\n', elements)}\n</osm>";

    private GisFile Open(params string[] elements) => _maps.OpenText("map.osm", Osm(elements));
}
