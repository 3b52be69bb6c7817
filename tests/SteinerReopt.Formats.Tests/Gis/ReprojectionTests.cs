using System.Globalization;
using System.Text;
using SteinerReopt.Formats.Geo.Layers;
using SteinerReopt.Formats.Geo.Systems;
using SteinerReopt.Formats.Networks;
using SteinerReopt.Formats.Tests.Support;

namespace SteinerReopt.Formats.Tests.Gis;

public class ReprojectionTests
{
    /// <summary>With the same formulas as PROJ, the answers must agree far better than a street is drawn.</summary>
    private const double Centimetre = 0.01;

    private static readonly ProjAnswer[] Answers =
    [
        .. Encoding.UTF8.GetString(Maps.Unpacked("proj.tsv.gz")).TrimEnd().Split('\n').Select(ProjAnswer.Parse),
    ];

    private readonly Maps _maps = new();

    public static TheoryData<int> Rows => [.. Enumerable.Range(0, Answers.Length)];

    [Theory]
    [MemberData(nameof(Rows))]
    public void A_place_lands_where_PROJ_puts_it_by_code_and_in_each_dialect(int row)
    {
        ProjAnswer answer = Answers[row];
        List<string> systems = [.. answer.Definitions];
        if (EpsgCodes.Find(answer.Code) is not null)
            systems.Add($"EPSG:{answer.Code}");

        // For these two PROJ took another of the published datum shifts. The warning's 2 m must cover the difference.
        bool isOtherShift = answer.Code is 31469 or 2913;
        double tolerance = isOtherShift ? 2 : Centimetre;

        // What we write into a .prj must mean the same again.
        systems.AddRange([.. systems.Select(system => EsriWkt.Of(CoordinateSystem.Parse(system))!)]);
        foreach (string system in systems)
        {
            Metric grid = At(system, answer.Place);
            Metric world = At("EPSG:4326", answer.LonLat);
            double there = grid.Distance(answer.Place, Carry(answer.LonLat, world, grid));
            double back = world.Distance(answer.LonLat, Carry(answer.Place, grid, world));
            Assert.True(Math.Max(there, back) < tolerance, $"{answer.Code}: {there} m and {back} m off in {system}");
        }

        if (isOtherShift)
            Assert.Contains("is good to about 2 m only", _maps.Warnings[0]);
    }

    [Fact]
    public void Every_grid_that_is_known_by_its_code_is_the_one_that_PROJ_knows()
    {
        Dictionary<int, double[]> rows = System
            .IO.File.ReadLines(Maps.PathOf("codes.tsv"))
            .Select(line => NumbersOf(line.Split('\t')))
            .ToDictionary(row => (int)row[0]);
        foreach (CoordinateSystem grid in EpsgCodes.All.Where(system => system.Grid is not null))
        {
            double[] row = Assert.Contains(grid.Code!.Value, rows);

            // EPSG has given most countries' realizations of ETRS89 codes of their own.
            CoordinateSystem degrees = EpsgCodes.Find((int)row[1]) ?? EpsgCodes.Find(Datums.Europe.Code!.Value)!;
            Assert.True(degrees.Datum!.Agrees(grid.Datum!), $"{grid.Label} is not on {degrees.Label}");

            Position place = grid.FromLonLat(degrees.ToLonLat(new(row[2], row[3])));
            double metres = Metric.Flat.Distance(place, new(row[4], row[5])) * grid.Unit;
            Assert.True(metres < Centimetre, $"{grid.Label} is {metres} m off");
        }
    }

    [Fact]
    public void A_definition_with_no_code_is_known_for_the_code_that_it_spells_out()
    {
        int[] codes = [25833, 4647, 2056, 2263, 27700, 3857];
        foreach (ProjAnswer answer in Answers.Where(answer => codes.Contains(answer.Code)))
            Assert.Equal(answer.Code, CoordinateSystem.Parse(answer.Definitions[0]).Code);
    }

    [Theory]
    [InlineData(2263, 304.8006)]
    [InlineData(2913, 304.8)]
    [InlineData(25833, 1000)]
    public void A_thousand_units_are_measured_in_metres(int code, double metres)
    {
        ProjAnswer answer = Answers.First(answer => answer.Code == code);
        Position end = answer.Place with { X = answer.Place.X + 1000 };
        Assert.Equal(metres, At(answer.Definitions[0], answer.Place).Distance(answer.Place, end), tolerance: 1e-4);
    }

    [Theory]
    [InlineData(27700, "the shift of the datum 'OSGB36' is good to about 2 m only")]
    [InlineData(31467, "the shift of the datum 'DHDN' is good to about 3 m only")]
    [InlineData(25833, null)]
    [InlineData(2056, null)]
    public void A_shift_that_is_worse_than_a_metre_is_named(int code, string? warning)
    {
        ProjAnswer answer = Answers.First(answer => answer.Code == code);
        Carry(answer.LonLat, At("EPSG:4326", answer.LonLat), At($"EPSG:{code}", answer.Place));
        if (warning is null)
            Assert.Empty(_maps.Warnings);
        else
            Assert.Contains(warning, Assert.Single(_maps.Warnings));
    }

