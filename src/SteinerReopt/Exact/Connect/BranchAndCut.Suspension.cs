using SteinerReopt.Exact.Bounds;
using SteinerReopt.Exact.Flows;
using SteinerReopt.Exact.Reductions;
using SteinerReopt.Graphs;

namespace SteinerReopt.Exact.Connect;

// A paused coroutine cannot leave its process. But at a boundary, which is the start of a pass of reductions or the end
// of a turn of the simplex method, little of it matters. There a search can be turned into open problems, each of which
// starts a new search. That one takes a slightly different course, so a search that is suspended never goes on itself.
internal sealed partial class BranchAndCut
{
    /// <summary>Goes on with an open problem. Its trees and bounds are those of the input graph.</summary>
    public static BranchAndCut Resume(OpenProblem problem, Graph input, long limit, Budget budget)
    {
        using BinaryReader reader = Packing.Unpack(problem.Search);
        var random = new SeededRandom(reader.ReadLong());
        var node = new Subproblem(input, limit, random, budget, Kernel.FromBytes(problem.Kernel));
        node.Raise(problem.Bound - node.Kernel.FixedCost);
        return new BranchAndCut(node, reader);
    }

    private BranchAndCut(Subproblem node, BinaryReader reader)
    {
        _node = node;
        _budget = node.Budget;
        _labelShare = reader.ReadDouble();
        _nesting = reader.ReadInt();
        _isInBranch = reader.ReadBoolean();
        _hasBounded = reader.ReadBoolean();
        _begunAt = _budget.Spent + reader.ReadLong();
        _labelsDueAt = _budget.Spent + reader.ReadLong();
        node.LocalSearchDueAt = _budget.Spent + reader.ReadLong();
        _pace = ReductionPace.Read(reader);

        if (reader.ReadBoolean())
            node.Moats = SavedMoats.Read(reader);

        var stage = (Stage)reader.ReadInt();
        _pauses = (stage == Stage.Reducing ? Run() : ResumeCutting(stage, reader)).GetEnumerator();
    }

    /// <summary>What an open problem goes on with.</summary>
    private enum Stage
    {
        Reducing,

        /// <summary>Cutting planes on the whole kernel.</summary>
        Cutting,

        /// <summary>Cutting planes in a branch.</summary>
        Branching,
    }

    /// <summary>Whether it has paused at a boundary, so that it may be suspended.</summary>
    public bool IsAtBoundary => !HasEnded && _lastPause == Pause.Boundary;

    /// <summary>Ends the search at a boundary, and lists what is open in the order it would have taken.</summary>
    /// <returns>A bound on the trees that are in none of those problems.</returns>
    public long Suspend(List<OpenProblem> open) => Suspend(open, outer: null, knownBound: 0);

    /// <param name="outer">The flattened kernel of the search that this one is nested in.</param>
    /// <param name="knownBound">In the outermost input's costs, as the result is.</param>
    private long Suspend(List<OpenProblem> open, Kernel? outer, long knownBound)
    {
        Kernel kernel = _node.Kernel.Flatten(outer);
        long fixedOutside = outer?.FixedCost ?? 0;
        long limit = fixedOutside + _node.Limit;
        knownBound = Math.Max(knownBound, fixedOutside + _node.LowerBound);
        byte[] packed = kernel.ToBytes();

        if (_branching is null)
        {
            Add(_planes is null ? Stage.Reducing : Stage.Cutting, knownBound, _planes?.Stall ?? default);
            return limit;
        }

        long closedBound = Math.Min(limit, Lift(_branching.LeastEndedBound));
        if (_branching.Nested is { } nested)
            closedBound = Math.Min(closedBound, nested.Suspend(open, kernel, Lift(_branching.CurrentBound)));
        foreach ((long bound, Stall stall) in _branching.VisitOpenBranches())
            Add(Stage.Branching, Lift(bound), stall);
        return closedBound;

        long Lift(long boundOnKernel) => Math.Max(knownBound, kernel.FixedCost + boundOnKernel);

        void Add(Stage stage, long bound, Stall stall)
        {
            if (bound >= limit)
                return;
            byte[] search = Packing.Pack(writer => Write(writer, stage, stall));
            open.Add(new OpenProblem(bound, packed, search) { IsInBranch = _isInBranch || stage == Stage.Branching });
        }
    }

    /// <summary>Readings of the budget are written relative to the present one.</summary>
    private void Write(BinaryWriter writer, Stage stage, Stall stall)
    {
        writer.WriteNumber(_node.Random.Next(long.MaxValue));
        writer.Write(_labelShare);
        writer.WriteNumber(_nesting);
        writer.Write(_isInBranch);
        writer.Write(_hasBounded);
        writer.WriteNumber(_begunAt - _budget.Spent);
        writer.WriteNumber(_labelsDueAt - _budget.Spent);
        writer.WriteNumber(_node.LocalSearchDueAt - _budget.Spent);
        _pace.Write(writer);

        // A branch never comes back to the flows on this kernel.
        SavedMoats? moats = stage == Stage.Branching ? null : _node.Moats;
        writer.Write(moats is not null);
        moats?.Renamed(_node.Kernel).Write(writer);

        writer.WriteNumber((int)stage);
        if (stage == Stage.Reducing)
            return;
        writer.Write(stall.Objective);
        writer.WriteNumber(stall.Rounds);
        _planes!.Relaxation.Write(writer);
    }

    private IEnumerable<Pause> ResumeCutting(Stage stage, BinaryReader reader)
    {
        var stall = new Stall(reader.ReadDouble(), reader.ReadInt());
        _planes = new CuttingPlanes(_node, CutRelaxation.Read(reader, Graph));
        if (stage == Stage.Cutting)
            return CutAndBranch(race: null, stall).Then(Run());

        _branching = new Branching(_node, _planes, StartBranchSearch);
        return _branching.Resume(_node.LowerBound - _node.Kernel.FixedCost, stall);
    }
}
