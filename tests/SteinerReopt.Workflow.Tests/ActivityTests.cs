using System.Text.Json.Nodes;
using SteinerReopt.Benchmarks;
using SteinerReopt.Exact.Kept;
using SteinerReopt.Formats.Hosting;
using SteinerReopt.Search;
using SteinerReopt.Workflow.Model;
using SteinerReopt.Workflow.Orchestration;
using SteinerReopt.Workflow.Storage;
using SteinerReopt.Workflow.Work;

namespace SteinerReopt.Workflow.Tests;

/// <summary>The activities in orders that an engine is allowed to choose, but seldom does.</summary>
public sealed class ActivityTests(AzuriteFixture azurite) : IClassFixture<AzuriteFixture>
{
    internal static readonly Case ThreeRounds = new Grid(seed: 6, side: 8, terminals: 10).Paper(h: 2, changes: 3);

    [Fact]
    public async Task AChainOfJobs_HandsItsStateOn_AndProvesWhatARunWithoutOneDoes()
    {
        using Parts parts = new(azurite.NewAccount().ForService());
        var grid = new Grid(seed: 3, side: 24, terminals: 400);
        const string Second = "set-cost 1 2 1\n";
        const string Third = "set-cost 300 301 1\n";
        string first = await RunAsync(grid.With("set-cost 5 6 20\n"));
        string second = await RunAsync(new(("from", first), ("changes", Second), ("timeLimit", "3000")));
        string third = await RunAsync(new(("from", second), ("changes", Third), ("timeLimit", "3000")));

        Assert.Null(await StateGivenToAsync(first));
        Assert.Empty((await StateGivenToAsync(second))!.Memory);
        Assert.NotEmpty(ProofMemory.FromBytes((await StateGivenToAsync(third))!.Memory).Levels);
        JsonNode result = await parts.ResultAsync(third);
        JsonNode alone = grid.With("set-cost 5 6 20\n" + Second + Third).Solve();
        Assert.Equal(((int)alone["cost"]!, "optimal"), ((int)result["cost"]!, (string?)result["status"]));

        async Task<string> RunAsync(Case job)
        {
            string id = await parts.SubmitAsync(job);
            await parts.FinishAsync(new Step(id));
            return id;
        }

        async Task<ProofState?> StateGivenToAsync(string id)
        {
            var input = await parts.Get<JobStore>().InputBlob(await parts.RecordAsync(id)).DownloadContentAsync();
            return InputArchive.Unpack(input.Value.Content).State;
        }
    }

    [Fact]
    public async Task EveryActivityRunTwiceAndAgainLater_GivesTheSameResult_AndEndsTheJobOnce()
    {
        TestAccount account = azurite.NewAccount();
        using Parts one = new(account.ForService()),
            other = new(account.ForService());
        using var measurements = new Measurements();
        string id = await one.SubmitAsync(ThreeRounds);

        var earlier = new List<Step>();
        for (Step? step = new(id); step is not null; )
        {
            foreach (BatchTask task in Parts.TasksOf(step).Reverse())
                await Task.WhenAll(
                    one.Activities.EvaluateAsync(task, default),
                    other.Activities.EvaluateAsync(task, default)
                );
            earlier.Add(step);
            step = (
                await Task.WhenAll(
                    one.Activities.AdvanceAsync(step, default),
                    other.Activities.AdvanceAsync(step, default)
                )
            )[earlier.Count % 2];
            await one.Get<JobStore>().PruneAsync(await one.RecordAsync(id), default);
            foreach (BatchTask task in Parts.TasksOf(earlier[^1]).Take(2))
                await other.Activities.EvaluateAsync(task, default);
            await other.Activities.AdvanceAsync(earlier[earlier.Count / 2], default);
        }

        Assert.Equal(4, earlier.Count);
        Assert.Equal(Case.Essence(ThreeRounds.Solve()), Case.Essence(await one.ResultAsync(id)));
        Assert.Equal(1, measurements.Count("steiner.jobs.ended", id));
        Assert.Single(await account.NamesAsync("jobs", $"{id}/rounds/"));
    }

