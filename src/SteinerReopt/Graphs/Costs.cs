namespace SteinerReopt.Graphs;

internal static class Costs
{
    /// <summary>Above every real distance, and small enough that three such values add up without overflow.</summary>
    public const long Infinite = 1L << 61;
}
