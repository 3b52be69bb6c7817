namespace SteinerReopt.Exact.Connect;

/// <summary>How much a <see cref="FlowPass"/> iterates, once it has made a bound of the last pass's cuts.</summary>
internal enum FlowEffort
{
    None,

    /// <summary>Until a smaller kernel is worth a new start.</summary>
    UntilMuchIsRuledOut,

    /// <summary>The same, but with wider moats and longer stages, since cutting planes would be next.</summary>
    LastTry,

    /// <summary>However much is ruled out, since later runs gain by a good dual solution.</summary>
    Thorough,
}
