using SteinerReopt.Graphs;

namespace SteinerReopt.Exact.Connect;

/// <summary>
/// Decides from what the last pass of reductions cost and removed how a search goes on. When the tests slow down it
/// deepens them, and gives them better reduced costs by flows. It turns to cutting planes when the flows have stalled
/// and the tests cost more than they save there.
/// </summary>
internal sealed class ReductionPace
{
    /// <summary>The edges that the last pass began with, or 0 if there is no pass to judge by.</summary>
    private int _edgesBeforeLastPass;
    private long _stepsOfLastPass;
    private int _edges;

    private int _edgesForNextBound = int.MaxValue;

    private bool _haveFlowsStalled;
    private bool _areFlowsSpent;

    /// <summary>How many times the reduction tests may extend a small tree.</summary>
    public int Depth { get; private set; }

    public bool IsTimeToFlow { get; private set; }

    /// <summary>The last flows gained little, so the next get a last try with more room and time.</summary>
    public bool IsLastTryOfFlows { get; private set; }

    /// <summary>Whether this pass goes without reduced costs, since the last ones ruled out next to nothing.</summary>
    public bool SkipsBound => _edges > _edgesForNextBound && !IsTimeToFlow && !IsTimeToCut;

    public bool IsTimeToCut { get; private set; }

    /// <summary>The most steps that a dense table may take, and still be the quickest way to finish.</summary>
    public double StepsWorthATable
    {
        get
        {
            double saved =
                IsTimeToCut ? Tuning.Proof.TableStepsPerCutStep * StepsToCut
                : IsTimeToFlow ? Tuning.Proof.TableStepsPerFlowEdge * _edges
                : Tuning.Proof.TableStepsPerEdge * _edges;
            return Tuning.Proof.TrivialTableSteps + Math.Min(saved, Tuning.Proof.MaxTableSteps);
        }
    }

    private double StepsToCut => Tuning.Proof.CutStepsFactor * _edges * (_edges + Tuning.Proof.CutStepsOffset);

    public static ReductionPace Read(BinaryReader reader) =>
        new()
        {
            _edgesBeforeLastPass = reader.ReadInt(),
            _stepsOfLastPass = reader.ReadLong(),
            _edges = reader.ReadInt(),
            _edgesForNextBound = reader.ReadInt(),
            IsLastTryOfFlows = reader.ReadBoolean(),
            _haveFlowsStalled = reader.ReadBoolean(),
            _areFlowsSpent = reader.ReadBoolean(),
            Depth = reader.ReadInt(),
            IsTimeToFlow = reader.ReadBoolean(),
        };

    public void Write(BinaryWriter writer)
    {
        writer.WriteNumber(_edgesBeforeLastPass);
        writer.WriteNumber(_stepsOfLastPass);
        writer.WriteNumber(_edges);
        writer.WriteNumber(_edgesForNextBound);
        writer.Write(IsLastTryOfFlows);
        writer.Write(_haveFlowsStalled);
        writer.Write(_areFlowsSpent);
        writer.WriteNumber(Depth);
        writer.Write(IsTimeToFlow);
    }

    /// <param name="edges">How many the kernel has now.</param>
    /// <param name="suitsFlows">Whether flows are of use on it.</param>
    public void BeginPass(int edges, bool suitsFlows)
    {
        _edges = edges;
        IsTimeToCut = false;
        suitsFlows &= edges >= Tuning.Flows.LeastEdges;
        IsTimeToFlow &= suitsFlows;
        if (_edgesBeforeLastPass == 0)
            return;

        double removedShare = 1 - (double)edges / _edgesBeforeLastPass;
        if (IsTimeToFlow)
        {
            // The flows' close bound makes deep tests strong, and they cost little beside the flows.
            if (removedShare < Tuning.Flows.PassShareToDeepen && Depth < Tuning.Flows.MostDepth)
                Depth++;

            bool hasFailed = _haveFlowsStalled && removedShare < Tuning.Flows.SlowPassShare;
            bool isWorthAnotherTry = Tuning.Flows.PassesWorthALastTry * _stepsOfLastPass < StepsToCut;
            _areFlowsSpent = hasFailed && (IsLastTryOfFlows || !isWorthAnotherTry);
            IsLastTryOfFlows = hasFailed;
            IsTimeToFlow = !_areFlowsSpent;
            return;
        }

        bool isSlow = removedShare < Tuning.Proof.SlowPassShare;
        if (isSlow && Depth > 0 && suitsFlows && !_areFlowsSpent)
        {
            IsTimeToFlow = true;
            return;
        }

        bool passesAreCheap = Tuning.Proof.PassesWorthDeepening * _stepsOfLastPass < StepsToCut;
        bool mayDeepen = Depth == 0 || (Depth < Tuning.Proof.MaxDepth && passesAreCheap);
        if (isSlow && mayDeepen)
        {
            Depth++;
            return;
        }

        // Cutting planes take quadratic time, so removing a share of the edges saves twice that share of it.
        double stepsSaved = 2 * removedShare * StepsToCut;
        IsTimeToCut = stepsSaved < _stepsOfLastPass;
    }

    /// <summary>Begins a first pass, of flows, on a kernel that the tests have been over elsewhere.</summary>
    public void BeginFlows(int edges)
    {
        _edges = edges;
        Depth = 1;
        IsTimeToFlow = true;
    }

    /// <param name="edgesLeft">After the elimination by this pass's reduced costs.</param>
    public void NoteElimination(int edgesLeft)
    {
        bool isUseless = edgesLeft > Tuning.Proof.UselessBoundShare * _edges && _edges > Tuning.Proof.EdgesToSkipBounds;
        bool maySkip = isUseless && !IsTimeToFlow && !_areFlowsSpent;
        _edgesForNextBound = maySkip ? (int)(Tuning.Proof.ShareForNextBound * _edges) : int.MaxValue;
    }

    /// <param name="haveFlowsStalled">Whether the pass ran flows, and they stalled.</param>
    public void EndPass(long steps, bool haveFlowsStalled)
    {
        _edgesBeforeLastPass = _edges;
        _stepsOfLastPass = steps;
        _haveFlowsStalled = haveFlowsStalled;
    }

    /// <summary>Call when another method has shrunk the kernel, so that the tests deserve a new try.</summary>
    public void ForgetLastPass() => _edgesBeforeLastPass = 0;
}
