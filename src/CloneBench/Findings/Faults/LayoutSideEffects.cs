using CloneBench.Common;
using CloneBench.Findings.Matching;

namespace CloneBench.Findings.Faults;

/// <summary>Follows a fault through the layout, to what it moves and resizes. Those are its effects, not findings.</summary>
internal sealed class LayoutSideEffects
{
    private readonly HashSet<(MatchedPair, Axis)> _disturbed = [];
    private readonly HashSet<(MatchedPair, Axis)> _resized = [];
    private readonly HashSet<(MatchedPair, Axis)> _spread = [];

    /// <summary>Where the things that these faults push are drawn, on both screenshots.</summary>
    public static IEnumerable<Box> AreasOf(IEnumerable<Fault> faults) =>
        faults
            .SelectMany(fault => fault.Pushes.Select(axis => (Scope: Scopes(fault, axis).Last(), Axis: axis)))
            .Distinct()
            .SelectMany(reach =>
                reach
                    .Scope.AndAllInside()
                    .Where(pair =>
                        !pair.IsLoose
                            && (pair.Grew(reach.Axis) || Axis.Matters(pair.Shift(reach.Axis) - reach.Scope.Shift(reach.Axis)))
                        || (
                            pair.IsLoose
                            && (
                                pair.Parent!.Grew(reach.Axis)
                                || Axis.Matters(pair.Parent.Shift(reach.Axis) - reach.Scope.Shift(reach.Axis))
                            )
                        )
                    )
            )
            .Distinct()
            .SelectMany(Traces);

    /// <summary>Where a pair's being out of place shows. A plain box shows it only along its edges.</summary>
    public static IEnumerable<Box> Traces(MatchedPair pair)
    {
        var (expected, actual) = (pair.Expected, pair.Actual);
        if (expected.Bounds == actual.Bounds || !pair.HasInk)
            return [];
        if (expected.Kind != PagePartKind.Box || expected["background-image"] != "none")
            return [expected.Shown, actual.Shown];
        var (one, other, margin) = (expected.Shown, actual.Shown, expected["box-shadow"] == "none" ? 2 : 24);
        if (one.Intersect(other).Area == 0)
            return [one, other];
        var (all, shared) = (one.Union(other), one.Intersect(other));
        Box[] strips =
        [
            all with
            {
                Height = shared.Y - all.Y,
            },
            all with
            {
                Y = shared.Bottom,
                Height = all.Bottom - shared.Bottom,
            },
            all with
            {
                Width = shared.X - all.X,
            },
            all with
            {
                X = shared.Right,
                Width = all.Right - shared.Right,
            },
        ];
        return strips.Where(strip => strip.Area > 0).Select(strip => strip.Inflate(margin));
    }

    /// <summary>Whether a known fault may have shifted the things in this pair.</summary>
    public bool Disturbs(MatchedPair pair, Axis axis) =>
        _disturbed.Contains((pair, axis)) || _disturbed.Contains((pair, Axis.X)) || Resizes(pair, axis) || Resizes(pair, Axis.X);

    public bool Resizes(MatchedPair pair, Axis axis) => _resized.Contains((pair, axis));

    public void Add(Fault fault)
    {
        foreach (var axis in fault.Pushes)
        {
            foreach (var scope in Scopes(fault, axis).Where(scope => _disturbed.Add((scope, axis))))
                Spread(scope.Children.Append(scope), axis);
        }
    }

    /// <summary>
    /// Takes a change of size on to every parent, child and sibling that changed too. Returns those it reached.
    /// </summary>
    public List<MatchedPair> Spread(IEnumerable<MatchedPair> start, Axis first)
    {
        List<MatchedPair> reached = [];
        var pending = new Stack<(MatchedPair, Axis)>(start.Select(pair => (pair, first)));
        while (pending.TryPop(out var next))
        {
            var (pair, axis) = next;
            if (!pair.Grew(axis) || !_resized.Add(next))
                continue;
            if (axis == first)
                reached.Add(pair);
            // Text wraps to its width, and a picture keeps its shape.
            if (axis.IsX || pair.Actual.Kind == PagePartKind.Picture)
                pending.Push((pair, axis.Other));
            var table =
                pair.Actual["display"] == "table-cell"
                    ? Ancestry(pair).FirstOrDefault(outer => outer.Actual["display"] == "table")
                    : null;
            var holder = table ?? Ancestry(pair).FirstOrDefault(outer => !outer.Actual.IsInline);
            var around =
                holder is null || !_spread.Add((holder, axis)) ? [] : table?.AndAllInside() ?? holder.Children.Append(holder);
            foreach (var other in pair.Children.Concat(around).Append(pair.Parent ?? pair))
                pending.Push((other, axis));
        }

        return reached;
    }

    public static IEnumerable<MatchedPair> Ancestry(MatchedPair pair)
    {
        for (var outer = pair.Parent; outer is not null; outer = outer.Parent)
            yield return outer;
    }

    /// <summary>The boxes whose contents the fault shifts, from the innermost to the first that does not pass it on.</summary>
    private static IEnumerable<MatchedPair> Scopes(Fault fault, Axis axis)
    {
        var inner = fault.At;
        var scope = fault.ActsInside ? inner : inner.Parent ?? inner;
        for (var steps = 0; ; steps++)
        {
            yield return scope;
            var passesOn =
                scope.Actual.IsInline
                || (
                    axis.IsX
                        ? scope.Grew(axis) && (steps == 0 || !Axis.Matters(scope.Growth(axis) - inner.Growth(axis)))
                        : scope.Grew(axis)
                            || (
                                fault.Property?.StartsWith("margin", StringComparison.Ordinal) == true
                                && (inner.Touches(0) || inner.Touches(2))
                            )
                            || (
                                steps == 0
                                && fault.Kind is FindingKind.Missing or FindingKind.Extra
                                && Axis.Matters(scope.ExtraRoom(0)) | Axis.Matters(scope.ExtraRoom(2))
                            )
                );
            if (!passesOn || scope.Parent is null)
                yield break;
            (inner, scope) = (scope, scope.Parent);
        }
    }
}
