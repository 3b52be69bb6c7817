namespace SteinerReopt.Graphs;

// The exact solver's numbers. A step is the unit of Budget. The weights in calls of Budget.Spend are not choices but
// estimates of the time of the loop beside them, so they stay there, as numerical tolerances do.
//
// A stored job resumes its proof by replaying it to a step count. A change here, or to a weight, keeps every result
// true, but such a job then goes on from a different point.
internal static partial class Tuning
{
    /// <summary>How a proof divides its work between reducing, tables, bounds and trees.</summary>
    public static class Proof
    {
        /// <summary>Share of the edges. When a pass removes less, the next one extends its trees further.</summary>
        public const double SlowPassShare = 0.15;

        /// <summary>Extensions of a small tree. The time of a pass grows quickly with each.</summary>
        public const int MaxDepth = 6;

        /// <summary>Passes. Deepening stops unless cutting planes would cost more than this many.</summary>
        public const int PassesWorthDeepening = 15;

        /// <summary>
        /// Cutting planes on m edges take about <c>CutStepsFactor · m · (m + CutStepsOffset)</c> steps. This is a fit
        /// to runs on telecom and rectilinear graphs.
        /// </summary>
        public const double CutStepsFactor = 7;

        /// <inheritdoc cref="CutStepsFactor"/>
        public const int CutStepsOffset = 500;

        /// <summary>Steps. A table this small is cheaper than setting up anything else.</summary>
        public const long TrivialTableSteps = 4000;

        /// <summary>Steps for each edge that a table may take, when it saves only further reductions.</summary>
        public const long TableStepsPerEdge = 400;

        /// <summary>The same when it saves a pass of flows.</summary>
        public const long TableStepsPerFlowEdge = 2000;

        /// <summary>Times the estimate for cutting planes that a table may take, since its cost is certain.</summary>
        public const int TableStepsPerCutStep = 2;

        /// <summary>Steps. A table cannot pause, so a larger one would hold its round up.</summary>
        public const long MaxTableSteps = 50_000_000;

        /// <summary>Entries of one table. This caps its memory at 64 MiB.</summary>
        public const long MaxTableEntries = 1 << 23;

        /// <summary>Edges. From here on dual ascent may outlast the time limit, so a quick bound goes first.</summary>
        public const int LargeGraphEdges = 50_000;

        /// <summary>Edges. From here on reductions are too slow to go first, and the proof begins with flows.</summary>
        public const int HugeGraphEdges = 300_000;

        /// <summary>Roots to try before cutting planes, whose cost dwarfs that of the ascents.</summary>
        public const int RootsBeforeCuts = 10;

        /// <summary>Arcs at all terminals for each arc of a hub, at most. With prizes there are about three.</summary>
        public const int ArcsPerHubArc = 8;

        /// <summary>Levels of depth that earn one more root, since deeper passes cost more themselves.</summary>
        public const int DepthsPerRoot = 3;

        /// <summary>Share of the edges. If reduced costs leave less, the cheap tests run again first.</summary>
        public const double LeftShareForPass = 0.6;

        /// <summary>Share of the edges. A bound whose reduced costs leave more is too far off to pay.</summary>
        public const double UselessBoundShare = 0.99;

        /// <summary>Share of the edges. The passes after such a bound go without one until only this is left.</summary>
        public const double ShareForNextBound = 0.4;

        /// <summary>Edges. A smaller kernel always gets a bound, which may end the search at once.</summary>
        public const int EdgesToSkipBounds = 3000;

        /// <summary>Steps for each edge before local search tries a losing tree. Easy graphs end sooner.</summary>
        public const long LocalSearchDelayPerEdge = 1000;

        /// <summary>Steps of other work for each step of local search on losing trees, which rarely pays.</summary>
        public const int StepsPerLocalSearchStep = 8;

        /// <summary>Steps. Local search cannot pause, so on a large graph it gets a pass or two at a time.</summary>
        public const long MaxLocalSearchSteps = 20_000_000;

        /// <summary>Vertices reached. With very many changes, carrying a bound over is not worth more.</summary>
        public const long MaxCarryVisits = 2_000_000;
    }

    /// <summary>Dual ascent's choice of the cut to raise next. Small cuts first give better bounds.</summary>
    public static class Ascent
    {
        /// <summary>A cut keeps its turn until it is larger than the next by one part in this many.</summary>
        public const int SizeToleranceParts = 4;

        /// <summary>Vertices inside a cut that count as one arc of its size, since they cost time to gather.</summary>
        public const int VerticesPerArc = 16;

        /// <summary>Steps of gathering that earn one step of raising, which keeps gathering subquadratic.</summary>
        public const int GatherStepsPerRaiseStep = 4;

        /// <summary>Steps of gathering that earn nothing, so that small cuts keep strictly to their order.</summary>
        public const int FreeGatherSteps = 1024;
    }

    /// <summary>When sparse labels run, and how much they may hold.</summary>
    public static class Labels
    {
        /// <summary>Vertices for each terminal. With this many, labels often finish long before reductions.</summary>
        public const int VerticesPerTerminal = 25;

        /// <summary>Terminals. With more, labels seldom end before flows do, and get no proof of their own.</summary>
        public const int MostTerminalsForOwnProof = 32;

