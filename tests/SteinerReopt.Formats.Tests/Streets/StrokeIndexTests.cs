using SteinerReopt.Formats.Geo.Cleaning;
using SteinerReopt.Formats.Networks;

namespace SteinerReopt.Formats.Tests.Streets;

public class StrokeIndexTests
{
    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    [InlineData(8)]
    [InlineData(9)]
    [InlineData(65)]
    [InlineData(1000)]
    public void A_search_finds_what_a_look_at_every_stroke_finds(int count)
    {
        var random = new Random(count);
        Stroke[] strokes = [.. Enumerable.Range(0, count).Select(_ => Draw())];
        if (count > 1)
            strokes[0] = new Stroke(Position.Unknown, Position.Unknown);
        var index = new StrokeIndex(strokes);
        for (int search = 0; search < 200; search++)
        {
            Stroke sought = Draw();
            int metres = random.Next(10);
            Assert.Equal(
                Enumerable.Range(0, count).Where(stroke => BoxesMeet(strokes[stroke], sought, metres)),
                index.Near(sought, metres)
            );
        }

        // Whole coordinates make boxes that only touch.
        Stroke Draw()
        {
            var from = new Position(random.Next(-50, 50), random.Next(-50, 50));
            return new Stroke(from, new Position(from.X + random.Next(-9, 10), from.Y + random.Next(-9, 10)));
        }
    }

    [Theory]
    [InlineData(0, 0)]
    [InlineData(3, 22)]
    [InlineData(40, 0)]
    [InlineData(62, 0)]
    public void The_radix_sort_is_a_stable_sort(int bits, int shift)
    {
        var random = new Random(bits);
        long[] keys = [.. Enumerable.Range(0, 500).Select(_ => random.NextInt64(1L << bits) << shift)];
        Assert.Equal(Enumerable.Range(0, keys.Length).OrderBy(number => keys[number]), RadixSort.OrderOf(keys));
    }

    private static bool BoxesMeet(Stroke one, Stroke other, double metres) =>
        Gap(one.From.X, one.To.X, other.From.X, other.To.X) <= metres
        && Gap(one.From.Y, one.To.Y, other.From.Y, other.To.Y) <= metres;

    private static double Gap(double a, double b, double c, double d) =>
        Math.Max(Math.Min(a, b) - Math.Max(c, d), Math.Min(c, d) - Math.Max(a, b));
}
