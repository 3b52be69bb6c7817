using System.CommandLine;
using SteinerReopt.Formats;
using SteinerReopt.Formats.Writing;

namespace SteinerReopt.Cli;

/// <summary>Where a result goes, and in which format.</summary>
/// <param name="Path">Null for standard output.</param>
internal sealed record Destination(string? Path, ResultFormat Format);

/// <summary>Gives a command the options that say where its result goes.</summary>
internal sealed class ResultArguments(Command command)
{
    private readonly Option _json = RequestArguments.Add(command, "--json", "", "Write the JSON result instead of the PACE format.");
    private readonly Option _out = RequestArguments.Add(command, "--out", "FILE", "Write to a file instead of standard output, in the format of its extension.");
    private readonly Option _format = RequestArguments.Add(command, "--format", "NAME", "The format, whatever the extension: pace, json, csv, geojson, svg or html.");
    private readonly Option _report = RequestArguments.Add(command, "--report", "FILE.html", "Also write a page with a map, the differences, and cost and bound over time.");

    /// <summary>Every place that the result goes, each checked for writing.</summary>
    public List<Destination> Read(ParseResult parsed)
    {
        string? path = RequestArguments.ValueOf(parsed, _out), name = RequestArguments.ValueOf(parsed, _format);
        bool wantsJson = RequestArguments.ValueOf(parsed, _json) is not null;
        ResultFormat? stated = name is not null ? ResultFormat.Named(name) : path is null ? null : ResultFormat.ForFile(path);
        if (wantsJson && stated is { Name: not "json" } && (name is not null || stated.Name != "pace")) throw new InputException($"--json and the format {stated.Name} disagree; leave one out");
        if (stated is null && !wantsJson && Path.HasExtension(path)) throw UnknownExtension(path);
        List<Destination> destinations = [new(path, wantsJson ? ResultFormat.Named("json") : stated ?? ResultFormat.Named("pace"))];
        if (RequestArguments.ValueOf(parsed, _report) is { } report) destinations.Add(new(report != (path ?? "-") ? report : throw new InputException("--report needs a file of its own"), ResultFormat.Named("html")));
        foreach (Destination destination in destinations) OutputFile.Check(destination.Path);
        return destinations;
    }

    private static InputException UnknownExtension(string path) =>
        new(path, null, $"the extension names no format; use {string.Join(", ", ResultFormat.All.Select(format => format.Extensions[0]))}, or give --format");
}
