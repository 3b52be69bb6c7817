namespace SteinerReopt.ServiceBenchmarks;

/// <summary>The seconds that queues and blobs add to a round that fans out.</summary>
/// <param name="PerByte">Of a parcel that is written, or that is read.</param>
internal sealed record Delays(double PerRound, double PerBatch, double PerByte)
{
    public override string ToString() =>
        $"{PerRound:F2} s, {1000 * PerBatch:F0} ms for each batch, and {1000 * PerByte * (1 << 20):F0} ms for each MiB";
}
