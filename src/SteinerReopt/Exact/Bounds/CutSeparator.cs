using System.Runtime.CompilerServices;
using SteinerReopt.Exact.Simplex;
using SteinerReopt.Graphs;

namespace SteinerReopt.Exact.Bounds;

/// <summary>
/// Adds rows that a fractional solution violates, but every tree meets if it is directed away from the root and has no
/// Steiner leaves: directed cuts, and the flow balance rows of Koch and Martin (1998).
/// </summary>
internal sealed class CutSeparator(Graph graph, int root, DualSimplex simplex, Decision[] decisions)
{
    /// <summary>A row that is missed by less is taken as met.</summary>
    private const double Violation = 1e-4;

    /// <summary>An arc with less residual capacity is taken as full.</summary>
    private const double Narrowest = 1e-9;
    private const int None = -1;

    // The row being built.
    private readonly Term[] _terms = new Term[2 * graph.EdgeCount];
    private int _termCount;

    // The maximum flow.
    private readonly double[] _residual = new double[2 * graph.EdgeCount];
    private readonly double[] _capacity = new double[2 * graph.EdgeCount];
    private readonly List<int> _augmentedArcs = [];
    private readonly bool[] _isSource = new bool[graph.VertexCount];

    // The search: a vertex is seen if it has the current stamp.
    private readonly int[] _seenIn = new int[graph.VertexCount];
    private readonly int[] _arcOnward = new int[graph.VertexCount];
    private readonly int[] _queue = new int[graph.VertexCount];
    private int _stamp;

    public bool IsFull => simplex.Matrix.TermCount > Tuning.Cuts.MaxTerms;

    public void Separate(double[] flow, Budget budget)
    {
        int rows = simplex.Matrix.RowCount;
        for (int vertex = 0; vertex < graph.VertexCount; vertex++)
            SeparateAt(vertex, flow);
        budget.Spend(4L * graph.EdgeCount);

        // A little capacity on every arc leads to cuts with few arcs, but can hide one that is barely violated.
        SeparateCuts(flow, Tuning.Cuts.Creep, budget);
        if (simplex.Matrix.RowCount == rows)
            SeparateCuts(flow, creep: 0, budget);
    }

    /// <summary>
    /// Adds the row "some arc enters these vertices", which must hold a terminal or a used vertex, and not the root.
    /// </summary>
    /// <param name="basicArc">An arc of the row to make basic, if any.</param>
    public void AddCut(ReadOnlySpan<int> inside, Budget budget, int basicArc = None)
    {
        int stamp = ++_stamp;
        foreach (int vertex in inside)
            _seenIn[vertex] = stamp;

        foreach (int vertex in inside)
        {
            foreach (Arc arc in graph.ArcsOf(vertex))
            {
                if (_seenIn[arc.Head] != stamp)
                    AddTerm(arc.Id ^ 1, isNegative: false);
            }
        }

        budget.Spend(2L * inside.Length + _termCount);
        EndRow(demand: 1, basicArc);
    }

    /// <summary>Adds the row "no arc enters or leaves this vertex".</summary>
    public void Bar(int vertex)
    {
        foreach (Arc arc in graph.ArcsOf(vertex))
        {
            AddTerm(arc.Id, isNegative: true);
            AddTerm(arc.Id ^ 1, isNegative: true);
        }

        EndRow(demand: 0);
    }

    /// <summary>Adds the violated rows that concern only one vertex's arcs.</summary>
    private void SeparateAt(int vertex, double[] flow)
    {
        if (vertex == root)
            return;

        double entering = 0;
        double leaving = 0;
        ReadOnlySpan<Arc> arcs = graph.ArcsOf(vertex);
        foreach (Arc arc in arcs)
        {
            entering += flow[arc.Id ^ 1];
            leaving += flow[arc.Id];
        }

        // The row of a decision may have been purged while it was idle.
        if (decisions[vertex] == Decision.Unused && entering > Violation)
            Bar(vertex);
        if (!graph.IsTerminal(vertex) && entering > leaving + Violation)
            AddBalance(arcs);
        foreach (Arc onward in arcs)
        {
            if (flow[onward.Id] + flow[onward.Id ^ 1] > entering + Violation && !IsFull)
                AddEntryBefore(onward, arcs);
        }
    }

    /// <summary>Adds the row "a tree that enters this Steiner vertex also leaves it".</summary>
    private void AddBalance(ReadOnlySpan<Arc> arcs)
    {
        foreach (Arc arc in arcs)
        {
            AddTerm(arc.Id, isNegative: false);
            AddTerm(arc.Id ^ 1, isNegative: true);
        }

        EndRow(demand: 0);
    }

