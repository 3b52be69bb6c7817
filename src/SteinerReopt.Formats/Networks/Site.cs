using SteinerReopt.Formats.Text;

namespace SteinerReopt.Formats.Networks;

/// <summary>A customer or a plant, off the streets.</summary>
/// <param name="Name">Null if it has none, and is to be called after its place.</param>
/// <param name="Parts">One point, or a building's outlines.</param>
internal sealed record Site(string? Name, Position[][] Parts)
{
    private const string NamePrefix = "site_";

    /// <summary>What its file says of it besides, as text.</summary>
    public KeyValuePair<string, string>[] Attributes { get; init; } = [];

    /// <summary>Its prize and demand as a layer of terminals gave them. The network has those that count.</summary>
    public TerminalValues Values { get; init; }

    /// <summary>The place that it is called after, if that is not its <see cref="Centre"/>.</summary>
    public Position? NamedAfter { get; init; }

    public bool IsPoint => Parts is [[_]];

    /// <summary>The middle of the box around it.</summary>
    public Position Centre
    {
        get
        {
            Position low = Parts[0][0];
            Position high = low;
            foreach (Position[] part in Parts)
            {
                foreach (Position point in part)
                {
                    low = new Position(Math.Min(low.X, point.X), Math.Min(low.Y, point.Y));
                    high = new Position(Math.Max(high.X, point.X), Math.Max(high.Y, point.Y));
                }
            }

            return new Position((low.X + high.X) / 2, (low.Y + high.Y) / 2);
        }
    }

    /// <summary>The name of a site that has none, from the name of its place.</summary>
    public static string NameAt(string place) => NamePrefix + place;

    /// <summary>Whether a vertex's name says no more than where it lies.</summary>
    public static bool IsPlaceName(string name) =>
        Position.FromName(name.StartsWith(NamePrefix, StringComparison.Ordinal) ? name[NamePrefix.Length..] : name)
            is not null;

    public static Site At(string? name, Position point)
    {
        Position[] part = [point];
        return new Site(name, [part]);
    }

    public Site Moved(Func<Position, Position> move) =>
        this with
        {
            Parts = Array.ConvertAll(Parts, part => part.Select(move).ToArray()),
        };
}
