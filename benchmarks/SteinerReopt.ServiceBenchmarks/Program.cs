using System.CommandLine;
using SteinerReopt.Benchmarks;
using SteinerReopt.ServiceBenchmarks;
using SteinerReopt.Workflow.Tests.Support;

var quick = new Option<bool>("--quick") { Description = "Only show that it runs." };
var seed = new Option<int>("--seed") { Description = "Draws the jobs and the faults.", DefaultValueFactory = _ => 1 };
var kills = new Option<int>("--kills") { Description = "How many workers to kill.", DefaultValueFactory = _ => 100 };
var jobs = new Option<int>("--jobs") { Description = "How many jobs run at once.", DefaultValueFactory = _ => 50 };

var soak = new Command("soak", "Kill workers and cut off storage at random, and check every job.")
{
    seed,
    kills,
    jobs,
};
soak.SetAction(async parsed =>
{
    using Azurite azurite = await Azurite.StartAsync();
    var run = new Soak(azurite.NewAccount(), parsed.GetValue(seed));
    return await run.PassesAsync(parsed.GetValue(kills), parsed.GetValue(jobs)) ? 0 : 1;
});

var graphs = new Argument<FileInfo[]>("graphs") { Description = "By default, generated ones." };
var limit = new Option<int>("--limit") { Description = "Seconds for each run.", DefaultValueFactory = _ => 300 };

var proof = new Command("proof", "Two one-thread workers against one, on long proofs.") { graphs, limit };
proof.SetAction(async parsed =>
{
    using Azurite azurite = await Azurite.StartAsync();
    var timings = new Timings(azurite, isQuick: false);
    await timings.PrintProofsAsync(GeneratedGraphs.LongProofs(parsed.GetValue(graphs)!), parsed.GetValue(limit));
});

var simulate = new Command("simulate", "Simulate many workers, from recorded batches and delays.") { graphs, limit };
simulate.SetAction(async parsed =>
{
    using Azurite azurite = await Azurite.StartAsync();
    Delays delays = await new Timings(azurite, isQuick: false).MeasureDelaysAsync();
    Simulation.Print(GeneratedGraphs.LongProofs(parsed.GetValue(graphs)!), delays, parsed.GetValue(limit));
});

var root = new RootCommand("Time real serve processes on Azurite.") { quick, soak, proof, simulate };
root.SetAction(async parsed =>
{
    using Azurite azurite = await Azurite.StartAsync();
    await new Timings(azurite, parsed.GetValue(quick)).PrintAsync();
});

return await root.Parse(args).InvokeAsync();
