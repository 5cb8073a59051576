using CloneBench.Browsing;
using CloneBench.Capture;
using CloneBench.Common;
using CloneBench.Imaging;
using CloneBench.Recordings;
using CloneBench.Recordings.Prose;
using CloneBench.Scoring;

namespace CloneBench.Replay;

/// <summary>
/// Scrolls the panes that a person scrolled between two screenshots without a step that says so. A pane is moved only where
/// the references changed, and only if all of it then fits better, so that scrolling cannot stand in for a dead control.
/// </summary>
internal sealed class PaneAligner(BrowserSession session, Settler settler, Recording recording)
{
    private const int MaxPanes = 6;

    /// <summary>How many of its own heights a pane is searched up and down.</summary>
    private const int Reach = 3;

    /// <summary>A pane is left alone if less of it changed between the two references.</summary>
    private const double LeastChangedShare = 0.2;

    /// <summary>A pane that costs less fidelity than this is where it should be.</summary>
    private const double LeastLoss = 0.005;

    /// <summary>A pane that fills less of the screen, such as a sidebar or a menu, is searched after any step.</summary>
    private const double SmallPaneShare = 1.0 / 3;

    /// <summary>The share of the pane's loss that a move must win.</summary>
    private const double LeastGain = 0.15;

    /// <summary>What a move may lose in some bands of the pane, as a share of what it wins in the others.</summary>
    private const double MostHarm = 0.2;

    private const int Bands = 6;

    /// <summary>What the steps since the previous screenshot say of a change in a pane.</summary>
    private enum Cause
    {
        /// <summary>There was a click or a key, which may have brought other content.</summary>
        Input,

        /// <summary>Nothing was done that changes a page's content.</summary>
        None,

        /// <summary>The last action was a scroll, and has put its own pane in place.</summary>
        Scroll,
    }

    private double Scale => session.Options.Environment.DeviceScale;

    /// <summary>Call with an assertion's screenshot. Returns whether a pane was moved, so that it must be taken again.</summary>
    public async Task<bool> LineUpAsync(int stepIndex, byte[] screenshot, CancellationToken cancellation)
    {
        var assertion = recording.Assertions.First(candidate => candidate.StepIndex == stepIndex);
        var kinds = recording.StepsLeadingTo(assertion).SelectMany(ProseReader.ActionsOf).Select(action => action.Do).ToList();
        var cause =
            kinds is [.., ActionKind.Scroll] ? Cause.Scroll
            : kinds.TrueForAll(kind => kind is ActionKind.Scroll or ActionKind.Wait or ActionKind.Hover) ? Cause.None
            : Cause.Input;
        var hasMoved = await LineUpAsync(assertion, screenshot, cause, cancellation);
        // So that the next list does not take our own move for that of a step.
        if (hasMoved)
            await ListAsync();
        return hasMoved;
    }

    /// <summary>The same before the assertion's last step, for a reference that may only now show an earlier scroll.</summary>
    public Task<bool> CatchUpWithScrollAsync(Assertion assertion, byte[] screenshot, CancellationToken cancellation) =>
        LineUpAsync(assertion, screenshot, Cause.None, cancellation);

    private async Task<bool> LineUpAsync(Assertion assertion, byte[] screenshot, Cause cause, CancellationToken cancellation)
    {
        var panes = await ListAsync();
        if (panes.Count == 0 || assertion.Step.FullPage == true || recording.AssertionBefore(assertion) is not { } previous)
            return false;
        using Picture earlier = Picture.Load(previous.ImagePath),
            reference = Picture.Load(assertion.ImagePath),
            subject = Picture.Decode(screenshot, "The clone's screenshot");

        PageScores? scores = null;
        var hasMoved = false;
        foreach (var pane in panes.Where(pane => MayHaveBeenScrolled(pane, earlier, reference, cause)).Take(MaxPanes))
        {
            scores ??= Score(assertion, reference, subject);
            if (scores.LossIn(pane.Box.Scale(Scale)) < LeastLoss)
                continue;
            if (await TryMovingAsync(pane, assertion, reference, scores, cancellation) is { } improved)
                (scores, hasMoved) = (improved, true);
        }

        return hasMoved;
    }

