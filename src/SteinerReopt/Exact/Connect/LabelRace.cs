namespace SteinerReopt.Exact.Connect;

/// <summary>
/// Runs sparse labels in turns with other work on the same kernel, because nothing tells beforehand which will finish
/// first. Each profits from the other's trees.
/// </summary>
internal sealed class LabelRace
{
    private readonly Subproblem _node;
    private readonly long _begunAt;
    private long _stepsOfLabels;

    /// <summary>Null once they have met their memory cap.</summary>
    private SparseLabels? _labels;

    public LabelRace(Subproblem node, int root)
    {
        _node = node;
        _labels = new SparseLabels(node.Graph, root, node.Room, node.Random, node.Budget);
        _begunAt = node.Budget.Spent;
    }

    /// <summary>Whether the labels have met their memory cap.</summary>
    public bool HasEnded => _labels is null;

    /// <summary>
    /// Runs the labels until they have had <paramref name="headStart"/> steps in all, plus <paramref name="share"/>
    /// times those of the other work.
    /// </summary>
    /// <returns>Whether they have had them, or can use no more.</returns>
    public bool CatchUp(long headStart, double share)
    {
        long turnBegunAt = _node.Budget.Spent;
        long stepsOfOthers = turnBegunAt - _begunAt - _stepsOfLabels;
        long due = headStart + (long)(share * stepsOfOthers);
        if (_labels is null || _stepsOfLabels >= due)
            return true;

        _labels.Limit = Math.Min(_labels.Limit, _node.Room);
        bool isDone = _labels.Advance(due - _stepsOfLabels);
        _stepsOfLabels += _node.Budget.Spent - turnBegunAt;

        if (_labels.Limit < _node.Room)
            _node.Offer(_labels.Best);
        if (isDone)
            _node.Raise(_labels.Limit);
        if (_labels.IsFull)
            _labels = null;
        return isDone || _stepsOfLabels >= due;
    }
}
