using CloneBench.Common.Css;
using CloneBench.Findings.Matching;

namespace CloneBench.Findings.Faults;

/// <summary>Boxes whose size is wrong because a style sheet sets it, and not because of what is in or around them.</summary>
internal static class SizeFaults
{
    public static IEnumerable<Fault> Find(MatchedPages inquiry) =>
        (
            from pair in inquiry.Pairs.Values
            where pair is { IsText: false, Parent: not null, Actual.IsInline: false }
            from axis in Axis.Both
            where pair.Grew(axis) && IsVisible(pair, axis)
            select Limit(pair, axis, inquiry.Expected.IsDetailed) ?? Size(pair, axis)
        ).OfType<Fault>();

    /// <summary>Whether a box's other size shows: in its own edges, in what it holds, or in where its neighbours are.</summary>
    public static bool IsVisible(MatchedPair pair, Axis axis) =>
        pair.HasInk
        || (axis.IsX && Rewraps(pair))
        || Axis.Matters(pair.ExtraVisibleRoom(axis.StartSide))
        || (
            pair.ExtraVisibleRoom(axis.EndSide) is var room
            && Axis.Matters(room)
            && (!axis.IsX || !Axis.Matters(room - pair.Growth(axis)))
        )
        || pair.AndAllInside().Any(inner => inner.HasInk && !inner.IsText && inner.Grew(axis));

    /// <summary>Whether text in it breaks into other lines although its font and words are right.</summary>
    public static bool Rewraps(MatchedPair pair) =>
        pair.AndAllInside()
            .Take(50)
            .Any(inner =>
                inner.IsText
                && inner.Expected.Text == inner.Actual.Text
                && !inner.Differs("font-size")
                && !inner.Differs("font-weight")
                && !inner.Differs("font-family")
                && !inner.Differs("line-height")
                && !inner.Differs("letter-spacing")
                && (
                    inner.Grew(Axis.Y)
                    || (inner.Grew(Axis.X) && inner.Expected.Bounds.Height > 2 * CssValue.Pixels(inner.Expected["font-size"]))
                )
            );

    /// <summary>A fault whose repair holds the element to the reference's size.</summary>
    public static Fault Pinned(MatchedPair pair, Axis axis)
    {
        var (expected, actual, repair) = RepairOf(pair.Actual, axis, axis.Length(pair.Expected.Bounds));
        return Fault.Style(pair, axis.Size, expected, actual) with
        {
            Kind = FindingKind.Resized,
            Repair = repair,
            Pushes = [axis],
        };
    }

    /// <summary>
    /// The CSS size that gives a box the wanted outer length, its present one, and the declarations that enforce it.
    /// </summary>
    public static (string Expected, string Actual, List<(string, string)> Repair) RepairOf(
        PagePart clone,
        Axis axis,
        double wanted
    )
    {
        double Around(string property) =>
            ComputedCss.Lengths(clone[property]) is var sides ? sides[axis.StartSide] + sides[axis.EndSide] : 0;
        var frame = clone["box-sizing"] == "content-box" ? Around("padding") + Around("border-width") : 0;
        var size = ComputedCss.Length(Math.Max(0, wanted - frame));

        List<(string, string)> repair = [(axis.Size, size)];
        if (clone.Declared($"min-{axis.Size}") is not null)
            repair.Add(($"min-{axis.Size}", "0"));
        if (clone.Declared($"max-{axis.Size}") is { } most && !(CssValue.Pixels(most) >= wanted))
            repair.Add(($"max-{axis.Size}", "none"));
        if (clone.IsInline)
            repair.Add(("display", "inline-block"));
        var obeys =
            CssValue.Pixels(clone.Declared(axis.Size)) is { } given && !Axis.Matters(given + frame - axis.Length(clone.Bounds));
        if (
            !obeys
            && clone.Parent is { } parent
            && parent["display"].EndsWith("flex", StringComparison.Ordinal)
            && parent["flex-direction"].StartsWith('r') == axis.IsX
        )
            repair.Add(("flex", "none"));
        return (size, ComputedCss.Length(axis.Length(clone.Bounds) - frame), repair);
    }

    private static Fault? Limit(MatchedPair pair, Axis axis, bool isDetailed)
    {
        foreach (var (property, unset) in new[] { ($"min-{axis.Size}", "0px"), ($"max-{axis.Size}", "none") })
        {
            bool Binds(PagePart piece) =>
                CssValue.Pixels(piece.Declared(property)) is { } limit
                && !Axis.Matters(limit - (CssValue.Pixels(piece[axis.Size]) ?? 0));

            var (expected, actual) = (pair.Expected.Declared(property) ?? unset, pair.Actual.Declared(property) ?? unset);
            if (expected == actual || !(Binds(pair.Expected) || Binds(pair.Actual)))
                continue;
            return isDetailed && pair.Expected.Declared(axis.Size) == pair.Actual.Declared(axis.Size)
                ? Fault.Style(pair, property, expected, actual) with
                {
                    Kind = FindingKind.Resized,
                    Pushes = [axis],
                }
                : Pinned(pair, axis);
        }

        return null;
    }

    private static Fault? Size(MatchedPair pair, Axis axis)
    {
        var (expected, actual) = (pair.Expected.Declared(axis.Size), pair.Actual.Declared(axis.Size));
        if (expected == actual && (expected is null || !pair.Differs("box-sizing")))
            return null;
        if (expected is [.., '%'] && actual is [.., '%'] && expected != actual)
            return Fault.Style(pair, axis.Size, expected, actual) with { Kind = FindingKind.Resized, Pushes = [axis] };

        var (before, after) = (CssValue.Pixels(expected), CssValue.Pixels(actual));
        // Scripts fit a canvas to its parent and table cells to their text, and write the outcome into a style.
        var isFitted =
            before is not null
            && after is not null
            && (
                pair.ScalesWithFont(before.Value, after.Value)
                || (
                    pair.Actual.Element.Tag is "canvas" or "th"
                    && LayoutSideEffects.Ancestry(pair).Take(3).Any(outer => outer.Grew(axis))
                    && axis.IsX
                )
            );
        return (before ?? after) is null || isFitted ? null : Pinned(pair, axis);
    }
}
