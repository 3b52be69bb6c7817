using SteinerReopt.Rounds;
using SteinerReopt.Search;

namespace SteinerReopt.Formats.Hosting;

/// <summary>
/// Where a host keeps a job's parcels: the open subproblems of a long proof. A checkpoint's or an outcome's JSON has
/// only their names, so that a batch loads no more than its own.
/// </summary>
/// <remarks>For the product's own hosts.</remarks>
/// <param name="write">Stores bytes under a name. The same name always has the same bytes.</param>
/// <param name="read">Fetches them.</param>
public sealed class Parcels(Func<string, byte[], Task> write, Func<string, Task<byte[]>> read)
{
    private const int WritesAtOnce = 4;

    /// <summary>The start of the names of the parcels that a round made. Names sort by round.</summary>
    public static string PrefixOf(int round) => $"{round:D10}-";

    /// <summary>Call before a checkpoint that a job may go on from is stored.</summary>
    public Task StoreAsync(Checkpoint checkpoint) => StoreAsync(checkpoint.Search?.Parcels() ?? []);

    /// <summary>Call before an outcome is stored.</summary>
    public Task StoreAsync(BatchOutcome outcome) => StoreAsync(outcome.Result?.Parcels() ?? []);

    /// <summary>Call before a batch is evaluated.</summary>
    public async Task FetchAsync(Checkpoint at, WorkBatch batch)
    {
        Parcel? needed = at.Search is { } state ? SearchRounds.ParcelFor(state, batch.ToBatch()) : null;
        if (needed is { Bytes: null })
            needed.Bytes = await read(NameOf(needed));
    }

    private static string NameOf(Parcel parcel) => $"{PrefixOf(parcel.Round)}{parcel.Hash:N}";

    private Task StoreAsync(IEnumerable<Parcel> parcels) =>
        Parallel.ForEachAsync(
            parcels.Where(parcel => parcel.IsNew),
            new ParallelOptions { MaxDegreeOfParallelism = WritesAtOnce },
            async (parcel, _) =>
            {
                await write(NameOf(parcel), parcel.Bytes!);
                parcel.IsNew = false;
            }
        );
}
