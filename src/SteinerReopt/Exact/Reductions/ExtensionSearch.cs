using System.Numerics;
using SteinerReopt.Exact.Bounds;
using SteinerReopt.Graphs;

namespace SteinerReopt.Exact.Reductions;

/// <summary>
/// Proves that a small tree is part of no optimal tree, given that its inner vertices are Steiner vertices with no
/// other edges (Polzin and Vahdati Daneshmand 2002; Rehfeldt and Koch 2023).
/// </summary>
/// <remarks>
/// Three rules can show that at once:
/// <list type="bullet">
/// <item>
/// Bottleneck: a stretch, which is a path of the small tree from fork to fork, lies between two vertices and is longer
/// than their Steiner distance. A path could then replace it for less.
/// </item>
/// <item>Spanning tree: see <see cref="LeavesJoinForLess"/>.</item>
/// <item>Reduced cost: see <see cref="ReachesLimit"/>.</item>
/// </list>
/// If none applies, the tree is extended. An optimal tree has no Steiner leaf, so it goes on from each Steiner leaf of
/// the small tree. If every way to go on from one of them is ruled out, so is the small tree.
/// </remarks>
/// <param name="graph">Edges that the caller rules out and removes are no longer tried.</param>
/// <param name="border">A tree may go on unseen from these vertices, so they are never extended.</param>
/// <param name="reducedCosts">If given, trees at or above their limit are ruled out too.</param>
/// <param name="maxDepth">How many extensions may follow one another.</param>
internal sealed class ExtensionSearch(
    Graph graph,
    Border border,
    SteinerDistances distances,
    ReducedCosts? reducedCosts,
    int maxDepth,
    Budget budget
)
{
    private const int MaxChoices = Tuning.Reductions.MaxExtensionChoices;

    /// <summary>A set of nodes is a <see cref="uint"/>.</summary>
    private const int MaxNodes = 32;

    // The small tree, each parent before its children, and the Steiner distance from each node to each earlier one.
    private readonly Node[] _nodes = new Node[MaxNodes];
    private readonly long[] _between = new long[MaxNodes * MaxNodes];
    private int _nodeCount;
    private int _extensionsLeft;

    private readonly Stretches[] _stretchesTo = new Stretches[MaxNodes];
    private readonly int[] _leaves = new int[MaxNodes];
    private readonly long[] _toSpanningTree = new long[MaxNodes];
    private readonly Choices[] _choicesAtDepth = Array.ConvertAll(new Choices[maxDepth + 1], _ => new Choices());

    /// <summary>
    /// Whether no optimal tree has exactly these arcs at a Steiner vertex, or, given one arc, has that edge at all.
    /// </summary>
    public bool RulesOut(int centre, ReadOnlySpan<Arc> arcs)
    {
        _nodes[0] = new Node(centre, Parent: -1, Cost: 0, ReducedCost: 0, TurningCost: 0);
        _nodeCount = 1;
        _extensionsLeft = Tuning.Reductions.BaseExtensions << maxDepth;

        foreach (Arc arc in arcs)
        {
            long toCentre = distances.Between(arc.Head, centre);
            if (toCentre < arc.Cost)
                return true;
            _between[_nodeCount * MaxNodes] = toCentre;
            Attach(0, arc);
        }

        return SiblingsAreClose(firstSibling: 1, isOneStretch: arcs.Length == 2) || IsRuledOut(depth: 0);
    }

    /// <summary>
    /// Tries the other two rules on a tree that has passed the bottleneck rule, and then its extensions.
    /// </summary>
    private bool IsRuledOut(int depth)
    {
        int leafCount = 0;
        long cost = 0;
        for (int node = 0; node < _nodeCount; node++)
        {
            cost += _nodes[node].Cost;
            if (_nodes[node].Degree == 1)
                _leaves[leafCount++] = node;
        }

        budget.Spend(4 + leafCount * leafCount);
        if (ReachesLimit(leafCount) || (leafCount > 2 && LeavesJoinForLess(leafCount, cost)))
            return true;
        if (depth == maxDepth || _nodeCount + MaxChoices > MaxNodes)
            return false;

        for (int node = _nodeCount - 1; node >= 0 && _extensionsLeft > 0; node--)
        {
            if (CanExtend(node) && RulesOutEveryExtension(node, depth))
                return true;
        }

        return false;
    }

    private bool CanExtend(int node) =>
        _nodes[node].Degree == 1
        && !graph.IsTerminal(_nodes[node].Vertex)
        && !border.Contains(_nodes[node].Vertex)
        && graph.Degree(_nodes[node].Vertex) <= Tuning.Reductions.MaxExtendedDegree;

    private bool RulesOutEveryExtension(int leaf, int depth)
    {
        _extensionsLeft--;
        Choices choices = _choicesAtDepth[depth];
        int choiceCount = FindChoices(leaf, choices, out int ruledOutAlone);
        if (choiceCount > MaxChoices)
            return false;

        int firstChild = _nodeCount;
        for (int subset = 1; subset < 1 << choiceCount; subset++)
        {
            if (BitOperations.IsPow2(subset) && (subset & ruledOutAlone) != 0)
                continue;

            for (int rest = subset; rest != 0; rest &= rest - 1)
            {
                int choice = BitOperations.TrailingZeroCount(rest);
                choices.Distances.AsSpan(choice * MaxNodes, firstChild).CopyTo(_between.AsSpan(_nodeCount * MaxNodes));
                Attach(leaf, choices.Arcs[choice]);
            }

            bool isRuledOut = SiblingsAreClose(firstChild, isOneStretch: false) || IsRuledOut(depth + 1);

            // Take the children off again.
            _nodeCount = firstChild;
            _nodes[leaf].Degree = 1;
            if (!isRuledOut)
                return false;
        }

        return true;
    }

    /// <summary>Finds the arcs out of a leaf whose heads pass the bottleneck rule with every node.</summary>
    /// <param name="ruledOutAlone">
    /// A bit for each choice that fails the rule if the leaf does not fork, so that it lengthens the leaf's stretch.
    /// </param>
    /// <returns>Their number. It stops at one more than <see cref="MaxChoices"/>.</returns>
    private int FindChoices(int leaf, Choices choices, out int ruledOutAlone)
    {
        MeasureStretchesFrom(leaf);
        ruledOutAlone = 0;
        int count = 0;
        int lookups = 0;
        foreach (Arc arc in graph.ArcsOf(_nodes[leaf].Vertex))
        {
            if (HasVertex(arc.Head))
                continue;

            bool failsAlone = false;
            int node = 0;
            for (; node < _nodeCount; node++, lookups++)
            {
                long distance = distances.Between(arc.Head, _nodes[node].Vertex);
                choices.Distances[count * MaxNodes + node] = distance;
                if (distance < Math.Max(arc.Cost, _stretchesTo[node].Longest))
                    break;
                failsAlone |= distance < _stretchesTo[node].First + arc.Cost;
            }

            bool failsAlways = node < _nodeCount;
            if (failsAlways)
                continue;

            if (failsAlone)
                ruledOutAlone |= 1 << count;
            choices.Arcs[count++] = arc;
            if (count > MaxChoices)
                break;
        }

        budget.Spend(5L * lookups + 2 * _nodeCount);
        return count;
    }

    /// <summary>
    /// Applies the bottleneck rule among the newest nodes, which share a parent, and notes their distances.
    /// </summary>
    /// <param name="isOneStretch">There are two, and their parent has no other edge.</param>
    private bool SiblingsAreClose(int firstSibling, bool isOneStretch)
    {
        for (int a = firstSibling + 1; a < _nodeCount; a++)
        {
            for (int b = firstSibling; b < a; b++)
            {
                long distance = distances.Between(_nodes[a].Vertex, _nodes[b].Vertex);
                _between[a * MaxNodes + b] = distance;

                long longest = isOneStretch
                    ? _nodes[a].Cost + _nodes[b].Cost
                    : Math.Max(_nodes[a].Cost, _nodes[b].Cost);
                if (distance < longest)
                    return true;
            }
        }

        return false;
    }

    /// <summary>
    /// Directed away from the root, a whole tree enters the small one by one leaf, and goes on from each other leaf to
    /// a terminal. These paths share no arc, so their reduced costs add up, and must fit in the slack.
    /// </summary>
    private bool ReachesLimit(int leafCount)
    {
        if (reducedCosts is null)
            return false;

        long sum = 0;
        for (int node = 1; node < _nodeCount; node++)
            sum += _nodes[node].ReducedCost;

        long cheapestEntry = long.MaxValue;
        foreach (int leaf in _leaves.AsSpan(0, leafCount))
        {
            long onward = reducedCosts.ToTerminal(_nodes[leaf].Vertex);
            long entering = reducedCosts.FromRoot(_nodes[leaf].Vertex) + _nodes[leaf].TurningCost;
            sum += onward;
            cheapestEntry = Math.Min(cheapestEntry, entering - onward);
        }

        return sum + cheapestEntry > reducedCosts.Slack;
    }

    /// <summary>
    /// Without the small tree, a whole tree falls into one part for each leaf. A spanning tree of the leaves' Steiner
    /// distances joins them again, so it must not cost less. This is Prim's algorithm.
    /// </summary>
    private bool LeavesJoinForLess(int leafCount, long cost)
    {
        _toSpanningTree.AsSpan(0, leafCount).Fill(Costs.Infinite);
        long saving = cost;

        // The leaves still outside the spanning tree come first, and the one that joined it last follows them.
        for (int outside = leafCount - 1; outside > 0; outside--)
        {
            int joined = _leaves[outside];
            int nearest = 0;
            for (int i = 0; i < outside; i++)
            {
                int leaf = _leaves[i];
                long distance = _between[Math.Max(leaf, joined) * MaxNodes + Math.Min(leaf, joined)];
                _toSpanningTree[i] = Math.Min(_toSpanningTree[i], distance);
                if (_toSpanningTree[i] < _toSpanningTree[nearest])
                    nearest = i;
            }

            saving -= _toSpanningTree[nearest];
            if (saving <= 0)
                return false;

            (_leaves[nearest], _leaves[outside - 1]) = (_leaves[outside - 1], _leaves[nearest]);
            _toSpanningTree[nearest] = _toSpanningTree[outside - 1];
        }

        return true;
    }

    private void Attach(int parent, Arc arc)
    {
        ref Node above = ref _nodes[parent];
        above.Degree++;

        long down = reducedCosts?.OfArc(arc.Id) ?? 0;
        long up = reducedCosts?.OfArc(arc.Id ^ 1) ?? 0;
        _nodes[_nodeCount++] = new Node(arc.Head, parent, arc.Cost, down, above.TurningCost + up - down) { Degree = 1 };
    }

    private bool HasVertex(int vertex)
    {
        int node = 0;
        while (node < _nodeCount && _nodes[node].Vertex != vertex)
            node++;
        return node < _nodeCount;
    }

    /// <summary>Measures the path from a leaf to each node: first up to node 0, and then down to the others.</summary>
    private void MeasureStretchesFrom(int leaf)
    {
        _stretchesTo[leaf] = default;
        uint measured = 1u << leaf;
        for (int node = leaf; node > 0; node = _nodes[node].Parent)
        {
            int parent = _nodes[node].Parent;
            _stretchesTo[parent] = _stretchesTo[node].Then(_nodes[node].Cost, atFork: _nodes[node].Degree > 2);
            measured |= 1u << parent;
        }

        for (int node = 1; node < _nodeCount; node++)
        {
            int parent = _nodes[node].Parent;
            if ((measured >> node & 1) == 0)
                _stretchesTo[node] = _stretchesTo[parent].Then(_nodes[node].Cost, atFork: _nodes[parent].Degree > 2);
        }
    }

    /// <param name="Cost">That of the edge from the parent.</param>
    /// <param name="ReducedCost">That of the arc from the parent.</param>
    /// <param name="TurningCost">What turning round the path from node 0 adds to the tree's reduced cost.</param>
    private record struct Node(int Vertex, int Parent, long Cost, long ReducedCost, long TurningCost)
    {
        public int Degree { get; set; }
    }

    /// <summary>The lengths of the first, the last and the longest stretch of a path.</summary>
    private readonly record struct Stretches(long First, long Last, long Longest, bool HasForked)
    {
        /// <summary>The path with one more edge, which starts at a fork or goes on with the last stretch.</summary>
        public Stretches Then(long cost, bool atFork)
        {
            long last = atFork ? cost : Last + cost;
            bool hasForked = HasForked || atFork;
            return new Stretches(hasForked ? First : last, last, Math.Max(Longest, last), hasForked);
        }
    }

    /// <summary>The arcs by which a leaf may be extended, each with its head's distance to every node.</summary>
    private sealed class Choices
    {
        public Arc[] Arcs { get; } = new Arc[MaxChoices + 1];

        public long[] Distances { get; } = new long[(MaxChoices + 1) * MaxNodes];
    }
}
