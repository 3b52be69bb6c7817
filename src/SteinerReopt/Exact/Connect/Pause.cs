namespace SteinerReopt.Exact.Connect;

/// <summary>
/// Why a search has handed control back. At each pause its tree and bound are valid, and its caller may stop, lower
/// the limit or give other work a turn. A search is never resumed once its node is proved, so the code after a pause
/// may take it that the bound is below the limit.
/// </summary>
internal enum Pause
{
    /// <summary>A method is halfway, and has used the steps that it was given.</summary>
    OutOfSteps,

    /// <summary>The kernel has become smaller.</summary>
    Reduced,

    /// <summary>There is a new lower bound, which may meet the limit.</summary>
    Bounded,

    /// <summary>A tree was offered, which may have lowered the limit to the bound.</summary>
    TreeOffered,

    /// <summary>A race is starting, or its labels have had their turn.</summary>
    TurnTaken,

    /// <summary>The kernel and the relaxation hold all that matters, so the search may be suspended here.</summary>
    Boundary,

    /// <summary>Nothing is left to try. Unless the node is proved, it met a cap on memory or was cancelled.</summary>
    Ended,
}
