namespace SteinerReopt;
internal static class Tuning
{
    public static int Get(string name, int value) => int.TryParse(Environment.GetEnvironmentVariable(name), out int v) ? v : value;
    public static readonly int Log = Get("LOG", 0);
    public static readonly System.Diagnostics.Stopwatch Clock = System.Diagnostics.Stopwatch.StartNew();
    public static void Say(string s) => Console.Error.WriteLine($"{Clock.ElapsedMilliseconds,6} {s}");
}
