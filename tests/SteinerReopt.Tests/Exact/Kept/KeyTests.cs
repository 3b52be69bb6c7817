using System.IO.Hashing;
using System.Runtime.InteropServices;
using SteinerReopt.Graphs;

namespace SteinerReopt.Tests.Exact.Kept;

public class KeyTests
{
    [Fact]
    public void TheSorter_AgreesWithAStableSort() => RandomInstance.ForSeeds(200, random =>
        {
            int range = random.GetItems([2, 30, int.MaxValue], 1)[0];
            long[] keys = [.. Enumerable.Range(0, random.Next(300)).Select(_ => random.NextInt64(-range, range))];
            int[] expected = [.. Enumerable.Range(0, keys.Length).OrderBy(place => keys[place])];
            long[] sorted = [.. keys.Order()];

            Assert.Equal(expected, KeySorter.OrderOf(keys));
            Assert.Equal(sorted, keys);
        });

    /// <summary>Stored states hold these values.</summary>
    [Fact]
    public void AnInstancesFingerprint_IsTheSumOfItsItemsHashes() => RandomInstance.ForSeeds(20, random =>
        {
            Instance instance = RandomInstance.Medium(random);
            UInt128 sum = 0;
            foreach (Edge edge in instance.Edges)
                sum += Hash(PackedPair.Of(Math.Min(edge.U, edge.V), Math.Max(edge.U, edge.V)), edge.Cost);
            foreach (int terminal in instance.Terminals)
                sum += Hash(terminal, -1);

            Assert.Equal(new Guid(MemoryMarshal.AsBytes<UInt128>([sum])), Fingerprint.Of(instance));

            static UInt128 Hash(params long[] numbers) => XxHash128.HashToUInt128(MemoryMarshal.AsBytes<long>(numbers));
        });
}
