using System.Threading.Channels;
using CloneBench.Browsing;
using CloneBench.Recordings;
using CloneBench.Replay;

namespace CloneBench.Authoring.Recorder.ByHand;

/// <summary>Follows a person through a site. The page's clock runs at real pace, except while the camera has the page.</summary>
internal sealed class HandSession(RecordingSession take, Action<string> note, bool fullPages)
{
    private static readonly TimeSpan Heartbeat = TimeSpan.FromSeconds(1);

    private readonly Channel<InputReport> _reports = Channel.CreateUnbounded<InputReport>();
    private readonly HandSteps _steps = new(take.Urls.Site, take.Secrets);
    private PointerPosition? _pointer;

    /// <summary>Whether the next document, or the closing of a tab, is the page's doing. The first document is ours.</summary>
    private bool _pageIsLeaving = true;

    private BrowserSession Session => take.Session;

    /// <summary>Returns when the person finishes or closes the window.</summary>
    public async Task RunAsync(Step opening, CancellationToken cancellation)
    {
        take.Reported += report => _reports.Writer.TryWrite(report);
        Session.Context.PageClose += (_, _) => _reports.Writer.TryWrite(new InputReport(InputReportKind.TabClosed));
        var opened = await take.Replayer.PlayAsync(0, opening, cancellation);
        take.Add(opened.Status == StepStatus.Completed ? opened : throw new CloneBenchException(opened.Problem!));
        await ResumeAsync(cancellation);
        note("Recording. F8 marks an assertion, Shift+F8 one of the full page, and F9 or closing the window finishes.");

        try
        {
            while (
                await NextAsync(cancellation) is var report && report?.Kind != InputReportKind.Finish && Session.Tabs.Count > 0
            )
                await (report is null ? ResumeAsync(cancellation) : HandleAsync(report, cancellation));
        }
        catch (Exception error) when (error is PageLostException || BrowserFault.Is(error))
        {
            cancellation.ThrowIfCancellationRequested();
            if (Session.Tabs.Count > 0)
                note($"The recording ends here. {BrowserFault.Describe(error)}.");
        }
    }

    /// <summary>Null if nothing was reported for a while.</summary>
    private async Task<InputReport?> NextAsync(CancellationToken cancellation)
    {
        using var beat = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        beat.CancelAfter(Heartbeat);
        await ((Task)_reports.Reader.WaitToReadAsync(beat.Token).AsTask()).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        cancellation.ThrowIfCancellationRequested();
        return _reports.Reader.TryRead(out var report) ? report : null;
    }

    private async Task HandleAsync(InputReport report, CancellationToken cancellation)
    {
        // The click that opened a tab may be heard only once that tab is in front, so actions are never refused.
        if (
            report.Kind is InputReportKind.Assert or InputReportKind.AssertFullPage
            && report.Frame?.Page is { IsClosed: false } page
            && page != Session.Page
        )
        {
            note("Only the newest tab can be captured. Close it to go on in this one.");
            return;
        }

        switch (report.Kind)
        {
            case InputReportKind.Actions:
                // A download, for one, begins like a navigation and brings no document.
                _pageIsLeaving = false;
                await AddAsync(report);
                break;
            case InputReportKind.Leaving:
                _pageIsLeaving = true;
                break;
            case InputReportKind.Arrived or InputReportKind.TabClosed:
                var moved =
                    report.Kind == InputReportKind.TabClosed
                        ? report with
                        {
                            Actions = [new StepAction { Do = ActionKind.Back }],
                        }
                        : report;
                if (!_pageIsLeaving)
                    _steps.Add(moved, default);
                _pageIsLeaving &= moved.Actions.Count == 0;
                await ResumeAsync(cancellation);
                break;
            case InputReportKind.Assert or InputReportKind.AssertFullPage:
                await CaptureAsync(fullPages || report.Kind == InputReportKind.AssertFullPage, cancellation);
                break;
            case InputReportKind.Note when report.Text is { } text:
                note(text);
                break;
        }
    }

    private async Task AddAsync(InputReport report)
    {
        var frame = report.Frame?.ParentFrame is null
            ? null
            : (await Session.Tab.FramesAsync()).FirstOrDefault(placed => placed.Frame == report.Frame);
        var origin = new PointerPosition(frame?.X ?? 0, frame?.Y ?? 0);
        _steps.Add(report, origin);
        if (report.Pointer is var (x, y))
            _pointer = new PointerPosition(origin.X + x, origin.Y + y);
    }

    private async Task CaptureAsync(bool fullPage, CancellationToken cancellation)
    {
        await ResumeAsync(cancellation);
        var tab = Session.Tab;
        foreach (var frame in Frames())
        {
            if (await frame.CallAsync<InputReport>("pauseHand").UnlessPageIsGone().WaitAsync(cancellation) is { } hover)
                await AddAsync(hover with { Frame = frame });
        }

        // The pointer goes back from the toolbar to where a replay will have it, and the person cannot disturb the capture.
        if (_pointer is var (x, y))
            await tab.Page.Mouse.MoveAsync((float)x, (float)y);
        await tab.SendAsync("Input.setIgnoreInputEvents", new() { ["ignore"] = true });
        foreach (var step in _steps.Drain())
            Add(step);
        var captured = await take.Replayer.PlayAsync(take.Draft.Steps.Count, _steps.Assertion(fullPage), cancellation);
        if (captured.PageLost)
            throw new PageLostException(captured.Problem!);
        if (captured.Screenshot is not null)
            take.Add(captured);
        await tab.SendAsync("Input.setIgnoreInputEvents", new() { ["ignore"] = false }).UnlessPageIsGone();
        await ResumeAsync(cancellation);
        note(captured.Problem ?? $"Assertion {take.Draft.Shots.Count - 1}: {take.Secrets.Remove(captured.Step.Description)}");
    }

    private void Add(ReplayedStep step)
    {
        take.Add(step);
        note($"  {take.Secrets.Remove(step.Step.Description)}");
    }

    /// <summary>Sets every document going, and keeps the session's clock level with the page's.</summary>
    private async Task ResumeAsync(CancellationToken cancellation)
    {
        await Session.Tabs.FollowPopUpAsync(cancellation);
        await take.FilmAsync();
        var times = await Task.WhenAll(
                Frames().Select(frame => frame.CallAsync<double?>("resumeHand", take.Draft.Shots.Count).UnlessPageIsGone())
            )
            .WaitAsync(cancellation);
        if (times is [{ } elapsed, ..])
            Session.Elapsed = (long)elapsed;
        await Session.MarkMomentAsync();
    }

    private List<Microsoft.Playwright.IFrame> Frames() => [.. Session.Page.Frames.ToList().Where(Tab.HasDocument)];
}
