using System.Text;
using System.Text.Json;
using SteinerReopt.Formats.Writing;

namespace SteinerReopt.Formats.Reading;

/// <summary>An edge as a tree file names it.</summary>
/// <param name="Cost">Tells parallel edges apart where they have no ids.</param>
internal sealed record NamedEdge(string U, string V, int? Line, string? Id = null, string? Cost = null);

/// <summary>A tree as its file lists it.</summary>
/// <param name="Value">The cost on a PACE file's VALUE line.</param>
internal sealed record TreeFile(Source Source, List<NamedEdge> Edges, string? Value = null)
{
    public static TreeFile Read(Source source) => source.FirstByte == '{' ? ReadResult(source) : ReadPace(source);

    private static TreeFile ReadResult(Source source) => Json.Read(source, "a result", root =>
    {
        if (root.Member("formatVersion")?.GetDouble() is > JsonResultWriter.Version and var version)
            throw source.Error(null, $"this result has format {version} from a newer release; this one reads up to {JsonResultWriter.Version}");
        var edges = new List<NamedEdge>();
        foreach (JsonElement edge in (root.Member("edges") ?? throw source.Error(null, "this is not a result: it has no \"edges\"")).EnumerateArray())
        {
            if (edge.Text("u") is not { } u || edge.Text("v") is not { } v) throw source.Error(source.LineOf(edge), "an edge needs \"u\" and \"v\"");
            edges.Add(new NamedEdge(u, v, null, edge.Text("id"), edge.Text("cost")));
        }

        return new TreeFile(source, edges);
    });

    private static TreeFile ReadPace(Source source)
    {
        var edges = new List<NamedEdge>();
        for (var lines = new Lines(source); lines.MoveNext();)
        {
            string[] words = Words.Split(Encoding.UTF8.GetString(lines.Rest)) ?? throw lines.Error("a quote is not closed");
            if (words.Length == 0 || (edges.Count == 0 && words[0] == "VALUE")) continue;
            edges.Add(words is [var u, var v] ? new NamedEdge(u, v, lines.Number) : throw lines.Error("a tree's line is 'u v'"));
        }

        return new TreeFile(source, edges);
    }

    /// <summary>The edges' numbers.</summary>
    public int[] Resolve(Network network)
    {
        var index = new EdgeIndex(network.Instance);
        var tree = new int[Edges.Count];
        for (int i = 0; i < tree.Length; i++)
        {
            (int u, int v) = (network.Names.Find(Edges[i].U), network.Names.Find(Edges[i].V));
            int best = index.First(u, v);
            if (best < 0) throw Source.Error(Edges[i].Line, $"the graph has no edge between {Edges[i].U} and {Edges[i].V}");
            for (int edge = best; edge >= 0; edge = index.Next(edge))
            {
                if (network.Instance.Edges[edge].Cost < network.Instance.Edges[best].Cost) best = edge;
            }

            tree[i] = best;
        }

        return tree;
    }
}
