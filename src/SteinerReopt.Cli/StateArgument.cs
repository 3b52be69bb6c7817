using System.CommandLine;
using SteinerReopt.Formats;

namespace SteinerReopt.Cli;

/// <summary>--state, the file in which a run leaves what it has learned for the next.</summary>
internal sealed class StateArgument(Command command)
{
    private const string SetAsideSuffix = ".set-aside";

    private readonly Option _option = RequestArguments.Add(
        command,
        "--state",
        "FILE",
        "Keep the proof in this file, and after a change redo only what the change touched. It need not exist yet."
    );

    /// <summary>What the file held, if that was no state at all. It may be a user's file, named by mistake.</summary>
    private byte[]? _strangeContent;

    /// <summary>Gives the request the file's state, if the option is given.</summary>
    public void Read(ParseResult parsed, Request request)
    {
        if (RequestArguments.ValueOf(parsed, _option) is not { } path)
            return;
        if (path == "-")
            throw new InputException("--state needs a file, since it is both read and written");
        OutputFile.Check(path);

        byte[] content = File.Exists(path) ? InputFile.Open(path).Content.ToArray() : [];
        bool mayBeState = content.AsSpan().StartsWith(ProofState.Signature) || ProofState.Signature.StartsWith(content);
        _strangeContent = mayBeState ? null : content;
        request.WithState(File.Exists(path) ? ProofState.FromBytes(content) : ProofState.Empty);
    }

    /// <summary>Packs a state on another thread, so that the results can be written meanwhile.</summary>
    public static Task<byte[]>? Pack(ProofState? state) =>
        state is null
            ? null
            : Task.Factory.StartNew(state.ToBytes, default, TaskCreationOptions.LongRunning, TaskScheduler.Default);

    /// <summary>Replaces the file, if the option is given.</summary>
    /// <param name="state">From <see cref="Pack"/>.</param>
    public void Write(ParseResult parsed, Task<byte[]>? state)
    {
        if (state is null || RequestArguments.ValueOf(parsed, _option) is not { } path)
            return;
        if (_strangeContent is { } content)
        {
            OutputFile.Write(path + SetAsideSuffix, stream => stream.Write(content));
            Messages.Warnings([$"{path} was no state. What it held is now in {path}{SetAsideSuffix}."]);
        }

        OutputFile.Write(path, stream => stream.Write(state.GetAwaiter().GetResult()));
    }
}
