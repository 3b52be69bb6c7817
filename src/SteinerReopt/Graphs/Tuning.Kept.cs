namespace SteinerReopt.Graphs;

internal static partial class Tuning
{
    /// <summary>What a kept state holds, and how much work may go into it.</summary>
    public static class Kept
    {
        /// <summary>Vertices in the average cell. Smaller ones are quicker to redo, but are mostly border.</summary>
        public const int CellVertices = 250;

        /// <summary>Terminals. With fewer, tests that use no bound remove too little to pay for cells.</summary>
        public const int LeastTerminalsForCells = 129;

        /// <summary>Times the average that a cell may grow to. Around a hub, one would take the whole graph.</summary>
        public const int LargestCell = 5;

        /// <summary>Share of a cell's edges. When a pass removes less, the next goes deeper or is not run.</summary>
        public const double SlowPassShare = 0.08;

        /// <summary>Factor by which a cell's total cost may grow, since replacing a vertex repeats costs.</summary>
        public const int MostCostGrowth = 2;

        /// <summary>Cells of one level that the proof redoes itself. A batch of changes touches fewer.</summary>
        public const int CellsWithoutFanOut = 30;

        /// <summary>Cells in one batch: some tenths of a second, which is worth a queue message.</summary>
        public const int CellsPerBatch = 20;

        /// <summary>Parts in which a level's cells are hashed, so that idle threads can take some.</summary>
        public const int Shares = 8;

        /// <summary>Batches of cells in one round. With the lanes, they must fit in a round's seeds.</summary>
        public const int MostBatches = 100;

        /// <summary>Steps per edge for a bound to show while the cells are reduced: about one dual ascent.</summary>
        public const long FirstBoundStepsPerEdge = 200;

        /// <summary>Edges of a kernel. A larger one's flows take too long without a limit to thin it.</summary>
        public const int MostFlowEdges = 100_000;

        /// <summary>Share of the edges. An exchange that leaves no more open is worth a new bound.</summary>
        public const double OpenShareToExchange = 0.8;

        /// <summary>Passes of flows for moats that are to be kept. A third would hardly narrow their gap.</summary>
        public const int ThoroughPasses = 2;

        /// <summary>The same until a better tree has been sought, which is cheaper than a new bound.</summary>
        public const double OpenShareBeforeTree = 0.35;

        /// <summary>Typical edges. A better tree is sought among those at most so far above the bound.</summary>
        public const double HopedGap = 0.02;

        /// <summary>Steps for that search, which is enough for the parts around a few changes.</summary>
        public const long StepsForATree = 2_000_000;

        /// <summary>Steps on top of that for each open edge: a few passes of reductions.</summary>
        public const long TreeStepsPerEdge = 1000;

        /// <summary>Steps that finding an exchange is charged for each edge.</summary>
        public const long ExchangeStepsPerEdge = 40;

        /// <summary>Edges of a kernel. On fewer, the reductions end sooner than another exchange.</summary>
        public const int LeastExchangeEdges = 250;

        /// <summary>Steps that a resumed proof gets in the first round, since it often needs no other lane.</summary>
        public const long FirstRoundSteps = 12_000_000;

        /// <summary>
        /// The least and the greatest depth of the reduction tests on each level of cells. Each level has other
        /// borders than the last, and fewer edges, which pay for deeper tests.
        /// </summary>
        public static (int First, int Last)[] Depths { get; } = [(0, 1), (1, 2), (2, 2)];
    }
}
