namespace SteinerReopt.Cli;

/// <summary>Lines for the user, on standard error.</summary>
internal static class Messages
{
    public static void Error(string text) => Line("error: " + text);

    public static void Warning(string text) => Line("warning: " + text);

    public static void Line(string text) => Console.Error.WriteLine(text);
}
