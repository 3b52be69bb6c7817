using SteinerReopt.Formats.Hosting;
using SteinerReopt.Workflow.Model;
using SteinerReopt.Workflow.Orchestration;
using SteinerReopt.Workflow.Storage;

namespace SteinerReopt.Workflow.Tests;

/// <summary>When a round stays in one activity and when it fans out, which never changes the result.</summary>
public sealed class FanOutTests(AzuriteFixture azurite) : IClassFixture<AzuriteFixture>
{
    [Fact]
    public async Task ARoundThatProvesSlow_IsBrokenOffAndFannedOut()
    {
        using Parts parts = new(azurite.NewAccount().ForService(), new ServiceSettings { FanOutAfterSeconds = 0.05 });

        Step step = await parts.FanOutAsync(Case.Endless);

        Assert.Equal(0, step.FanOut!.Round);
    }

    [Theory]
    [InlineData(0.05, 0, 32, false)]
    [InlineData(0.11, 0, 32, true)]
    [InlineData(0.11, 10, 32, false)]
    [InlineData(0.4, 0, 2, false)]
    [InlineData(0.6, 30, 32, true)]
    public void ARoundLooksLong_OnceItIsOrItsFirstBatchesSaySo(double elapsed, int done, int batches, bool isLong) =>
        Assert.Equal(
            isLong,
            FanOutPolicy.LooksLong(TimeSpan.FromSeconds(0.5), TimeSpan.FromSeconds(elapsed), done, batches)
        );

    [Theory]
    [InlineData(0.001)]
    [InlineData(0.03)]
    public async Task WhereverRoundsAreBrokenOff_TheResultIsTheSame(double patience)
    {
        Case job = new Grid(seed: 7, side: 12, terminals: 24).Paper(h: 2, changes: 3);
        using Parts parts = new(
            azurite.NewAccount().ForService(),
            new ServiceSettings { FanOutAfterSeconds = patience }
        );

        Assert.Equal(
            Case.Essence(job.Solve()),
            Case.Essence(await parts.FinishAsync(new Step(await parts.SubmitAsync(job))))
        );
    }

    [Fact]
    public async Task AfterAFanOutThatGainedNothing_TheNextRoundsStayInOneActivity()
    {
        StorageAccount account = azurite.NewAccount().ForService();
        using Parts eager = new(account),
            thrifty = new(account, new ServiceSettings { FanOutAfterSeconds = 0.001 });
        Step step = await eager.FanOutAsync(ActivityTests.ThreeRounds);
        foreach (BatchTask task in Parts.TasksOf(step))
            await eager.Activities.EvaluateAsync(task, default);

        Assert.Null((await thrifty.Activities.AdvanceAsync(step, default))?.FanOut);
    }

    [Fact]
    public async Task WhileOtherJobsWait_NothingFansOut()
    {
        using Parts parts = new(azurite.NewAccount().ForService(), new ServiceSettings { FanOutAfterSeconds = 0.001 });
        await parts.SubmitAsync(Case.Small);

        Step? step = await parts.Activities.AdvanceAsync(
            new Step(await parts.SubmitAsync(Case.Endless.With("timeLimit", "3"))),
            default
        );

        Assert.Null(step?.FanOut);
    }

    [Fact]
    public async Task ARoundThatOutlastsAStint_HandsOnItsOtherBatches()
    {
        using Parts parts = new(
            azurite.NewAccount().ForService(),
            Parts.NeverFanOut with
            {
                LongestStint = TimeSpan.Zero,
            }
        );

        Step step = await parts.FanOutAsync(ActivityTests.ThreeRounds);

        Assert.Equal(step.FanOut!.BatchCount - 1, step.FanOut.Batches.Length);
        Assert.Equal(Case.Essence(ActivityTests.ThreeRounds.Solve()), Case.Essence(await parts.FinishAsync(step)));
    }
}
