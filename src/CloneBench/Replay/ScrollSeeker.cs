using CloneBench.Browsing;
using CloneBench.Capture;
using CloneBench.Imaging;
using CloneBench.Recordings;

namespace CloneBench.Replay;

/// <summary>
/// Does a scroll that has a direction and no distance: it stops where the page best lines up with a reference screenshot.
/// </summary>
internal sealed class ScrollSeeker(BrowserSession session, Settler settler, TargetFinder finder)
{
    /// <summary>Returns the same scroll as one to a position.</summary>
    /// <param name="action">Its target, if it has one, is something that should end up in view.</param>
    /// <param name="referencePath">The next assertion's screenshot, if there is one.</param>
    /// <param name="cancellation">Stops the search.</param>
    public async Task<StepAction> SeekAsync(StepAction action, string? referencePath, CancellationToken cancellation)
    {
        var goal = action.Target is { } target ? await finder.LookAsync(target, TargetPurpose.See) : null;
        goal = goal?.Frame == session.Page.MainFrame ? goal : null;
        var named = goal is null ? await ScrollPane.FindAsync(session, action.Pane) : null;
        var pane = new ScrollPane(session, settler, goal?.Index ?? named);
        var start = await pane.MeasureAsync();
        int? TopOf(FoundElement? element) => (int?)(start.Top + element?.Target.Bounds?.Y - start.Box.Y);

        var goalTop = TopOf(goal);
        int? lined = null;
        if (referencePath is not null && start.MaxTop > 0)
        {
            using var reference = Picture.Load(referencePath);
            var (from, to) = goalTop is { } seen
                ? RangeThatShows(seen, goal!.Target.Bounds!.Value.Height, start)
                : RangeTowards(action.Direction, start);
            lined = await pane.SearchAsync(reference, from, to, cancellation);
        }

        if (lined is null && goal is null && action.Target is not null && start.MaxTop > 0)
            goalTop = TopOf(await finder.FindAsync(action.Target, TargetPurpose.See, cancellation));

        // From the start again, for pages that show or hide a header by the way they were last scrolled.
        await pane.ScrollAsync(start.Top, cancellation);
        var stride = (int)(start.Box.Height * ScrollPane.Stride) * (action.Direction == ScrollDirection.Up ? -1 : 1);
        var end = await pane.ScrollAsync(lined ?? goalTop ?? start.Top + stride, cancellation);
        var why =
            lined is not null ? "where the page best lines up with the next screenshot"
            : start.MaxTop == 0 ? "as the page does not scroll"
            : $"{(goalTop is null ? "most of a screen on" : $"at {action.Target}")}, as no screenshot lines up with the page";
        session.Log.Note($"scroll: {(named is null ? "" : $"the {action.Pane} ")}stopped at {end} px, {why}.");
        return new StepAction
        {
            Do = ActionKind.Scroll,
            Y = end,
            Target = goal?.Target,
            Pane = named is null ? null : action.Pane,
        };
    }

    private static (int From, int To) RangeThatShows(int goalTop, double goalHeight, PaneState pane) =>
        (Math.Clamp(goalTop - (int)pane.Box.Height, 0, pane.MaxTop), Math.Max(0, goalTop + (int)goalHeight));

    private static (int From, int To) RangeTowards(ScrollDirection? direction, PaneState pane) =>
        (direction == ScrollDirection.Down ? pane.Top : 0, direction == ScrollDirection.Up ? pane.Top : int.MaxValue);
}
