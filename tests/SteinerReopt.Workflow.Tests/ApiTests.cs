using System.IO.Compression;
using System.Net;
using System.Text;
using System.Text.Json.Nodes;
using SteinerReopt.Formats.Reports;
using SteinerReopt.Workflow.Model;
using SteinerReopt.Workflow.Storage;

namespace SteinerReopt.Workflow.Tests;

/// <summary>The HTTP API of a real serve process.</summary>
public sealed class ApiTests(ServeFixture fixture) : IClassFixture<ServeFixture>
{
    private readonly Serve _serve = fixture.Serve;

    public static TheoryData<string, string, int, string> BadFields =>
        new()
        {
            { "graph", Case.Diamond(-4), 400, "my-graph.txt, line 4" },
            { "tree", "1 3", 400, "my-tree.txt, line 1" },
            { "changes", "\nfrobnicate 1", 400, "my-changes.txt, line 2" },
            { "changes", "remove-edge 1 2\nremove-edge 1 4", 422, "No path joins" },
            { "timeLimit", "soon", 400, "'soon'" },
            { "timeLimit", "21601", 400, "the limit is 21,600" },
            { "colour", "red", 400, "'colour' is not one of a job's fields" },
            { "oldTreeProved", "true", 400, "is not one of a job's fields" },
            { "from", new string('0', 32), 400, "from gives the graph" },
            { "whatIf", "true", 400, "scenarios" },
            { "toBlob", "inputs/missing.stp", 400, "inputs/missing.stp: there is no such blob" },
        };

    [Fact]
    public async Task APostedJob_EndsWithTheRightTreeInABlob()
    {
        using HttpResponseMessage accepted = await _serve.PostAsync(Case.Small.Form());
        string id = (string)(await Serve.JsonOfAsync(accepted))["id"]!;

        Assert.Equal(
            (HttpStatusCode.Accepted, $"/api/jobs/{id}"),
            (accepted.StatusCode, accepted.Headers.Location?.ToString())
        );
        JsonNode status = await _serve.WaitForEndAsync(id),
            blob = await fixture.Account.WaitForJsonAsync($"jobs/{id}/result.json");
        Assert.Equal(
            ("succeeded", 12, 12, 0),
            ((string?)status["state"], (int)status["cost"]!, (int)status["lowerBound"]!, (int)status["gap"]!)
        );
        Assert.Equal(
            ("1-4 3-4", "optimal", 9),
            (Case.Edges(blob), (string?)blob["status"], (int)blob["previousCost"]!)
        );
        Assert.Equal(blob.ToJsonString(), (await _serve.ResultAsync(id)).ToJsonString());
        Assert.StartsWith("VALUE 12\n", await _serve.Http.GetStringAsync($"/api/jobs/{id}/result?format=pace"));
    }

    [Fact]
    public async Task AJsonJob_TakesText_Lines_Base64_AndAnEarlierResult()
    {
        BinaryData gzipped = Blobs.ContentOf(stream =>
        {
            using var gzip = new GZipStream(stream, CompressionMode.Compress, leaveOpen: true);
            gzip.Write(Encoding.UTF8.GetBytes(Case.Diamond()));
        });
        var job = new JsonObject
        {
            ["graph"] = new JsonObject { ["base64"] = Convert.ToBase64String(gzipped) },
            ["tree"] = new Case(("graph", Case.Diamond())).Solve(),
            ["changes"] = new JsonArray("set-cost 1 2 40", "set-cost 1 4 6.5"),
            ["change"] = new JsonArray("set-cost 3 4 1"),
            ["timeLimit"] = 600,
            ["assumeOptimal"] = false,
            ["seed"] = null,
        };

        // As curl -d sends it.
        JsonNode result = await _serve.ResultAsync(
            await _serve.SubmitAsync(
                new StringContent(job.ToJsonString(), Encoding.UTF8, "application/x-www-form-urlencoded")
            )
        );

        Assert.Equal(("1-4 3-4", 7.5), (Case.Edges(result), (double)result["cost"]!));
    }

    [Fact]
    public async Task DoubtsAboutAJsonJobsOwnText_ReachItsStatusAndItsResult()
    {
        const string Job = """{ "graph": ["from,to,cost", "Mühle,Süd,4"], "terminals": ["Mühle", "Süd"] }""";

        string id = await _serve.SubmitAsync(new ByteArrayContent(Encoding.Latin1.GetBytes(Job)));

        JsonNode[] answers = [await _serve.ResultAsync(id), await _serve.WaitForEndAsync(id)];
        Assert.All(answers, answer =>
            Assert.Matches("^the request.*1252", (string?)Assert.Single(answer["warnings"]!.AsArray()))
        );
    }