    /// <summary>Smallest first, because a pane that is out of place also counts against those around it.</summary>
    private async Task<List<ListedPane>> ListAsync() =>
        [.. (await session.Page.MainFrame.CallAsync<List<ListedPane>>("listPanes") ?? []).OrderBy(pane => pane.Box.Area)];

    private bool MayHaveBeenScrolled(ListedPane pane, Picture earlier, Picture reference, Cause cause)
    {
        if (!PaneEdges.CanBeRead(earlier, pane.Box, Scale) || !PaneEdges.CanBeRead(reference, pane.Box, Scale))
            return false;
        using var before = PaneEdges.Of(earlier, pane.Box, Scale);
        using var after = PaneEdges.Of(reference, pane.Box, Scale);
        if (PaneEdges.ChangedShare(before, after) < LeastChangedShare)
            return false;

        var isSmall = pane.Box.Area * Scale * Scale < SmallPaneShare * reference.Width * reference.Height;
        return cause switch
        {
            Cause.Scroll => !pane.HasMoved,
            Cause.None => true,
            // A pane that has moved was scrolled to bring a target into view, and the person stopped somewhere else.
            _ => isSmall || pane.HasMoved || PaneEdges.ShowScroll(before, after),
        };
    }

    /// <summary>Returns the new scores if the pane was moved. Otherwise it is put back.</summary>
    private async Task<PageScores?> TryMovingAsync(
        ListedPane listed,
        Assertion assertion,
        Picture reference,
        PageScores unmoved,
        CancellationToken cancellation
    )
    {
        var pane = new ScrollPane(session, settler, listed.Index);
        var start = await pane.MeasureAsync();
        var reach = (int)(Reach * start.Box.Height);
        var (from, to) = (Math.Max(0, start.Top - reach), Math.Min(start.MaxTop, start.Top + reach));
        var best = await pane.SearchAsync(reference, from, to, cancellation);
        await pane.ScrollAsync(start.Top, cancellation);
        if (best is not { } top || top == start.Top)
            return null;

        await pane.ScrollAsync(top, cancellation);
        using var screenshot = await pane.ShootAsync(cancellation);
        var moved = Score(assertion, reference, screenshot);
        if (!FitsBetter(moved, unmoved, listed.Box))
        {
            await pane.ScrollAsync(start.Top, cancellation);
            return null;
        }

        var name = listed.IsWindow ? "window" : FormattableString.Invariant($"pane at {listed.Box.X:0},{listed.Box.Y:0}");
        session.Log.Note($"The {name} was scrolled from {start.Top} to {top} px, as the reference shows and no step says.");
        return moved;
    }

    /// <summary>Content that a step pushes down looks scrolled too, but then the part above it no longer fits.</summary>
    private bool FitsBetter(PageScores moved, PageScores unmoved, Box pane)
    {
        var height = pane.Height / Bands;
        var gains = Enumerable
            .Range(0, Bands)
            .Select(band => (pane with { Y = pane.Y + band * height, Height = height }).Scale(Scale))
            .Select(band => unmoved.LossIn(band) - moved.LossIn(band))
            .ToList();
        var (won, lost) = (gains.Where(gain => gain > 0).Sum(), -gains.Where(gain => gain < 0).Sum());
        return won - lost >= LeastGain * unmoved.LossIn(pane.Scale(Scale)) && lost <= MostHarm * won;
    }

    private PageScores Score(Assertion assertion, Picture reference, Picture subject)
    {
        var masks = assertion.Step.IgnoredRegions.Select(region => region.Box?.Scale(Scale)).OfType<Box>();
        return PageScores.Of(reference, subject, new CompareOptions { DeviceScale = Scale, Ignored = [.. masks] });
    }

    /// <param name="Index">Its place among the page script's found elements.</param>
    /// <param name="Box">The part of the screen that it fills.</param>
    /// <param name="HasMoved">Whether it was scrolled since the last list.</param>
    /// <param name="IsWindow">Whether it is the page itself.</param>
    private sealed record ListedPane(int Index, Box Box, bool HasMoved, bool IsWindow);
}
