using System.Runtime.CompilerServices;
using CloneBench.Browsing;
using CloneBench.Capture;
using CloneBench.Common;
using CloneBench.Recordings;
using CloneBench.Recordings.Prose;

namespace CloneBench.Replay;

internal enum StepStatus
{
    Completed,
    Skipped,
    Failed,
}

/// <param name="Urls">Where the screenplay's addresses lead.</param>
internal sealed record ReplayOptions(UrlMap Urls)
{
    /// <summary>Whether this is the site that the screenplay's selectors were written for.</summary>
    public bool OnOriginal { get; init; }

    /// <summary>
    /// The recording that is being replayed, if the steps are one's. Its screenshots tell where a prose scroll ends.
    /// </summary>
    public Recording? Recording { get; init; }

    /// <summary>
    /// Called at each assertion with the step's index and the screenshot, as <see cref="Inspection"/> describes.
    /// </summary>
    public Func<int, byte[], Task>? Inspect { get; init; }

    /// <summary>Whether the screenshot that was inspected last is as hoped for, so that no second one is needed.</summary>
    public Func<bool> IsAsExpected { get; init; } = () => false;

    /// <summary>Whether a pane that the recording shows scrolled is scrolled too, though no step says so.</summary>
    public bool LinesUpPanes { get; init; }

    /// <summary>Called with a step's index just before its actions, once the site is open.</summary>
    public Func<int, Task>? BeforeActions { get; init; }
}

/// <summary>What became of one step.</summary>
internal sealed record ReplayedStep(int Index, Step Step, DateTimeOffset StartedAt)
{
    public StepStatus Status { get; init; }

    /// <summary>Why it failed or was skipped.</summary>
    public string? Problem { get; init; }

    /// <summary>Whether the page was lost here or earlier, so that nothing more could be done.</summary>
    public bool PageLost { get; init; }

    /// <summary>The PNG of an assert step.</summary>
    public byte[]? Screenshot { get; init; }

    /// <summary>Whether a pane was scrolled to line up with the reference, though no step says so.</summary>
    public bool PanesLinedUp { get; init; }

    /// <summary>Whether <see cref="Screenshot"/> was taken before the last step, because the reference lags that step.</summary>
    public bool ShowsStateBefore { get; init; }

    /// <summary>
    /// Whether a run of lagging references begins here. No step lies between this screenshot and the previous one then.
    /// </summary>
    public bool BeginsToLag { get; init; }

    public PageEvents Events { get; init; } = new([], [], []);

    public DateTimeOffset CompletedAt { get; init; } = StartedAt;
}

/// <summary>Plays steps in a session. Recording and testing both go through here.</summary>
internal sealed class Replayer
{
    private readonly BrowserSession _session;
    private readonly ReplayOptions _options;
    private readonly ActionPerformer _performer;
    private readonly Camera _camera;
    private readonly MaskMeasurer _masks;
    private readonly PaneAligner? _panes;
    private string? _lost;

    public Replayer(BrowserSession session, ReplayOptions options)
    {
        (_session, _options) = (session, options);
        var settler = new Settler(session);
        _performer = new ActionPerformer(session, settler, options);
        _camera = new Camera(session, settler);
        _masks = new MaskMeasurer(session, _performer.Finder, options.OnOriginal);
        _panes = options is { LinesUpPanes: true, Recording: { } recording } ? new(session, settler, recording) : null;
    }

    public MaskMeasurer Masks => _masks;

    /// <summary>
    /// Yields every step, in order, with its targets described as they are on this page. The page waits, its clock stopped,
    /// until the next one is asked for.
    /// </summary>
    public async IAsyncEnumerable<ReplayedStep> PlayAsync(
        IReadOnlyList<Step> steps,
        [EnumeratorCancellation] CancellationToken cancellation
    )
    {
        // A variable that is missing should stop the run now, not half way.
        foreach (var action in steps.SelectMany(step => step.Actions ?? []).SelectMany(action => action.WithAlternatives()))
            ActionPerformer.ValueOf(action);
        foreach (var (index, step) in steps.Index())
            yield return await PlayAsync(index, step, cancellation);
    }

