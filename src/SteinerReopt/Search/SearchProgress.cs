namespace SteinerReopt.Search;

/// <summary>What a batch of search mode does.</summary>
internal enum LaneKind
{
    /// <summary>One Connect over the whole graph, which goes on from round to round and gives the lower bound.</summary>
    Proof,

    /// <summary>Growing windows around the changes.</summary>
    Near,

    /// <summary>Windows one after another along a section of the tree.</summary>
    Sweep,

    /// <summary>Trees from disturbed costs, recombined with the best.</summary>
    Perturb,
}

/// <summary>A line of work that gets a batch in each round in which it has credit.</summary>
internal sealed record Lane(LaneKind Kind)
{
    /// <summary>The steps that it may still take. Work that runs over is paid back in later rounds.</summary>
    public long Credit { get; init; }

    /// <summary>The paper's h: how many of the tree's key vertices a window takes in.</summary>
    public int Size { get; init; }

    /// <summary>A sweep's next place in its section.</summary>
    public int Cursor { get; init; }

    /// <summary>The round in which it last found a cheaper tree.</summary>
    public int LastGain { get; init; } = int.MinValue / 2;

    public bool HasEnded { get; init; }
}

/// <summary>One round of the proof: the cost that it had to beat, and the total of steps at which it paused.</summary>
internal sealed record ProofRun(long Limit, long Steps);

/// <param name="Runs">The proof's rounds so far and the next. Running them again rebuilds it, so it needs no stored form.</param>
/// <param name="Steps">The work of the next round, for one thread.</param>
internal sealed record SearchProgress(Lane[] Lanes, ProofRun[] Runs, long Steps, long TotalSteps);
