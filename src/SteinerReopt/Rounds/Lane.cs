namespace SteinerReopt.Rounds;

/// <summary>How a lane of search mode chooses its candidates. Jobs store the names.</summary>
internal enum LaneKind
{
    /// <summary>The candidate that removes the whole tree. Its Connect spans the rounds, and gives the bound.</summary>
    Proof,

    /// <summary>Growing windows around the changes.</summary>
    Near,

    /// <summary>Windows one after another along a section of the tree.</summary>
    Sweep,

    /// <summary>Trees from disturbed costs, recombined with the best.</summary>
    Perturb,

    /// <summary>Simulated annealing.</summary>
    Anneal,
}

/// <summary>One round of a proof.</summary>
/// <param name="Limit">The cost that it had to beat.</param>
/// <param name="Steps">The steps after which it paused, counted from the proof's start or last suspension.</param>
internal sealed record ProofRun(long Limit, long Steps);

/// <summary>
/// One of search mode's lines of work, as it stands between rounds. It gets a batch in each round in which its credit
/// is above its need. Jobs store it as JSON, so its names are fixed.
/// </summary>
/// <param name="Variant">Tells lanes of one kind apart, from 0.</param>
internal sealed record Lane(LaneKind Kind, int Variant = 0)
{
    /// <summary>The steps that it may take. Work that runs over is paid back in later rounds.</summary>
    public long Credit { get; init; }

    /// <summary>The credit that it saves up for its next piece of work, so as not to hold a round up.</summary>
    public long Need { get; init; }

    /// <summary>
    /// How many of the tree's key vertices a window takes in, which plays the part of the paper's h. For a proof, how
    /// many batches of cells it waits for.
    /// </summary>
    public int Size { get; init; }

    /// <summary>
    /// Where it goes on: a near lane's site, a sweep's place in its section, a perturbing stage, or a proof's level of
    /// cells.
    /// </summary>
    public int Cursor { get; init; }

    /// <summary>The last round in which it found a cheaper tree, or null.</summary>
    public int? LastGain { get; init; }

    /// <summary>A young proof's rounds so far and the next. Running them again rebuilds it.</summary>
    public ProofRun[] Runs { get; init; } = [];

    /// <summary>What is open of a proof, from its first suspension on.</summary>
    public Frontier? Frontier { get; init; }

    public bool HasEnded { get; init; }

    /// <summary>The steps that a process must replay for the next batches, unless it ran the last ones.</summary>
    public long CountStepsToReplay()
    {
        if (Frontier is not null)
            return Frontier.Parts.Sum(part => part.Runs is [.., var last] ? last.Steps : 0);

        // A proof that waits for cells has not begun.
        return !HasEnded && Size == 0 && Runs is [.., var before, _] ? before.Steps : 0;
    }

    public Lane With(Frontier frontier) => this with { Frontier = frontier, HasEnded = frontier.Parts is [] };
}
