namespace SteinerReopt.Rounds;

/// <summary>
/// A share of a round's work, as a range of the mode's items: candidates by rank in paper mode, and lanes by number in
/// search mode. There, the batches of one lane take the parts of its frontier in order, and batches of cells follow the
/// last lane. It is small enough to travel in a queue message.
/// </summary>
/// <param name="Index">The batch's place in its round.</param>
/// <param name="First">Its first item.</param>
/// <param name="Count">
/// How many items it has. Search mode runs one lane whatever this says, because version 1 stored another number here.
/// </param>
internal sealed record Batch(int Index, long First, long Count)
{
    /// <summary>More than any round has. It spaces the rounds' seeds, so a change alters every search.</summary>
    public const int MaxPerRound = 128;
}
