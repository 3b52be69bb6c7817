namespace SteinerReopt.Graphs;

/// <summary>
/// The one record of the solver's tuning: each number that trades time against quality, with its unit and reason.
/// None of them affects whether a bound is true. They are constants, so hot loops pay nothing for them.
/// </summary>
/// <remarks>
/// A step is the unit of <see cref="Budget"/>: a few nanoseconds of work. The exact solver's numbers are in
/// Tuning.Exact.cs.
/// </remarks>
internal static partial class Tuning
{
    /// <summary>How long a run and its rounds are. A round's length is the steps of a lane with a share of 1.</summary>
    internal static class Rounds
    {
        /// <summary>Steps in the shortest round: a few milliseconds, so that an easy change is answered soon.</summary>
        public const long ShortestSteps = 250_000;

        /// <summary>Steps up to which each round doubles the last: about a tenth of a second.</summary>
        public const long DoublingSteps = 16_000_000;

        /// <summary>Steps per edge on top of both. No batch can split a pass over the graph.</summary>
        public const long StepsPerEdge = 40;

        /// <summary>Later rounds take the steps so far divided by this, so that they stay few.</summary>
        public const long GrowthDivisor = 4;

        /// <summary>Steps in the longest round: about a minute, so that a worker that dies loses little.</summary>
        public const long LongestSteps = 6_000_000_000;

        /// <summary>Spins before an idle thread of a <see cref="Crew"/> sleeps: a tenth of a millisecond.</summary>
        public const int SpinsBeforeSleep = 3_000;

        /// <summary>Threads of a round beyond one for each batch. A loop has too few items for more.</summary>
        public const int MostSpareThreads = 3;

        /// <summary>Edges up to which the work that cannot be interrupted ends too soon to notice.</summary>
        public const int EdgesToStopAtOnce = 150_000;

        /// <summary>Microseconds of the time limit that are kept back for that work, for each further edge.</summary>
        public const double MicrosecondsToStopPerEdge = 0.5;
    }

    /// <summary>The thresholds by which search mode's schedule reads how the search is going.</summary>
    internal static class Phases
    {
        /// <summary>Edges below which a perturbation costs no more than a window, and reaches further.</summary>
        public const int SmallGraphEdges = 10_000;

        /// <summary>Steps before which a proof seldom ends, so that the search near the changes goes first.</summary>
        public const long EarlySteps = 12_000_000;

        /// <summary>Steps per edge on top of that, since a proof needs several passes over the graph.</summary>
        public const long EarlyStepsPerEdge = 300;

        /// <summary>Rounds without a gain that a large graph's early phase outlasts.</summary>
        public const int EarlyIdleRounds = 1;

        /// <summary>Steps that the proof gets before its gap is taken as a sign of how hard it is.</summary>
        public const long ProofTrialSteps = 20_000_000;

        /// <summary>Steps per edge on top of that, for the first reductions.</summary>
        public const long ProofTrialStepsPerEdge = 100;

        /// <summary>Bound over cost below which, after that trial, no proof is expected soon.</summary>
        public const double FarFromProofRatio = 0.985;

        /// <summary>Bound over cost below which the gap leaves annealing something to find.</summary>
        public const double AnnealingRatio = 0.995;

        /// <summary>Tree edges per terminal below which key paths are short enough for annealing's moves.</summary>
        public const int AnnealingEdgesPerTerminal = 4;

        /// <summary>Terminals above which annealing is a better bet than a proof that is far off.</summary>
        public const int AnnealingTerminals = 40;

        /// <summary>Rounds without a gain after which the proof waits no more. The work has grown sixfold.</summary>
        public const int AnnealingIdleRounds = 8;

        /// <summary>Rounds without any gain after which the tree is probably optimal, and only needs a proof.</summary>
        public const int SettledRounds = 2;

        /// <summary>The same with two proofs. The lanes then give up more, so they get longer first.</summary>
        public const int SettledRoundsWithTwoProofs = 5;

        /// <summary>Rounds without a gain of its own after which a wide lane yields to the near ones.</summary>
        public const int WideIdleRounds = 3;

        /// <summary>Rounds before the second proof starts. The first one ends an easy case by then.</summary>
        public const int SecondProofRound = 2;
    }

