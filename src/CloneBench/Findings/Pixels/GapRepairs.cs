using CloneBench.Common.Css;
using CloneBench.Findings.Faults;
using CloneBench.Findings.Matching;

namespace CloneBench.Findings.Pixels;

/// <summary>A change that might put a wrong gap right, and how likely it is to be what the original has.</summary>
internal sealed record GapRepair(StyleGuess Guess, double Likelihood);

/// <summary>
/// Lists every margin, padding, size and gap that takes up room between two marks, changed by the room that is lacking.
/// </summary>
internal sealed class GapRepairs(WrongGap gap, LocatedClone located)
{
    /// <summary>How many boxes around each mark are considered.</summary>
    private const int MaxBoxes = 5;

    private readonly Axis _axis = gap.After.Axis;

    /// <summary>The likeliest first.</summary>
    public List<GapRepair> List()
    {
        // The mark before may be out of place for a reason of its own, so the whole shift is worth a try too.
        var repairs = Between(gap.Lacking)
            .Concat(gap.After.Wanted == 0 ? [] : Doubted(Between(gap.After.Wanted)))
            .Concat(Doubted(OfAlignedContent()));
        return
        [
            .. repairs
                .OfType<GapRepair>()
                .DistinctBy(repair => (repair.Guess.Target, repair.Guess.Property, repair.Guess.Expected))
                .OrderByDescending(repair => repair.Likelihood),
        ];
    }

    private static IEnumerable<GapRepair?> Doubted(IEnumerable<GapRepair?> repairs) =>
        repairs.OfType<GapRepair>().Select(repair => repair with { Likelihood = repair.Likelihood - 1.5 });

    /// <summary>The boxes around a mark that do not hold the other mark too, from the inside out.</summary>
    private static List<PagePart> BoxesAround(LayoutMark? mark, LayoutMark? other) =>
        mark is null
            ? []
            :
            [
                .. mark
                    .Part.Host.Ancestors.Prepend(mark.Part.Host)
                    .TakeWhile(box => box.Parent is not null && (other is null || !box.Holds(other.Part))),
            ];

    private static List<PagePart> Limited(List<PagePart> boxes) =>
        boxes.Count <= MaxBoxes ? boxes : [.. boxes.Take(3), .. boxes.TakeLast(MaxBoxes - 3)];

    private IEnumerable<GapRepair?> Between(int amount)
    {
        var (before, after) = (gap.Before, gap.After);
        foreach (var box in Limited(BoxesAround(before, after)).Where(box => _axis.End(box.Bounds) <= after.Place + 1))
        {
            yield return Spacing(box, "margin", _axis.EndSide, amount);
            // Where the mark is the box's own end, what is inside it is right.
            if (box != before!.Part || !before.IsEnd)
            {
                yield return Spacing(box, "padding", _axis.EndSide, amount);
                yield return Size(box, amount);
            }
        }

        var opening = BoxesAround(after, before);
        foreach (var box in Limited(opening))
        {
            yield return Spacing(box, "margin", _axis.StartSide, amount);
            if (box != after.Part)
                yield return Spacing(box, "padding", _axis.StartSide, amount);
        }

        var holder = opening.Count > 0 ? opening[^1].Parent! : after.Part.Host;
        if (before is { IsEnd: false } && before.Part == holder)
            yield return Spacing(holder, "padding", _axis.StartSide, amount);
        if (after.IsEnd)
        {
            yield return Spacing(after.Part, "padding", _axis.EndSide, amount);
            yield return Size(after.Part, amount);
            yield return Size(after.Part, after.Wanted - (located.Boxes[after.Part].Shifts[_axis.StartSide] ?? 0));
        }
        else
        {
            yield return FlexGap(holder, amount);
            yield return opening.Count > 0 ? Translation(opening[^1], amount) : null;
        }
    }

    /// <summary>Content that is centred moves by half of a change, and content at the far end moves against it.</summary>
    private IEnumerable<GapRepair?> OfAlignedContent()
    {
        var (amount, after) = (gap.Lacking, gap.After);
        if (after.IsEnd || after.Wanted == 0)
            yield break;
        if (
            !_axis.IsX
            && after.Part.Kind == PagePartKind.Text
            && CssValue.Pixels(after.Part["line-height"]) is { } line
            && line + 2 * amount > 0
        )
            yield return Repair(after.Part.Host, "line-height", line, line + 2 * amount, 1);
        foreach (var box in after.Part.Host.Ancestors.Prepend(after.Part.Host).SkipLast(1).Take(3))
        {
            yield return Size(box, 2 * amount);
            yield return Size(box, -amount);
            yield return Spacing(box, "padding", _axis.StartSide, 2 * amount);
            yield return Spacing(box, "padding", _axis.EndSide, -2 * amount);
            yield return Spacing(box, "padding", _axis.EndSide, -amount);
            yield return Spacing(box, "margin", _axis.StartSide, 2 * amount);
            yield return Spacing(box, "margin", _axis.EndSide, -2 * amount);
            yield return Spacing(box, "margin", _axis.EndSide, -amount);
        }
    }

