using System.CommandLine;
using Spectre.Console;
using SteinerReopt.Formats;
using SteinerReopt.Formats.Hosting;
using SteinerReopt.Formats.WhatIf;

namespace SteinerReopt.Cli;

internal static class WhatIfCommand
{
    public static Command Create()
    {
        var command = new Command(
            "what-if",
            "Rank scenarios against one tree by their extra cost. "
                + "Without --scenarios, each tree edge fails in turn. The time limit is for all of them together."
        );
        var arguments = new RequestArguments(
            command,
            FieldGroups.Graph | FieldGroups.Tree | FieldGroups.Search | FieldGroups.Reuse | FieldGroups.WhatIf
        );
        var output = new OutputArguments(command, OutputFormat.OfRankings(), plain: "text");
        var state = new StateArgument(command);
        command.SetAction(parsed =>
        {
            (string? path, OutputFormat format) = output.Read(parsed);
            Request request = arguments.Read(parsed);
            state.Read(parsed, request);
            WhatIfResult result = Rank(request);
            OutputFile.Write(path, stream => result.Write(stream, format.Name));
            state.Write(parsed, StateArgument.Pack(result.State));
            Messages.Warnings(result.Warnings);
            Messages.Line(result.Summary);
            return ExitCode.Success;
        });
        return command;
    }

    private static WhatIfResult Rank(Request request)
    {
        LoadedRequest loaded = request.Load();
        try
        {
            return RankWithProgress(request, loaded);
        }
        catch (UnreachableTerminalsException fault)
        {
            throw new CommandException(ExitCode.Unreachable, loaded.Describe(fault));
        }
    }

    private static WhatIfResult RankWithProgress(Request request, LoadedRequest loaded)
    {
        using var interrupt = new Interrupt();
        if (Console.IsErrorRedirected || LiveConsole.Open() is not { } console)
            return Run(progress: null);
        Progress display = console.Progress().AutoClear(true);
        return display.Start(context => Run(context.AddTask("Scenarios", maxValue: 1)));

        WhatIfResult Run(IProgress<double>? progress) =>
            request.Rank(loaded, () => ProcessClock.Elapsed, progress, interrupt.Token);
    }
}
