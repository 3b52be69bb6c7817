namespace SteinerReopt.Cli;

internal static class ExitCode
{
    public const int Success = 0;

    /// <summary>An invalid tree for verify, or an internal fault.</summary>
    public const int Fault = 1;
    public const int BadInput = 2;
    public const int Unreachable = 3;
}

/// <summary>Ends the program with a message and an exit code.</summary>
internal sealed class CommandException(int exitCode, string message) : Exception(message)
{
    public int ExitCode { get; } = exitCode;
}