    private GapRepair? Spacing(PagePart box, string kind, int side, int amount)
    {
        var lengths = ComputedCss.Lengths(box[kind]);
        var (current, wanted) = (lengths[side], lengths[side] + amount);
        if ((kind == "padding" && wanted < -0.9) || (box.IsInline && !_axis.IsX))
            return null;

        // The pixels are whole, so a value within one of a value that the page uses nearby is that value.
        var ofSiblings = box.Parent!.Children.Where(sibling => sibling.Signature == box.Signature)
            .Select(sibling => ComputedCss.Lengths(sibling[kind])[side]);
        double[] familiar = [0, lengths[(side + 2) % 4], .. ofSiblings];
        var match = Array.FindIndex(familiar, value => Math.Abs(value - wanted) < 1 && value != current);
        var likelihood = (match >= 0 ? 3 : 0) + (current != 0 ? 1 : 0) + (wanted <= -1 ? -1 : 0.5);
        return Repair(box, $"{kind}-{ComputedCss.SideNames[side]}", current, match >= 0 ? familiar[match] : wanted, likelihood);
    }

    private GapRepair? Size(PagePart box, int amount)
    {
        var current = _axis.Length(box.Bounds);
        if (amount == 0 || box.IsInline || current + amount < 1 || box.Element.Tag is "html" or "body")
            return null;
        var (expected, actual, declarations) = SizeFaults.RepairOf(box, _axis, current + amount);
        var isSet = CssValue.Pixels(box.Declared(_axis.Size)) is not null;
        var guess = Guess(box, _axis.Size, expected, actual) with { Kind = FindingKind.Resized, Repair = declarations };
        return new GapRepair(guess, isSet ? 3 : -0.5);
    }

    private GapRepair? FlexGap(PagePart holder, int amount)
    {
        var current = ComputedCss.Lengths(holder["gap"])[_axis.StartSide];
        return PositionFaults.IsFlexOrGrid(holder) && current + amount >= 0
            ? Repair(holder, _axis.IsX ? "column-gap" : "row-gap", current, current + amount, current > 0 ? 2 : -0.5)
            : null;
    }

    /// <summary>Moves one box and nothing else.</summary>
    private GapRepair? Translation(PagePart box, int amount)
    {
        var (start, end) = (ComputedCss.SideNames[_axis.StartSide], ComputedCss.SideNames[_axis.EndSide]);
        if (CssValue.Pixels(box.Declared(start)) is { } fromStart && box["position"] != "sticky")
            return Repair(box, start, fromStart, fromStart + amount, 2);
        if (CssValue.Pixels(box.Declared(end)) is { } fromEnd && box["position"] != "sticky")
            return Repair(box, end, fromEnd, fromEnd - amount, 2);
        if (box.IsInline)
            return null;
        var now = Array.ConvertAll($"{box["translate"]} 0px".Split(' '), part => CssValue.Pixels(part) ?? 0);
        var (x, y) = _axis.IsX ? (now[0] + amount, now[1]) : (now[0], now[1] + amount);
        return new GapRepair(
            Guess(box, "translate", $"{ComputedCss.Length(x)} {ComputedCss.Length(y)}", box["translate"], amount),
            -0.8
        );
    }

    private GapRepair Repair(PagePart box, string property, double current, double wanted, double likelihood) =>
        new(Guess(box, property, ComputedCss.Length(wanted), ComputedCss.Length(current), wanted - current), likelihood);

    private StyleGuess Guess(PagePart box, string property, string expected, string actual, double change = 0)
    {
        var amount = gap.Lacking;
        var direction = _axis.IsX ? (amount > 0 ? "right" : "left") : (amount > 0 ? "down" : "up");
        var movesItself = box.Holds(gap.After.Part) && !gap.After.IsEnd && !property.EndsWith("gap", StringComparison.Ordinal);
        var what =
            !movesItself ? ""
            : property.StartsWith("padding", StringComparison.Ordinal) ? "its content "
            : "it ";
        var values = $"{property} is {actual}, try {expected}";
        var isMove = movesItself && property is not ("width" or "height" or "line-height");
        // Some repairs are tried with another distance than the gap lacks, and must not name that one.
        var closesGap = Math.Abs(Math.Abs(change) - Math.Abs(amount)) < 1;
        return new StyleGuess(box, property, expected, located.Boxes.GetValueOrDefault(box)?.OnReference ?? box.Bounds)
        {
            Kind = what == "it " && isMove ? FindingKind.Moved : FindingKind.Style,
            Actual = actual,
            Complaint = isMove && closesGap ? $"move {what}{ComputedCss.Length(Math.Abs(amount))} {direction}: {values}" : values,
            Areas = [.. gap.Shifted.Select(mark => mark.Area)],
            Pushes = true,
        };
    }
}
