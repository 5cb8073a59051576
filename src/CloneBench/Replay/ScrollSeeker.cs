using CloneBench.Browsing;
using CloneBench.Capture;
using CloneBench.Common;
using CloneBench.Imaging;
using CloneBench.Recordings;
using CloneBench.Scoring;
using Microsoft.Playwright;

namespace CloneBench.Replay;

/// <summary>
/// Does a scroll that has a direction and no distance: it stops where the page best lines up with a reference screenshot.
/// </summary>
internal sealed class ScrollSeeker(BrowserSession session, Settler settler, TargetFinder finder)
{
    private const int MaxScreens = 30;
    private const int Finalists = 3;

    /// <summary>Screenshots overlap by the rest, which a sticky header hides.</summary>
    private const double Stride = 0.7;

    /// <summary>A likeness that only the same content reaches, so that the rest of the page need not be seen.</summary>
    private const double Certain = 0.93;

    /// <summary>Under this likeness nothing lines up.</summary>
    private const double Chance = 0.1;

    /// <summary>Returns the same scroll as one to a position.</summary>
    /// <param name="action">Its target, if it has one, is something that should end up in view.</param>
    /// <param name="referencePath">The next assertion's screenshot, if there is one.</param>
    /// <param name="cancellation">Stops the search.</param>
    public async Task<StepAction> SeekAsync(StepAction action, string? referencePath, CancellationToken cancellation)
    {
        var goal = action.Target is { } target ? await finder.LookAsync(target, TargetPurpose.See) : null;
        goal = goal?.Frame == Frame ? goal : null;
        var pane = await PaneAsync(goal);
        var (from, to) = (
            action.Direction == ScrollDirection.Down ? pane.Top : 0,
            action.Direction == ScrollDirection.Up ? pane.Top : int.MaxValue
        );
        var goalTop = (int?)(pane.Top + goal?.Target.Bounds?.Y - pane.Box.Y);
        if (goalTop is { } seen)
            (from, to) = (
                Math.Clamp(seen - (int)pane.Box.Height, 0, pane.MaxTop),
                Math.Max(0, seen + (int)goal!.Target.Bounds!.Value.Height)
            );

        var lined =
            referencePath is null || pane.MaxTop == 0
                ? null
                : await LineUpAsync(goal, pane, from, to, referencePath, cancellation);
        var stride = (int)(pane.Box.Height * Stride) * (action.Direction == ScrollDirection.Up ? -1 : 1);
        if (lined is null && goal is null && action.Target is not null && pane.MaxTop > 0)
            goalTop = (int?)(
                pane.Top + (await finder.FindAsync(action.Target, TargetPurpose.See, cancellation)).Target.Bounds?.Y - pane.Box.Y
            );

        // From the start again, for pages that show or hide a header by the way they were last scrolled.
        await ScrollAsync(goal, pane.Top, cancellation);
        var end = await ScrollAsync(goal, lined ?? goalTop ?? pane.Top + stride, cancellation);
        var why =
            lined is not null ? "where the page best lines up with the next screenshot"
            : pane.MaxTop == 0 ? "as the page does not scroll"
            : $"{(goalTop is null ? "most of a screen on" : $"at {action.Target}")}, as no screenshot lines up with the page";
        session.Log.Note($"scroll: stopped at {end} px, {why}.");
        return new StepAction
        {
            Do = ActionKind.Scroll,
            Y = end,
            Target = goal?.Target,
        };
    }

    private IFrame Frame => session.Page.MainFrame;

    private async Task<int?> LineUpAsync(
        FoundElement? goal,
        Pane pane,
        int from,
        int to,
        string referencePath,
        CancellationToken cancellation
    )
    {
        using var reference = Picture.Load(referencePath);
        var scale = session.Options.Environment.DeviceScale;
        if (
            pane.Box.Width < 8
            || pane.Box.Height < 8
            || pane.Box.Right * scale > reference.Width + 1
            || pane.Box.Bottom * scale > reference.Height + 1
        )
            return null;

        using var strip = new ScrollStrip(pane.Box, scale);
        List<(int Top, double Likeness)> matches = [];
        // Upwards when the page stands at the far end, because the place is most often near.
        var stride = (int)(pane.Box.Height * Stride) * (to == pane.Top ? -1 : 1);
        int? last = null;
        for (
            var (screen, next) = (0, stride < 0 ? to : from);
            screen < MaxScreens && matches is not [{ Likeness: >= Certain }, ..];
            screen++
        )
        {
            var top = await ScrollAsync(goal, next, cancellation);
            if (top == last && (stride < 0 || top >= to || (top = await AwaitMoreAsync(goal, next, cancellation)) == last))
                break;
            using var screenshot = await ShootAsync(cancellation);
            strip.Add(top, screenshot);
            matches = screen == 0 ? [] : strip.Match(reference);
            (last, next) = (top, Math.Clamp(top + stride, from, Math.Max(from, to)));
        }

        var finalists = matches
            .Where(match => match.Likeness >= Chance)
            .Take(matches is [{ Likeness: >= Certain }, ..] ? 1 : Finalists)
            .ToList();
        return finalists.Count < 2
            ? finalists.Select(match => (int?)match.Top).FirstOrDefault()
            : await BestOfAsync(finalists.Select(match => match.Top));

        async Task<int> BestOfAsync(IEnumerable<int> tops)
        {
            List<(int Top, double Fidelity)> scored = [];
            foreach (var top in tops)
            {
                await ScrollAsync(goal, top, cancellation);
                using var screenshot = await ShootAsync(cancellation);
                using var comparison = ImageComparison.Of(reference, screenshot, new CompareOptions { DeviceScale = scale });
                scored.Add((top, comparison.Fidelity));
            }

            return scored.MaxBy(finalist => finalist.Fidelity).Top;
        }
    }

    // A feed loads more a moment after its end has come into view.
    private async Task<int> AwaitMoreAsync(FoundElement? goal, int top, CancellationToken cancellation)
    {
        await settler.AfterActionAsync(cancellation);
        await settler.AfterActionAsync(cancellation);
        return await ScrollAsync(goal, top, cancellation);
    }

    /// <summary>Returns where the pane came to stand.</summary>
    private async Task<int> ScrollAsync(FoundElement? goal, int top, CancellationToken cancellation)
    {
        await Frame.CallAsync("scroll", new { goal?.Index, Y = top });
        await settler.CatchUpAsync(cancellation);
        return (await PaneAsync(goal)).Top;
    }

    private async Task<Picture> ShootAsync(CancellationToken cancellation) =>
        Picture.Decode(await new Camera(session, settler).GlanceAsync(cancellation), "The clone's screenshot");

    private async Task<Pane> PaneAsync(FoundElement? goal) =>
        await Frame.CallAsync<Pane>("measurePane", new { goal?.Index })
        ?? throw new StepFailedException("This page cannot be scrolled.");

    private sealed record Pane(int Top, int MaxTop, Box Box);
}