    [Theory]
    [InlineData("EPSG:26718", "no shift is known for the datum 'NAD27'")]
    [InlineData("EPSG:29101", "EPSG:29101 is not among the codes known here")]
    [InlineData("LOCAL_CS[\"Works grid\",UNIT[\"metre\",1]]", "'Works grid' is a local grid")]
    public void A_system_with_no_way_to_the_streets_is_refused_by_name(string system, string cause)
    {
        var place = new Position(585_000, 4_511_000);
        string message = Maps.Refusal(() => Carry(place, At(system, place), At("EPSG:32618", place)));
        Assert.StartsWith("sites: ", message);
        Assert.Contains(cause, message);

        // Two layers that share it need no way.
        Assert.Equal(place, Carry(place, At(system, place), At(system, place)));
    }

    [Fact]
    public void A_grid_that_WKT_1_misstates_is_refused_by_name()
    {
        var place = new Position(50_000, 150_000);
        string[] rows = System.IO.File.ReadAllLines(Maps.PathOf("misstated.tsv"));
        Assert.NotEmpty(rows);
        foreach (string wkt in rows.Select(row => row.Split('\t')[1]))
        {
            CoordinateSystem system = CoordinateSystem.Parse(wkt);
            string message = Maps.Refusal(() => Carry(place, At(wkt, place), At("EPSG:4326", new(15, 49))));
            Assert.Contains($"{system.Label} has axes or a formula that WKT 1", message);
            Assert.Equal(place, Carry(place, At(wkt, place), At(wkt, place)));
        }
    }

    [Theory]
    [InlineData("EPSG:32633", false)]
    [InlineData("EPSG:32628", true)]
    public void A_grid_that_is_used_too_far_from_its_centre_is_named(string system, bool isTooFar)
    {
        var place = new Position(15, 30);
        Reprojection.Between(At(system, new(500_000, 0)), At("EPSG:4326", place), _maps.Source("sites", []));
        if (isTooFar)
            Assert.Contains("zone 28N) cannot be computed to a metre", Assert.Single(_maps.Warnings));
        else
            Assert.Empty(_maps.Warnings);
    }

    [Fact]
    public void Customers_in_feet_in_a_cone_of_their_own_meet_those_in_degrees()
    {
        Metric streets = LayerMetric.Of(_maps.Open("streets.shp").Lines());
        Layer fromFeet = LayerMetric.Bring(_maps.Open("customers.shp.zip").Sites(), streets);
        Layer fromDegrees = LayerMetric.Bring(_maps.Open("town.gpkg").Sites(), streets);

        Assert.Equal(fromDegrees.Features.Select(site => site["id"]), fromFeet.Features.Select(site => site["id"]));
        Assert.All(fromFeet.Features.Zip(fromDegrees.Features), pair =>
            Assert.InRange(streets.Distance(pair.First.Shape.Points[0], pair.Second.Shape.Points[0]), 0, Centimetre)
        );
        Assert.Empty(_maps.Warnings);
    }

    [Fact]
    public void The_option_names_the_system_of_a_table_and_leaves_the_streets_theirs()
    {
        ProjAnswer answer = Answers.First(answer => answer.Code == 25833);
        var maps = new Maps { Options = new() { Crs = "25833" } };
        string line = Samples.Line("[14.79,50.9],[14.81,50.9]");
        Metric streets = LayerMetric.Of(maps.OpenText("streets", Samples.Layer(line)).Lines());
        Layer table = maps.Table(FormattableString.Invariant($"id,x,y\na,{answer.Place.X},{answer.Place.Y}"))!;

        Position place = LayerMetric.Bring(table, streets).Features[0].Shape.Points[0];
        Assert.InRange(streets.Distance(answer.LonLat, place), 0, Centimetre);
    }

    [Theory]
    [InlineData("EPSG:4326", 25833)]
    [InlineData("EPSG:25832", 25832)]
    public void The_option_overrides_only_a_label_that_cannot_be_true(string label, int code)
    {
        var maps = new Maps { Options = new() { Crs = "25833" } };
        string streets = Samples.Layer(Samples.Line("[485000,5638000],[485100,5638000]")).InSystem(label);
        Assert.Equal(code, LayerMetric.Of(maps.OpenText("streets", streets).Lines()).System?.Code);
        Assert.Empty(maps.Warnings);
    }

    [Fact]
    public void A_table_with_north_first_is_turned_with_a_warning()
    {
        Metric streets = LayerMetric.Of(_maps.Open("streets.shp").Lines());
        Position centre = streets.Round(streets.Extent.Centre);
        Layer table = _maps.Table(FormattableString.Invariant($"id,x,y\na,{centre.Y},{centre.X}"))!;

        Assert.Equal(centre, LayerMetric.Bring(table, streets).Features[0].Shape.Points[0]);
        Assert.Contains("north first", Assert.Single(_maps.Warnings));
    }

    private static double[] NumbersOf(string[] cells) =>
        Array.ConvertAll(cells, cell => double.Parse(cell, CultureInfo.InvariantCulture));

    private static Metric At(string system, Position place) =>
        new(system, Metric.IsGeographic(system), new Extent(place.X, place.Y, place.X, place.Y));

    private Position Carry(Position place, Metric from, Metric to) =>
        Reprojection.Between(from, to, _maps.Source("sites", []))?.Invoke(place) ?? place;

    /// <param name="Definitions">The system in Esri's WKT, in GDAL's, and in the second version.</param>
    private sealed record ProjAnswer(int Code, Position LonLat, Position Place, string[] Definitions)
    {
        public static ProjAnswer Parse(string line)
        {
            string[] cells = line.Split('\t');
            double[] numbers = NumbersOf(cells[..5]);
            string[] definitions = [.. cells[5..].Where(cell => cell.Length > 0)];
            return new((int)numbers[0], new(numbers[1], numbers[2]), new(numbers[3], numbers[4]), definitions);
        }
    }
}
