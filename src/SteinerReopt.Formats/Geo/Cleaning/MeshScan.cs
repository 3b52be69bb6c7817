using SteinerReopt.Formats.Networks;

namespace SteinerReopt.Formats.Geo.Cleaning;

/// <summary>A node that is to join a segment of another line.</summary>
/// <param name="Own">The node's segment, at which the contact was found.</param>
/// <param name="Partner">The end of the target that the node merges with, or −1 to join the target's middle.</param>
/// <param name="IsOverlap">The two segments run together. Otherwise the node is the end of a line.</param>
internal readonly record struct Contact(int Node, int Own, int Target, int Partner, double Metres, bool IsOverlap);

internal readonly record struct NodeOnWalk(int Node, int Walk);

/// <summary>Two segments that cross on one level, and are not joined there.</summary>
internal readonly record struct MeshCrossing(int First, int Second, Position Plane);

/// <summary>One look at all pairs of segments that come within the snapping distance of each other.</summary>
internal sealed class MeshScan
{
    /// <summary>
    /// The tangent of 15°. Segments that part more steeply do not run together, however near they come.
    /// </summary>
    private const double OverlapSlope = 0.27;

    /// <summary>Lines that are joined within this many snapping distances of a gap need no second joint.</summary>
    private const double JoinedWithin = 2;

    /// <summary>A crossing within this many snapping distances of a joint is that joint, drawn loosely.</summary>
    private const double CrossingWithin = 4;

    private readonly LineMesh _mesh;
    private readonly double _snap;

    /// <summary>By node and line: its place in <see cref="Contacts"/>.</summary>
    private readonly Dictionary<NodeOnWalk, int> _placeOfContact = [];

    /// <summary>By node: it ends a segment that has a contact or a crossing.</summary>
    private readonly bool[] _isInvolved;

    /// <param name="earlier">
    /// The scan whose contacts were closed to make this mesh. Away from them nothing has moved, so nothing is new.
    /// </param>
    /// <exception cref="CrowdedLinesException">Too many segments lie near each other.</exception>
    public MeshScan(LineMesh mesh, double snap, MeshScan? earlier)
    {
        _mesh = mesh;
        _snap = snap;
        _isInvolved = new bool[mesh.Lines.Nodes.Length];
        var isSuspect = new bool[mesh.Segments.Length];
        var suspects = new List<int>(earlier is null ? isSuspect.Length : 0);
        for (int segment = 0; segment < isSuspect.Length; segment++)
        {
            isSuspect[segment] = earlier is null || earlier.Involves(mesh.Segments[segment]);
            if (isSuspect[segment])
                suspects.Add(segment);
        }

        foreach (int turn in ZOrder.Of(suspects.Count, turn => mesh.Strokes[suspects[turn]].From))
        {
            int first = suspects[turn];
            foreach (int second in mesh.Index.Near(mesh.Strokes[first], snap))
            {
                if (second > first || !isSuspect[second])
                    Compare(Math.Min(first, second), Math.Max(first, second));
            }

            CrowdedLinesException.ThrowIfPast(mesh, first);
        }
    }

    /// <summary>For each node and line, the contact with the nearest segment of that line.</summary>
    public List<Contact> Contacts { get; } = [];

    public List<MeshCrossing> Crossings { get; } = [];

    /// <summary>
    /// Whether the end of a line on one level may join the middle of a line on another. A bridge comes down onto a
    /// street, but a street that ends under a bridge does not climb it.
    /// </summary>
    public static bool Descends(int from, int to) => from == to || Math.Abs(to) < Math.Abs(from);

    private bool Involves(MeshSegment segment) => _isInvolved[segment.From] || _isInvolved[segment.To];

    private void Involve(int first, int second)
    {
        foreach (int segment in (ReadOnlySpan<int>)[first, second])
        {
            _isInvolved[_mesh.Segments[segment].From] = true;
            _isInvolved[_mesh.Segments[segment].To] = true;
        }
    }

    private void Compare(int first, int second)
    {
        MeshSegment one = _mesh.Segments[first];
        MeshSegment other = _mesh.Segments[second];
        if (OnlyShareANode(first, second))
            return;
        bool isLevel = one.Level == other.Level;
        bool isOverlap = false;
        if (_snap > 0)
        {
            isOverlap = isLevel && RunTogether(_mesh.Strokes[first], _mesh.Strokes[second]);
            Offer(one.From, first, second, isOverlap);
            Offer(one.To, first, second, isOverlap);
            Offer(other.From, second, first, isOverlap);
            Offer(other.To, second, first, isOverlap);
        }

        if (isLevel && !isOverlap && !one.Touches(other))
            FindCrossing(first, second);
    }

