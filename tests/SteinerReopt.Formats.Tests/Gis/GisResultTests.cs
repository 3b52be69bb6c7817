using System.Globalization;
using SteinerReopt.Formats.Geo.Layers;
using SteinerReopt.Formats.Geo.Systems;
using SteinerReopt.Formats.Tests.Support;

namespace SteinerReopt.Formats.Tests.Gis;

public class GisResultTests
{
    /// <summary>Midtown Manhattan, in the feet of New York's own grid. The street is 1,000 feet long.</summary>
    private static readonly string StreetInFeet = Samples
        .Layer(
            Samples.Line("[987000,212500],[988000,212500]", "\"id\":\"Straße\""),
            Samples.Point("Dvořák", 987000, 212550),
            Samples.Point("b", 988000, 212550)
        )
        .InSystem("EPSG:2263");

    private readonly Maps _maps = new();

    [Theory]
    [InlineData("gpkg")]
    [InlineData("shp")]
    public void A_result_holds_what_its_GeoJSON_holds(string format)
    {
        Result result = Graph(StreetInFeet).Solved();
        Layer expected = _maps.Open("tree", result.As("geojson")).Lines();
        Layer written = _maps.Open("tree", result.As(format)).Lines();

        Assert.Equal(2263, Metric.CodeOf(written.Crs));
        Assert.Equal(expected.Features.Select(Describe), written.Features.Select(Describe));
        Assert.Empty(_maps.Warnings);
    }

    [Theory]
    [InlineData("gpkg")]
    [InlineData("shp")]
    public void Each_line_carries_its_load(string format)
    {
        Result result = Graph(StreetInFeet)
            .File("terminals", "id,x,y,kW\nplant,987000,212550,0\nschool,988000,212550,12.25")
            .Set("demandColumn", "kW")
            .Set("source", "plant")
            .Solved();
        Layer written = _maps.Open("tree", result.As(format)).Lines();
        Assert.Equal(["12.25", "12.25", "12.25"], written.Features.Select(edge => edge["load"]));
    }

    [GdalTheory]
    [InlineData("gpkg", "tree.gpkg")]
    [InlineData("shp", "tree.shp.zip")]
    public async Task GDAL_opens_a_result_and_finds_it_in_the_right_place(string format, string name)
    {
        Result result = Graph(StreetInFeet).Solved();
        string inDegrees = await Gdal.ConvertAsync(name, result.As(format), "EPSG:4269");
        Layer layer = _maps.OpenText("tree", inDegrees).Lines();

        Assert.Equal(result.Cost(), layer.Features.Sum(CostOf));
        Assert.Equal(1100 * 0.3048, Maps.LengthOf(layer), tolerance: 0.01);
        Assert.Contains(layer.Features, edge => edge["id"] == "Straße");
        Assert.Contains(layer.Features, edge => edge["u"] == "Dvořák" || edge["v"] == "Dvořák");
        Assert.InRange(LayerMetric.Of(layer).Distance(layer.Features[0].Shape.Lines[0][0], new(-73.99, 40.75)), 0, 400);
    }

    [Theory]
    [InlineData("gpkg")]
    [InlineData("shp")]
    public void A_graph_with_no_coordinates_makes_no_map(string format) =>
        Assert.Contains("needs coordinates", Maps.Refusal(() => Graph(Samples.Wheel).Solved().As(format)));

    [Fact]
    public void A_name_that_a_Shapefile_would_cut_short_is_refused()
    {
        string streets = StreetInFeet.Replace("Dvořák", new string('ř', 128), StringComparison.Ordinal);
        Assert.Contains("up to 254 bytes", Maps.Refusal(() => Graph(streets).Solved().As("shp")));
    }

    private static decimal CostOf(GisFeature edge) => decimal.Parse(edge["cost"]!, CultureInfo.InvariantCulture);

    private static (string?, string?, decimal, string?, string?, string) Describe(GisFeature edge) =>
        (edge["u"], edge["v"], CostOf(edge), edge["id"], edge["state"], string.Join(' ', edge.Shape.Lines.Single()));
}
