using SteinerReopt.Exact.Bounds;
using SteinerReopt.Exact.Flows;
using SteinerReopt.Exact.Kept;
using SteinerReopt.Graphs;

namespace SteinerReopt.Exact.Connect;

/// <summary>
/// Shrinks a kernel to what a change has reached, from the last proof's moats and optimum. The moats give a bound, its
/// reduced costs allow an <see cref="Exchange"/>, and what that leaves gets a closer bound. When an exchange would
/// leave too much, the gap is narrowed first: from above by a better tree, and from below by flows.
/// </summary>
/// <remarks>
/// It runs no reductions, since the old kernel would not follow them, and the next exchange would see changes all over.
/// </remarks>
internal sealed class Reproof(Subproblem node, HeadStart headStart)
{
    /// <summary>What the last exchange has left, or null while the kernel is whole.</summary>
    private AllowedArcs? _allowed;

    private FlowPass? _lastPass;

    /// <summary>The ways to narrow the gap, in the order in which they are tried.</summary>
    private enum Remedy
    {
        Tree,
        Flows,
        TreeAfterFlows,
        NewMoats,
        NoneLeft,
    }

    private Graph Graph => node.Graph;

    private Budget Budget => node.Budget;

    /// <summary>Leaves the node's dual and moats, or no moats if the kernel has become too small for them.</summary>
    public IEnumerable<Pause> Run()
    {
        LocalFlows.CompileAhead();
        node.Moats = headStart.Moats.Old;
        return node.Moats is null ? LearnMoats() : Bound(FlowEffort.None).Then(ShrinkToChange());
    }

    /// <summary>A pass cannot widen its moats, so another goes on from where the first has stalled.</summary>
    private IEnumerable<Pause> LearnMoats()
    {
        foreach (Pause pause in node.Ascend(Tuning.Flows.Roots))
            yield return pause;
        for (int pass = 0; pass < Tuning.Kept.ThoroughPasses; pass++)
        {
            foreach (Pause pause in Bound(FlowEffort.Thorough))
                yield return pause;
        }
    }

    private IEnumerable<Pause> ShrinkToChange()
    {
        Remedy next = Remedy.Tree;
        Exchange? exchange = FindExchange(node.Room);
        while (exchange is not null)
        {
            (long limit, Dual? dual) = (node.Limit, node.Dual);
            double mostOpen = next == Remedy.Tree ? Tuning.Kept.OpenShareBeforeTree : Tuning.Kept.OpenShareToExchange;
            bool pays = exchange.OpenEdges <= mostOpen * Graph.EdgeCount;
            if (!pays && next == Remedy.NoneLeft)
                yield break;

            foreach (Pause pause in pays ? Make(exchange) : Narrow(next++))
                yield return pause;
            if (node.Moats is null)
                yield break;

            // On a smaller kernel, flows are worth another try.
            if (pays && next > Remedy.Flows)
                next = Remedy.Flows;
            if (node.Limit != limit || node.Dual != dual)
                exchange = FindExchange(node.Room);
        }

        node.Raise(Costs.Infinite);
        yield return Pause.Bounded;
    }

    /// <returns>Null if no tree of the kernel is below the limit.</returns>
    private Exchange? FindExchange(long limit)
    {
        Dual dual = node.Dual!;
        var allowed = AllowedArcs.Of(Graph, dual.Root, dual.Below(limit, Budget), _allowed);
        Budget.Spend(Tuning.Kept.ExchangeStepsPerEdge * Graph.EdgeCount);
        return allowed.HaveATree ? new Exchange(node.Kernel, allowed, headStart.Solved) : null;
    }

    /// <summary>Makes an exchange, and bounds what it leaves unless that is very little.</summary>
    private IEnumerable<Pause> Make(Exchange exchange)
    {
        node.Moats = node.Moats! with { IsEnteredByFixedEdge = exchange.MarkSettledVertices() };
        _allowed = exchange.Apply();
        node.Raise(0);
        yield return Pause.Reduced;

        if (Graph.EdgeCount < Tuning.Kept.LeastExchangeEdges || !FlowPass.Suits(Graph))
        {
            node.Moats = null;
            yield break;
        }

        foreach (Pause pause in Bound(FlowEffort.None))
            yield return pause;
    }

    private IEnumerable<Pause> Narrow(Remedy remedy)
    {
        if (remedy is Remedy.Tree or Remedy.TreeAfterFlows)
            return OfferTree();
        if (remedy == Remedy.Flows)
            return _lastPass!.Iterate(FlowEffort.UntilMuchIsRuledOut);
        if (!_lastPass!.IsFarOff)
            return [];

        // A change may call for a wide cut that no old moat can grow into. A new dual ascent finds it.
        node.Moats = null;
        return Bound(FlowEffort.UntilMuchIsRuledOut);
    }

    /// <summary>Only the whole kernel's moats are kept, since others would lack what a change brings back.</summary>
    private IEnumerable<Pause> Bound(FlowEffort effort)
    {
        _lastPass = new FlowPass(node, _allowed) { OnBound = _allowed is null ? headStart.Moats.Keep : null };
        return _lastPass.Run(effort);
    }

    /// <summary>
    /// Supposes that the bound is nearly right. An exchange then leaves little open, and that is solved. A tree grown
    /// anew would lose more far from the change than it gains near it.
    /// </summary>
    private IEnumerable<Pause> OfferTree()
    {
        Dual dual = node.Dual!;
        long roundedUp = dual.Ascent.Bound / dual.Units + 1;
        long hopedCost = roundedUp + (long)(Tuning.Kept.HopedGap * _lastPass!.TypicalCost);
        if (FindExchange(Math.Min(hopedCost + 1, node.Room)) is not { } exchange)
            yield break;

        GraphBuilder part = exchange.WhatItWouldLeave();
        long steps = Tuning.Kept.StepsForATree + Tuning.Kept.TreeStepsPerEdge * exchange.OpenEdges;
        var budget = new Budget(steps, Budget.Cancellation);
        Connection found = BranchAndCut.Solve(part.Build(), node.Room - exchange.SettledCost, budget, node.Random);
        Budget.Spend(budget.Spent);
        if (found.Edges is { } edges)
            node.Offer([.. part.Lift(edges), .. exchange.SettledEdges]);
        yield return Pause.TreeOffered;
    }
}
