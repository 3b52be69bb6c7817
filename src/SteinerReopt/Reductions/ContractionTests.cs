namespace SteinerReopt.Reductions;

/// <summary>The nearest-vertex and short-link tests (Polzin and Vahdati Daneshmand 2001). They are strict, so each edge found is in every optimal tree.</summary>
internal static class ContractionTests
{
    /// <remarks>
    /// Take a set around a terminal t, and the cheapest edge out of it. If a path from t over that edge to a terminal outside is
    /// shorter than every other edge out, a tree without the edge could swap one of those for the path. The set is t alone for the
    /// nearest-vertex test, and t's Voronoi region for the short link.
    /// </remarks>
    public static List<int> FindNeededEdges(Graph graph, NearestTerminals nearest)
    {
        Exits[] ofRegion = Arrays.Filled(graph.VertexCount, Exits.None);
        var needed = new List<int>();
        for (int v = 0; v < graph.VertexCount; v++)
        {
            NearestTerminals.Near own = nearest.First(v);
            if (own.Terminal < 0) continue;
            Exits ofTerminal = Exits.None;
            foreach (Arc arc in graph.ArcsOf(v))
            {
                NearestTerminals.Near other = nearest.First(arc.Head);
                if (other.Terminal != own.Terminal) ofRegion[own.Terminal].Add(arc, own.Distance + arc.Cost + other.Distance);
                if (own.Terminal == v) ofTerminal.Add(arc, arc.Cost + (other.Terminal == v ? nearest.Of(arc.Head)[1] : other).Distance);
            }

            if (ofTerminal.IsNeeded) needed.Add(ofTerminal.Edge);
        }

        foreach (Exits exits in ofRegion)
        {
            if (exits.IsNeeded) needed.Add(exits.Edge);
        }

        return needed;
    }

    private record struct Exits(int Edge, long Cheapest, long Path, long Second)
    {
        public static Exits None => new(-1, Costs.Infinite, Costs.Infinite, Costs.Infinite);

        public readonly bool IsNeeded => Path < Second;

        public void Add(Arc arc, long path) =>
            this = arc.Cost < Cheapest ? new(arc.Edge, arc.Cost, path, Cheapest) : this with { Second = Math.Min(Second, arc.Cost) };
    }
}
