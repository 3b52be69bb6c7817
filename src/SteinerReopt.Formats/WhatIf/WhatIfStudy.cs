using System.Collections.Concurrent;
using System.Diagnostics;
using System.Runtime.ExceptionServices;
using SteinerReopt.Changes;
using SteinerReopt.Formats.Reading;
using SteinerReopt.Formats.Requests;
using SteinerReopt.Graphs;
using SteinerReopt.Heuristics;
using SteinerReopt.Planning;
using SteinerReopt.Search;

namespace SteinerReopt.Formats.WhatIf;

/// <summary>
/// Many scenarios against one tree: those of the request's scenarios file, or else the failure of each tree edge in turn. Scenarios that
/// provably have one answer share a task. The same request always gives the same tasks, so any worker may <see cref="Run"/> any range
/// of them, and <see cref="Merge"/> ranks the rows. Thread-safe.
/// </summary>
internal sealed class WhatIfStudy
{
    /// <summary>Plain repair takes milliseconds, so under a shorter time limit tasks still get it for this long.</summary>
    private static readonly TimeSpan LeastTime = TimeSpan.FromSeconds(0.5);

    private readonly List<string> _warnings;
    private readonly List<Scenario> _scenarios;
    private readonly int[] _tree;
    private readonly int[] _taskOfScenario;
    private readonly List<int> _scenarioOfTask = [];
    private readonly decimal _reuseFactor;
    private readonly EdgeFailures? _failures;

    /// <param name="loaded">What <paramref name="request"/> loads to.</param>
    /// <exception cref="InputException">The request has no tree, has changes of its own, or has a scenario that does not fit.</exception>
    /// <exception cref="UnreachableTerminalsException">The graph has no tree even before any scenario.</exception>
    public WhatIfStudy(Request request, LoadedRequest loaded)
    {
        if (Array.Find(RequestField.All, field => field.Group == FieldGroups.Changes && request.Has(field.Name)) is { } given)
            throw new InputException($"what-if takes its changes from --scenarios, not from {given.Flag}");
        var settings = new Settings(request);
        (_tree, _warnings) = (loaded.Plain.OldTree ?? throw new InputException("what-if needs the tree: give --tree"), [.. loaded.Warnings]);
        (Network, Options) = (loaded.Before, loaded.Plain.Options);
        _reuseFactor = (decimal)settings.ReuseFactor.Digits / Amount.PowerOfTen(settings.ReuseFactor.Decimals);
        TreeChecker.ThrowIfDisconnected(Network.Instance);
        if (loaded.Plain.OldTreeFault is not null)
        {
            _tree = Repair.Of(Network.Instance.Graph, _tree)!;
            Options = Options with { AssumeOptimal = false, OldTreeProved = false };
            _warnings.Add("The tree is not a Steiner tree of this graph; it was repaired, and the scenarios start from the repaired tree.");
        }

        int[] alike;
        if (request.FilesOf("scenarios") is [var file])
        {
            _scenarios = Scenario.Read(file, settings, _warnings);
            Network = WithRoomFor(file, [.. _scenarios.SelectMany(scenario => scenario.Changes)], settings.ReuseFactor);
            CheckScenarios();
            var firstWith = new Dictionary<string, int>();
            alike = [.. _scenarios.Select((scenario, i) => string.Join('\n', scenario.Changes) is var key && firstWith.TryAdd(key, i) ? i : firstWith[key])];
        }
        else
        {
            _scenarios = [.. _tree.Select(edge => Scenario.FailureOf(Network, edge))];
            _failures = new EdgeFailures(Network.Instance.Graph);
            alike = _failures.FirstAlike(_tree);
        }

        _taskOfScenario = new int[alike.Length];
        for (int i = 0; i < alike.Length; i++)
        {
            _taskOfScenario[i] = alike[i] == i ? _scenarioOfTask.Count : _taskOfScenario[alike[i]];
            if (alike[i] == i) _scenarioOfTask.Add(i);
        }

        TreeCost = Pose(new Scenario("", []), Options).Built is { } built ? _tree.Sum(built.PriceOf) : Network.Instance.CostOf(_tree);
    }

    /// <summary>The network before any scenario. It has the units of every row.</summary>
    public Network Network { get; }

