using System.Text;

namespace SteinerReopt.Formats.Reading;

internal enum Verb
{
    SetCost,
    AddEdge,
    RemoveEdge,
    KeepEdge,
    AddTerminal,
    RemoveTerminal,
    RemoveVertex,
}

/// <summary>One change in the user's names and units.</summary>
/// <param name="File">Where it was written, for messages.</param>
internal sealed record ChangeLine(string File, int? Line, string[] Words, Verb Verb)
{
    private static readonly string[] Forms =
        ["set-cost u v cost", "add-edge u v cost", "remove-edge u v", "keep-edge u v", "add-terminal v", "remove-terminal v", "remove-vertex v"];

    public string? U { get; private init; }

    public string? V { get; private init; }

    /// <summary>The edge that the change names in place of two ends, or the id that add-edge gives.</summary>
    public string? Id { get; private init; }

    public Amount Cost { get; private init; }

    public static List<ChangeLine> Read(Source source)
    {
        var changes = new List<ChangeLine>();
        for (var lines = new Lines(source); lines.MoveNext();)
        {
            if (Parse(source.Name, lines.Number, Encoding.UTF8.GetString(lines.Rest)) is { } change) changes.Add(change);
            if (changes.Count > Limits.Changes) throw lines.Error(Limits.Exceeded("there are too many changes", Limits.Changes));
        }

        return changes;
    }

    /// <summary>Null for a blank line or a comment.</summary>
    public static ChangeLine? Parse(string file, int? line, string text) =>
        (Text.Words.Split(text) ?? throw new InputException(file, line, "a quote is not closed")) is { Length: > 0 } words ? Parse(file, line, words) : null;

    public static ChangeLine Parse(string file, int? line, string[] words)
    {
        var change = new ChangeLine(file, line, words, FindVerb(words[0])
            ?? throw new InputException(file, line, $"{InputException.Quote(words[0])} is not a change; the changes are {string.Join(", ", Forms.Select(form => form.Split(' ')[0]))}"));
        (change, string? cost) = (change.Verb, words) switch
        {
            (Verb.SetCost, [_, var u, var v, var c]) => (change with { U = u, V = v }, c),
            (Verb.SetCost, [_, var id, var c]) when IdIn(id) is { } named => (change with { Id = named }, c),
            (Verb.AddEdge, [_, var u, var v, var c]) => (change with { U = u, V = v }, c),
            (Verb.AddEdge, [_, var u, var v, var c, var id]) when IdIn(id) is { } named => (change with { U = u, V = v, Id = named }, c),
            (Verb.RemoveEdge or Verb.KeepEdge, [_, var u, var v]) => (change with { U = u, V = v }, null),
            (Verb.RemoveEdge or Verb.KeepEdge, [_, var id]) when IdIn(id) is { } named => (change with { Id = named }, null),
            ( >= Verb.AddTerminal, [_, var u]) => (change with { U = u }, (string?)null),
            _ => throw change.Error($"expected '{Forms[(int)change.Verb]}'{(change.Verb is Verb.AddEdge or >= Verb.AddTerminal ? "" : ", or id=ID in place of u v")}; put a name that has spaces in quotes"),
        };
        return cost is null ? change : change with { Cost = Amount.Parse(cost, out Amount amount) is { } fault ? throw change.Error($"the cost {InputException.Quote(cost)} {fault}") : amount };
    }

    public static Verb? FindVerb(string word)
    {
        string start = word.ToLowerInvariant().Replace('_', '-').Replace('–', '-') + " ";
        for (int verb = 0; verb < Forms.Length; verb++)
        {
            if (Forms[verb].StartsWith(start, StringComparison.Ordinal)) return (Verb)verb;
        }

        return null;
    }

    public InputException Error(string cause) => new(File, Line, $"{InputException.Quote(ToString())}: {cause}");

    public override string ToString() => string.Join(' ', Words.Select(word => IdIn(word) is { } id ? Text.Words.IdPrefix + Text.Words.Quote(id) : Text.Words.Quote(word)));

    private static string? IdIn(string word) => Text.Words.IsId(word) && word.Length > Text.Words.IdPrefix.Length ? word[Text.Words.IdPrefix.Length..] : null;
}
