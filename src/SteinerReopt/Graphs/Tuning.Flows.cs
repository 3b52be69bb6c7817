namespace SteinerReopt.Graphs;

internal static partial class Tuning
{
    /// <summary>When the flow relaxation runs, how far its moats reach, and how it iterates.</summary>
    public static class Flows
    {
        /// <summary>Edges in a band: some tens of microseconds, which is worth handing to another thread.</summary>
        public const int LeastBandEdges = 1024;

        /// <summary>Edges of a kernel. On fewer, the simplex method ends sooner.</summary>
        public const int LeastEdges = 250;

        /// <summary>Vertices for each terminal. With more, the first stage alone would take too long.</summary>
        public const int MostVerticesPerTerminal = 1000;

        /// <summary>Share of the edges. When a pass with flows removes less, the next one's tests go deeper.</summary>
        public const double PassShareToDeepen = 0.3;

        /// <summary>The depth at which that stops. Deeper tests take longer than the flows.</summary>
        public const int MostDepth = 4;

        /// <summary>Roots to try first. The better the ascent, the less far the potentials have to move.</summary>
        public const int Roots = 3;

        /// <summary>Share of the edges. With this many ruled out, a smaller kernel is worth a new start.</summary>
        public const double RuledOutToReduce = 0.15;

        /// <summary>Typical edges. Kept moats that stall at a wider gap are given up for new ones.</summary>
        public const double WideGap = 2;

        /// <summary>Iterations for moats that are to be kept. More would hardly shrink a later run's kernel.</summary>
        public const int ThoroughIterations = 1000;

        /// <summary>Share of its gap. A stage that leaves more has stalled.</summary>
        public const double SlowStageShare = 0.75;

        /// <summary>Share of the edges. If the flows stall and their pass removes less, they have failed.</summary>
        public const double SlowPassShare = 0.1;

        /// <summary>Passes. Flows that have failed get a last try if cutting planes would cost more.</summary>
        public const int PassesWorthALastTry = 5;

        /// <summary>Factor by which that try's moats are wider and its stages longer.</summary>
        public const int LastTryScale = 3;

        /// <summary>A moat's vertices over its last cut's. Better cuts need room, and room costs time.</summary>
        public const double MoatGrowth = 1.5;

        /// <summary>Vertices on top of that, so that the smallest moats have room too.</summary>
        public const int LeastMargin = 10;

        /// <summary>More on top of that, as the vertices that this many terminals have.</summary>
        public const int MarginTerminals = 2;

        /// <summary>Edges. A vertex with more is in no moat, since each moat beside it would scan them.</summary>
        public const int MostDegree = 1000;

        /// <summary>Vertices in all terminals' cuts together. This caps their memory at about 100 MiB.</summary>
        public const int MostCutVertices = 8_000_000;

        /// <summary>Blocks of channels on all edges together. This caps the flows' memory at about 130 MiB.</summary>
        public const int MostBlocks = 800_000;

        /// <summary>The margin's most vertices on a huge graph, where one block of channels must do.</summary>
        public const int MostMarginWhenHuge = 20;

        /// <summary>A cut there, in the vertices that this many terminals have. Larger ones add little.</summary>
        public const int MostTerminalsPerCut = 50;

        /// <summary>The pace, for each typical edge of gap per terminal. Far-off potentials need long steps.</summary>
        public const double PacePerGap = 15;

        /// <summary>The least pace. Below it, the flows move too much for the potentials to follow.</summary>
        public const double LeastPace = 0.8;

        /// <summary>The same from earlier cuts. The flows start afresh, and must not shake good potentials.</summary>
        public const double LeastPaceWhenResumed = 0.25;

        /// <summary>The greatest pace. Above it, the flows hardly move.</summary>
        public const double MostPace = 10;

        /// <summary>Times its proper length that each step goes. Any factor below 2 converges.</summary>
        public const float OverRelaxation = 1.9f;

        /// <summary>Flow. A usage that Newton's method moves by less is close enough.</summary>
        public const float UsageTolerance = 1e-3f;

        /// <summary>Steps of Newton's method for one edge. Even a large jump takes fewer.</summary>
        public const int MostNewtonSteps = 8;

        /// <summary>Edges from which a typical cost is taken.</summary>
        public const int CostSamples = 1001;

        /// <summary>Typical edges by which the flows may lower one cut. It keeps their potentials small.</summary>
        public const double HeavyCutEdges = 100;

        /// <summary>Typical edges. A cheaper edge weighs no more, lest it hold its ends still.</summary>
        public const float LeastWeighedCost = 0.5f;

        /// <summary>Typical edges. A dearer edge weighs no less, lest its flows stand still.</summary>
        public const float MostWeighedCost = 4;

        /// <summary>The first flows follow reduced costs, plus one part in this many of each arc's own.</summary>
        public const int PartsOfOwnCost = 100;

        /// <summary>Iterations in the first stage. The bound falls before it rises.</summary>
        public const int FirstIterations = 60;

        /// <summary>Iterations on top of that for each edge between neighbouring terminals, as on a grid.</summary>
        public const int IterationsPerHop = 12;

        /// <summary>Later stages take the iterations so far divided by this, so that bounds stay few.</summary>
        public const int StageDivisor = 2;

        /// <summary>Units to a typical edge in the bound, so that rounding the shares down loses little.</summary>
        public const long UnitsPerEdge = 1 << 16;

        /// <summary>Passes of local search on a huge graph's tree. Each gains about a third of the last.</summary>
        public const int LocalSearchPasses = 3;
    }
}
