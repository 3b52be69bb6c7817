using SteinerReopt.Formats.Geo.Cleaning;
using SteinerReopt.Formats.Geo.Matching;
using SteinerReopt.Formats.Geo.Sites;
using SteinerReopt.Formats.Geo.Systems;
using SteinerReopt.Formats.Networks;
using SteinerReopt.Formats.Text;
using static System.FormattableString;

namespace SteinerReopt.Formats.Geo;

/// <summary>Says in words what was mended and what still looks broken. The result lists every place.</summary>
internal static class StreetWarnings
{
    /// <summary>How many places or names one warning gives.</summary>
    private const int MostNamed = 5;

    /// <summary>In metres. A longer service line suggests a street that is missing from the layer.</summary>
    private const double LongServiceLine = 150;

    public static List<string> OfFindings(IEnumerable<Finding> findings, Metric metric)
    {
        var warnings = new List<string>();
        foreach (var kind in findings.GroupBy(finding => finding.Kind).OrderBy(kind => kind.Key))
        {
            // The narrowest gap is the surest fault, and the widest repair the most doubtful.
            bool isGap = kind.Key == FindingKind.LooseEnd;
            List<Finding> all = [.. kind.OrderBy(finding => isGap ? finding.Metres : -finding.Metres)];
            string places = $"{all.Count}, at {Some(all, finding => PlaceOf(finding, metric))}";
            warnings.Add(
                kind.Key switch
                {
                    FindingKind.JoinedEnd => $"line ends that were joined to another line: {places}",
                    FindingKind.MergedOverlap => $"stretches that were drawn twice, and now count once: {places}",
                    FindingKind.JoinedCrossing => $"crossings that were joined: {places}",
                    FindingKind.LooseEnd => Invariant(
                        $"loose ends that miss another line by less than {StreetCleaner.NearMiss} m: {places}"
                    ) + "; if they are meant to join, give a larger --snap",
                    _ => "lines that cross with no shared coordinate and no bridge, tunnel or layer tag, and so stay "
                        + $"apart: {places}; if they are meant to join, give --crossings join",
                }
            );
        }

        return warnings;
    }

    /// <summary>Warns of the sites that this request has joined, and of the streets that they cannot use.</summary>
    /// <param name="streets">The streets' file.</param>
    /// <returns>The sites that stand by a street that is cut off.</returns>
    public static List<Finding> OfSites(ServiceLines sites, StreetMap map, Source streets)
    {
        List<JoinedSite> joined = sites.All.FindAll(site => site is { Source: not null, Lines: [{ Edge: < 0 }, ..] });
        if (joined.Count == 0)
            return [];
        OfStrayParts(sites.Finder.Parts, streets);
        foreach (var file in joined.GroupBy(site => site.Source!))
        {
            IEnumerable<JoinedSite> beside = file.Where(site => site.CutOffStreet is not null);
            if (beside.OrderByDescending(site => site.Lines[0].Metres).ToList() is [_, ..] stranded)
            {
                const string Lead =
                    "terminals whose nearest street is cut off from the rest, and that join a farther one";
                file.Key.Warn(null, $"{Lead}: {Some(stranded, site => BesideCutOffStreet(site, map))}");
            }

            OfFarSites(file.Select(site => (site.Name, site.Lines[0].Metres)), file.Key);
        }

        return [.. joined.Where(site => site.CutOffStreet is not null).Select(site => FindingOf(site, map))];
    }

    public static void OfStrayParts(StreetParts parts, Source streets)
    {
        string size = Invariant($"{parts.StrayCount}, with {parts.StrayMetres:F0} m in all");
        if (parts.StrayCount > 0)
            streets.Warn(null, $"street parts that do not touch the main network are not used: {size}");
    }

    /// <param name="lines">Each site's name, and the length of its service line.</param>
    public static void OfFarSites(IEnumerable<(string Name, double Metres)> lines, Source file)
    {
        var far = lines.Where(line => line.Metres > LongServiceLine).OrderByDescending(line => line.Metres).ToList();
        string names = Some(far, line => $"{InputException.Quote(line.Name)} ({(long)line.Metres} m)");
        if (far.Count > 0)
            file.Warn(null, Invariant($"terminals far from the main network, over {LongServiceLine} m: {names}"));
    }

    /// <summary>The first few of a list in words, and how many more there are.</summary>
    public static string Some<T>(List<T> items, Func<T, string> describe)
    {
        string named = string.Join(", ", items.Take(MostNamed).Select(describe));
        return items.Count > MostNamed ? $"{named} and {items.Count - MostNamed} more" : named;
    }

    private static string PlaceOf(Finding finding, Metric metric) =>
        metric.NameOf(finding.At) + (finding.Metres < 0.005 ? "" : Invariant($" ({finding.Metres:0.##} m)"));

    private static string BesideCutOffStreet(JoinedSite site, StreetMap map)
    {
        Landing landing = site.CutOffStreet!.Value;
        int edge = map.Owners[landing.Stroke].Edge;
        string street = map.Layout.StreetOf(edge)?.Label ?? InputException.Quote(StreetIdOf(edge, map));
        return Invariant($"{InputException.Quote(site.Name)} is {landing.Approach.Metres:F0} m from {street}");
    }

    private static Finding FindingOf(JoinedSite site, StreetMap map)
    {
        (int stroke, Approach approach) = site.CutOffStreet!.Value;
        string street = StreetIdOf(map.Owners[stroke].Edge, map);
        Position at = map.Metric.FromPlane(approach.Foot);
        return new Finding(FindingKind.CutOffStreet, at, approach.Metres, street, site.Name);
    }

    private static string StreetIdOf(int edge, StreetMap map) =>
        map.Layout.StreetOf(edge)?.Id
        ?? map.Network.IdOf(edge)
        ?? map.Network.NameOf(map.Network.Instance.Edges[edge].U);
}
