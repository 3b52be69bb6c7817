using SteinerReopt.Formats.Requests;
using SteinerReopt.Formats.Tests.Support;
using static SteinerReopt.Formats.Tests.Streets.Maps;

namespace SteinerReopt.Formats.Tests.Streets;

/// <summary>
/// Version 0.1.0 wrote the plans and saved networks in Fixtures/Streets-0.1.0, from the layers beside them. Never write
/// them anew. Today's cleaning joins three of those streets, merges two, and gives one house a nearer street.
/// </summary>
public class ReleasedStreetTests
{
    private const double PlannedMetres = 994.115;

    /// <summary>For this far the plan runs along both drawings of one street.</summary>
    private const double DoubledMetres = 70;

    [Theory]
    [InlineData("plan.json")]
    [InlineData("plan.tree")]
    [InlineData("plan.csv")]
    [InlineData("plan.geojson")]
    public void A_plan_keeps_its_pipes_on_the_cleaned_streets(string plan)
    {
        Assert.Null(Verdict.Of(Town().File("tree", Stored(plan))).Fault);
        AssertAllIsKept(Town().File("tree", Stored(plan)));
        AssertAllIsKept(Graph(Stored("plain.srnet")).File("tree", Stored(plan)));
        AssertAllIsKept(Graph(Stored("plain.srnet")).File("tree", Stored(plan)).File("to", Stored("streets.geojson")));
    }

    /// <summary>Version 0.1.0 read only a polygon's first ring, and named the building after that.</summary>
    [Fact]
    public void A_plan_that_joined_a_courtyard_keeps_its_pipes()
    {
        const string Courtyard = "20 35, 25 45, 15 45";
        const string Outline = "10 30, 80 5, 80 60, 10 60";
        string street = Map(Road("0 0, 100 0"));
        string sites = Map(House("plant", 5, -10), Building("", Courtyard, Outline));
        Result earlier = Plan(street, Map(House("plant", 5, -10), Building("", Courtyard))).Solved();

        Assert.Equal(10 + 15 + 35, earlier.Metres(), 0.05);
        Assert.Equal(10 + 75 + 5, Plan(street, sites).Solved().Metres(), 0.05);
        Assert.Equal(0, Plan(street, sites).After(earlier).Solved().Costs.New);
    }

    [Fact]
    public void At_full_prices_a_plan_leads_to_the_optimum_of_the_cleaned_streets()
    {
        Result result = Town().File("tree", Stored("plan.json")).WithAssumeOptimal(true).Solved();
        Assert.Equal(Town().Solved().Metres(), result.Metres(), 0.05);
        Assert.True(result.Metres() < PlannedMetres - DoubledMetres - 50 && !result.Solution.AssumesOptimal);
    }

    /// <summary>
    /// A stored job's trees are numbers of edges, so its request must give the very network that it gave.
    /// </summary>
    [Fact]
    public void A_stored_request_gives_the_network_that_it_gave_then()
    {
        byte[] laterHouses = Stored("later-houses.geojson");
        Assert.Equal(Listed("plain.srnet"), AsReleased(Town()));
        Assert.Equal(
            Listed("priced.srnet"),
            AsReleased(Town().WithCostColumn("price").File("newTerminals", laterHouses))
        );
        Request upload = Graph(Stored("plain.srnet")).File("to", Stored("later-streets.geojson"));
        Assert.Equal(Listed("later.srnet"), AsReleased(upload.File("newTerminals", laterHouses)));
    }

    [Theory]
    [InlineData("plan.json")]
    [InlineData("plan.tree")]
    public void A_stored_request_finds_its_old_tree(string plan)
    {
        Request request = Town().File("tree", Stored(plan)).File("newTerminals", Stored("later-houses.geojson"));
        request.ReadsAsReleased = true;
        LoadedRequest loaded = request.Load();
        Assert.Null(loaded.Plain.OldTreeFault);
        Assert.Equal((decimal)PlannedMetres, loaded.Before.CostOf(loaded.Plain.OldTree));
    }

    private static byte[] Stored(string name) => Fixture(Path.Combine("Streets-0.1.0", name));

    private static Request Town() => Graph(Stored("streets.geojson")).File("terminals", Stored("houses.geojson"));

    private static string[] AsReleased(Request request)
    {
        request.ReadsAsReleased = true;
        return Listed(new RequestLoader(request).Changed());
    }

    private static string[] Listed(string saved) => Listed(new RequestLoader(Graph(Stored(saved))).Before);

    /// <summary>
    /// The edges in order, with their numbers and names. A position's last bit depends on the processor.
    /// </summary>
    private static string[] Listed(Network network) =>
        [
            string.Join(' ', network.Instance.Terminals.ToArray()),
            .. network
                .Instance.Edges.ToArray()
                .Index()
                .Where(edge => !edge.Item.IsRemoved)
                .Select(edge => $"{edge.Item} {network.Describe([edge.Index])}"),
        ];

    private static void AssertAllIsKept(Request request)
    {
        Result result = request.WithReuseFactor(0).Solved();
        Assert.Equal(0, result.Costs.New);
        Assert.InRange((double)result.Costs.Previous!, PlannedMetres - DoubledMetres - 1, PlannedMetres + 1);
        Assert.Empty(result.Solution.Warnings);
    }
}
