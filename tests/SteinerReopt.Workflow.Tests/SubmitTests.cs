using SteinerReopt.Formats.Reports;

namespace SteinerReopt.Workflow.Tests;

/// <summary>The submit command, against a real serve process.</summary>
public sealed class SubmitTests(ServeFixture fixture) : IClassFixture<ServeFixture>
{
    private readonly Serve _serve = fixture.Serve;

    [Fact]
    public async Task Submit_FollowsAJob_AndWritesItsResult()
    {
        using var folder = new Folder();
        async Task<ChildProcess> SubmitAsync(int exitCode, params string[] arguments)
        {
            ChildProcess run = Serve.Run(["submit", "--url", _serve.Url, .. arguments]);
            Assert.True(await run.ExitCodeAsync() == exitCode, run.Everything);
            return run;
        }

        // The padding makes the file larger than a request may be, until submit gzips it.
        Case padded = Case.Small.With(
            "changes",
            string.Concat(Enumerable.Repeat(new string('#', 1023) + "\n", 26 << 10)) + "set-cost 1 2 40"
        );
        using ChildProcess run = await SubmitAsync(
            0,
            [.. padded.Arguments(folder.Path), "--report", folder["report.html"]]
        );
        Assert.StartsWith("VALUE 12\n", run.Output);
        Assert.Matches(@"succeeded: round \d+, cost 12, lower bound 12, gap 0%", run.Errors);
        Assert.Contains("<svg", File.ReadAllText(folder["report.html"]));

        using ChildProcess next = await SubmitAsync(
            0,
            "--from",
            (await run.PrintsAsync(@"job (\w+)")).Groups[1].Value,
            "--change",
            "set-cost 1 2 1",
            "--no-wait"
        );
        Assert.Equal(6, (int)(await _serve.ResultAsync(next.Output.Trim()))["cost"]!);
        using ChildProcess ranking = await SubmitAsync(0, "--from", next.Output.Trim(), "--what-if");
        Assert.Contains("remove-edge 1 2", ranking.Output);
        using ChildProcess bad = await SubmitAsync(2, "--blob", "graph=inputs/none");
        Assert.Contains("no such blob", bad.Errors);
        using ChildProcess cutOff = await SubmitAsync(
            3,
            Case.Small.With("changes", "remove-edge 1 2\nremove-edge 1 4").Arguments(folder.Path)
        );
    }

    [Theory]
    [InlineData("--what-if --format text", "remove-edge 1 2")]
    [InlineData("--what-if --format pace", "remove-edge 1 2")]
    [InlineData("--what-if --json", "\"scenarios\"")]
    public async Task Submit_WritesARanking_InItsOwnFormats(string options, string expected)
    {
        using var folder = new Folder();
        using ChildProcess run = Serve.Run([
            "submit",
            "--url",
            _serve.Url,
            .. new Case(("graph", Case.Diamond()), ("tree", "1 2\n2 3")).Arguments(folder.Path),
            "--out",
            folder["ranking.txt"],
            .. options.Split(' '),
        ]);

        Assert.True(await run.ExitCodeAsync() == 0, run.Everything);
        Assert.Contains(expected, File.ReadAllText(folder["ranking.txt"]));
    }

    [Theory]
    [InlineData("--what-if --out", "x.svg", "'svg' is not one of the formats: text")]
    [InlineData("--blob scenarios=inputs/any --report", "x.html", "has no report")]
    public async Task Submit_RefusesATreesFormatForARanking_BeforeSendingTheJob(
        string options,
        string file,
        string cause
    )
    {
        using var folder = new Folder();
        string[] before = await fixture.Account.NamesAsync("jobs", "index/all/");
        using ChildProcess run = Serve.Run([
            "submit",
            "--url",
            _serve.Url,
            .. new Case(("graph", Case.Diamond()), ("tree", "1 2\n2 3")).Arguments(folder.Path),
            .. options.Split(' '),
            folder[file],
        ]);

        Assert.Equal(2, await run.ExitCodeAsync());
        Assert.Contains(cause, run.Errors);
        Assert.Equal(before, await fixture.Account.NamesAsync("jobs", "index/all/"));
    }

    [UnixFact]
    public async Task Submit_Interrupted_CancelsTheJob_AndPrintsItsBestTree()
    {
        using var folder = new Folder();
        using ChildProcess run = Serve.Run(["submit", "--url", _serve.Url, .. Case.Endless.Arguments(folder.Path)]);
        await run.PrintsAsync("running: round");

        await run.SignalAsync("TERM");

        Assert.Equal(0, await run.ExitCodeAsync());
        Assert.Contains("cancelled", run.Errors);
        Assert.StartsWith("VALUE ", run.Output);
    }
}
