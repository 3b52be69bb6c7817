using System.Text;

namespace SteinerReopt.Benchmarks;

/// <summary>Seeded graphs as the text of their files.</summary>
internal static class GeneratedGraphs
{
    /// <summary>
    /// The files with their names, or without any, graphs whose proofs take one thread over 20 s: two by branching, and
    /// one by flows and reductions.
    /// </summary>
    public static (string Name, string Text)[] LongProofs(FileInfo[] files) =>
        files is []
            ?
            [
                ("covering", Covering(hubs: 66, terminals: 220)),
                ("large covering", Covering(hubs: 84, terminals: 280)),
                ("streets", Streets(280_000, terminals: 2800)),
            ]
            : Array.ConvertAll(files, file => (file.Name, File.ReadAllText(file.FullName)));

    /// <summary>
    /// Each terminal has edges of nearly equal cost to three random hubs, and no others. Reductions find little, and
    /// the relaxation leaves a gap.
    /// </summary>
    public static string Covering(int hubs, int terminals)
    {
        var random = new Random(1);
        int[] choices = [.. Enumerable.Range(0, hubs)];
        List<Edge> edges = [];
        for (int terminal = hubs; terminal < hubs + terminals; terminal++)
        {
            random.Shuffle(choices);
            edges.AddRange(choices[..3].Select(hub => new Edge(hub, terminal, random.Next(100, 111))));
        }

        return ToText(hubs + terminals, edges, [.. Enumerable.Range(hubs, terminals)]);
    }

    /// <summary>
    /// A bent grid of junctions with lengths as costs: a random spanning tree of it, and random other edges up to a
    /// mean degree of 2.8, as towns have.
    /// </summary>
    public static string Streets(int edgeCount, int terminals)
    {
        var random = new Random(1);
        int side = (int)Math.Sqrt(edgeCount / 1.4),
            count = side * side,
            spare = edgeCount - count + 1;
        (double X, double Y)[] at =
        [
            .. Enumerable
                .Range(0, count)
                .Select(v => (v % side + 0.7 * random.NextDouble(), v / side + 0.7 * random.NextDouble())),
        ];
        (int U, int V)[] pairs =
        [
            .. Enumerable
                .Range(0, count)
                .SelectMany(v => new[] { (v, v % side > 0 ? v - 1 : -1), (v, v - side) })
                .Where(pair => pair.Item2 >= 0),
        ];
        random.Shuffle(pairs);
        var parts = new Graphs.DisjointSets(count);
        List<Edge> edges =
        [
            .. from pair in pairs.Where(pair => parts.Union(pair.U, pair.V) || spare-- > 0).Order()
            let length = double.Hypot(at[pair.U].X - at[pair.V].X, at[pair.U].Y - at[pair.V].Y)
            select new Edge(pair.U, pair.V, (int)(1000 * length)),
        ];

        int[] vertices = [.. Enumerable.Range(0, count)];
        random.Shuffle(vertices);
        return ToText(count, edges, vertices[..terminals]);
    }

    private static string ToText(int vertices, List<Edge> edges, int[] terminals) =>
        new StringBuilder($"SECTION Graph\nNodes {vertices}\nEdges {edges.Count}\n")
            .AppendJoin("", edges.Select(edge => $"E {edge.U + 1} {edge.V + 1} {edge.Cost}\n"))
            .Append("END\nSECTION Terminals\nTerminals ")
            .Append(terminals.Length)
            .AppendJoin("", terminals.Select(terminal => $"\nT {terminal + 1}"))
            .Append("\nEND\nEOF\n")
            .ToString();
}
