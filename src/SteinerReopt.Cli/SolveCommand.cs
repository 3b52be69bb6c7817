using System.CommandLine;
using SteinerReopt.Formats;
using SteinerReopt.Formats.Hosting;

namespace SteinerReopt.Cli;

/// <summary>The reoptimize and solve commands.</summary>
internal sealed class SolveCommand
{
    private readonly Command _command;
    private readonly RequestArguments _request;
    private readonly ResultArguments _result;
    private readonly StateArgument _state;
    private readonly Option _storage;

    private SolveCommand(string name, string description, FieldGroups groups)
    {
        _command = new Command(name, description);
        _request = new RequestArguments(_command, groups);
        _result = new ResultArguments(_command);
        _state = new StateArgument(_command);
        _storage = Service.StorageOption.AddTo(_command);
        _command.SetAction(Run);
    }

    public static Command Reoptimize() =>
        new SolveCommand(
            "reoptimize",
            "Find the changed graph's tree from the old tree.",
            FieldGroups.Graph | FieldGroups.Tree | FieldGroups.Changes | FieldGroups.Search | FieldGroups.Reuse
        )._command;

    public static Command Solve() =>
        new SolveCommand(
            "solve",
            "Find a tree with no old tree to start from.",
            FieldGroups.Graph | FieldGroups.Changes | FieldGroups.Search | FieldGroups.Prices
        )._command;

    private int Run(ParseResult parsed)
    {
        List<Destination> destinations = _result.Read(parsed);
        Request request = _request.Read(parsed);
        if (_command.Name == "reoptimize")
            RequireTreeAndChange(request);
        _state.Read(parsed, request);
        using var interrupt = new Interrupt();
        LoadedRequest loaded = request.Load();
        Messages.Warnings(loaded.Warnings);
        foreach (Destination destination in destinations)
            destination.Format.ThrowIfUnfitFor(loaded.Network);

        Result result;
        try
        {
            using var progress = new ProgressLine(loaded);
            result = Search(parsed, request, loaded, progress, interrupt.Token);
        }
        catch (UnreachableTerminalsException fault)
        {
            throw new CommandException(ExitCode.Unreachable, loaded.Describe(fault));
        }

        Task<byte[]>? state = StateArgument.Pack(result.Solution.State);
        foreach (Destination destination in destinations)
            OutputFile.Write(destination.Path, stream => result.Write(stream, destination.Format.Name));
        _state.Write(parsed, state);
        Messages.Warnings(result.Solution.Warnings);
        Messages.Line(result.Summary);
        return ExitCode.Success;
    }

    /// <summary>Chooses the driver.</summary>
    private Result Search(
        ParseResult parsed,
        Request request,
        LoadedRequest loaded,
        IProgress<SolveProgress> progress,
        CancellationToken cancellation
    )
    {
        if (RequestArguments.ValueOf(parsed, _storage) is { } storage)
            return Service.StorageOption.Solve(storage, request, loaded, progress, cancellation);
        return loaded.Solve(progress, ProcessClock.Elapsed, TimeToWrite(loaded), cancellation);
    }

    /// <summary>The time limit covers checking and writing the tree, which grow with the graph.</summary>
    private static TimeSpan TimeToWrite(LoadedRequest loaded)
    {
        const double LeastMilliseconds = 5;
        const double VerticesPerMillisecond = 10_000;
        int vertices = loaded.Network.Instance.VertexCount;
        return TimeSpan.FromMilliseconds(LeastMilliseconds + vertices / VerticesPerMillisecond);
    }

    private static void RequireTreeAndChange(Request request)
    {
        if (!request.Has("tree"))
            throw new InputException("reoptimize needs the old tree: give --tree, or use solve");
        string[] waysToChange = ["changes", "change", "to", "newTerminals", "reuseFactor", "existing"];
        if (!Array.Exists(waysToChange, request.Has))
            throw new InputException("reoptimize needs a change: give --changes, --change, --to or --new-terminals");
    }
}
