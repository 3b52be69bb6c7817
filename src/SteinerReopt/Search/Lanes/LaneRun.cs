namespace SteinerReopt.Search.Lanes;

/// <summary>One batch of a lane that seeks cheaper trees. It improves its own copy of the round's tree until its credit is spent.</summary>
internal sealed class LaneRun
{
    /// <param name="tree">It must have an edge.</param>
    public LaneRun(Window window, int[] tree, Lane lane, SeededRandom random, CancellationToken cancellation)
    {
        (Window, Lane, Random, Budget) = (window, lane, random, Budget.Unlimited(cancellation));
        window.Tree.Hang(tree);
        Budget.Spend(2L * tree.Length);
    }

    public Window Window { get; }

    public Graph Graph => Window.Graph;

    public RootedTree Tree => Window.Tree;

    public SeededRandom Random { get; }

    public Budget Budget { get; }

    /// <summary>Its credit stays as it was at the start.</summary>
    public Lane Lane { get; set; }

    public long Left => Lane.Credit - Budget.Spent;

    public bool GoesOn => Left > 0 && !Budget.IsCancelled && !Lane.HasEnded;
}