    [Theory]
    [InlineData("big.stp")]
    [InlineData("a folder/100% ü?#&.stp")]
    public async Task AJob_CanNameABlob(string name)
    {
        await fixture.Account.WriteAsync($"inputs/{name}", Case.Diamond());

        Assert.Equal(
            "1-2 2-3",
            Case.Edges(
                await _serve.ResultAsync(await _serve.SubmitAsync(new Case(("graphBlob", $"inputs/{name}")).Form()))
            )
        );
    }

    [Fact]
    public async Task ARunningJob_ShowsItsBestTree_AndKeepsItWhenCancelled()
    {
        string id = await _serve.SubmitAsync(Case.Endless.Form());
        JsonNode running = await _serve.WaitForAsync(id, job => job["cost"] is not null);
        JsonNode soFar = await _serve.GetAsync($"/api/jobs/{id}/result");
        await AssertProblemAsync(409, "has not ended", _serve.PostAsync(new Case(("from", id)).Form()));

        using HttpResponseMessage cancel = await _serve.Http.DeleteAsync($"/api/jobs/{id}"),
            again = await _serve.Http.DeleteAsync($"/api/jobs/{id}");

        Assert.Equal("running", (string?)running["state"]);
        Assert.Contains("candidates", (string?)running["notice"]);
        Assert.Equal("cancelled", (string?)(await Serve.JsonOfAsync(cancel))["state"]);
        Assert.Equal(await cancel.Content.ReadAsStringAsync(), await again.Content.ReadAsStringAsync());
        await fixture.Account.WaitUntilIdleAsync();
        Assert.InRange((int)(await _serve.GetAsync($"/api/jobs/{id}/result"))["cost"]!, 1, (int)soFar["cost"]!);
    }

    [Fact]
    public async Task AJobThatPaperModeRefuses_FailsWithTheCause()
    {
        string id = await _serve.SubmitAsync(Case.Endless.With("h", "12").Form());

        JsonNode job = await _serve.WaitForEndAsync(id);

        Assert.Equal(("failed", 422), ((string?)job["state"], (int)job["error"]!["status"]!));
        await AssertProblemAsync(409, (string)job["error"]!["detail"]!, _serve.Http.GetAsync($"/api/jobs/{id}/result"));
    }

    [Fact]
    public async Task AnIdempotencyKey_GivesOneJob_AndRefusesAnotherBody()
    {
        const string Key = "../any text/at all?";
        string id = await _serve.SubmitAsync(Case.Small.Form(), Key);
        JsonNode ended = await _serve.WaitForEndAsync(id);

        Assert.Equal(
            id,
            await _serve.SubmitAsync(new StringContent(Case.Small.Json(), Encoding.UTF8, "application/json"), Key)
        );
        Assert.Equal(ended.ToJsonString(), (await _serve.WaitForEndAsync(id)).ToJsonString());
        await AssertProblemAsync(409, "another request", _serve.PostAsync(Case.Small.With("seed", "1").Form(), Key));
        await AssertProblemAsync(400, "Idempotency-Key", _serve.PostAsync(Case.Small.Form(), new string('k', 257)));
    }

    [Fact]
    public async Task TheList_ComesInPages_NewestFirst()
    {
        var ids = new List<string>();
        for (int i = 0; i < 5; i++)
            ids.Insert(0, await _serve.SubmitAsync(Case.Small.Form()));

        var listed = new List<string>();
        for (string? page = ""; page is not null; )
        {
            JsonNode answer = await _serve.GetAsync($"/api/jobs?limit=2&page={Uri.EscapeDataString(page)}");
            Assert.InRange(answer["jobs"]!.AsArray().Count, 0, 2);
            listed.AddRange(answer["jobs"]!.AsArray().Select(job => (string)job!["id"]!));
            page = (string?)answer["next"];
        }

        Assert.Equal(ids, listed[..5]);
        Assert.Equal(listed.Distinct(), listed);
        await AssertProblemAsync(400, "limit", _serve.Http.GetAsync("/api/jobs?limit=201"));
    }

    [Theory, MemberData(nameof(BadFields))]
    public async Task BadInput_GetsAProblemThatNamesTheCause_AndMakesNoJob(
        string field,
        string value,
        int status,
        string cause
    )
    {
        string[] before = await fixture.Account.NamesAsync("jobs", "index/all/");

        await AssertProblemAsync(status, cause, _serve.PostAsync(Case.Small.With(field, value).Form()));

        Assert.Equal(before, await fixture.Account.NamesAsync("jobs", "index/all/"));
    }