    /// <summary>Each lane's steps, as a share of the round's length. A share of 1 keeps one core of two busy.</summary>
    internal static class Shares
    {
        /// <summary>A proof sets the round's pace, since only it can end the run.</summary>
        public const double Proof = 1;

        /// <summary>A proof from a kept state, which is likely to end before another lane finds anything.</summary>
        public const double ResumedProof = 2;

        /// <summary>A proof that is far off, while annealing is the better bet.</summary>
        public const double WaitingProof = 0.25;

        /// <summary>The lanes that are likely to better a repaired tree. The proof's flows find trees too.</summary>
        public const double Early = 0.55;

        /// <summary>An annealing lane while the proof is far off.</summary>
        public const double LeadingAnneal = 0.8;

        /// <summary>A near lane after the early phase, when its windows are large and gains are rare.</summary>
        public const double Near = 0.3;

        /// <summary>An annealing lane while the proof may still close the gap.</summary>
        public const double Anneal = 0.2;

        /// <summary>One sweep. The four together take a little more than half a core.</summary>
        public const double Sweep = 0.15;

        /// <summary>A sweep that has not gained of late. A good old tree leaves little far from the changes.</summary>
        public const double IdleSweep = 0.02;

        /// <summary>A sweep while annealing leads, which it does on graphs where windows are weak.</summary>
        public const double SweepBesideAnnealing = 0.03;

        /// <summary>All perturbing lanes together: a little less than the sweeps.</summary>
        public const double Perturb = 0.4;

        /// <summary>A perturbing lane that has not gained of late. It keeps enough to finish a try at times.</summary>
        public const double IdlePerturb = 0.15;

        /// <summary>A perturbing lane while annealing leads, which explores such graphs more cheaply.</summary>
        public const double PerturbBesideAnnealing = 0.1;

        /// <summary>Divides the shares beside the proof once nothing turns up, to what it leaves idle.</summary>
        public const int SettledDivisor = 2;

        /// <summary>The same with two proofs, which leave less.</summary>
        public const int SettledDivisorWithTwoProofs = 4;
    }

    /// <summary>How a long proof is divided into batches.</summary>
    internal static class Parts
    {
        /// <summary>Steps that make a batch worth a trip through a queue: some tenths of a second.</summary>
        public const long BatchSteps = 30_000_000;

        /// <summary>Steps in a batch of another lane beside the parts. Its steps take longer than theirs.</summary>
        public const long StepsBeside = 12_000_000;

        /// <summary>Takes the place of <see cref="Rounds.GrowthDivisor"/>, so that parts soon become many.</summary>
        public const long GrowthDivisor = 2;

        /// <summary>Batches' worth of steps before a proof is first suspended. So little is quickly replayed.</summary>
        public const int BatchesOfYouth = 2;

        /// <summary>A batch may overrun by its steps divided by this, to reach a boundary.</summary>
        public const int OverrunDivisor = 2;

        /// <summary>Parts that a branching proof has however short its rounds are, so that two cores help.</summary>
        public const int Fewest = 2;

        /// <summary>Parts at most. With the other lanes, a round must stay below 128 batches.</summary>
        public const int Most = 96;

        /// <summary>Bytes. No part is divided once that many of the largest would exceed this.</summary>
        public const long MostBytes = 256 << 20;
    }

    /// <summary>The steps that Connect gives to sparse labels for each step of its other methods.</summary>
    internal static class LabelShares
    {
        /// <summary>A candidate that is run once. It may have few pieces or many, so neither is favoured.</summary>
        public const double Candidate = 1;

        /// <summary>The only proof. Labels can start only after reductions have merged many terminals.</summary>
        public const double OnlyProof = 0.3;

        /// <summary>The first of two proofs, which leans on cutting planes.</summary>
        public const double FirstProof = 0.1;

        /// <summary>The second of two proofs, which leans on labels.</summary>
        public const double SecondProof = 8;
    }

    /// <summary>The shape of a window.</summary>
    internal static class Windows
    {
        /// <summary>Graph vertices that a ball may take per key vertex. It stops one where the tree is thin.</summary>
        public const long MostVerticesPerKey = 300;

        /// <summary>A ball's core is its first key vertices, one in this many. The rest is left to overlap.</summary>
        public const int CoreDivisor = 3;

        /// <summary>Key vertices in the ball at a far move's end: room to shift the nearest fork.</summary>
        public const int FarBallKeys = 3;

