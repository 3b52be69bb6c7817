using SteinerReopt.Formats.Networks;

namespace SteinerReopt.Formats.Geo.Systems;

/// <summary>A rectangle of coordinates.</summary>
internal readonly record struct Extent(double West, double South, double East, double North)
{
    public Position Centre => new((West + East) / 2, (South + North) / 2);

    /// <summary>Every coordinate could be a longitude and a latitude.</summary>
    public bool FitsDegrees => West >= -180 && East <= 180 && South >= -90 && North <= 90;

    /// <summary>The same rectangle, if its first coordinate were its second.</summary>
    public Extent Swapped => new(South, West, North, East);

    /// <summary>The least rectangle around the places that are known; the origin if there is none.</summary>
    public static Extent Of(ReadOnlySpan<Position> places)
    {
        Extent? extent = null;
        foreach (Position place in places)
        {
            if (place.IsKnown)
                extent = new Extent(place.X, place.Y, place.X, place.Y).With(extent);
        }

        return extent ?? default;
    }

    public Extent With(Extent? other) =>
        other is { } more
            ? new(
                Math.Min(West, more.West),
                Math.Min(South, more.South),
                Math.Max(East, more.East),
                Math.Max(North, more.North)
            )
            : this;

    public bool Contains(Position place) => Nearest(place) == place;

    public Position Nearest(Position place) => new(Math.Clamp(place.X, West, East), Math.Clamp(place.Y, South, North));
}
