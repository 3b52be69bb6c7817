using SteinerReopt.Formats.Geo.Matching;
using SteinerReopt.Formats.Networks;
using SteinerReopt.Formats.Text;

namespace SteinerReopt.Formats.Geo.Sites;

/// <summary>One way from a site to the streets.</summary>
/// <param name="door">Where it leaves the site, in the map's coordinates.</param>
internal sealed class ServiceLine(Spot foot, Position door, double metres, decimal cost)
{
    public Spot Foot => foot;

    public Position Door => door;

    public double Metres => metres;

    public decimal Cost => cost;

    /// <summary>Its edge in the map, if the map has it already; otherwise −1.</summary>
    public int Edge { get; init; } = -1;

    /// <summary>Its number as a link of the cutter, if it is new.</summary>
    public int Link { get; set; } = -1;

    /// <summary>It has been recognised as a pipe of an earlier plan.</summary>
    public bool IsClaimed { get; set; }

    /// <summary>Its edge in the network that the cutter has built.</summary>
    public int EdgeIn(StreetCutter cutter) =>
        Edge < 0 ? cutter.EdgeOfLink(Link) : cutter.EdgesOf(cutter.Map.Whole(Edge)).Single();
}

/// <summary>A site with its service lines. It is the same building from one set of terminals to the next.</summary>
internal sealed class JoinedSite(string name, Site site)
{
    public string Name { get; set; } = name;

    public Site Site { get; set; } = site;

    /// <summary>−1 for a new site, until the service lines are drawn.</summary>
    public int Vertex { get; set; } = -1;

    /// <summary>Empty if the site stands on a vertex of the graph that has its name, and so is that vertex.</summary>
    public List<ServiceLine> Lines { get; } = new(capacity: 1);

    /// <summary>The file that messages about this site name; null if they are not to be given.</summary>
    public Source? Source { get; set; }

    /// <summary>A street that is nearer than the one it joins, but does not touch the main network.</summary>
    public Landing? CutOffStreet { get; init; }

    /// <summary>Where its vertex lies.</summary>
    public Position Door => Lines.Count > 0 ? Lines[0].Door : Site.Centre;
}
