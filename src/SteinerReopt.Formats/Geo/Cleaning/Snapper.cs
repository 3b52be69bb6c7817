using SteinerReopt.Formats.Networks;

namespace SteinerReopt.Formats.Geo.Cleaning;

/// <summary>
/// Closes the contacts of one scan. Nodes merge with nodes first, and then go into the segments that they touch. Lines
/// that ran together then take the very same steps, and so become one street.
/// </summary>
/// <remarks>
/// NetTopologySuite's snapping noder does not serve here: it also joins lines that only cross, and knows no levels.
/// </remarks>
internal sealed class Snapper(LineMesh mesh, double snap, List<Finding> findings)
{
    /// <summary>
    /// In snapping distances: how far a node may move. Without a limit, a row of near ends would fold into one.
    /// </summary>
    private const double MostMove = 2;

    private readonly MeshEdit _edit = new(mesh);

    /// <summary>The lines that a surviving node has joined in this round.</summary>
    private readonly HashSet<NodeOnWalk> _joined = [];

    public LineMesh Close(List<Contact> contacts)
    {
        List<Contact> merges = contacts.FindAll(contact => contact.Partner >= 0);
        merges.Sort(CompareGaps);
        merges.ForEach(Merge);
        foreach (Contact merge in merges)
        {
            if (_edit.Survivor(merge.Node) != _edit.Survivor(merge.Partner))
                continue;
            _joined.Add(new(_edit.Survivor(merge.Node), mesh.Segments[merge.Own].Walk));
            _joined.Add(new(_edit.Survivor(merge.Node), mesh.Segments[merge.Target].Walk));
        }

        // By the target's rank, so that a node moves onto the best line, and that line has made its own moves.
        List<Contact> insertions = contacts.FindAll(contact => contact.Partner < 0);
        insertions.Sort((one, other) => one.Target != other.Target ? one.Target - other.Target : one.Node - other.Node);
        var hasMoved = new bool[mesh.Lines.Nodes.Length];
        foreach (Contact insertion in insertions)
            Insert(insertion, hasMoved);
        return _edit.Apply();
    }

    private static int CompareGaps(Contact one, Contact other)
    {
        if (one.Metres != other.Metres)
            return one.Metres.CompareTo(other.Metres);
        return one.Node != other.Node ? one.Node - other.Node : one.Target - other.Target;
    }

    private void Merge(Contact contact)
    {
        int node = _edit.Survivor(contact.Node);
        int partner = _edit.Survivor(contact.Partner);
        double metres = Stroke.Distance(mesh.PlaneOf(node), mesh.PlaneOf(partner));
        if (node == partner || metres > MostMove * snap)
            return;
        Report(contact, metres);
        _edit.Merge(node, partner);
    }

    private void Insert(Contact contact, bool[] hasMoved)
    {
        int node = _edit.Survivor(contact.Node);
        MeshSegment target = mesh.Segments[contact.Target];
        bool isOnTarget = node == _edit.Survivor(target.From) || node == _edit.Survivor(target.To);
        if (isOnTarget || !_joined.Add(new(node, target.Walk)))
            return;
        Report(contact, contact.Metres);
        _edit.Insert(node, contact.Target);

        // Of two lines that run together, the one of higher rank keeps its course.
        bool outranks = contact.IsOverlap && contact.Own < contact.Target;
        if (outranks || hasMoved[node])
            return;
        Stroke stroke = _edit.StrokeOf(contact.Target);
        mesh.Lines.Move(node, stroke.At(stroke.Nearest(mesh.PlaneOf(node))));
        hasMoved[node] = true;
    }

    /// <summary>Overlaps are reported at the end, as whole stretches.</summary>
    private void Report(Contact contact, double metres)
    {
        if (contact.IsOverlap)
            return;
        Position at = mesh.Lines.Nodes[contact.Node].Own;
        findings.Add(new Finding(FindingKind.JoinedEnd, at, metres, mesh.IdOf(contact.Own), mesh.IdOf(contact.Target)));
    }
}
