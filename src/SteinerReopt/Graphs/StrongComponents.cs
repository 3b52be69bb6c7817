namespace SteinerReopt.Graphs;

/// <summary>Finds the strongly connected components of a directed graph (Tarjan 1972), without recursion.</summary>
internal sealed class StrongComponents
{
    private const int None = -1;

    /// <summary>The time of a vertex that is in a finished component, so that it lowers no other.</summary>
    private const int Finished = int.MaxValue;

    // The arcs, as a linked list for each tail.
    private readonly int[] _firstArc;
    private readonly List<(int Head, int Next)> _arcs = [];

    public StrongComponents(int vertexCount) => _firstArc = Arrays.Filled(vertexCount, None);

    public void AddArc(int tail, int head)
    {
        _arcs.Add((head, _firstArc[tail]));
        _firstArc[tail] = _arcs.Count - 1;
    }

    /// <summary>Joins the sets of any two vertices that lie on a cycle. This uses up the arcs.</summary>
    public void JoinCycles(DisjointSets sets)
    {
        var timeOf = new int[_firstArc.Length];
        var earliest = new int[_firstArc.Length];
        var path = new Stack<int>();
        var unfinished = new Stack<int>();
        int time = 0;
        for (int start = 0; start < timeOf.Length; start++)
        {
            if (timeOf[start] == 0)
                Enter(start);
            while (path.TryPeek(out int vertex))
            {
                if (_firstArc[vertex] == None)
                {
                    Leave(path.Pop());
                    continue;
                }

                (int head, _firstArc[vertex]) = _arcs[_firstArc[vertex]];
                if (timeOf[head] == 0)
                    Enter(head);
                else
                    earliest[vertex] = Math.Min(earliest[vertex], timeOf[head]);
            }
        }

        void Enter(int vertex)
        {
            earliest[vertex] = timeOf[vertex] = ++time;
            path.Push(vertex);
            unfinished.Push(vertex);
        }

        void Leave(int vertex)
        {
            if (earliest[vertex] < timeOf[vertex])
            {
                int parent = path.Peek();
                earliest[parent] = Math.Min(earliest[parent], earliest[vertex]);
                return;
            }

            // Nothing below it reaches above it, so the vertices that were entered since are its component.
            while (timeOf[vertex] != Finished)
            {
                int member = unfinished.Pop();
                timeOf[member] = Finished;
                sets.Union(member, vertex);
            }
        }
    }
}
