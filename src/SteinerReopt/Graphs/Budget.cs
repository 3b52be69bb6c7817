namespace SteinerReopt.Graphs;

/// <summary>
/// A limit on work, counted in steps of roughly one arc visit instead of by the clock, so that a result is the same on every
/// machine. It also carries cancellation. Belongs to one thread.
/// </summary>
internal sealed class Budget(long steps, CancellationToken cancellation, Budget? parent = null)
{
    public long Spent { get; private set; }

    public long Left => Math.Min(steps - Spent, parent?.Left ?? long.MaxValue);

    public bool IsCancelled => cancellation.IsCancellationRequested;

    public bool IsExhausted => Left <= 0 || IsCancelled;

    public static Budget Unlimited(CancellationToken cancellation = default) => new(long.MaxValue, cancellation);

    public void Spend(long work)
    {
        Spent += work;
        parent?.Spend(work);
    }

    /// <summary>A smaller budget whose spending also counts here.</summary>
    public Budget Share(long most) => new(most, cancellation, this);
}
