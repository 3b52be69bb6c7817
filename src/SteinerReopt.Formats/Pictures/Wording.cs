using System.Globalization;

namespace SteinerReopt.Formats.Pictures;

/// <summary>Numbers and names as people read them. The other formats have the exact values.</summary>
internal static class Wording
{
    public static string Cost(this Network network, long cost) => Amount(network.ToDecimal(cost));

    public static string Amount(decimal amount) => amount.ToString(Math.Abs(amount) < 1 ? "0.##################" : "#,0.###", CultureInfo.InvariantCulture).Replace('-', '−');

    public static string Count(int count, string noun) => $"{Amount(count)} {noun}{(count == 1 ? "" : "s")}";

    /// <summary>Rounded up, so that only a proof shows 0.</summary>
    public static string Gap(Solution solution) => (Math.Ceiling(1e5 * solution.Gap) / 1e3).ToString(CultureInfo.InvariantCulture) + "%";

    public static string Verdict(Solution solution) =>
        (solution.Status == SolutionStatus.Optimal ? "proven optimal" : solution.LowerBound == 0 ? "with no bound proved" : $"at most {Gap(solution)} could be saved")
        + (solution.AssumesOptimal ? ", if the old tree was optimal" : "");

    public static string Short(string text, int length) => text.Length > length ? text[..(length - 1)] + "…" : text;
}