        /// <summary>
        /// Climbs between pieces, per border on average, in the search for far links. A window along a whole deep tree
        /// would take quadratic time, and needs no far links.
        /// </summary>
        public const long MostClimbsPerBorder = 32;
    }

    /// <summary>The windows around the changes.</summary>
    internal static class Near
    {
        /// <summary>Key vertices in the first windows, which Connect solves in about a millisecond.</summary>
        public const int FirstSize = 6;

        /// <summary>Balls along one site. With more, a long detour would make one huge window.</summary>
        public const int MostBalls = 4;

        /// <summary>A moved part's balls, in thirds of the lane's size. Such a site has several.</summary>
        public const int MovedSiteThirds = 2;

        /// <summary>Key vertices of the lane's size per far move, in the first lane, which stays close.</summary>
        public const int KeysPerFarMove = 10;

        /// <summary>The same in the second lane, which looks further afield.</summary>
        public const int KeysPerFarMoveAfield = 2;

        /// <summary>Steps that a window gets however low the credit is: enough to finish a small one.</summary>
        public const long LeastConnectSteps = 200_000;

        /// <summary>After an unfinished window, the lane saves up that window's steps divided by this.</summary>
        public const int SavingDivisor = 2;

        /// <summary>Steps per modification in a <c>Reoptimizer</c>'s search: a millisecond or two.</summary>
        public const long StepsPerModification = 100_000;
    }

    /// <summary>The search that gives each what-if scenario its first answer.</summary>
    internal static class Side
    {
        /// <summary>Key vertices in a ball. A change has several, at its ends and at those of its links.</summary>
        public const int BallKeys = 6;

        /// <summary>Long paths on the window's cycles that get balls too, since a link may replace one.</summary>
        public const int LongPaths = 1;

        /// <summary>Windows for one scenario. Each is wider than the last, by balls at what that one moved.</summary>
        public const int MostPasses = 3;

        /// <summary>Steps per modification for all of them: a few milliseconds, which few scenarios need.</summary>
        public const long StepsPerModification = 500_000;

        /// <summary>Modifications of one scenario. With more, a pass over the graph is the smaller part.</summary>
        public const int MostModifications = 64;

        /// <summary>Service lines that are closed, one by one, to keep a tree from passing through buildings.</summary>
        public const int MostClosedLines = 4;
    }

    /// <summary>The windows along the whole tree.</summary>
    internal static class Sweep
    {
        /// <summary>Sections of the tree, each with a lane, so that several cores can sweep. Jobs store them.</summary>
        public const int Sections = 4;

        /// <summary>Key vertices in the first windows. Local search already does what smaller ones would.</summary>
        public const int FirstSize = 12;

        /// <summary>Key vertices in the smallest window. With fewer it is a mere exchange of key paths.</summary>
        public const int LeastSize = 4;

        /// <summary>Each pass adds the size divided by this: slow enough to stay near what Connect can do.</summary>
        public const int GrowthDivisor = 2;

        /// <summary>An unfinished window takes off the size divided by this. One hard spot proves little.</summary>
        public const int ShrinkDivisor = 8;

        /// <summary>Steps per key vertex for one window, so that a hard one does not stall the sweep.</summary>
        public const long ConnectStepsPerKey = 200_000;

        /// <summary>Times the lane's credit that one window may take, so that it does not hold the round up.</summary>
        public const long MostCreditsPerConnect = 2;

        /// <summary>Steps on top of that: enough to finish a small window on any credit.</summary>
        public const long LeastConnectSteps = 100_000;

        /// <summary>Steps per vertex to save up before a batch, which must first set up its arrays.</summary>
        public const long NeedPerVertex = 2;
    }

    /// <summary>Local search, and trees grown on disturbed costs.</summary>
    internal static class Perturb
    {
        /// <summary>Steps per edge to save up before local search on an old tree, which seldom gains by it.</summary>
        public const long NeedPerEdgeWithOldTree = 50;

        /// <summary>The same without an old tree. The first tree is then poor, and local search is urgent.</summary>
        public const long NeedPerEdgeFromScratch = 10;

        /// <summary>On a huge graph, local search must gain one part in this many. Windows find less sooner.</summary>
        public const long PartsPerGainOnHugeGraph = 500;