    [Theory]
    [InlineData("application/json", "{\"graph\": ", 400, "not valid JSON")]
    [InlineData("application/json", "[]", 400, "a job is a JSON object")]
    [InlineData("application/json", "{}", 400, "A graph is needed")]
    [InlineData("application/json", "{\"graph\": {\"base64\": \"!\"}}", 400, "Base64")]
    [InlineData("application/json", "{\"graph\": \"\\ud800\"}", 400, "the request")]
    [InlineData("application/json", "{\"from\": \"../x\"}", 400, "there is no job")]
    [InlineData(
        "multipart/form-data; boundary=x",
        "--x\r\nContent-Disposition: form-data; name=graph\r\n\r\ncut off",
        400,
        "multipart"
    )]
    [InlineData("multipart/form-data", "no boundary", 400, "multipart")]
    [InlineData("text/plain", "SECTION Graph", 415, "multipart/form-data")]
    public Task ABadBody_GetsAProblem(string type, string body, int status, string cause) =>
        AssertProblemAsync(
            status,
            cause,
            _serve.PostAsync(new StringContent(body, System.Net.Http.Headers.MediaTypeHeaderValue.Parse(type)))
        );

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task AnOversizedBody_Gets413(bool statesItsLength)
    {
        using var request = new HttpRequestMessage(HttpMethod.Post, "/api/jobs")
        {
            Content = new ByteArrayContent(new byte[ServiceLimits.RequestBytes + 1]),
        };
        (request.Headers.TransferEncodingChunked, request.Headers.ExpectContinue) = (!statesItsLength, statesItsLength);

        await AssertProblemAsync(413, "graphBlob", _serve.Http.SendAsync(request));
    }

    [Theory]
    [InlineData("/api/jobs/00000000000000000000000000000000")]
    [InlineData("/api/jobs/00000000000000000000000000000000/result")]
    [InlineData("/api/jobs/..%2Findex")]
    [InlineData("/api/nothing")]
    public async Task WhatDoesNotExist_Gets404(string path)
    {
        await AssertProblemAsync(404, "", _serve.Http.GetAsync(path));
        if (!path.EndsWith("result", StringComparison.Ordinal))
            await AssertProblemAsync(404, "", _serve.Http.DeleteAsync(path));
    }

    [Fact]
    public async Task APlannersFiles_GiveTheEmbeddedResult_InEveryFormat()
    {
        Case first = new(
            ("graph", Case.Sample("town/streets.geojson")),
            ("terminals", Case.Sample("town/customers.geojson")),
            ("rounds", "1"),
            ("timeLimit", "600")
        );
        Case job = first
            .With("tree", Case.Sample("town/old.tree"))
            .With("newTerminals", Case.Sample("town/more-customers.geojson"))
            .With("reuseFactor", "0.25");

        string id = await _serve.SubmitAsync(job.Form());

        Assert.Equal(Case.Essence(job.Solve()), Case.Essence(await _serve.ResultAsync(id)));
        foreach (ResultFormat format in ResultFormat.All)
        {
            using HttpResponseMessage answer = await _serve.Http.GetAsync(
                $"/api/jobs/{id}/result?format={format.Name}"
            );
            Assert.Equal(
                (HttpStatusCode.OK, format.MediaType),
                (answer.StatusCode, answer.Content.Headers.ContentType?.ToString())
            );
        }

        using HttpResponseMessage report = await _serve.Http.GetAsync($"/api/jobs/{id}/report");
        Assert.Contains("Fish Street 2", await report.Content.ReadAsStringAsync());
        Assert.Equal(["sandbox allow-scripts"], report.Headers.GetValues("Content-Security-Policy"));
        await AssertProblemAsync(
            400,
            "is not one of the formats",
            _serve.Http.GetAsync($"/api/jobs/{id}/result?format=docx")
        );
    }

    internal static async Task AssertProblemAsync(int status, string cause, Task<HttpResponseMessage> sending)
    {
        using HttpResponseMessage response = await sending;
        JsonNode problem = await Serve.JsonOfAsync(response);
        Assert.True(status == (int)response.StatusCode, problem.ToString());
        Assert.Equal(
            ("application/problem+json", status),
            (response.Content.Headers.ContentType?.MediaType, (int)problem["status"]!)
        );
        Assert.NotEmpty((string)problem["title"]!);
        Assert.Contains(cause, (string?)problem["detail"]);
    }
}
