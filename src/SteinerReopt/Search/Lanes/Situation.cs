using SteinerReopt.Graphs;
using SteinerReopt.Rounds;

namespace SteinerReopt.Search.Lanes;

/// <summary>
/// How the search is going before a round, and the share of that round that each lane therefore gets.
/// </summary>
internal sealed class Situation
{
    private readonly int _round;
    private readonly bool _isSmall;
    private readonly bool _isHuge;
    private readonly bool _hasTwoProofs;

    /// <summary>The first proof goes on from the moats of a kept state.</summary>
    private readonly bool _isResumed;

    /// <summary>A near lane is still at work.</summary>
    private readonly bool _searchesNear;

    /// <summary>There is an old tree, it is too soon for a proof, and a cheaper tree may well turn up.</summary>
    private readonly bool _isEarly;

    /// <summary>Key paths are short, and the proof has left a gap.</summary>
    private readonly bool _anneals;

    /// <summary>Moreover that gap is wide, so annealing goes before the sweeps and the perturbations.</summary>
    private readonly bool _annealingLeads;

    /// <summary>Moreover terminals are many and the last gain is not long ago, so it goes before the proof.</summary>
    private readonly bool _annealingBeatsProof;

    /// <summary>No lane has gained for some rounds, so what is missing is probably just the proof.</summary>
    private readonly bool _isSettled;

    /// <summary>The largest share of a lane that seeks trees.</summary>
    private readonly double _mostBesideProof;

    public Situation(Graph graph, SearchState state, SearchProgress progress)
    {
        _round = state.Round;
        _isSmall = IsSmall(graph);
        _isHuge = IsHuge(graph);
        _hasTwoProofs = HasTwoProofs(graph);
        _isResumed = state.Memory is { Moats.Length: > 0 };
        _searchesNear = Array.Exists(progress.Lanes, lane => lane is { Kind: LaneKind.Near, HasEnded: false });
        int idleRounds = state.Round - LastGain(progress);

        bool hasOldTree = Array.Exists(progress.Lanes, lane => lane.Kind == LaneKind.Near);
        long earlySteps = Tuning.Phases.EarlySteps + Tuning.Phases.EarlyStepsPerEdge * graph.EdgeCount;
        bool mayGain = _isSmall || idleRounds <= Tuning.Phases.EarlyIdleRounds;
        _isEarly = hasOldTree && progress.TotalSteps < earlySteps && mayGain;

        long trialSteps = Tuning.Phases.ProofTrialSteps + Tuning.Phases.ProofTrialStepsPerEdge * graph.EdgeCount;
        bool isFarFromProof =
            progress.TotalSteps > trialSteps && state.ProvedBound < Tuning.Phases.FarFromProofRatio * state.Cost;
        bool hasKnownGap = state.ProvedBound > 0 && state.ProvedBound < Tuning.Phases.AnnealingRatio * state.Cost;
        bool hasShortPaths = state.Tree.Length < Tuning.Phases.AnnealingEdgesPerTerminal * graph.TerminalCount;
        bool hasManyTerminals = graph.TerminalCount > Tuning.Phases.AnnealingTerminals;
        _anneals = hasShortPaths && (isFarFromProof || hasKnownGap);
        _annealingLeads = _anneals && isFarFromProof;
        _annealingBeatsProof = _annealingLeads && hasManyTerminals && idleRounds <= Tuning.Phases.AnnealingIdleRounds;

        // Annealing gains seldom, and more often as the rounds grow, so idle rounds say little about it.
        int patience = _hasTwoProofs ? Tuning.Phases.SettledRoundsWithTwoProofs : Tuning.Phases.SettledRounds;
        _isSettled = !_isEarly && idleRounds > patience && !(_anneals && hasManyTerminals);

        IsLedByBranching = progress.Lanes[0].Frontier is { Parts.Length: > 1 } && !_annealingBeatsProof;

        // Once only branching is left to do, a batch that is longer than one of its parts would hold workers up.
        bool isClosingIn = IsLedByBranching && !isFarFromProof && idleRounds > patience;
        _mostBesideProof = isClosingIn ? (double)Tuning.Parts.StepsBeside / progress.Steps : Tuning.Shares.Proof;
    }

