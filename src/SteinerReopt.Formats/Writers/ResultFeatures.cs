using NetTopologySuite.Geometries;
using SteinerReopt.Formats.Geo.Layers;
using SteinerReopt.Formats.Geo.Systems;

namespace SteinerReopt.Formats.Writers;

/// <summary>A kept, added or removed edge, as a GIS shows it.</summary>
/// <param name="Line">Empty if an end has no place.</param>
internal sealed record ResultFeature(string U, string V, decimal Cost, string? Id, string State, LineString Line)
{
    public decimal? Load { get; init; }
}

/// <summary>What the writers of GIS files share.</summary>
internal static class ResultFeatures
{
    /// <summary>The name of the layer, and of a zipped Shapefile's parts.</summary>
    public const string LayerName = "tree";

    public static string? FindFault(Network network, string format) =>
        network.Layout is null ? $"{format} needs coordinates, and this graph has none; use CSV, JSON or SVG" : null;

    public static List<ResultFeature> Of(Result result)
    {
        Network network = result.Network;
        return
        [
            .. result
                .Edges.Concat(result.Removed)
                .Select(edge => new ResultFeature(
                    network.NameOf(edge.U),
                    network.NameOf(edge.V),
                    edge.Price,
                    network.IdOf(edge.Edge),
                    edge.StateName,
                    Geometries.Line(network.ShapeOf(edge.Edge))
                )
                {
                    Load = edge.Load,
                }),
        ];
    }

    /// <summary>The system of the input's coordinates; null if it is not known.</summary>
    public static CoordinateSystem? SystemOf(Network network) => Metric.Of(network.Layout!).System;
}
