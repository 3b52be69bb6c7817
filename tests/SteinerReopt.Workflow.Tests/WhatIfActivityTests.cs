using System.Text.Json.Nodes;
using SteinerReopt.Formats;
using SteinerReopt.Formats.WhatIf;
using SteinerReopt.Workflow.Model;
using SteinerReopt.Workflow.Orchestration;
using SteinerReopt.Workflow.Storage;
using SteinerReopt.Workflow.Work;

namespace SteinerReopt.Workflow.Tests;

/// <summary>The activities of a what-if job, also when it is cancelled midway.</summary>
public sealed class WhatIfActivityTests(AzuriteFixture azurite) : IClassFixture<AzuriteFixture>
{
    [Theory]
    [InlineData(null)]
    [InlineData("[cheap]\nset-cost 1 2 1\n[two fail]\nremove-edge 1 2\nremove-edge 1 7\n[more]\nadd-terminal 8\n")]
    public async Task WhatIf_FansOut_AndRanksAsTheLibraryDoes(string? scenarios)
    {
        var grid = new Grid(seed: 8, side: 6, terminals: 7);
        Case job = new(("graph", grid.Graph), ("tree", grid.Tree), ("timeLimit", "3000"));
        if (scenarios is not null)
            job = job.With("scenarios", scenarios);
        Request request = job.ToRequest();
        var study = new WhatIfStudy(request, request.Load());
        BinaryData expected = Blobs.ContentOf(stream =>
            WhatIfFormat.Named("json").Write(study.Merge(study.Run(0, study.TaskCount, null, 1), 0), stream)
        );
        using Parts parts = new(azurite.NewAccount().ForService());

        Step step = await parts.FanOutAsync(scenarios is null ? job.With("whatIf", "true") : job);

        Assert.InRange(step.FanOut!.Batches.Length, 3, 32);
        Assert.Equal(Case.Essence(JsonNode.Parse(expected)!), Case.Essence(await parts.FinishAsync(step)));
    }

    [Fact]
    public async Task WhatIf_WithMoreScenariosThanOneRoundHolds_AnswersThemAll()
    {
        Case job = new(
            ("graph", Case.Diamond()),
            ("tree", "1 2\n2 3"),
            ("timeLimit", "3000"),
            ("scenarios", string.Concat(Enumerable.Range(1, 2100).Select(cost => $"set-cost 1 2 {cost}\n")))
        );
        using Parts parts = new(azurite.NewAccount().ForService(), new ServiceSettings { FanOutAfterSeconds = 600 });
        string id = await parts.SubmitAsync(job);

        JsonArray ranking = (await parts.FinishAsync(new Step(id)))["scenarios"]!.AsArray();

        Assert.Equal(2, (await parts.RecordAsync(id)).Best!.Round);
        Assert.Equal(
            Enumerable.Range(1, 2100).Select(cost => Math.Min(cost + 5, 12)).OrderDescending(),
            ranking.Select(row => (int)row!["cost"]!)
        );
    }

    [Fact]
    public async Task WhatIf_CancelledInMidFanOut_RanksWhatHadFinished()
    {
        TestAccount account = azurite.NewAccount();
        using Parts worker = new(account.ForService()),
            front = new(account.ForService());
        Step step = await worker.FanOutAsync(
            new(
                ("graph", Case.Diamond()),
                ("tree", "1 2\n2 3"),
                ("timeLimit", "3000"),
                ("scenarios", "set-cost 1 2 1\nset-cost 1 2 2\nset-cost 1 2 3\n")
            )
        );
        foreach (BatchTask task in Parts.TasksOf(step).Where(task => task.Batch.Index != 1))
            await worker.Activities.EvaluateAsync(task, default);
        Assert.Equal([8, 6], CostsOf(await front.ResultAsync(step.JobId)));

        await front.Get<JobEnding>().CancelAsync(step.JobId, default);

        Assert.Equal([8, 6], CostsOf(await worker.FinishAsync(step)));
        JobRecord job = await worker.RecordAsync(step.JobId);
        Assert.Equal((JobState.Cancelled, "2 of 3 scenarios are answered."), (job.State, job.Best!.Notice));
        Assert.Single(await account.NamesAsync("jobs", $"{job.Id}/rounds/"));
    }

    [Fact]
    public async Task WhatIf_CancelledInOneActivity_RanksWhatHadFinished()
    {
        TestAccount account = azurite.NewAccount();
        using Parts parts = new(account.ForService(), Parts.NeverFanOut);
        string id = await parts.SubmitAsync(new Grid(1, side: 30, terminals: 120).PaperWhatIf(h: 4));
        Task<Step?> stint = parts.Activities.AdvanceAsync(new Step(id), default);
        await Wait.UntilAsync("the first answer", async () =>
            stint.IsCompleted
            || (await account.NamesAsync("jobs", $"{id}/rounds/")).Any(name =>
                name.Contains("/early-", StringComparison.Ordinal)
            )
        );

        await parts.Get<JobEnding>().CancelAsync(id, default);

        Assert.Null(await stint.WaitAsync(Wait.Patience));
        Assert.Single(CostsOf(await parts.ResultAsync(id)));
    }

    [Fact]
    public async Task WhatIf_CancelledInTheMiddleOfARange_KeepsThatRangesFinishedScenarios()
    {
        using Parts parts = new(azurite.NewAccount().ForService());
        Step step = await parts.FanOutAsync(new Grid(1, side: 30, terminals: 120).PaperWhatIf(h: 4, newTerminals: 40));
        BatchTask first = Parts.TasksOf(step).First();
        Assert.Equal(2, first.Batch.Count);
        Task batch = parts.Activities.EvaluateAsync(first, default);
        await Wait.UntilAsync("the first answer", async () => CostsOf(await parts.ResultAsync(step.JobId)).Any());
        Assert.False(batch.IsCompleted);

        await parts.Get<JobEnding>().CancelAsync(step.JobId, default);

        await batch.WaitAsync(Wait.Patience);
        JsonNode ranking = await parts.ResultAsync(step.JobId);
        Assert.Equal([(int)ranking["treeCost"]!], CostsOf(ranking));
    }

    private static IEnumerable<int> CostsOf(JsonNode ranking) =>
        ranking["scenarios"]!
            .AsArray()
            .Where(row => (string?)row!["status"] != "notRun")
            .Select(row => (int)row!["cost"]!);
}
