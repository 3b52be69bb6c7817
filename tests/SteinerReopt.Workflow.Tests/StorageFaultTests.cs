using System.Diagnostics;
using System.Net;
using Azure.Core.Pipeline;
using Moq;
using Moq.Protected;
using SteinerReopt.Formats;
using SteinerReopt.Workflow.Hosting;
using SteinerReopt.Workflow.Storage;

namespace SteinerReopt.Workflow.Tests;

/// <summary>Faults injected between the storage clients and Azurite.</summary>
public sealed class StorageFaultTests(AzuriteFixture azurite) : IClassFixture<AzuriteFixture>, IDisposable
{
    private static readonly Case Job = new Grid(seed: 2, side: 6, terminals: 6).Paper(h: 2, changes: 1);

    private readonly TestAccount _account = azurite.NewAccount();
    private readonly HttpMessageInvoker _network = new(new SocketsHttpHandler());

    public void Dispose() => _network.Dispose();

    [Fact]
    public async Task ABusyServer_IsAskedAgain_AfterLongerAndLongerPauses()
    {
        var tries = new List<long>();
        using Parts parts = new(Through((request, cancellation) =>
        {
            if (!IsWriteOf(request, "job.json")) return _network.SendAsync(request, cancellation);
            tries.Add(Stopwatch.GetTimestamp());
            return tries.Count < 5 ? Task.FromResult(new HttpResponseMessage(HttpStatusCode.ServiceUnavailable)) : _network.SendAsync(request, cancellation);
        }));

        await parts.RecordAsync(await parts.SubmitAsync(Case.Small));

        // Only least times are checked, which a slow machine cannot break.
        Assert.Equal(5, tries.Count);
        Assert.All(Enumerable.Range(0, 4), pause => Assert.InRange(Stopwatch.GetElapsedTime(tries[pause], tries[pause + 1]).TotalMilliseconds, 100 << pause, double.MaxValue));
    }

    [Fact]
    public async Task AFaultThatOutlastsTheClientsRetries_IsRetriedByTheOrchestrator()
    {
        int tries = 0;
        StorageAccount account = Through((request, cancellation) => IsWriteOf(request, "/1.json") && Interlocked.Increment(ref tries) <= 7
            ? throw new HttpRequestException("The connection was reset.")
            : _network.SendAsync(request, cancellation));

        Assert.Equal(Case.Essence(Job.Solve()), await SolveAsync(account));
        Assert.InRange(tries, 8, int.MaxValue);
    }

    [Fact]
    public async Task AnActivityThatCanNeitherBeCompletedNorHandedBack_RunsAgainOnTheSameWorker()
    {
        (string? message, bool hasComeAgain) = (null, false);
        StorageAccount account = Through(async (request, cancellation) =>
        {
            string path = request.RequestUri!.AbsolutePath;
            if (!path.Contains("workitems/messages", StringComparison.Ordinal)) return await _network.SendAsync(request, cancellation);
            if (request.Method == HttpMethod.Delete) Interlocked.CompareExchange(ref message, path.Split('/')[^1], null);
            if (message is not null && !hasComeAgain && path.EndsWith(message, StringComparison.Ordinal)) throw new HttpRequestException("The connection was reset.");
            HttpResponseMessage response = await _network.SendAsync(request, cancellation);
            if (message is null || request.Method != HttpMethod.Get) return response;
            byte[] body = await response.Content.ReadAsByteArrayAsync(cancellation);
            response.Content = new ByteArrayContent(body);
            hasComeAgain |= new BinaryData(body).ToString().Contains(message, StringComparison.Ordinal);
            return response;
        });
        Request job = Case.Small.ToRequest();
        await using var driver = new DurableDriver(account, new ServiceSettings(), threads: 1);
        await driver.SolveAsync(job, job.Load(), null, TimeSpan.Zero, default).WaitAsync(Wait.Patience);

        var queue = new Azure.Storage.Queues.QueueClient(_account.ConnectionString, "steinerreopt-workitems");
        await Wait.UntilAsync("the activity's message to be dealt with", async () => (await queue.GetPropertiesAsync()).Value.ApproximateMessagesCount == 0);

        Assert.True(hasComeAgain);
    }

    [Fact]
    public async Task WritesWhoseAnswersAreLost_AreSafeToRepeat()
    {
        var seen = new System.Collections.Concurrent.ConcurrentDictionary<string, bool>();
        StorageAccount account = Through(async (request, cancellation) =>
        {
            HttpResponseMessage response = await _network.SendAsync(request, cancellation);
            bool isFirstTry = IsWriteOf(request, "") && seen.TryAdd(request.Headers.GetValues("x-ms-client-request-id").Single(), true);
            return isFirstTry ? throw new HttpRequestException("The answer was lost.") : response;
        });

        Assert.Equal(Case.Essence(Job.Solve()), await SolveAsync(account));
        Assert.NotEmpty(seen);
    }

    private static bool IsWriteOf(HttpRequestMessage request, string ending) =>
        request.Method == HttpMethod.Put && Uri.UnescapeDataString(request.RequestUri!.AbsolutePath) is var path && path.Contains("/jobs/", StringComparison.Ordinal) && path.EndsWith(ending, StringComparison.Ordinal);

    private static async Task<string> SolveAsync(StorageAccount account)
    {
        Request request = Job.ToRequest();
        await using var driver = new DurableDriver(account, Parts.AlwaysFanOut, threads: 2);
        return Case.Essence(Case.ToJson(await driver.SolveAsync(request, request.Load(), null, TimeSpan.Zero, default).WaitAsync(Wait.Patience)));
    }

    private StorageAccount Through(Func<HttpRequestMessage, CancellationToken, Task<HttpResponseMessage>> send)
    {
        var handler = new Mock<HttpMessageHandler>();
        handler.Protected().Setup<Task<HttpResponseMessage>>("SendAsync", ItExpr.IsAny<HttpRequestMessage>(), ItExpr.IsAny<CancellationToken>()).Returns(send);
        StorageAccount account = _account.ForService();
        account.Transport = new HttpClientTransport(handler.Object);
        return account;
    }
}
