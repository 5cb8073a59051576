using System.Diagnostics;
using CloneBench.Browsing;

namespace CloneBench.Capture;

/// <summary>What the page did while time passed, over all its frames.</summary>
internal readonly record struct PageState(bool Reached, bool Changed, bool Busy, bool HasTimers);

/// <summary>
/// Moves the page's clock. It stands still while a request is under way, so the page goes through the same states at the
/// same times by its own clock, whatever the network and the machine are doing.
/// </summary>
internal sealed class Settler(BrowserSession session)
{
    /// <summary>Long enough for a debounce or a menu's delay.</summary>
    private const int AfterActionMs = 500;

    /// <summary>With the time after the action, long enough for a chart to draw and too short for a toast to go.</summary>
    private const int BeforeCaptureMs = 1250;

    private const int SliceMs = 250;
    private const int ChangingLimitMs = 4000;
    private const int BusyLimitMs = 10_000;
    private const int MaxDocumentsInARow = 10;

    private static readonly TimeSpan AdvanceLimit = TimeSpan.FromSeconds(20);
    private static readonly TimeSpan BusyLimit = TimeSpan.FromSeconds(5);
    private static readonly TimeSpan MediaLimit = TimeSpan.FromSeconds(3);

    public async Task AfterActionAsync(CancellationToken cancellation)
    {
        await CatchUpAsync(cancellation);
        await AdvanceAsync(AfterActionMs, cancellation);
    }

    /// <summary>Lets the page react to input and load what that needs, with no time passing.</summary>
    public Task<PageState> CatchUpAsync(CancellationToken cancellation)
    {
        session.Requests.ForgetRepeats();
        return AdvanceAsync(0, disturbed: true, cancellation);
    }

    public Task<PageState> AdvanceAsync(int milliseconds, CancellationToken cancellation) =>
        AdvanceAsync(milliseconds, disturbed: false, cancellation);

    /// <summary>
    /// Moves the clock no faster than real time, for what only real time brings, such as a message on a socket.
    /// </summary>
    public async Task<PageState> PaceAsync(int milliseconds, CancellationToken cancellation)
    {
        var pace = Task.Delay(milliseconds, cancellation);
        var state = await AdvanceAsync(milliseconds, cancellation);
        await pace;
        return state;
    }

    /// <summary>Runs the page until it stops changing, then waits for what is in view. Every wait has a limit.</summary>
    public async Task BeforeCaptureAsync(CancellationToken cancellation)
    {
        await AdvanceAsync(BeforeCaptureMs - SliceMs, cancellation);
        var state = await AdvanceAsync(SliceMs, cancellation);
        for (var passed = 0; state.Busy && state.HasTimers && passed < BusyLimitMs; passed += SliceMs)
            state = await AdvanceAsync(SliceMs, cancellation);
        if (state.Busy)
            await WaitUntilNotBusyAsync(cancellation);
        // An animation without end always uses up this limit, and so always stops on the same frame.
        for (var passed = 0; state.Changed && passed < ChangingLimitMs; passed += SliceMs)
            state = await AdvanceAsync(SliceMs, cancellation);
        await HoldAsync(cancellation);
    }

    /// <summary>Stops all motion, and waits for the fonts, images and videos in view.</summary>
    public async Task HoldAsync(CancellationToken cancellation)
    {
        var late = await InEachFrameAsync<string[]>("hold", MediaLimit.TotalMilliseconds).WaitAsync(cancellation);
        foreach (var name in late.SelectMany(names => names ?? []))
            session.Log.Note($"Stopped waiting for {name}.");
    }

    // What is left can only be something outside the page's clock, such as a worker or a socket.
    private async Task WaitUntilNotBusyAsync(CancellationToken cancellation)
    {
        for (var time = Stopwatch.StartNew(); time.Elapsed < BusyLimit; )
        {
            if (!(await CatchUpAsync(cancellation)).Busy)
            {
                await AdvanceAsync(AfterActionMs, cancellation);
                return;
            }
        }

        session.Log.Note("Stopped waiting for an element that stays aria-busy.");
        await InEachFrameAsync<object>("abandonBusy", null);
    }

    private async Task<PageState> AdvanceAsync(int milliseconds, bool disturbed, CancellationToken cancellation)
    {
        var until = session.Elapsed += milliseconds;
        var (time, changed, documents) = (Stopwatch.StartNew(), false, 0);
        void CountDocument(object? sender, Microsoft.Playwright.IRequest request) =>
            documents +=
                request.IsNavigationRequest && request.RedirectedFrom is null && request.Frame.ParentFrame is null ? 1 : 0;

        var page = session.Page;
        page.Request += CountDocument;
        try
        {
            while (time.Elapsed < AdvanceLimit)
            {
                disturbed |= await session.Tabs.FollowPopUpAsync(cancellation);
                var begun = session.Requests.Begun;
                await session.Requests.WaitAsync(cancellation);
                if (documents > MaxDocumentsInARow)
                    throw new PageLostException($"{session.Page.Url} reloads or redirects without end.");

                if (session.Requests.Begun == begun && await AdvanceFramesAsync(until, disturbed) is { } state)
                {
                    changed |= state.Changed;
                    if (state.Reached && session.Requests.Begun == begun && !await session.Tabs.FollowPopUpAsync(cancellation))
                        return state with { Changed = changed };
                }

                disturbed = true;
            }
        }
        finally
        {
            page.Request -= CountDocument;
        }

        session.Log.Note($"The page was still working after {AdvanceLimit.TotalSeconds} s, so some of its timers were skipped.");
        await InEachFrameAsync<object>("skipTo", until);
        return new PageState(Reached: true, Changed: false, Busy: false, HasTimers: true);
    }

    /// <summary>Null if the main frame was between two documents.</summary>
    private async Task<PageState?> AdvanceFramesAsync(long until, bool disturbed)
    {
        var states = await InEachFrameAsync<PageState?>("advance", new { until, disturbed });
        if (states is not [not null, ..])
            return null;
        var known = states.OfType<PageState>().ToList();
        return new(known.All(s => s.Reached), known.Any(s => s.Changed), known.Any(s => s.Busy), known.Any(s => s.HasTimers));
    }

    private Task<T?[]> InEachFrameAsync<T>(string function, object? argument) =>
        Task.WhenAll(
            session
                .Page.Frames.ToList()
                .Where(Tab.HasDocument)
                .Select(frame => frame.CallAsync<T>(function, argument).UnlessPageIsGone())
        );
}
