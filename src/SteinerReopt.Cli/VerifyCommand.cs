using System.CommandLine;
using SteinerReopt.Formats;
using SteinerReopt.Formats.Requests;

namespace SteinerReopt.Cli;

internal static class VerifyCommand
{
    public static Command Create()
    {
        var command = new Command("verify", "Check that a tree joins the terminals of the graph, after any changes.");
        var arguments = new RequestArguments(command, FieldGroups.Graph | FieldGroups.Tree | FieldGroups.Changes);
        command.SetAction(parsed =>
        {
            LoadedRequest loaded = arguments.Read(parsed).Load();
            return loaded.Plain.OldTree is { } tree && Graphs.TreeChecker.FindFault(loaded.Network.Instance, tree) is null ? ExitCode.Success : ExitCode.Fault;
        });
        return command;
    }
}
