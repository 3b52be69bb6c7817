using System.Diagnostics;
using System.Text.Json.Nodes;
using Azure.Storage.Blobs;
using SteinerReopt.Workflow.Tests.Support;

namespace SteinerReopt.ServiceBenchmarks;

/// <summary>Times real serve processes on Azurite, and prints the table of docs/running.md.</summary>
internal sealed class Timings(Azurite azurite, bool isQuick)
{
    private static Dictionary<string, string> NeverFanOut => new() { ["SteinerReopt__FanOutAfterSeconds"] = "3600" };

    public async Task PrintAsync()
    {
        Console.WriteLine("| Measure | Result |\n|---|---|");
        await SmallJobAsync();
        Delays delays = await MeasureDelaysAsync();
        Print("Overhead of a round that fans out", delays.ToString());
        await TwoWorkersAsync(terminals: 56);
        await TwoWorkersAsync(terminals: 80);
    }

    /// <summary>Each graph is proved once by one worker and once by two, after a short run to warm them up.</summary>
    public async Task PrintProofsAsync((string Name, string Text)[] graphs, int limit)
    {
        Console.WriteLine("| Graph | One worker | Two workers | Times as fast |\n|---|---|---|---|");
        foreach ((string name, string text) in graphs)
        {
            Case job = new(("graph", text), ("timeLimit", $"{limit}"));
            Case warmUp = job.With("timeLimit", "10");
            Timing one = await TimeAsync(job, workers: 1, [], runs: 1, warmUp);
            Timing two = await TimeAsync(job, workers: 2, [], runs: 1, warmUp);

            bool areProved = (string?)one.Result["status"] == "optimal" && (string?)two.Result["status"] == "optimal";
            if (areProved)
                ThrowIfDifferent(one, two);
            string gain = areProved ? $"{one.Median / two.Median:F2}" : "not proved within the limit";
            Console.WriteLine($"| {name} | {one.Median:F1} s | {two.Median:F1} s | {gain} |");
        }
    }

    private static void ThrowIfDifferent(Timing one, Timing two)
    {
        if (Case.Essence(one.Result) != Case.Essence(two.Result))
            throw new InvalidOperationException("One worker and two gave different results.");
    }

    private static void Print(string measure, string result) => Console.WriteLine($"| {measure} | {result} |");

    private async Task SmallJobAsync()
    {
        Case job = new(
            ("graph", Case.Sample("tiny.stp")),
            ("tree", Case.Sample("tiny.tree")),
            ("changes", Case.Sample("tiny.changes"))
        );
        Timing timing = await TimeAsync(job, workers: 1, [], runs: 21);
        Print("POST to result, small job", $"{timing.Median:F2} s (slowest {timing.Slowest:F2} s)");
    }

    /// <summary>
    /// Rounds with next to no work in them, fanned out and not. Two numbers of batches tell the round's own cost from
    /// each batch's.
    /// </summary>
    public async Task<Delays> MeasureDelaysAsync()
    {
        async Task<(double Seconds, double Batches)> OverheadAsync(Case job)
        {
            Timing fanned = await TimeAsync(job, workers: 1, Serve.AlwaysFanOut, runs: 5),
                inPlace = await TimeAsync(job, workers: 1, NeverFanOut, runs: 5);
            return ((fanned.Median - inPlace.Median) / (int)fanned.Result["rounds"]!, fanned.BatchesPerRound);
        }

        var few = await OverheadAsync(new Grid(seed: 1, side: 8, terminals: 4).Paper(h: 1, changes: 6));
        var many = await OverheadAsync(new Grid(seed: 1, side: 10, terminals: 24).Paper(h: 2, changes: 6));
        double perBatch = (many.Seconds - few.Seconds) / (many.Batches - few.Batches);
        double perRound = few.Seconds - perBatch * few.Batches;
        return new Delays(Math.Max(perRound, 0), perBatch, await MeasureSecondsPerByteAsync());
    }

    /// <summary>The mean of writing and reading a blob of a parcel's size.</summary>
    private async Task<double> MeasureSecondsPerByteAsync()
    {
        const int Bytes = 2 << 20;
        const int Trips = 10;
        BlobContainerClient container = azurite.NewAccount().Container("parcels");
        await container.CreateAsync();

        long start = Stopwatch.GetTimestamp();
        for (int trip = 0; trip < Trips; trip++)
        {
            await container.UploadBlobAsync($"{trip}", new BinaryData(new byte[Bytes]));
            await container.GetBlobClient($"{trip}").DownloadContentAsync();
        }

        return Stopwatch.GetElapsedTime(start).TotalSeconds / (2.0 * Trips * Bytes);
    }

    private async Task TwoWorkersAsync(int terminals)
    {
        Case job = new Grid(seed: 1, side: 24, terminals: isQuick ? 20 : terminals)
            .Paper(h: 3, changes: 1)
            .With("rounds", "1");
        Timing one = await TimeAsync(job, workers: 1, [], runs: 3),
            two = await TimeAsync(job, workers: 2, [], runs: 3);
        ThrowIfDifferent(one, two);
        Print(
            $"Two one-thread workers against one, on {two.BatchesPerRound:F0} batches",
            $"{one.Median / two.Median:F2} times ({one.Median:F1} s to {two.Median:F1} s)"
        );
    }

    /// <summary>The first run warms the workers up and is not counted.</summary>
    private async Task<Timing> TimeAsync(
        Case job,
        int workers,
        Dictionary<string, string> environment,
        int runs,
        Case? warmUp = null
    )
    {
        TestAccount account = azurite.NewAccount();
        using Serve first = await Serve.StartAsync(account, threads: 1, environment);
        using Serve? second = workers > 1 ? await Serve.StartAsync(account, threads: 1, environment) : null;
        var seconds = new List<double>();
        JsonNode result = await first.ResultAsync(await first.SubmitAsync((warmUp ?? job).Form()));
        while (seconds.Count < (isQuick ? 1 : runs))
        {
            await account.WaitUntilIdleAsync();
            long start = Stopwatch.GetTimestamp();
            result = await first.ResultAsync(await first.SubmitAsync(job.Form()));
            seconds.Add(Stopwatch.GetElapsedTime(start).TotalSeconds);
        }

        double batches = (first.Process.Output + second?.Process.Output)
            .Split('\n', StringSplitOptions.RemoveEmptyEntries)
            .Select(line => (int?)JsonNode.Parse(line)!["State"]?["Batches"])
            .Average()
            ?? 0;
        return new(seconds.Order().ElementAt(seconds.Count / 2), seconds.Max(), batches, result);
    }

    private sealed record Timing(double Median, double Slowest, double BatchesPerRound, JsonNode Result);
}
