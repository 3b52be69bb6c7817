using System.Text;
using SteinerReopt.Formats.Reading;
using SteinerReopt.Formats.Requests;

namespace SteinerReopt.Formats.WhatIf;

/// <summary>Some changes that are tried together against the tree.</summary>
internal sealed record Scenario(string Name, List<ChangeLine> Changes)
{
    /// <summary>What a spreadsheet or an editor may put around a heading.</summary>
    private const string Padding = " \t\u00A0\",;";

    /// <summary>Reads a change list in which "[a name]" starts a scenario. Each change before the first such line is a scenario of its own.</summary>
    public static List<Scenario> Read(InputFile file, Settings settings, List<string> warnings)
    {
        // The headings become blank lines, so that the rest is read as any change list is, with its own line numbers.
        Source source = settings.Open(file, warnings);
        var (named, starts, rest) = (new List<Scenario>(), new List<int>(), new StringBuilder());
        for (var lines = new Lines(source); lines.MoveNext(); rest.Append('\n'))
        {
            string text = Encoding.UTF8.GetString(lines.Rest);
            if (text.AsSpan().TrimStart(Padding) is not ['[', ..])
            {
                rest.Append(text);
                continue;
            }

            string name = NameIn(text[text.IndexOf('[')..]) ?? throw lines.Error("expected a scenario's name in brackets, alone on its line");
            named.Add(VertexNames.FindFault(name) is { } fault ? throw lines.Error(fault) : new Scenario(name, []));
            starts.Add(lines.Number);
            if (named.Count > Limits.Changes) throw lines.Error(Limits.Exceeded("there are too many scenarios", Limits.Changes));
        }

        var scenarios = new List<Scenario>();
        foreach (ChangeLine change in ChangeLine.Read(named.Count == 0 ? source : settings.Open(new InputFile(file.Name, Encoding.UTF8.GetBytes(rest.ToString())), warnings)))
        {
            if (~starts.BinarySearch(change.Line!.Value) - 1 is >= 0 and int heading) named[heading].Changes.Add(change);
            else scenarios.Add(new Scenario(change.ToString(), [change]));
        }

        return scenarios.Count + named.Count > 0 ? [.. scenarios, .. named] : throw source.Error(null, "it has no scenarios");
    }

    /// <summary>One edge fails. Edges without ids cannot be told from those parallel to them, so these fail together, as in a change list.</summary>
    public static Scenario FailureOf(Network network, int edge)
    {
        Edge ends = network.Instance.Edges[edge];
        var change = ChangeLine.Parse("what-if", null, network.IdOf(edge) is { } id ? ["remove-edge", Words.IdPrefix + id] : ["remove-edge", network.NameOf(ends.U), network.NameOf(ends.V)]);
        return new Scenario(change.ToString(), [change]);
    }

    private static string? NameIn(string heading)
    {
        for (int end = heading.IndexOf(']'); end > 0; end = heading.IndexOf(']', end + 1))
        {
            if (heading.AsSpan(end + 1).TrimStart(Padding) is [] or ['#', ..]) return heading[1..end].Trim();
        }

        return null;
    }
}
