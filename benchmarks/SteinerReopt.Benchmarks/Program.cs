using System.CommandLine;
using SteinerReopt.Benchmarks;
using SteinerReopt.Benchmarks.Cases;
using SteinerReopt.Benchmarks.Maps;
using SteinerReopt.Benchmarks.Processes;

var root = new RootCommand("SteinerReopt's benchmarks. Run them with -c Release on a quiet machine.")
{
    MicroCommand.For<ConnectBenchmarks>("connect", "Connect's time by the number of pieces."),
    MicroCommand.For<MergeBenchmarks>(
        "merge",
        "The dense tables with the plain merge loop against the vectorized one."
    ),
    MicroCommand.For<ThreadBenchmarks>("threads", "One thread against two on a large set of paper-mode candidates."),
    CasesCommand.Create(),
    CheckCommand.Create(),
    PeersCommand.Create(),
    PaceCommand.Create(),
    ScaleCommand.Create(),
    ProofCommand.Create(),
    StreetsCommand.Create(),
    WarmCommand.Create(),
    ClicksCommand.Create(),
};
return root.Parse(args).Invoke();
