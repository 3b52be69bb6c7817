namespace SteinerReopt.Exact.Connect;

internal static class Pauses
{
    /// <summary>One piece of work after another. LINQ's <c>Concat</c> would wait for the JIT in every run.</summary>
    public static IEnumerable<Pause> Then(this IEnumerable<Pause> first, IEnumerable<Pause> second)
    {
        foreach (Pause pause in first)
            yield return pause;
        foreach (Pause pause in second)
            yield return pause;
    }
}
