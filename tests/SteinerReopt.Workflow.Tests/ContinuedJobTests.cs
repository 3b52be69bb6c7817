using System.Text.Json.Nodes;
using SteinerReopt.Formats.Reports;

namespace SteinerReopt.Workflow.Tests;

/// <summary>Jobs that go on from an earlier one, on a real serve process.</summary>
public sealed class ContinuedJobTests(ServeFixture fixture) : IClassFixture<ServeFixture>
{
    private readonly Serve _serve = fixture.Serve;

    [Fact]
    public async Task From_ContinuesTheChangedGraph_AndCarriesAProofOnlyIfItRestsOnNothing()
    {
        async Task<(string Id, JsonNode Result)> RunAsync(Case job) =>
            await _serve.SubmitAsync(job.Form()) is var id ? (id, await _serve.ResultAsync(id)) : default;

        // With no rounds there is no other bound, so what a job claims comes from the old tree alone.
        static Case After(string id) => new(("from", id), ("change", "set-cost 2 3 50"), ("rounds", "0"));
        string proved = (await RunAsync(Case.Small)).Id;
        (string assumed, JsonNode assumption) = await RunAsync(
            new Case(
                ("graph", Case.Diamond(40)),
                ("tree", "1 4\n4 3"),
                ("change", "set-cost 1 2 41"),
                ("assumeOptimal", "true"),
                ("rounds", "0")
            )
        );
        string reused = (await RunAsync(Case.Small.With("reuseFactor", "0.9"))).Id;

        JsonNode next = (await RunAsync(After(proved))).Result;

        Assert.Equal(
            ("1-4 3-4", 12, "optimal", "oldOptimum", false),
            (
                Case.Edges(next),
                (int)next["previousCost"]!,
                (string?)next["status"],
                (string?)next["proof"],
                (bool)next["assumesOptimal"]!
            )
        );
        Assert.Equal(("optimal", true), ((string?)assumption["status"], (bool)assumption["assumesOptimal"]!));
        Assert.NotEqual("oldOptimum", (string?)(await RunAsync(After(assumed))).Result["proof"]);
        Assert.NotEqual("oldOptimum", (string?)(await RunAsync(After(reused))).Result["proof"]);
    }

    [Fact]
    public async Task From_KeepsPrizesAndLoads_AndTakesANewPrize()
    {
        Case town = new(
            ("graph", Case.Sample("town/streets.geojson")),
            ("terminals", Case.Sample("town/customers.geojson")),
            ("prizeColumn", "prize"),
            ("demandColumn", "demand"),
            ("timeLimit", "600")
        );
        const string Change = "set-prize \"Mill Crescent 2\" 400";
        string first = await _serve.SubmitAsync(town.Form());
        JsonNode plan = await _serve.ResultAsync(first);

        Case next = new(("from", first), ("change", Change), ("timeLimit", "600"));
        JsonNode richer = await _serve.ResultAsync(await _serve.SubmitAsync(next.Form()));

        Assert.Equal(Case.Essence(town.Solve()), Case.Essence(plan));
        Assert.Contains("Mill Crescent 2", plan["leftOut"]!.ToJsonString());
        Assert.DoesNotContain("Mill Crescent 2", richer["leftOut"]!.ToJsonString());
        JsonNode fresh = town.With("change", Change).Solve();
        Assert.Equal(("optimal", (decimal)fresh["cost"]!), ((string?)richer["status"], (decimal)richer["cost"]!));
        Assert.Equal((decimal)fresh["supply"]!["demand"]!, (decimal)richer["supply"]!["demand"]!);
    }

    [Fact]
    public async Task From_KeepsThePipes_OnANewExportOfTheStreets()
    {
        var town = new Case(
            ("graph", Case.Sample("town/streets.geojson")),
            ("terminals", Case.Sample("town/customers.geojson")),
            ("serviceLines", "2"),
            ("rounds", "0")
        );
        string first = await _serve.SubmitAsync(town.Form());
        JsonNode built = await _serve.ResultAsync(first);
        var export = new Case(
            ("from", first),
            ("to", Case.ExportedAgain("town/streets.geojson")),
            ("newTerminals", Case.ExportedAgain("town/customers.geojson")),
            ("reuseFactor", "0"),
            ("rounds", "0")
        );

        JsonNode next = await _serve.ResultAsync(await _serve.SubmitAsync(export.Form()));

        Assert.Equal(0, (decimal)next["newCost"]!);
        Assert.Equal((double)built["cost"]!, (double)next["fullCost"]!, tolerance: 1);
    }

    [Fact]
    public async Task From_TakesNewCustomersOnStreets_AndWhatIf()
    {
        string first = await _serve.SubmitAsync(
            new Case(
                ("graph", Case.Sample("town/streets.geojson")),
                ("terminals", Case.Sample("town/customers.geojson")),
                ("rounds", "0")
            ).Form()
        );
        JsonNode built = await _serve.ResultAsync(first);

        JsonNode grown = await _serve.ResultAsync(
            await _serve.SubmitAsync(
                new Case(
                    ("from", first),
                    ("newTerminals", Case.Sample("town/more-customers.geojson")),
                    ("reuseFactor", "0"),
                    ("rounds", "0")
                ).Form()
            )
        );
        string study = await _serve.SubmitAsync(
            new Case(
                ("from", first),
                ("scenarios", Case.Sample("town/scenarios.txt")),
                ("rounds", "0"),
                ("timeLimit", "600")
            ).Form()
        );

        Assert.InRange((decimal)grown["newCost"]!, 1, (decimal)built["cost"]! / 2);
        Assert.Equal((decimal)grown["newCost"]!, (decimal)grown["cost"]!);
        JsonNode worst = (await _serve.ResultAsync(study))["scenarios"]![0]!;
        Assert.Equal(("A flood closes every bridge", "cutOff"), ((string?)worst["name"], (string?)worst["status"]));
        Assert.Contains(
            "The Old Bridge closes",
            await _serve.Http.GetStringAsync($"/api/jobs/{study}/result?format=csv")
        );
        await ApiTests.AssertProblemAsync(400, "what-if job", _serve.PostAsync(new Case(("from", study)).Form()));
    }
}