    public SolveOptions Options { get; }

    /// <summary>The tree under the objective, which every extra cost is measured from.</summary>
    public long TreeCost { get; }

    public int TaskCount => _scenarioOfTask.Count;

    /// <summary>Answers a range of tasks, one row each and in order. Cancelling returns what there is; it does not throw.</summary>
    /// <param name="timeLimit">For the whole range; null for none.</param>
    /// <param name="threads">Null for one on each core.</param>
    /// <exception cref="TooMuchWorkException">Paper mode could not finish a scenario.</exception>
    public WhatIfRow[] Run(int first, int count, TimeSpan? timeLimit, int? threads, Action<WhatIfRow>? answered = null, CancellationToken cancellation = default)
    {
        long start = Stopwatch.GetTimestamp();
        int cores = threads ?? Environment.ProcessorCount;
        var rows = new WhatIfRow[count];
        var given = new TimeSpan?[count];
        for (int i = 0; i < count; i++)
        {
            rows[i] = _failures?.CutOffBy(_tree[_scenarioOfTask[first + i]]) is { } cutOff ? WhatIfRow.Cut(first + i, cutOff, Network) : new(first + i, WhatIfOutcome.NotRun);
            if (rows[i].Outcome == WhatIfOutcome.CutOff) answered?.Invoke(rows[i]);
        }

        // Each task gets an equal share of the time that is left, so what the quick ones save passes on. Those that the clock stopped
        // start again for as long as that leaves them a good deal more time than they had.
        for (List<int> open = [.. Enumerable.Range(0, count).Where(i => rows[i].Outcome == WhatIfOutcome.NotRun)]; open.Count > 0;)
        {
            int waiting = open.Count + 1, workers = Math.Min(cores, open.Count);
            var stopped = new ConcurrentBag<int>();
            ForEach(open, workers, i =>
            {
                TimeSpan? left = timeLimit - Stopwatch.GetElapsedTime(start), share = left / ((Interlocked.Decrement(ref waiting) + workers - 1) / workers);
                if (cancellation.IsCancellationRequested || (left < TimeSpan.Zero && Stopwatch.GetElapsedTime(start) > LeastTime) || share <= 1.5 * given[i]) return;
                if (share < TimeSpan.Zero) share = TimeSpan.Zero;
                long began = Stopwatch.GetTimestamp();
                WhatIfRow row = Answer(first + i, share, cores / workers, cancellation);
                if (given[i] is null) answered?.Invoke(row);
                if (given[i] is null || row.Cost - row.LowerBound <= rows[i].Cost - rows[i].LowerBound) rows[i] = row;
                given[i] = share;

                // The solver's clock counts whole milliseconds.
                if (row is { Outcome: WhatIfOutcome.Solved, Status: SolutionStatus.Feasible } && Stopwatch.GetElapsedTime(began) + TimeSpan.FromMilliseconds(2) >= share) stopped.Add(i);
            });
            open = [.. stopped.Order()];
        }

        return rows;
    }

    /// <summary>Ranks every scenario. Rows may come in any order, twice, or not at all.</summary>
    public WhatIfResult Merge(IEnumerable<WhatIfRow> rows, double seconds)
    {
        WhatIfRow[] byTask = [.. Enumerable.Range(0, TaskCount).Select(task => new WhatIfRow(task, WhatIfOutcome.NotRun))];
        foreach (WhatIfRow row in rows.Where(row => row.Outcome != WhatIfOutcome.NotRun)) byTask[row.Task] = row;
        List<string> warnings = [.. _warnings, .. byTask.SelectMany(row => row.Warnings).Distinct()];
        bool isBeaten = _failures is not null && Array.Exists(byTask, row => row.Outcome == WhatIfOutcome.Solved && row.Cost < TreeCost);
        if (isBeaten) warnings.Add("The tree is not optimal: some failures lead to a cheaper one, and so have a negative extra cost.");

        // One scenario that refutes the assumption refutes it for all.
        if (isBeaten || warnings.Contains(Assumption.RefutedWarning))
        {
            byTask = Array.ConvertAll(byTask, row => row.AssumesOptimal ? row with { AssumesOptimal = false, LowerBound = 0, Status = Rounds.StatusOf(row.Cost, 0, 0) } : row);
        }

        return new WhatIfResult(Network, TreeCost, _scenarios.Select((scenario, i) => (scenario.Name, byTask[_taskOfScenario[i]])), warnings, seconds);
    }