    /// <summary>Plays one step. A failure is in the result, not thrown.</summary>
    public async Task<ReplayedStep> PlayAsync(int index, Step step, CancellationToken cancellation)
    {
        var played = new ReplayedStep(index, step, DateTimeOffset.UtcNow);
        if (_lost is not null)
            return played with { Status = StepStatus.Skipped, Problem = _lost, PageLost = true };
        VerboseLog.Write($"Step {index + 1}: {step.Description}");
        try
        {
            played = await ActAsync(played, cancellation);
            if (step.Type == StepType.Assert)
                played = await _session.WatchAsync(CaptureAsync(played, cancellation), cancellation);
        }
        catch (PageLostException error)
        {
            _lost = error.Message;
            played = played with { Status = StepStatus.Failed, Problem = error.Message, PageLost = true };
        }
        catch (Exception error) when (BrowserFault.Is(error))
        {
            played = played with
            {
                Status = StepStatus.Failed,
                Problem = $"No screenshot could be taken: {BrowserFault.Describe(error)}.",
            };
        }

        return played with
        {
            Events = _session.Log.Drain(),
            CompletedAt = DateTimeOffset.UtcNow,
        };
    }

    /// <summary>A screenshot of the page as it stands before the last step that leads to an assertion. No time passes.</summary>
    /// <param name="assertion">The assertion.</param>
    /// <param name="mayOweScroll">Whether the reference may be the first to show an earlier step's scroll.</param>
    /// <param name="cancellation">Stops the waiting.</param>
    public async Task<byte[]> GlanceAsync(Assertion assertion, bool mayOweScroll, CancellationToken cancellation)
    {
        Task<byte[]> ShootAsync() => _session.WatchAsync(_camera.GlanceAsync(cancellation), cancellation);

        var png = await ShootAsync();
        if (!mayOweScroll || _panes is null)
            return png;
        var hasMoved = await _session.WatchAsync(_panes.CatchUpWithScrollAsync(assertion, png, cancellation), cancellation);
        return hasMoved ? await ShootAsync() : png;
    }

    private async Task<ReplayedStep> ActAsync(ReplayedStep played, CancellationToken cancellation)
    {
        var nextReference = _options
            .Recording?.Assertions.FirstOrDefault(assertion => assertion.StepIndex >= played.Index)
            ?.ImagePath;
        Task<StepAction> PerformAsync(StepAction action) =>
            _session.WatchAsync(_performer.PerformAsync(action, nextReference, cancellation), cancellation);

        var step = played.Step;
        var reading = step is { Type: StepType.Action, Actions: null }
            ? ProseReader.Read(step.Description)
            : new ProseReading(step.Actions);
        try
        {
            if (!_performer.Navigator.HasStarted && reading.Actions is not [{ Do: ActionKind.Goto }, ..])
                await PerformAsync(new StepAction { Do = ActionKind.Goto, Url = "/" });
            if (reading.Reason is { } reason)
                return played with
                {
                    Status = StepStatus.Skipped,
                    Problem = $"{reason} Reword it, give it \"actions\", or run clonebench compile with a model.",
                };
            if (reading.Actions is null)
                return played;

            if (_performer.Navigator.HasStarted && _options.BeforeActions is { } prepare)
                await prepare(played.Index);

            List<StepAction> done = [];
            foreach (var action in reading.Actions)
                done.Add(await PerformAsync(action));
            return played with { Step = step with { Actions = done } };
        }
        catch (Exception error) when (error is StepFailedException || BrowserFault.Is(error))
        {
            var problem = error is StepFailedException ? error.Message : $"The browser reports: {BrowserFault.Describe(error)}.";
            return played with { Status = StepStatus.Failed, Problem = problem };
        }
    }

    private async Task<ReplayedStep> CaptureAsync(ReplayedStep played, CancellationToken cancellation)
    {
        var step = played.Step;
        async Task InspectAsync(byte[] png)
        {
            step = await _masks.MeasureAsync(played.Step);
            await (_options.Inspect?.Invoke(played.Index, png) ?? Task.CompletedTask);
        }

        var request = new CaptureRequest(step.FullPage == true, InspectAsync)
        {
            IsAsExpected = _options.IsAsExpected,
            ExtraWait = TimeSpan.FromSeconds(step.ExtraWaitSecs ?? 0),
        };
        var screenshot = await _camera.CaptureAsync(request, cancellation);
        var linedUp = _panes is not null && await _panes.LineUpAsync(played.Index, screenshot, cancellation);
        if (linedUp)
            screenshot = await _camera.CaptureAsync(request, cancellation);
        return played with { Step = step, Screenshot = screenshot, PanesLinedUp = linedUp };
    }
}