        /// <summary>Steps per edge that a try is expected to take, until one has been measured.</summary>
        public const long TryStepsPerEdge = 200;

        /// <summary>The most that a cost is lowered, as a share of it. A tree then differs but is still good.</summary>
        public const double MostDisturbance = 0.5;

        /// <summary>Steps for recombining a try with the best tree: enough for a small union.</summary>
        public const long RecombineSteps = 100_000;

        /// <summary>Steps per tree edge on top of that, since a new tree differs from the best all over.</summary>
        public const long RecombineStepsPerEdge = 2_000;
    }

    /// <summary>Simulated annealing.</summary>
    internal static class Anneal
    {
        /// <summary>Steps per edge to save up for a cooling. A shorter one does not get back down.</summary>
        public const long NeedPerEdge = 20;

        /// <summary>The first lane's first temperature, in mean tree edges: hot enough to leave a valley.</summary>
        public const double HotStart = 0.3;

        /// <summary>The second lane's, which stays near the tree that it was given.</summary>
        public const double WarmStart = 0.12;

        /// <summary>The first temperature over the last, at which hardly any loss is accepted.</summary>
        public const double Cooling = 5;

        /// <summary>Steps at one temperature, and between two looks at the budget.</summary>
        public const long StepsPerTemperature = 20_000;

        /// <summary>One insertion in this many takes a neighbour along, for forks that pay only in pairs.</summary>
        public const int PairOdds = 8;

        /// <summary>Neighbours that one move tries or rejoins. At a hub it is quadratic in their number.</summary>
        public const int MostNeighbours = 1024;

        /// <summary>Steps after which one move stops, so that a hub cannot outlast the time limit.</summary>
        public const long MostMoveSteps = 10_000_000;

        /// <summary>Steps per edge on top of that, so that a move may still pass over a large graph.</summary>
        public const long MostMoveStepsPerEdge = 32;
    }

    /// <summary>The Connects that end a round of search mode. They cannot be cancelled, so they are short.</summary>
    internal static class Recombination
    {
        /// <summary>Steps per edge for the reductions, which alone combine improvements that lie apart.</summary>
        public const long StepsPerEdge = 30;

        /// <summary>Improvements that overlap get the round's length divided by this, as other cores wait.</summary>
        public const long RoundDivisor = 4;

        /// <summary>The most steps that they get: some hundredths of a second.</summary>
        public const long MostSteps = 3_000_000;

        /// <summary>Steps beyond the reductions for taking back old edges. Two trees make an easy union.</summary>
        public const long TieSteps = 100_000;
    }

    /// <summary>Caps that keep the first tree from taking quadratic time at a hub.</summary>
    internal static class FirstTree
    {
        /// <summary>Passes over the arcs after which repair joins all remaining pieces at once.</summary>
        public const long MostRepairPasses = 16;

        /// <summary>Passes over the graph after which a growing tree stops scanning vertices again.</summary>
        public const long MostGrowthPasses = 32;
    }

    /// <summary>Paper mode's batches, and the work that it refuses.</summary>
    internal static class Paper
    {
        /// <summary>Batches in a round. It is fixed, so that every number of threads meets the same ties.</summary>
        public const int BatchesPerRound = 32;

        /// <summary>Candidates in a batch: some seconds, so that a long run shows and stores its progress.</summary>
        public const long MostBatchSize = 4096;

        /// <summary>Steps of dual ascent: a tenth of a second, since it comes before the first tree.</summary>
        public const long AscentSteps = 20_000_000;

        /// <summary>Candidates for one modification. At a millisecond each, some hours on one core.</summary>
        public const long MostCandidates = 10_000_000;

        /// <summary>Candidates times tree edges. Each handles the whole tree, so a large one allows fewer.</summary>
        public const long MostCandidatesTimesEdges = 20_000_000_000;

        /// <summary>Edges that RestrictedST may handle just to count Algorithm 5's candidates: some seconds.</summary>
        public const long MostCountingEdges = 20_000_000;

        /// <summary>Steps for one Connect when there is no time limit: some seconds.</summary>
        public const long MostConnectSteps = 200_000_000;

        /// <summary>Steps for all candidates when there is no time limit: some hours on one core.</summary>
        public const long MostSteps = 2_000_000_000_000;
    }
}
