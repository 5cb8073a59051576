using CloneBench.Common.Css;
using CloneBench.Findings.Matching;

namespace CloneBench.Findings.Faults;

/// <summary>What is out of place or of the wrong size although no other fault accounts for it.</summary>
internal static class PositionFaults
{
    /// <summary>These are inferred from geometry alone, so a fault seen in a style goes before them.</summary>
    private const double Doubt = 0.4;

    private static readonly string[] Transforms = ["transform", "translate"];

    public static bool IsFlexOrGrid(PagePart piece) => piece["display"] is "flex" or "inline-flex" or "grid" or "inline-grid";

    public static List<Fault> Find(MatchedPages inquiry, IEnumerable<Fault> known)
    {
        var (ripples, isDetailed) = (new LayoutSideEffects(), inquiry.Expected.IsDetailed);
        List<Fault> found = [];
        void Note(IEnumerable<Fault> faults) =>
            faults
                .ToList()
                .ForEach(fault =>
                {
                    found.Add(fault);
                    ripples.Add(fault);
                });

        foreach (var fault in known)
            ripples.Add(fault);
        foreach (var axis in Axis.Both)
        {
            Note(
                inquiry
                    .Pairs.Values.Where(parent => !ripples.Disturbs(parent, axis))
                    .SelectMany(parent => Strays(parent, axis, isDetailed))
            );
            foreach (
                var pair in inquiry.Pairs.Values.Where(pair =>
                    pair.Parent is not null && pair.Grew(axis) && !ripples.Resizes(pair, axis)
                )
            )
                Note([Resized(ripples.Spread([pair], axis), axis)]);
        }

        return found;
    }

    private static IEnumerable<Fault> Strays(MatchedPair parent, Axis axis, bool isDetailed)
    {
        var isScrolled =
            parent.Expected.Element.Scrolled == true || parent.Actual.Element.Scrolled == true || parent.Parent is null;
        var strays = parent.Children.FindAll(child =>
            HasStrayed(child, axis) && !(isScrolled && child.Neighbour(axis.StartSide) is null)
        );
        if (strays.Count == 0)
            return [];
        if (Layout(parent, axis, isDetailed) is { } property)
            return [Fault.Style(parent, property) with { Pushes = Axis.Both, ActsInside = true, Weight = 0.8 }];
        // Room that is shared out shifts when any one takes more of it.
        return parent.Children.Exists(child =>
            child.IsInFlow && (child.Grew(axis) || (child.Grew(Axis.X) && SizeFaults.IsVisible(child, Axis.X)))
        )
            ? []
            : strays.Where(stray => !stray.IsText).Select(stray => Moved(stray, axis, isDetailed));
    }

    /// <summary>Whether it keeps its place neither on the screen, nor in its parent, nor after its neighbour.</summary>
    private static bool HasStrayed(MatchedPair pair, Axis axis)
    {
        var (shift, slack) = (pair.Shift(axis) - pair.Parent!.Shift(axis), pair.Parent.Growth(axis) - pair.Growth(axis));
        var followsEnd = !Axis.Matters(shift - slack) && (axis.IsX || !pair.IsInFlow);
        return !pair.IsLoose
            && Axis.Matters(pair.Shift(axis))
            && Axis.Matters(shift)
            && !followsEnd
            && Axis.Matters(shift - slack / 2)
            && Axis.Matters(pair.ExtraRoom(axis.StartSide))
            && Axis.Matters(pair.ExtraVisibleRoom(axis.StartSide));
    }

    /// <summary>The property of a parent that lays out its children in another way.</summary>
    private static string? Layout(MatchedPair parent, Axis axis, bool isDetailed)
    {
        var isFlex = IsFlexOrGrid(parent.Actual);
        if (isFlex != IsFlexOrGrid(parent.Expected))
        {
            // The reference's layout can be taken over only where it has the same things to lay out.
            var isSameList =
                parent.Children.Count == parent.Expected.Children.Count && parent.Children.Count == parent.Actual.Children.Count;
            return
                isDetailed
                && isSameList
                && (isFlex || (parent.Expected["display"] == "flex" && !parent.Differs("flex-direction")))
                ? "display"
                : null;
        }

        if (!isDetailed || parent.Differs("display"))
            return null;
        var isMainAxis = parent.Actual["flex-direction"].StartsWith('r') == axis.IsX;
        string[] suspects =
            isFlex ? ["flex-direction", isMainAxis ? "justify-content" : "align-items"]
            : axis.IsX ? ["text-align"]
            : [];
        return suspects.FirstOrDefault(parent.Differs);
    }

