using CloneBench.Findings.Matching;

namespace CloneBench.Findings.Faults;

/// <summary>
/// Wrong padding, margins and gaps. One page pads a parent where another gives the child a margin, so a value counts
/// only where the room that it should make is wrong too.
/// </summary>
internal static class SpacingFaults
{
    public static IEnumerable<Fault> Find(MatchedPages inquiry) =>
        inquiry
            .Pairs.Values.Where(pair => pair is { IsText: false, Parent: not null })
            .SelectMany(pair =>
                new[]
                {
                    Padding(pair, inquiry.Screens),
                    Margin(pair, inquiry.Expected.IsDetailed),
                    inquiry.Expected.IsDetailed ? Gap(pair) : null,
                }
            )
            .OfType<Fault>();

    private static bool Agree(double declared, double measured) =>
        Axis.Matters(measured) && Math.Sign(declared) == Math.Sign(measured);

    /// <summary>
    /// Lines end raggedly, so on the right only the very amount is a sign, or half of it where things are centred.
    /// </summary>
    private static bool IsVisible(MatchedPair pair, int side, double declared) =>
        pair.ExtraVisibleRoom(side) is var room
        && Agree(declared, room)
        && (side != Axis.X.EndSide || !Axis.Matters(room - declared) || !Axis.Matters(room - declared / 2));

    private static Fault? Padding(MatchedPair pair, ScreenshotPair screens)
    {
        if (!pair.Differs("padding") || pair.Expected["padding"] == "")
            return null;
        var (expected, actual) = (ComputedCss.Lengths(pair.Expected["padding"]), ComputedCss.Lengths(pair.Actual["padding"]));
        var borders = ComputedCss.Lengths(pair.Actual["border-width"]);
        var wanted = ComputedCss.Sides(pair.Actual["padding"]);
        List<Axis> pushes = [];
        foreach (
            var side in Enumerable
                .Range(0, 4)
                .Where(side => Axis.Matters(actual[side] - expected[side]) && !pair.ScalesWithFont(expected[side], actual[side]))
        )
        {
            var axis = Axis.OfSide(side);
            var inset = pair.Inset(side);
            var isMadeUpFor =
                inset is var (before, after)
                && !Axis.Matters(after - before)
                && Math.Min(before - expected[side], after - actual[side]) - borders[side] < 1;
            var shows = inset is var (wantedRoom, room)
                ? (
                    Agree(actual[side] - expected[side], room - wantedRoom)
                    && (pair.HasInk || IsVisible(pair, side, actual[side] - expected[side]))
                ) || (axis.IsX && !pair.Grew(axis) && SizeFaults.Rewraps(pair))
                : screens.LookDifferent(pair);
            if (shows)
                pushes.Add(axis);
            // Sides that do not show are mended with the rest, so that rows share one fault.
            if (shows || !isMadeUpFor)
                wanted[side] = ComputedCss.Length(expected[side]);
        }

        return pushes.Count == 0
            ? null
            : Fault.Style(pair, "padding", ComputedCss.Shorthand(wanted)) with
            {
                Pushes = [.. pushes.Distinct()],
                ActsInside = true,
                Areas = pair.Children.Exists(child => child.IsInFlow) ? [] : [pair.Expected.Shown, pair.Actual.Shown],
            };
    }

    private static Fault? Margin(MatchedPair pair, bool isDetailed)
    {
        if (!pair.Differs("margin") || pair.Expected["margin"] == "")
            return null;
        static string[] Given(PagePart piece) =>
            [
                .. ComputedCss
                    .Sides(piece["margin"])
                    .Select((used, side) => piece.Declared($"margin-{ComputedCss.SideNames[side]}") ?? used),
            ];

        var (expected, actual) = (ComputedCss.Lengths(pair.Expected["margin"]), ComputedCss.Lengths(pair.Actual["margin"]));
        var (theirs, ours) = (Given(pair.Expected), Given(pair.Actual));
        var differing = Enumerable
            .Range(0, 4)
            .Where(side =>
                theirs[side] != ours[side]
                && (isDetailed || ours[side] != "auto")
                && Axis.Matters(actual[side] - expected[side])
                && !pair.ScalesWithFont(expected[side], actual[side])
            )
            .ToList();
        var wrong = differing.FindAll(side =>
            Agree(actual[side] - expected[side], pair.ExtraRoom(side))
            && (IsVisible(pair, side, actual[side] - expected[side]) || (Axis.OfSide(side).IsX && SizeFaults.Rewraps(pair)))
        );
        if (wrong.Count == 0)
            return null;

        // A margin that collapses into a larger one, or has nothing beside it, is mended with the rest: rows then share one
        // fault.
        bool IsIdle(int side) =>
            differing.Contains(side) && pair.Neighbour(side) is null && !pair.Touches(side) && side is 1 or 2;
        var wanted = ours.Select((value, side) => wrong.Contains(side) || IsIdle(side) ? theirs[side] : value).ToArray();
        return Fault.Style(pair, "margin", ComputedCss.Shorthand(wanted), ComputedCss.Shorthand(ours)) with
        {
            Pushes = [.. wrong.Select(Axis.OfSide).Distinct()],
        };
    }

    private static Fault? Gap(MatchedPair pair)
    {
        if (!pair.Differs("gap") || !PositionFaults.IsFlexOrGrid(pair.Actual))
            return null;
        var (expected, actual) = (ComputedCss.Lengths(pair.Expected["gap"]), ComputedCss.Lengths(pair.Actual["gap"]));
        var pushes = Array.FindAll(Axis.Both, axis =>
            axis.StartSide is var side
            && Axis.Matters(actual[side] - expected[side])
            && !pair.ScalesWithFont(expected[side], actual[side])
            && pair.Children.Exists(child =>
                child.IsInFlow
                && child.Neighbour(side) is not null
                && child.ExtraVisibleRoom(side) / (actual[side] - expected[side]) >= 0.5
            )
        );
        return pushes.Length == 0 ? null : Fault.Style(pair, "gap") with { Pushes = pushes, ActsInside = true };
    }
}