    /// <summary>Adds the row "a tree leaves by this arc only if it came in by another edge".</summary>
    private void AddEntryBefore(Arc onward, ReadOnlySpan<Arc> arcs)
    {
        foreach (Arc arc in arcs)
        {
            if (arc == onward)
                AddTerm(arc.Id, isNegative: true);
            else
                AddTerm(arc.Id ^ 1, isNegative: false);
        }

        EndRow(demand: 0);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void AddTerm(int arc, bool isNegative)
    {
        if (!simplex.IsDropped(arc))
            _terms[_termCount++] = new Term(arc, isNegative);
    }

    private void EndRow(int demand, int basicArc = None)
    {
        simplex.AddRow(_terms.AsSpan(0, _termCount), demand, basicArc);
        _termCount = 0;
    }

    /// <summary>
    /// A maximum flow to each terminal in turn. As in the algorithm of Hao and Orlin (1994), a terminal then becomes a
    /// source, which keeps later paths short. No violated cut is missed, for it is found at its first terminal.
    /// </summary>
    private void SeparateCuts(double[] flow, double creep, Budget budget)
    {
        for (int arc = 0; arc < flow.Length; arc++)
            _capacity[arc] = simplex.IsDropped(arc) ? 0 : flow[arc] + creep;
        _capacity.CopyTo(_residual, 0);

        Array.Clear(_isSource);
        _isSource[root] = true;
        foreach (int vertex in OrderAlong(flow))
        {
            if (budget.IsCancelled || IsFull)
                return;
            if (graph.IsTerminal(vertex) || decisions[vertex] == Decision.Used)
                SeparateCutAround(vertex, creep, budget);
        }
    }

    /// <summary>
    /// The vertices other than the root, breadth first along the flow: from the root, and then from each vertex that is
    /// left.
    /// </summary>
    private int[] OrderAlong(double[] flow)
    {
        var order = new int[graph.VertexCount];
        int stamp = ++_stamp;
        int count = 0;
        int next = 0;
        for (int turn = 0; turn <= order.Length; turn++)
        {
            int start = turn == 0 ? root : turn - 1;
            if (_seenIn[start] == stamp)
                continue;
            _seenIn[start] = stamp;
            order[count++] = start;

            for (; next < count; next++)
            {
                foreach (Arc arc in graph.ArcsOf(order[next]))
                {
                    if (flow[arc.Id] > Violation && _seenIn[arc.Head] != stamp)
                    {
                        _seenIn[arc.Head] = stamp;
                        order[count++] = arc.Head;
                    }
                }
            }
        }

        return order[1..];
    }

    /// <summary>Sends one unit from the sources to a terminal, or else adds the minimum cut that stops it.</summary>
    private void SeparateCutAround(int terminal, double creep, Budget budget)
    {
        double leastWidth = Math.Max(Tuning.Cuts.WidePathCreeps * creep, Narrowest);
        double arrived = 0;
        while (arrived < 1 - Violation && !budget.IsCancelled)
        {
            int source = FindPath(terminal, leastWidth, out int reached, budget);
            if (source != None)
            {
                arrived += Augment(source, terminal);
            }
            else if (leastWidth > Narrowest)
            {
                leastWidth = Narrowest;
            }
            else
            {
                AddCut(_queue.AsSpan(0, reached), budget);
                break;
            }
        }

        foreach (int arc in _augmentedArcs)
        {
            _residual[arc] = _capacity[arc];
            _residual[arc ^ 1] = _capacity[arc ^ 1];
        }

        _augmentedArcs.Clear();
        _isSource[terminal] = true;
    }

    /// <summary>
    /// Searches backwards for a source. If there is none, the queue holds the inside of a minimum cut.
    /// </summary>
    private int FindPath(int terminal, double leastWidth, out int reached, Budget budget)
    {
        int stamp = ++_stamp;
        int source = None;
        int next = 0;
        int count = 1;
        _queue[0] = terminal;
        _seenIn[terminal] = stamp;

        long work = 0;
        while (next < count && source == None)
        {
            ReadOnlySpan<Arc> arcs = graph.ArcsOf(_queue[next++]);
            work += arcs.Length + 1;
            foreach (Arc arc in arcs)
            {
                if (_seenIn[arc.Head] == stamp || _residual[arc.Id ^ 1] < leastWidth)
                    continue;
                _arcOnward[arc.Head] = arc.Id ^ 1;
                _seenIn[arc.Head] = stamp;
                _queue[count++] = arc.Head;
                if (_isSource[arc.Head])
                    source = arc.Head;
            }
        }

        budget.Spend(work);
        reached = count;
        return source;
    }

    private double Augment(int source, int terminal)
    {
        double amount = 1;
        for (int v = source; v != terminal; v = graph.Head(_arcOnward[v]))
            amount = Math.Min(amount, _residual[_arcOnward[v]]);
        for (int v = source; v != terminal; v = graph.Head(_arcOnward[v]))
        {
            _residual[_arcOnward[v]] -= amount;
            _residual[_arcOnward[v] ^ 1] += amount;
            _augmentedArcs.Add(_arcOnward[v]);
        }

        return amount;
    }
}