    private static Fault Moved(MatchedPair pair, Axis axis, bool isDetailed)
    {
        var (clone, side, name) = (pair.Actual, axis.StartSide, ComputedCss.SideNames[axis.StartSide]);
        var excess = pair.ExtraRoom(side);
        var direction = axis.IsX ? (excess > 0 ? "right" : "left") : (excess > 0 ? "down" : "up");
        Fault Repaired(string property, string expected, string actual) =>
            Fault.Style(pair, property, expected, actual) with
            {
                Kind = FindingKind.Moved,
                Complaint = $"is {ComputedCss.Length(Math.Abs(excess))} too far {direction}",
                Pushes = [axis],
                Weight = Doubt,
            };

        if (isDetailed && !pair.Grew(axis) && Array.Find(Transforms, pair.Differs) is { } transform)
            return Repaired(transform, pair.Expected[transform], clone[transform]);
        if (clone["position"] is "absolute" or "fixed" or "relative")
        {
            if (CssValue.Pixels(clone.Declared(name)) is { } start)
                return Repaired(name, ComputedCss.Length(start - excess), ComputedCss.Length(start));
            if (CssValue.Pixels(clone.Declared(ComputedCss.SideNames[axis.EndSide])) is { } end)
                return Repaired(ComputedCss.SideNames[axis.EndSide], ComputedCss.Length(end + excess), ComputedCss.Length(end));
        }

        var margin = ComputedCss.Lengths(clone["margin"])[side];
        var takesOthersAlong =
            pair.IsInFlow
            && pair.Neighbour(axis.EndSide) is { } next
            && !Axis.Matters(next.Shift(axis) - pair.Shift(axis) - pair.Growth(axis));
        var isPlainBlock =
            !axis.IsX
            && !IsFlexOrGrid(clone.Parent!)
            && pair.IsInFlow
            && !clone["display"].StartsWith("inline", StringComparison.Ordinal);
        if (takesOthersAlong || isPlainBlock || (clone.IsInline && axis.IsX))
        {
            // Of two margins that meet between blocks, only the larger counts.
            var above =
                isPlainBlock && pair.Neighbour(side) is { IsText: false } before
                    ? ComputedCss.Lengths(before.Actual["margin"])[2]
                    : 0;
            var wanted =
                margin < 0 || above <= 0 ? margin - excess
                : Math.Max(margin, above) - excess is var room && room >= above ? room
                : room - above;
            return Repaired($"margin-{name}", ComputedCss.Length(wanted), ComputedCss.Length(margin));
        }

        if (clone.IsInline)
            return Repaired(name, ComputedCss.Length(-excess), "0px") with
            {
                Repair = [("position", "relative"), (name, ComputedCss.Length(-excess))],
            };
        var now = Array.ConvertAll($"{clone["translate"]} 0px".Split(' '), part => CssValue.Pixels(part) ?? 0);
        double Wanted(Axis along, double current) =>
            along == axis || HasStrayed(pair, along) ? current - pair.ExtraRoom(along.StartSide) : current;
        return Repaired(
            "translate",
            $"{ComputedCss.Length(Wanted(Axis.X, now[0]))} {ComputedCss.Length(Wanted(Axis.Y, now[1]))}",
            clone["translate"]
        );
    }

    /// <summary>One fault for boxes that changed size together. Widths are handed down, and heights add up from within.</summary>
    private static Fault Resized(List<MatchedPair> together, Axis axis)
    {
        if (
            axis.IsX
            && together.Find(pair =>
                pair.IsText
                && Math.Abs(pair.Growth(Axis.Y)) < 4
                && pair.Expected.Bounds.Height < 2 * CssValue.Pixels(pair.Expected["font-size"])
            )
                is { } text
        )
        {
            return new Fault(FindingKind.Region, text)
            {
                Complaint =
                    $"its text is drawn in another font than the reference's {text.Expected["font-family"]}. "
                    + "A font file may be missing",
                Areas = [text.Expected.Shown, text.Actual.Shown],
                Pushes = Axis.Both,
                Weight = Doubt,
            };
        }

        var boxes = together.FindAll(pair => !pair.IsText && pair.Parent is not null && SizeFaults.IsVisible(pair, axis));
        var outermost = boxes.FindAll(pair => !pair.Parent!.Grew(axis));
        var culprit = (
            axis.IsX ? outermost : boxes.FindAll(pair => !pair.Children.Exists(child => !child.IsText && child.Grew(axis)))
        ).MinBy(pair => axis.Length(pair.Expected.Bounds));
        if (culprit is null)
            return new Fault(FindingKind.Region, together[0]) { Weight = 0 };

        var tracks = axis.IsX ? "grid-template-columns" : "grid-template-rows";
        if (
            outermost
                .Select(pair => pair.Parent!)
                .FirstOrDefault(grid =>
                    grid.Expected.Declared(tracks) is { } one && grid.Actual.Declared(tracks) is { } other && one != other
                ) is
            { } holder
        )
            return Fault.Style(holder, tracks, holder.Expected.Declared(tracks), holder.Actual.Declared(tracks)) with
            {
                Pushes = [axis],
                ActsInside = true,
            };
        return SizeFaults.Pinned(culprit, axis) with { Weight = Doubt };
    }
}
