using System.Numerics;
using System.Runtime.CompilerServices;
using NetTopologySuite.Shape.Fractal;
using SteinerReopt.Formats.Networks;

namespace SteinerReopt.Formats.Geo.Cleaning;

/// <summary>Finds the strokes near a place, in a packed Hilbert R-tree. Not thread-safe.</summary>
/// <remarks>
/// NetTopologySuite's HPRtree makes two objects for each stroke, and cleaning builds a tree in every round.
/// </remarks>
internal sealed class StrokeIndex
{
    /// <summary>How many boxes of one level a box of the next level holds.</summary>
    private const int Fanout = 8;

    /// <summary>The Hilbert curve runs through a grid with 2 to this power cells on each side.</summary>
    private const int CurveLevel = 16;

    /// <summary>The strokes' numbers along the curve.</summary>
    private readonly int[] _order;

    /// <summary>First the strokes' boxes in that order, then the boxes around runs of those, and so on.</summary>
    private readonly Bounds[][] _levels;
    private readonly List<int> _found = [];

    public StrokeIndex(ReadOnlySpan<Stroke> strokes)
    {
        _order = RadixSort.OrderOf(PlacesOnCurve(strokes));
        var boxes = new Bounds[strokes.Length];
        for (int i = 0; i < boxes.Length; i++)
            boxes[i] = Bounds.Around(strokes[_order[i]], metres: 0);
        List<Bounds[]> levels = [boxes];
        while (levels[^1].Length > Fanout)
            levels.Add(LevelAbove(levels[^1]));
        _levels = [.. levels];
    }

    /// <summary>How many strokes all searches have found, which measures the work that they caused.</summary>
    public long Visits { get; private set; }

    /// <inheritdoc cref="Near(Stroke, double)"/>
    public List<int> Near(Position point, double metres) => Near(new Stroke(point, point), metres);

    /// <summary>
    /// The numbers of the strokes whose boxes come this near, ascending. The next search overwrites the list.
    /// </summary>
    public List<int> Near(Stroke stroke, double metres)
    {
        _found.Clear();
        Search(Bounds.Around(stroke, metres), _levels.Length - 1, first: 0);
        _found.Sort();
        Visits += _found.Count;
        return _found;
    }

    private static long[] PlacesOnCurve(ReadOnlySpan<Stroke> strokes)
    {
        Bounds all = Bounds.Nowhere;
        foreach (Stroke stroke in strokes)
            all = all.With(Bounds.Around(stroke, Stroke.SamePlace));
        double cellsPerMetre =
            HilbertCode.MaxOrdinate(CurveLevel) / Math.Max(all.East - all.West, all.North - all.South);

        var places = new long[strokes.Length];
        for (int i = 0; i < places.Length; i++)
        {
            Position middle = strokes[i].At(0.5);
            int column = (int)((middle.X - all.West) * cellsPerMetre);
            int row = (int)((middle.Y - all.South) * cellsPerMetre);
            places[i] = (uint)HilbertCode.Encode(CurveLevel, column, row);
        }

        return places;
    }

    private static Bounds[] LevelAbove(Bounds[] boxes)
    {
        var above = new Bounds[(boxes.Length + Fanout - 1) / Fanout];
        for (int i = 0; i < boxes.Length; i++)
            above[i / Fanout] = i % Fanout == 0 ? boxes[i] : above[i / Fanout].With(boxes[i]);
        return above;
    }

    /// <summary>Looks into one run of a level's boxes.</summary>
    private void Search(in Bounds window, int level, int first)
    {
        // The boxes that meet the window are marked first, since a branch on each could not be predicted.
        Bounds[] boxes = _levels[level];
        int met = 0;
        for (int i = Math.Min(first + Fanout, boxes.Length) - 1; i >= first; i--)
            met = 2 * met + (boxes[i].Meets(window) ? 1 : 0);

        for (; met != 0; met &= met - 1)
        {
            int box = first + BitOperations.TrailingZeroCount(met);
            if (level == 0)
                _found.Add(_order[box]);
            else
                Search(window, level - 1, box * Fanout);
        }
    }

    private readonly record struct Bounds(double West, double East, double South, double North)
    {
        public static Bounds Nowhere => new(double.MaxValue, double.MinValue, double.MaxValue, double.MinValue);

        public static Bounds Around(Stroke stroke, double metres) =>
            new(
                Math.Min(stroke.From.X, stroke.To.X) - metres,
                Math.Max(stroke.From.X, stroke.To.X) + metres,
                Math.Min(stroke.From.Y, stroke.To.Y) - metres,
                Math.Max(stroke.From.Y, stroke.To.Y) + metres
            );

        /// <summary>A stroke with an unknown end is left out, so that it does not hide its neighbours.</summary>
        public Bounds With(in Bounds other) =>
            new(
                double.MinNumber(West, other.West),
                double.MaxNumber(East, other.East),
                double.MinNumber(South, other.South),
                double.MaxNumber(North, other.North)
            );

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public bool Meets(in Bounds other) =>
            (West <= other.East) & (other.West <= East) & (South <= other.North) & (other.South <= North);
    }
}
