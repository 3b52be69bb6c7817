using SteinerReopt.Formats.Geo.Layers;

namespace SteinerReopt.Formats.Tests.Gis;

public class GeoJsonTests
{
    private readonly Maps _maps = new();

    [Theory]
    [InlineData("{'type':'LineString','coordinates':[[1,2],[3,4]]}")]
    [InlineData("{'coordinates':[[1,2],[3,4]],'bbox':[1,2,3,4],'type':'LineString'}")]
    [InlineData("{' Type ':'linestring','COORDINATES':[['1',' 2',9],[3,4,null,[7]],]}")]
    [InlineData("{'\\u0074ype':'MultiLineString', /* one part */ 'coordinates':[[],[[1,2],[3,4]]]}")]
    [InlineData("{'geometries':[{'coordinates':[[1,2],[3,4]],'type':'LineString'}],'type':'GeometryCollection'}")]
    public void A_line_is_read_however_it_is_spelt_and_wrapped(string geometry)
    {
        string feature = $"{{'extra':{{'geometry':7}},'geometry':{geometry},'properties':null}}";
        foreach (string text in (string[])[geometry, feature, Collection(feature), Collection(geometry)])
            Assert.Equal([new(1, 2), new(3, 4)], Assert.Single(Assert.Single(Read(text).Features).Shape.Lines));
    }

    [Fact]
    public void The_system_may_follow_the_features() =>
        Assert.Equal("EPSG:25833", Read("{'features':[],'crs':{'properties':{'code':25833}}}").Crs);

    [Fact]
    public void A_polygon_is_closed_and_loses_its_holes()
    {
        Layer layer = Read("{'type':'Polygon','coordinates':[[[0,0],[9,0],[9,9]],[[5,1],[8,1],[8,4],[5,1]]]}");
        Assert.Equal([new(0, 0), new(9, 0), new(9, 9), new(0, 0)], Assert.Single(layer.Features[0].Shape.Outlines));
    }

    [Fact]
    public void A_courtyard_that_is_listed_first_is_no_outline()
    {
        const string Json = "{'type':'Polygon','coordinates':[[[5,1],[8,1],[8,4],[5,1]],[[0,0],[9,0],[9,9],[0,0]]]}";
        const string Wkt = "POLYGON ((5 1, 8 1, 8 4, 5 1), (0 0, 9 0, 9 9, 0 0))";
        Shape fromLibrary = Geometries.ShapeOf(new NetTopologySuite.IO.WKTReader().Read(Wkt));
        foreach (Shape shape in (Shape[])[Read(Json).Features[0].Shape, fromLibrary])
        {
            Assert.Equal([new(0, 0), new(9, 0), new(9, 9), new(0, 0)], Assert.Single(shape.Outlines));
            Assert.Equal([new(5, 1), new(8, 1), new(8, 4), new(5, 1)], Assert.Single(shape.FirstRings!));
        }
    }

    [Fact]
    public void Properties_of_every_kind_become_text()
    {
        const string Properties = "{'a':' x ','b':1.50,'c':true,'d':[1,'y'],'e':{'f':1},'g':null,'h':'','i':NaN}";
        GisFeature feature = Read(Collection($"{{'properties':{Properties},'id':7}}")).Features[0];
        Assert.Equal(
            ["a=x", "b=1.50", "c=true", "d=(1, y)", "e={\"f\":1}"],
            feature.Attributes.Select(pair => $"{pair.Key}={pair.Value}")
        );
        Assert.Equal("7", feature.Id);
    }

    [Theory]
    [InlineData("{'type':'LineString','coordinates':[1,2]}", "its coordinates do not fit its type of geometry")]
    [InlineData("{'type':'LineString'}", "its coordinates do not fit its type of geometry")]
    [InlineData("'LINESTRING (1 2, 3 4)'", "its coordinates do not fit its type of geometry")]
    [InlineData("{'type':'LineString','coordinates':[[1],[3,4]]}", "a position must be two numbers")]
    [InlineData("{'type':'Point','coordinates':[1,1e999]}", "a position must be two numbers")]
    [InlineData("{'type':'Circle','coordinates':[1,2]}", "'Circle' is not a GeoJSON geometry")]
    public void A_bad_geometry_is_refused_at_its_feature(string geometry, string cause)
    {
        string message = Maps.Refusal(() => Read(Collection($"null,\n\n{{\n'geometry':{geometry}}}")));
        Assert.StartsWith($"map, line 3: feature 2: {cause}", message);
    }

    [Theory]
    [InlineData("{'type':'LineString','coordinates':[1,2],\n[3,4]]}")]
    [InlineData("{'type':'Point','coordinates':[1,2]}\n{}")]
    public void A_fault_of_syntax_is_named_before_what_it_causes(string text) =>
        Assert.StartsWith("map, line 2: this is not valid JSON", Maps.Refusal(() => Read(text)));

    private static string Collection(string features) => $"{{'features':[{features}]}}";

    private Layer Read(string text) => _maps.OpenText("map", text.Replace('\'', '"')).Lines();
}