    [Fact]
    public async Task AProof_MovesBetweenWorkers_InParcelsThatAreSweptAway()
    {
        TestAccount account = azurite.NewAccount();
        using Parts one = new(account.ForService()),
            other = new(account.ForService());
        Case job = new(("graph", GeneratedGraphs.Covering(hubs: 50, terminals: 140)), ("timeLimit", "3000"));
        string id = await one.SubmitAsync(job);

        int mostProofBatches = 0;
        int batchesSpared = 0;
        List<string[]> parcelsByRound = [];
        for (Step? step = new(id); step is not null; step = await other.Activities.AdvanceAsync(step, default))
        {
            await one.Get<JobStore>().PruneAsync(await one.RecordAsync(id), default);
            parcelsByRound.Add([.. await account.NamesAsync("jobs", $"{id}/rounds/parcel-")]);

            BatchTask[] tasks = [.. Parts.TasksOf(step)];
            mostProofBatches = Math.Max(mostProofBatches, tasks.Count(task => task.Batch.First == 0));
            foreach (BatchTask task in tasks)
            {
                batchesSpared += (await one.RecordAsync(id)).HasEnded ? 1 : 0;
                await ((task.Round + task.Batch.Index) % 2 == 0 ? one : other).Activities.EvaluateAsync(task, default);
            }
        }

        Assert.Equal(Case.Essence(job.Solve()), Case.Essence(await one.ResultAsync(id)));
        Assert.True(mostProofBatches > 1, "The proof was never divided.");
        Assert.True(batchesSpared > 0, "The job did not end with its proof's last batch.");
        Assert.NotEmpty(parcelsByRound.First(parcels => parcels.Length > 0).Except(parcelsByRound[^1]));
        Assert.Single(await account.NamesAsync("jobs", $"{id}/rounds/"));
    }

    [Fact]
    public async Task AWorker_LoadsTheGraphOnce()
    {
        using Parts parts = new(azurite.NewAccount().ForService());
        using var measurements = new Measurements();
        Step step = await parts.FanOutAsync(ThreeRounds);

        await parts.FinishAsync(step);

        Assert.Equal(1, measurements.Count("steiner.graph.loads", step.JobId));
    }

    [Fact]
    public async Task ANewOrchestration_GoesOnFromTheRecord()
    {
        using Parts parts = new(azurite.NewAccount().ForService());
        Step first = await parts.FanOutAsync(ThreeRounds);
        foreach (BatchTask task in Parts.TasksOf(first))
            await parts.Activities.EvaluateAsync(task, default);
        await parts.Activities.AdvanceAsync(first, default);

        Step resumed = (await parts.Activities.AdvanceAsync(new Step(first.JobId), default))!;

        Assert.Equal(1, resumed.FanOut!.Round);
        Assert.Equal(Case.Essence(ThreeRounds.Solve()), Case.Essence(await parts.FinishAsync(resumed)));
    }

    [Fact]
    public async Task AMissingOutcome_IsAFaultToRetry_NotABatchThatFoundNothing()
    {
        using Parts parts = new(azurite.NewAccount().ForService());
        Step step = await parts.FanOutAsync(ThreeRounds);
        foreach (BatchTask task in Parts.TasksOf(step).Skip(1))
            await parts.Activities.EvaluateAsync(task, default);

        await Assert.ThrowsAsync<Azure.RequestFailedException>(() => parts.Activities.AdvanceAsync(step, default));

        Assert.Equal(JobState.Running, (await parts.RecordAsync(step.JobId)).State);
    }

    [Fact]
    public async Task Cancelling_StopsARunningBatch_AndKeepsTheBestTree()
    {
        using Parts parts = new(azurite.NewAccount().ForService());
        (string id, Task batch) = await StartEndlessBatchAsync(parts, default);

        await parts.Get<JobEnding>().CancelAsync(id, default);

        await batch.WaitAsync(TimeSpan.FromSeconds(60));
        Assert.Equal("feasible", (string?)(await parts.ResultAsync(id))["status"]);
    }

