using SteinerReopt.Formats.Geo.Systems;
using SteinerReopt.Formats.Networks;

namespace SteinerReopt.Formats.Geo.Cleaning;

/// <summary>Mends a layer of lines that look joined and are not, and lists what it did and what it doubts.</summary>
internal sealed class StreetCleaner
{
    /// <summary>In metres. A loose end that misses another street by less than this is reported.</summary>
    public const double NearMiss = 5;

    /// <summary>In metres. A near miss is no gap if the streets lead around it by a way this short.</summary>
    public const double ShortDetour = 20;

    /// <summary>Moving one line can bring it near another, so snapping repeats. Two rounds nearly always do.</summary>
    private const int MostRounds = 4;

    private readonly StreetOptions _options;
    private readonly List<Finding> _findings = [];
    private LineMesh _mesh;

    private StreetCleaner(Linework lines, StreetOptions options)
    {
        _options = options;
        _mesh = new LineMesh(lines);
    }

    /// <exception cref="CrowdedLinesException">Too many segments lie near each other.</exception>
    public static CleanStreets Clean(List<StreetLine> lines, Metric metric, StreetOptions options)
    {
        var cleaner = new StreetCleaner(new Linework(lines, metric), options);
        cleaner.JoinLevels();
        List<MeshCrossing> crossings = cleaner.Snap();
        if (options.JoinsCrossings)
            cleaner.Join(crossings, metric);
        else
            cleaner.Report(crossings, FindingKind.OpenCrossing, metric);
        cleaner.FindLooseEnds();
        return new CleanStreets(cleaner._mesh, metric, cleaner._findings);
    }

    /// <summary>
    /// Joins levels at a shared coordinate where one of the lines stops, as a bridge does at its ramp.
    /// </summary>
    private void JoinLevels()
    {
        if (_mesh.Lines.Stacks.Count == 0)
            return;
        var edit = new MeshEdit(_mesh);
        foreach (List<int> stack in _mesh.Lines.Stacks)
        {
            // Where two levels end on each other, a third that passes by is left alone.
            List<int> ends = stack.FindAll(_mesh.IsEnd);
            List<int> meeting = ends.Count > 1 ? ends : stack;
            if (meeting.Exists(_mesh.Stops))
                meeting.ForEach(node => edit.Merge(node, meeting[0]));
        }

        _mesh = edit.Apply();
    }

    /// <returns>The crossings that are left.</returns>
    private List<MeshCrossing> Snap()
    {
        MeshScan? scan = null;
        for (int round = 0; ; round++)
        {
            scan = new MeshScan(_mesh, _options.Snap, earlier: scan);
            if (scan.Contacts.Count == 0 || round == MostRounds)
                return scan.Crossings;
            _mesh = new Snapper(_mesh, _options.Snap, _findings).Close(scan.Contacts);
        }
    }

    private void Join(List<MeshCrossing> crossings, Metric metric)
    {
        if (crossings.Count == 0)
            return;
        Report(crossings, FindingKind.JoinedCrossing, metric);
        var nodes = new Dictionary<(Position, int), int>();
        foreach (MeshCrossing crossing in crossings.DistinctBy(crossing => KeyOf(crossing, metric)))
            nodes[KeyOf(crossing, metric)] = _mesh.Lines.AddNode(crossing.Plane);

        var edit = new MeshEdit(_mesh);
        foreach (MeshCrossing crossing in crossings)
        {
            int node = nodes[KeyOf(crossing, metric)];
            Attach(node, crossing.First);
            Attach(node, crossing.Second);
        }

        _mesh = edit.Apply();

        void Attach(int node, int segment)
        {
            edit.Insert(node, segment);
            foreach (int end in (ReadOnlySpan<int>)[_mesh.Segments[segment].From, _mesh.Segments[segment].To])
            {
                if (Stroke.Distance(_mesh.PlaneOf(end), _mesh.PlaneOf(node)) <= Stroke.SamePlace)
                    edit.Merge(node, end);
            }
        }
    }

    private void Report(List<MeshCrossing> crossings, FindingKind kind, Metric metric)
    {
        foreach (MeshCrossing crossing in crossings.DistinctBy(crossing => KeyOf(crossing, metric)))
        {
            Position at = _mesh.Lines.ToOwn(crossing.Plane);
            _findings.Add(new Finding(kind, at, Metres: 0, _mesh.IdOf(crossing.First), _mesh.IdOf(crossing.Second)));
        }
    }

    /// <summary>A crossing at a bend is found twice, and one of three lines three times. These get one key.</summary>
    private (Position, int) KeyOf(MeshCrossing crossing, Metric metric) =>
        (metric.Round(_mesh.Lines.ToOwn(crossing.Plane)), _mesh.Segments[crossing.First].Level);

    private void FindLooseEnds()
    {
        // Two loose ends that face each other are one gap.
        var faced = new HashSet<int>();
        for (int node = 0; node < _mesh.Lines.Nodes.Length; node++)
        {
            if (_mesh.SegmentsAt(node) is not [int own] || faced.Contains(node))
                continue;
            if (NearestMiss(node, own) is not (int missed, double metres))
                continue;
            double fraction = _mesh.Strokes[missed].Nearest(_mesh.PlaneOf(node));
            if (fraction is 0 or 1)
                faced.Add(fraction == 0 ? _mesh.Segments[missed].From : _mesh.Segments[missed].To);
            Position at = _mesh.Lines.Nodes[node].Own;
            _findings.Add(new Finding(FindingKind.LooseEnd, at, metres, _mesh.IdOf(own), _mesh.IdOf(missed)));
        }
    }

    /// <summary>The nearest segment that a larger snapping distance would join a loose end to; null if none.</summary>
    private (int Segment, double Metres)? NearestMiss(int node, int own)
    {
        Position point = _mesh.PlaneOf(node);
        (int Segment, double Metres)? nearest = null;
        foreach (int segment in _mesh.Index.Near(point, NearMiss))
        {
            Stroke stroke = _mesh.Strokes[segment];
            double fraction = stroke.Nearest(point);
            Position foot = stroke.At(fraction);
            double metres = Stroke.Distance(point, foot);
            if (metres >= (nearest?.Metres ?? NearMiss))
                continue;
            MeshSegment other = _mesh.Segments[segment];
            bool meetsEnd = fraction is 0 or 1 && _mesh.IsEnd(fraction == 0 ? other.From : other.To);
            bool mayJoin = meetsEnd || MeshScan.Descends(_mesh.Segments[own].Level, other.Level);
            if (mayJoin && !_mesh.Leads(node, segment, foot, ShortDetour))
                nearest = (segment, metres);
        }

        CrowdedLinesException.ThrowIfPast(_mesh, own);
        return nearest;
    }
}
