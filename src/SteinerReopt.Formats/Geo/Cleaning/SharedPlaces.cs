using System.Runtime.InteropServices;
using SteinerReopt.Formats.Geo.Systems;
using SteinerReopt.Formats.Networks;

namespace SteinerReopt.Formats.Geo.Cleaning;

/// <summary>Numbers the coordinates of a layer's lines. Those that agree to the millimetre are one place.</summary>
internal sealed class SharedPlaces
{
    private readonly List<Position> _positions;
    private readonly List<int> _uses;

    public SharedPlaces(List<StreetLine> lines, Metric metric)
    {
        int pointCount = lines.Sum(line => line.Points.Length);
        _positions = new List<Position>(pointCount);
        _uses = new List<int>(pointCount);
        var numbers = new Dictionary<Position, int>(pointCount);
        var places = new List<int>();
        OfLine = new int[lines.Count][];
        for (int line = 0; line < lines.Count; line++)
        {
            places.Clear();
            foreach (Position point in lines[line].Points)
            {
                ref int place = ref CollectionsMarshal.GetValueRefOrAddDefault(
                    numbers,
                    metric.Round(point),
                    out bool isKnown
                );
                if (!isKnown)
                {
                    place = _positions.Count;
                    _positions.Add(point);
                    _uses.Add(0);
                }
                else if (Stroke.Compare(point, _positions[place]) < 0)
                {
                    // The lowest spelling stands for all, since the first would depend on the order of the file.
                    _positions[place] = point;
                }

                if (places.Count > 0 && places[^1] == place)
                    continue;
                places.Add(place);
                _uses[place]++;
            }

            OfLine[line] = [.. places];
        }
    }

    /// <summary>By line: its places in order, with none twice in a row.</summary>
    public int[][] OfLine { get; }

    public int Count => _positions.Count;

    public Position this[int place] => _positions[place];

    public bool IsShared(int place) => _uses[place] > 1;

    /// <summary>Orders two lines by their coordinates.</summary>
    public int Compare(int[] one, int[] other)
    {
        int alike = one.AsSpan().CommonPrefixLength(other);
        return alike < Math.Min(one.Length, other.Length)
            ? Stroke.Compare(_positions[one[alike]], _positions[other[alike]])
            : one.Length.CompareTo(other.Length);
    }
}
