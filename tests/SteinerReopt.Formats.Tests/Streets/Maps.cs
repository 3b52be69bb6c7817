using SteinerReopt.Formats.Networks;
using SteinerReopt.Formats.Tests.Support;
using static System.FormattableString;

namespace SteinerReopt.Formats.Tests.Streets;

/// <summary>Small maps in metres, written as "0 0, 100 0". They lie in UTM zone 32.</summary>
internal static class Maps
{
    public const double East = 480_000;
    public const double North = 5_700_000;
    public const string Utm = "EPSG:25832";

    public static string Map(params string[] features) => Samples.Layer(features).InSystem(Utm);

    public static string Road(string points, string properties = "") => Samples.Line(Coordinates(points), properties);

    public static string House(string name, double x, double y) => Samples.Point(name, East + x, North + y);

    /// <param name="rings">The corners of each.</param>
    public static string Building(string name, params string[] rings)
    {
        var closed = rings.Select(corners => $"[{Coordinates($"{corners}, {corners.Split(',')[0]}")}]");
        return Samples.Feature("Polygon", $"[{string.Join(',', closed)}]", $"\"id\":\"{name}\"");
    }

    /// <summary>A place as a change names it.</summary>
    public static string At(double x, double y) => Invariant($"E{East + x}_N{North + y}");

    public static Request Plan(string streets, string sites) => Graph(streets).File("terminals", sites);

    /// <summary>The pipes of an earlier result are in the ground, and free.</summary>
    public static Request After(this Request request, Result earlier, string format = "json") =>
        request.File("tree", earlier.As(format)).Set("reuseFactor", "0");

    /// <summary>As the service goes on from a job: with its saved network and its result.</summary>
    public static Request Continuing(Result earlier) => Graph(earlier.Network.Saved()).After(earlier);

    public static double Metres(this Result result) => (double)result.Costs.Objective;

    public static FindingKind[] Kinds(this Result result) =>
        [.. result.Network.Layout!.Findings.Select(found => found.Kind)];

    public static void Warns(this Result result, string text) =>
        Assert.Contains(result.Warnings, warning => warning.Contains(text, StringComparison.Ordinal));

    public static void IsRefusedFor(this Request request, string text) =>
        Assert.Contains(text, request.Refused().Message, StringComparison.Ordinal);

    private static string Coordinates(string points) =>
        string.Join(
            ',',
            points
                .Split(',', StringSplitOptions.TrimEntries)
                .Select(point => Array.ConvertAll(point.Split(' '), Position.ParseCoordinate))
                .Select(point => Invariant($"[{East + point[0]},{North + point[1]}]"))
        );
}