    [Fact]
    public async Task AShutdown_StoresNothingOfABatchThatItCutShort()
    {
        TestAccount account = azurite.NewAccount();
        using Parts parts = new(account.ForService());
        using var shutdown = new CancellationTokenSource();
        (string id, Task batch) = await StartEndlessBatchAsync(parts, shutdown.Token);

        await shutdown.CancelAsync();

        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => batch);
        Assert.Single(await account.NamesAsync("jobs", $"{id}/rounds/"));
        Assert.Equal(JobState.Running, (await parts.RecordAsync(id)).State);
    }

    [Fact]
    public async Task TheTimeLimit_CountsFromTheStart_AndEndsTheJobWithItsBestTree()
    {
        using Parts parts = new(azurite.NewAccount().ForService());
        string waited = await parts.SubmitAsync(ThreeRounds);
        await parts
            .Get<JobStore>()
            .UpdateAsync(waited, job => job with { CreatedAt = job.CreatedAt.AddDays(-1) }, default);
        Assert.Equal(3, (int)(await parts.FinishAsync(new Step(waited)))["rounds"]!);

        string endless = await parts.SubmitAsync(Case.Endless.With("timeLimit", "1"));
        JsonNode result = await parts.FinishAsync(new Step(endless)).WaitAsync(Wait.Patience);

        Assert.Equal(JobState.Succeeded, (await parts.RecordAsync(endless)).State);
        Assert.Contains("has not tried every candidate", result["warnings"]!.ToJsonString());
    }

    [Fact]
    public async Task AJobThatNeverReachesATree_IsGivenUp()
    {
        using Parts parts = new(azurite.NewAccount().ForService());
        string id = await parts.SubmitAsync(Case.Small);
        await parts.Get<JobStore>().UpdateAsync(id, job => job with { Attempts = JobEnding.MaxAttempts }, default);

        Assert.Null(await parts.Activities.AdvanceAsync(new Step(id), default));

        Assert.Equal(500, (await parts.RecordAsync(id)).Error?.Status);
    }

    [Fact]
    public async Task TheFirstTree_ShowsDuringTheFirstRound_HoweverLateRoundsFanOut()
    {
        using Parts parts = new(azurite.NewAccount().ForService(), Parts.NeverFanOut);
        string id = await parts.SubmitAsync(Case.Endless);
        Task<Step?> stint = parts.Activities.AdvanceAsync(new Step(id), default);

        JobProgress best = await Wait.ForAsync("the first tree", async () => (await parts.RecordAsync(id)).Best);

        await parts.Get<JobEnding>().CancelAsync(id, default);
        Assert.Null(await stint.WaitAsync(Wait.Patience));
        Assert.Equal(0, best.Round);
    }

    [Fact]
    public async Task ADecisiveBatch_ClosesTheJob_BeforeTheFanIn()
    {
        TestAccount account = azurite.NewAccount();
        using Parts parts = new(account.ForService());
        await parts.ScanAsync();
        await account.WriteAsync("inbox/net/1.stp", new Grid(seed: 3, side: 5, terminals: 5).Graph);
        await parts.ScanAsync();
        Step step = (await parts.Activities.AdvanceAsync(new Step(parts.Started()[0]), default))!;

        await parts.Activities.EvaluateAsync(Parts.TasksOf(step).First(), default);

        Assert.Equal(step.JobId, await parts.Get<NetworkHeads>().NewestJobAsync("net", default));
        Assert.Contains("optimal", await account.ReadAsync("results/net/1.stp.result.json"));
    }

    [Fact]
    public void WorkThatRanOutOfMemoryAtFirst_CanBeTriedAgain()
    {
        int tries = 0;
        var work = new TreeWork(Case.Small.ToRequest().Load(), problem =>
            ++tries == 1 ? throw new InsufficientMemoryException() : Modes.For(problem)
        );

        Assert.Throws<InsufficientMemoryException>(() => work.Start(() => 0));

        Assert.Equal(12, work.Describe(work.Start(() => 0), "first").Cost);
    }

    [Fact]
    public async Task ReportsOnEndedJobs_DoNotPushOutARunningJobsWork()
    {
        using Parts parts = new(azurite.NewAccount().ForService());
        JobCache cache = parts.Get<JobCache>();
        JobRecord running = await parts.RecordAsync(await parts.SubmitAsync(Case.Small));
        JobWork work = await cache.LoadAsync(running, default);

        for (int i = 0; i < Environment.ProcessorCount + 2; i++)
            await cache.LoadAsync(
                (await parts.Get<JobEnding>().CancelAsync(await parts.SubmitAsync(Case.Small), default))!,
                default
            );

        Assert.Same(work, await cache.LoadAsync(running, default));
    }

    private static async Task<(string Id, Task Batch)> StartEndlessBatchAsync(Parts parts, CancellationToken shutdown)
    {
        using var measurements = new Measurements();
        Step step = await parts.FanOutAsync(Case.Endless);
        Task batch = parts.Activities.EvaluateAsync(Parts.EndlessBatchOf(step), shutdown);
        await Wait.UntilAsync("the batch to start", () =>
            Task.FromResult(measurements.Count("evaluate batch", step.JobId) > 0)
        );
        await Task.Delay(200, CancellationToken.None);
        Assert.False(batch.IsCompleted);
        return (step.JobId, batch);
    }
}