    private static void ForEach(List<int> items, int workers, Action<int> work)
    {
        try
        {
            Parallel.ForEach(Partitioner.Create(items, EnumerablePartitionerOptions.NoBuffering), new ParallelOptions { MaxDegreeOfParallelism = workers }, work);
        }
        catch (AggregateException faults)
        {
            ExceptionDispatchInfo.Throw(faults.InnerExceptions[0]);
        }
    }

    private WhatIfRow Answer(int task, TimeSpan? share, int threads, CancellationToken cancellation)
    {
        long start = Stopwatch.GetTimestamp();
        (Problem plain, BuiltNetwork? built, Network after) = Pose(_scenarios[_scenarioOfTask[task]], Options with { TimeLimit = share ?? Timeout.InfiniteTimeSpan, Threads = threads });
        try
        {
            Solution solution = EmbeddedDriver.Run(built?.Problem ?? plain, progress: null, Stopwatch.GetElapsedTime(start), cancellation);
            solution = built?.Restore(solution) ?? solution;
            return new WhatIfRow(task, WhatIfOutcome.Solved)
            {
                Status = solution.Status,
                Cost = solution.Cost,
                LowerBound = solution.LowerBound,
                AssumesOptimal = solution.AssumesOptimal,
                NewCost = plain.After.CostOf([.. solution.Added]),
                Added = solution.Added.Count,
                Removed = solution.Removed.Count,
                Warnings = [.. solution.Warnings],
            };
        }
        catch (UnreachableTerminalsException fault)
        {
            return WhatIfRow.Cut(task, fault.Terminals, after);
        }
    }

    private (Problem Plain, BuiltNetwork? Built, Network After) Pose(Scenario scenario, SolveOptions options)
    {
        ChangeSet changes = Translate(scenario);
        (Problem plain, Network after) = changes.Apply(_tree, options);
        int[] kept = changes.KeptEdges(plain.After, _tree);
        return (plain, kept.Length > 0 || _reuseFactor != 1 ? new BuiltNetwork(plain, changes.Changes, _reuseFactor, kept) : null, after);
    }

    private ChangeSet Translate(Scenario scenario)
    {
        var changes = new ChangeSet(Network);
        foreach (ChangeLine line in scenario.Changes) changes.Add(line);
        return changes;
    }

    /// <summary>Finds a bad line before any time goes into the search. Each scenario is applied to one graph and taken back, which costs little.</summary>
    private void CheckScenarios()
    {
        var editor = new GraphEditor(Network.Instance.NewGraph());
        foreach (Scenario scenario in _scenarios)
        {
            try
            {
                editor.Apply(Translate(scenario).Changes);
                editor.Undo(Network.Instance.VertexCount, Network.Instance.Edges.Length);
                if (!scenario.Changes.Exists(line => line.Verb == Verb.KeepEdge)) continue;
            }
            catch (InvalidChangeException)
            {
                // Posing it in full names the line.
            }

            Pose(scenario, Options);
        }
    }

    /// <summary>The network with as many decimal places as the scenarios' costs have, where they fit.</summary>
    private Network WithRoomFor(InputFile file, ChangeLine[] lines, Amount reuseFactor)
    {
        int wanted = Math.Max(Network.Decimals, lines.Select(line => line.Cost.Decimals + reuseFactor.Decimals).DefaultIfEmpty().Max());
        double total = (Network.TotalCost() + _scenarios.Max(scenario => scenario.Changes.Sum(line => line.Cost.Value))) * Math.Max(1, reuseFactor.Value);
        int decimals = Amount.FinestScale(total, Math.Min(wanted, Limits.Decimals));
        if (decimals < 0) throw new InputException(file.Name, null, EdgeCollector.TooCostly());
        if (decimals < wanted) _warnings.Add(InputException.Describe(file.Name, null, EdgeCollector.RoundingWarning(decimals)));
        return Network.WithDecimals(decimals);
    }
}