    /// <summary>
    /// Most pairs are two segments that leave a node at a right angle or more. Each then comes nearest to the other at
    /// that node, where they are joined already.
    /// </summary>
    private bool OnlyShareANode(int first, int second)
    {
        (MeshSegment one, MeshSegment other) = (_mesh.Segments[first], _mesh.Segments[second]);
        if (!one.Touches(other))
            return false;
        double alike = _mesh.Strokes[first].Dot(_mesh.Strokes[second]);
        return one.From == other.From || one.To == other.To ? alike <= 0 : alike >= 0;
    }

    /// <summary>Whether the part of one stroke that lies beside the other keeps near it, and nearly parallel.</summary>
    private bool RunTogether(Stroke one, Stroke other)
    {
        double start = one.Projection(other.From);
        double end = one.Projection(other.To);
        double besideStart = Math.Clamp(start, 0, 1);
        double besideEnd = Math.Clamp(end, 0, 1);
        double beside = Math.Abs(besideEnd - besideStart) * one.Length;
        if (beside <= Stroke.SamePlace)
            return false;

        double startOffset = one.Offset(other.At((besideStart - start) / (end - start)));
        double endOffset = one.Offset(other.At((besideEnd - start) / (end - start)));
        bool isNear = Math.Max(Math.Abs(startOffset), Math.Abs(endOffset)) <= _snap;
        return isNear && Math.Abs(endOffset - startOffset) <= OverlapSlope * beside;
    }

    private void Offer(int node, int own, int target, bool isOverlap)
    {
        MeshSegment segment = _mesh.Segments[target];
        if (segment.Has(node) || !(isOverlap || _mesh.IsEnd(node)))
            return;
        Position point = _mesh.PlaneOf(node);
        Stroke stroke = _mesh.Strokes[target];
        double fraction = stroke.Nearest(point);
        Position foot = stroke.At(fraction);
        double metres = Stroke.Distance(point, foot);
        if (metres > _snap + Stroke.SamePlace / 2)
            return;
        if (!isOverlap && _mesh.Leads(node, target, foot, JoinedWithin * _snap))
            return;

        // An end prefers another end. It passes over a mere bend, so that a junction stays where it was drawn.
        int nearer = fraction < 0.5 ? segment.From : segment.To;
        bool isInReach = Stroke.Distance(point, _mesh.PlaneOf(nearer)) <= _snap;
        bool isAtNode = Stroke.Distance(foot, _mesh.PlaneOf(nearer)) <= Stroke.SamePlace;
        int partner = isAtNode || (isInReach && (isOverlap || _mesh.IsEnd(nearer))) ? nearer : -1;

        int level = _mesh.Segments[own].Level;
        if (level != segment.Level)
        {
            bool meetsEnd = partner >= 0 && _mesh.IsEnd(partner);
            if (!_mesh.Stops(node) || !(meetsEnd || Descends(level, segment.Level)))
                return;
        }

        Involve(own, target);
        Keep(new Contact(node, own, target, partner, metres, isOverlap));
    }

    private void Keep(Contact contact)
    {
        var key = new NodeOnWalk(contact.Node, _mesh.Segments[contact.Target].Walk);
        if (!_placeOfContact.TryGetValue(key, out int place))
        {
            _placeOfContact[key] = Contacts.Count;
            Contacts.Add(contact);
            return;
        }

        double known = Contacts[place].Metres;
        if (contact.Metres < known || (contact.Metres == known && contact.IsOverlap))
            Contacts[place] = contact;
    }

    private void FindCrossing(int first, int second)
    {
        if (_mesh.Strokes[first].Crossing(_mesh.Strokes[second]) is not { } fraction)
            return;
        Involve(first, second);
        Position point = _mesh.Strokes[first].At(fraction);
        MeshSegment one = _mesh.Segments[first];
        MeshSegment other = _mesh.Segments[second];
        if (EndsThere(one.From) || EndsThere(one.To) || EndsThere(other.From) || EndsThere(other.To))
            return;
        if (!IsJoinedVia(one.From) && !IsJoinedVia(one.To))
            Crossings.Add(new MeshCrossing(first, second, point));

        // With no snapping, a line can end on another. That is a loose end, and is reported as one.
        bool EndsThere(int node) =>
            _mesh.SegmentsAt(node).Length == 1 && Stroke.Distance(_mesh.PlaneOf(node), point) <= Stroke.SamePlace;

        bool IsJoinedVia(int node) =>
            _mesh.Leads(node, second, point, CrossingWithin * _snap - Stroke.Distance(_mesh.PlaneOf(node), point));
    }
}