        /// <summary>Factor by which the work grows between fresh tries, which keeps their share constant.</summary>
        public const int RetryGrowth = 2;

        /// <summary>Steps for each edge that labels get before cutting planes start, enough for easy graphs.</summary>
        public const int HeadStartPerEdge = 300;

        /// <summary>Steps for each step of other work, in a branch. Labels have already lost on its parent.</summary>
        public const double MaxShareInBranch = 0.2;

        /// <summary>Levels of nested searches that race labels. Each level holds a store of its own.</summary>
        public const int RacingLevels = 3;

        /// <summary>Vertices. The completion bound takes up to quadratic time in them.</summary>
        public const int MaxVertices = 40_000;

        /// <summary>Items of a label's size. This caps labels, sets and waiting pairs at about 200 MiB.</summary>
        public const int MaxItems = 6_000_000;
    }

    /// <summary>How far the reduction tests look.</summary>
    public static class Reductions
    {
        /// <summary>Edges. A vertex with more is not scanned repeatedly, which would take quadratic time.</summary>
        public const int HubDegree = 64;

        /// <summary>Terminals kept for each vertex. Each costs one search of the whole graph.</summary>
        public const int NearTerminals = 3;

        /// <summary>Vertices that a local search reaches, for each level of depth. Larger trees need more.</summary>
        public const int ReachPerDepth = 10;

        /// <summary>Times its reach. A local search skips a vertex with more edges, which would swamp it.</summary>
        public const int MaxDegreePerReach = 4;

        /// <summary>Distances kept from local searches. This caps their memory at 24 MiB.</summary>
        public const int MaxKeptDistances = 1 << 21;

        /// <summary>Edges. A vertex with more is never replaced, since each subset of them needs a test.</summary>
        public const int MaxReplacedDegree = 5;

        /// <summary>Edges. A leaf with more is not extended, since too many would survive the first check.</summary>
        public const int MaxExtendedDegree = 12;

        /// <summary>Edges that survive that check. Each subset of them needs a test.</summary>
        public const int MaxExtensionChoices = 4;

        /// <summary>Leaves that one test may extend. It doubles with each level of depth.</summary>
        public const int BaseExtensions = 6;
    }

    /// <summary>When cutting planes stop, and what they may hold.</summary>
    public static class Cuts
    {
        /// <summary>Share of the gap to the limit that must close for a round to count as progress.</summary>
        public const double ProgressShare = 0.02;

        /// <summary>Rounds without progress before it stops. Cuts found at the root serve every branch.</summary>
        public const int PatienceAtRoot = 15;

        /// <summary>Rounds without progress in a branch, where branching again is usually quicker.</summary>
        public const int PatienceInBranch = 4;

        /// <summary>
        /// Share of the edges ruled out. With less, reducing again would gain little, so it branches.
        /// </summary>
        public const double RuledOutToReduce = 0.1;

        /// <summary>Share of the edges ruled out. With more, a new relaxation of the rest is quicker.</summary>
        public const double RuledOutToRestart = 0.6;

        /// <summary>Steps of the simplex method between certified bounds, which may already end the search.</summary>
        public const long StepsPerTurn = 1_000_000;

        /// <summary>Units of cost that the noise on a whole tree stays below, so that rounding up undoes it.</summary>
        public const double TreeNoise = 0.25;

        /// <summary>Capacity added to every arc in separation. It leads to cuts with few arcs.</summary>
        public const double Creep = 1e-3;

        /// <summary>Times the creep that a path must carry to be tried first. Most terminals need no others.</summary>
        public const int WidePathCreeps = 3;

        /// <summary>Terms of the matrix. This caps memory: each takes about 60 bytes with its factors.</summary>
        public const int MaxTerms = 3_000_000;
    }

    /// <summary>The dual simplex method's upkeep.</summary>
    public static class Simplex
    {
        /// <summary>Updates after which the basis is factored anew at the latest, since rounding builds up.</summary>
        public const int MaxUpdates = 1000;

        /// <summary>Age past which an idle row goes. A tight row without a dual ages by one in each round.</summary>
        public const int MaxRowAge = 2;

        /// <summary>Age that a slack row gains in a round. It is less likely to be needed than a tight one.</summary>
        public const int SlackRowAging = 2;

        /// <summary>With more than one nonzero in this many places, a dense solve beats a sparse one.</summary>
        public const int PlacesPerNonzero = 30;

        /// <summary>Solves that the running mean of nonzeros spans, so that one outlier changes little.</summary>
        public const int SolvesInMean = 4;
    }

    /// <summary>Branching's choice of vertex, and its caps.</summary>
    public static class Branching
    {
        /// <summary>Flow added to each vertex's doubt, so that degree decides when the solution is whole.</summary>
        public const double LeastDoubt = 1e-6;

        /// <summary>Units of four bytes. This caps the saved relaxations at 64 MiB.</summary>
        public const long MaxSavedSize = 1 << 24;

        /// <summary>Nested searches. This caps the stack; a deeper branch is left without a proof.</summary>
        public const int MaxNesting = 200;

        /// <summary>Edges that the nested searches hold together. This caps memory in the same way.</summary>
        public const int MaxHeldEdges = 3_000_000;
    }
}
