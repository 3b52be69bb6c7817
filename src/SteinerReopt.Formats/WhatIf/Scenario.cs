using System.Text;
using SteinerReopt.Formats.Reading;

namespace SteinerReopt.Formats.WhatIf;

/// <summary>Some changes that are tried together against the tree.</summary>
internal sealed record Scenario(string Name, List<ChangeLine> Changes)
{
    /// <summary>Reads a change list in which "[a name]" starts a scenario. Each change before the first such line is a scenario of its own.</summary>
    public static List<Scenario> Read(Source source)
    {
        var scenarios = new List<Scenario>();
        (bool isNamed, int count) = (false, 0);
        for (var lines = new Lines(source); lines.MoveNext();)
        {
            string text = Encoding.UTF8.GetString(lines.Rest).Trim();
            if (text.StartsWith('['))
            {
                string name = NameIn(text) ?? throw lines.Error("expected a scenario's name in brackets, alone on its line");
                scenarios.Add(VertexNames.FindFault(name) is { } fault ? throw lines.Error(fault) : new Scenario(name, []));
                isNamed = true;
            }
            else if (ChangeLine.Parse(source.Name, lines.Number, text) is { } change)
            {
                if (isNamed) scenarios[^1].Changes.Add(change);
                else scenarios.Add(new Scenario(change.ToString(), [change]));
            }
            else
            {
                continue;
            }

            if (++count > Limits.Changes) throw lines.Error(Limits.Exceeded("there are too many changes", Limits.Changes));
        }

        return scenarios.Count > 0 ? scenarios : throw source.Error(null, "it has no scenarios");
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
            if (heading.AsSpan(end + 1).TrimStart() is [] or ['#', ..]) return heading[1..end].Trim();
        }

        return null;
    }
}
