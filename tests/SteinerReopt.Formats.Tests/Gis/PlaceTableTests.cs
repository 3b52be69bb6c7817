using SteinerReopt.Formats.Geo.Layers;
using SteinerReopt.Formats.Tests.Support;

namespace SteinerReopt.Formats.Tests.Gis;

public class PlaceTableTests
{
    private readonly Maps _maps = new();

    [Theory]
    [InlineData("id,x,y\na,485935.5,5638723.25")]
    [InlineData("id,UTM_X,UTM_Y\na,485935.5,5638723.25")]
    [InlineData("Northing (m)\tEasting (m)\tid\n5638723.25\t485935.5\ta")]
    [InlineData("Hausanschlüsse\n\nid;Rechtswert;Hochwert\na;485.935,5;5.638.723,25\nSumme;;")]
    [InlineData("id,POINT_X,POINT_Y\na,\"485,935.5\",\"5,638,723.25\"")]
    [InlineData("WKT,id\n\"POINT (485935.5 5638723.25)\",a")]
    [InlineData("id;WKT\na;POINT\u00A0(485935.5\u00A05638723.25)")]
    [InlineData("id;geometry\na;POINT ZM (485935.5 5638723.25 240 1)")]
    [InlineData("id,x,y,wkt_geom\na,1,2,SRID=25833;Point(485935.5 5638723.25)")]
    public void A_place_is_found_under_its_usual_names(string table)
    {
        GisFeature site = Assert.Single(_maps.Table(table)!.Features);
        Assert.Equal("a", site["id"]);
        Assert.Equal([new(485935.5, 5638723.25)], site.Shape.Points);
    }

    [Fact]
    public void Shapes_may_be_outlines_or_streets_and_may_name_their_system()
    {
        Layer sites = _maps.Table("id;geom\na;\"SRID=25833;POLYGON ((0 0, 9 0, 9 9, 0 0))\"")!;
        Assert.Equal("EPSG:25833", sites.Crs);
        Assert.Equal(4, sites.Features[0].Shape.Outlines[0].Length);

        GisFile streets = _maps.OpenText("streets.csv", "wkt_geom\tid\nLineString (1000 0, 1030 40)\ta");
        Assert.Equal(50, Maps.LengthOf(streets.Lines()));
    }

    [Theory]
    [InlineData("Total,,", 2)]
    [InlineData("Total,2010,4010", 2)]
    [InlineData("Total,1020,2020", 3)]
    public void A_total_is_no_place_but_a_place_may_be_called_so(string lastRow, int places)
    {
        Assert.Equal(places, _maps.Table($"id,x,y\na,1000,2000\nb,1010,2010\n{lastRow}")!.Features.Count);
        Assert.Equal(3 - places, _maps.Warnings.Count);
    }

    [Fact]
    public void Shapes_need_no_other_column() =>
        Assert.Single(_maps.Table("WKT\n\"POLYGON ((0 0,9 0,9 9,0 0))\"")!.Features[0].Shape.Outlines);

    [Theory]
    [InlineData("source,destination,lanes", null, null, true)]
    [InlineData("u,v,length", null, null, false)]
    [InlineData("u,v,euros", "costColumn", "euros", false)]
    [InlineData("a,v,length", "sourceColumn", "a", false)]
    public void Lines_with_ends_and_a_cost_are_an_edge_list(string header, string? option, string? column, bool isMap)
    {
        Request request = Graph($"{header},geometry\np,q,2,\"LINESTRING (1000 0,1030 40)\"");
        if (option is not null)
            request.Set(option, column!);
        Network network = request.File("terminals", isMap ? "id,x,y\np,1000,0" : "p").Load().Network;
        Assert.Equal(isMap ? 50 : 2, network.CostOf(0));
    }

    [Fact]
    public void A_table_of_names_is_no_layer() => Assert.Null(_maps.Table("terminal,location\nMill,upstream"));

    [Theory]
    [InlineData("id,x,y\na,1,2\nb,east,2", "sites.csv, line 3: 'east' is not a coordinate")]
    [InlineData("id,x,y\na,1,2\nb,,", "sites.csv, line 3: a coordinate is missing")]
    [InlineData("id;WKT\na;POINT (1 2)\nb;POINT (1", "sites.csv, line 3: 'POINT (1' is not a shape in WKT")]
    [InlineData("id|WKT\na|SRID=1;POINT (1 2)\nb|SRID=2;POINT (1 2)", "sites.csv, line 3: this shape is in EPSG:2")]
    public void A_bad_place_is_refused_at_its_line(string table, string message) =>
        Assert.StartsWith(message, Maps.Refusal(() => _maps.Table(table)));
}