    /// <summary>The first proof is divided into parts, and does not wait for annealing.</summary>
    public bool IsLedByBranching { get; }

    /// <summary>Where terminals are so few that labels may well win, they get a proof of their own.</summary>
    public static bool HasTwoProofs(Graph graph) => graph.TerminalCount <= Tuning.Labels.MostTerminalsForOwnProof;

    /// <summary>A small graph gets a second perturbing lane.</summary>
    public static bool IsSmall(Graph graph) => graph.EdgeCount < Tuning.Phases.SmallGraphEdges;

    /// <summary>On a huge graph, a pass over the tree costs more than a window.</summary>
    public static bool IsHuge(Graph graph) => graph.EdgeCount >= Tuning.Proof.HugeGraphEdges;

    public double ShareOf(Lane lane)
    {
        if (lane.Kind == LaneKind.Proof)
            return ProofShare(lane);

        // A resumed proof finds the new tree itself, and can use the other threads.
        if (_isResumed && _round == 0)
            return 0;

        double share = lane.Kind switch
        {
            LaneKind.Near => _isEarly ? Tuning.Shares.Early : Tuning.Shares.Near,
            LaneKind.Sweep => SweepShare(lane),
            LaneKind.Perturb => PerturbShare(lane),
            _ => AnnealShare(),
        };
        if (_isSettled)
            share /= _hasTwoProofs ? Tuning.Shares.SettledDivisorWithTwoProofs : Tuning.Shares.SettledDivisor;
        return Math.Min(share, _mostBesideProof);
    }

    /// <summary>The last round in which any lane gained, or 0.</summary>
    private static int LastGain(SearchProgress progress)
    {
        int last = 0;
        foreach (Lane lane in progress.Lanes)
            last = Math.Max(last, lane.LastGain ?? 0);
        return last;
    }

    private double ProofShare(Lane lane)
    {
        if (lane.Variant == 1 && _round < Tuning.Phases.SecondProofRound)
            return 0;

        // On a huge graph the time may end within a round or two, and a waiting proof would have no bound by then.
        if (_isHuge)
            return Tuning.Shares.Proof;
        if (_annealingBeatsProof)
            return Tuning.Shares.WaitingProof;
        if (_isResumed && lane.Variant == 0)
            return Tuning.Shares.ResumedProof;
        return Tuning.Shares.Proof;
    }

    private double SweepShare(Lane lane)
    {
        if (YieldsToNear(lane))
            return Tuning.Shares.IdleSweep;
        return _annealingLeads ? Tuning.Shares.SweepBesideAnnealing : Tuning.Shares.Sweep;
    }

    private double PerturbShare(Lane lane)
    {
        if (_isEarly && _isSmall)
            return Tuning.Shares.Early;
        if (YieldsToNear(lane))
            return Tuning.Shares.IdlePerturb;
        if (_annealingLeads)
            return Tuning.Shares.PerturbBesideAnnealing;

        int perturbingLanes = _isSmall ? 2 : 1;
        return Tuning.Shares.Perturb / perturbingLanes;
    }

    private double AnnealShare()
    {
        if (!_anneals)
            return 0;
        return _annealingLeads ? Tuning.Shares.LeadingAnneal : Tuning.Shares.Anneal;
    }

    /// <summary>A lane that looks all over the tree must show by recent gains that the old tree was poor.</summary>
    private bool YieldsToNear(Lane lane)
    {
        bool hasGainedOfLate = lane.LastGain is int round && _round - round <= Tuning.Phases.WideIdleRounds;
        return _searchesNear && !hasGainedOfLate;
    }
}
