using SteinerReopt.Graphs;

namespace SteinerReopt.Exact.Flows;

/// <summary>Nested cuts around one terminal. They are only a proposal, and need not fit within the costs.</summary>
/// <param name="Vertices">Those inside the last cut: the terminal, then the others, roughly inner ones first.</param>
/// <param name="Potentials">For each of them, how much the cuts that hold it are raised together.</param>
internal sealed record NestedCuts(int[] Vertices, double[] Potentials)
{
    public int Terminal => Vertices[0];

    /// <summary>The insides of the cuts that are raised most, about this many. Each holds its terminal.</summary>
    public static IEnumerable<int[]> Heaviest(NestedCuts[] all, int count)
    {
        (int[] Order, double[] Amounts)[] sorted = Array.ConvertAll(all, cuts => cuts.OutermostFirst());
        double[] amounts = [.. sorted.SelectMany(cuts => cuts.Amounts)];
        Array.Sort(amounts);
        double tooLight = amounts.Length > count ? amounts[^(count + 1)] : 0;

        for (int i = 0; i < all.Length; i++)
        {
            int[] vertices = Array.ConvertAll(sorted[i].Order, place => all[i].Vertices[place]);
            int terminalAt = Array.IndexOf(vertices, all[i].Terminal);
            for (int first = 0; first <= terminalAt; first++)
            {
                if (sorted[i].Amounts[first] > tooLight)
                    yield return vertices[first..];
            }
        }
    }

    /// <returns>
    /// The places in <see cref="Vertices"/> by rising potential, and for each the amount of the cut that holds it and
    /// those after it.
    /// </returns>
    public (int[] Order, double[] Amounts) OutermostFirst()
    {
        double[] amounts = Potentials[..];
        int[] order = Arrays.Identity(amounts.Length);
        Array.Sort(amounts, order);
        for (int i = amounts.Length - 1; i > 0; i--)
            amounts[i] -= amounts[i - 1];
        return (order, amounts);
    }
}
