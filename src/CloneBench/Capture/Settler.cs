using System.Diagnostics;
using CloneBench.Browsing;

namespace CloneBench.Capture;

/// <summary>Decides how much time passes on the page after an action and before a screenshot.</summary>
internal sealed class Settler(BrowserSession session)
{
    /// <summary>Long enough for a debounce or a menu's delay.</summary>
    private const int AfterActionMs = 500;

    /// <summary>With the time after the action, long enough for a chart to draw and too short for a toast to go.</summary>
    private const int BeforeCaptureMs = 1250;

    private const int SliceMs = 250;
    private const int ChangingLimitMs = 4000;
    private const int BusyLimitMs = 10_000;

    private static readonly TimeSpan BusyLimit = TimeSpan.FromSeconds(5);
    private static readonly TimeSpan MediaLimit = TimeSpan.FromSeconds(3);
    private static readonly TimeSpan LookEvery = TimeSpan.FromMilliseconds(200);

    private readonly PageClock _clock = new(session);

    private bool IsFirstCaptureVersion => session.Options.Environment.IsFirstCaptureVersion;

    public async Task AfterActionAsync(CancellationToken cancellation)
    {
        session.LastActionAt = session.Elapsed;
        await ReactAsync(cancellation);
    }

    /// <summary>
    /// Gives the page the time that it gets after an action, for a move of ours such as scrolling to the next screen.
    /// </summary>
    public async Task ReactAsync(CancellationToken cancellation)
    {
        await CatchUpAsync(cancellation);
        await AdvanceAsync(AfterActionMs, cancellation);
    }

    /// <summary>Lets the page react to input and load what that needs, with no time passing.</summary>
    public Task<PageState> CatchUpAsync(CancellationToken cancellation)
    {
        session.Requests.ForgetRepeats();
        return _clock.MoveAsync(0, ClockMove.AfterInput, cancellation);
    }

    public Task<PageState> AdvanceAsync(int milliseconds, CancellationToken cancellation) =>
        _clock.MoveAsync(milliseconds, ClockMove.Plain, cancellation);

    /// <summary>Lets time pass in the middle of a gesture, which waits for nothing that its first half began.</summary>
    public Task SkipAsync(int milliseconds) => _clock.SkipAsync(milliseconds);

    /// <summary>Moves the clock no faster than real time, for what only real time brings, such as a job on a server.</summary>
    public async Task<PageState> PaceAsync(int milliseconds, CancellationToken cancellation)
    {
        var pace = Task.Delay(milliseconds, cancellation);
        var state = await AdvanceAsync(milliseconds, cancellation);
        await pace;
        return state;
    }

    /// <summary>Ends the long animations, such as that of a splash screen, and says whether there were any.</summary>
    public async Task<bool> EndAnimationsAsync(CancellationToken cancellation)
    {
        if (!(await session.Tab.CallInEachFrameAsync<bool>("endAnimations")).Contains(true))
            return false;
        await ReactAsync(cancellation);
        return true;
    }

    /// <summary>Brings the page to the moment of its screenshot, which is a fixed time after the last action.</summary>
    public Task BeforeCaptureAsync(CancellationToken cancellation)
    {
        if (IsFirstCaptureVersion)
            return RunUntilUnchangedAsync(cancellation);
        // A person's actions do not pass through here.
        var isByHand = session.Options.ToolbarStyle is not null;
        var left = isByHand ? BeforeCaptureMs : session.LastActionAt + AfterActionMs + BeforeCaptureMs - session.Elapsed;
        return SettleAsync((int)Math.Max(0, left), cancellation);
    }

    /// <summary>Gives what the page began when it was scrolled through the time to finish.</summary>
    public Task AfterScrollingAsync(CancellationToken cancellation) => SettleAsync(BeforeCaptureMs, cancellation);

    /// <summary>Stops all motion, and waits for the fonts, images and videos in view.</summary>
    public async Task HoldAsync(CancellationToken cancellation)
    {
        var late = await session.Tab.CallInEachFrameAsync<string[]>("hold", MediaLimit.TotalMilliseconds).WaitAsync(cancellation);
        foreach (var name in late.SelectMany(names => names ?? []))
            session.Log.NoteStoppedWaiting(name);
    }

    /// <summary>
    /// Runs <paramref name="work"/> while the page's countdowns stand still, so that the time it takes ends no toast.
    /// </summary>
    /// <param name="loopsToo">Whether animation frames and fast intervals stand still as well.</param>
    /// <param name="work">What lets time pass.</param>
    public async Task<T> WithCountdownsFrozenAsync<T>(bool loopsToo, Func<Task<T>> work)
    {
        await session.Tab.CallInEachFrameAsync<object>("freezeCountdowns", new { loopsToo });
        var result = await work();
        await session.Tab.CallInEachFrameAsync<object>("resumeCountdowns");
        return result;
    }

    /// <summary>Waits in real time for the page to get something late, and says whether it did.</summary>
    /// <param name="hasTimeLeft">Asked before each look.</param>
    /// <param name="cancellation">Stops the waiting.</param>
    public Task<bool> WaitForChangeAsync(Func<bool> hasTimeLeft, CancellationToken cancellation)
    {
        async Task<long> CountChangesAsync() => (await session.Tab.CallInEachFrameAsync<long>("countChanges")).Sum();

        async Task<bool> WaitAsync()
        {
            var before = await CountChangesAsync();
            while (hasTimeLeft())
            {
                await Task.Delay(LookEvery, cancellation);
                // Every earlier timer is frozen, so these are for showing what has just come.
                if ((await CatchUpAsync(cancellation)).HasTimers)
                    await AdvanceAsync(SliceMs, cancellation);
                if (await CountChangesAsync() != before)
                    return true;
            }

            return false;
        }

        return WithCountdownsFrozenAsync(loopsToo: true, WaitAsync);
    }

    private async Task SettleAsync(int milliseconds, CancellationToken cancellation)
    {
        var state = await _clock.MoveAsync(milliseconds, ClockMove.BeforeScreenshot, cancellation);
        if (state.Busy)
            await WaitUntilNotBusyAsync(state, cancellation);
        if (state.Busy || !state.IsHeld)
            await HoldAsync(cancellation);
    }

    /// <summary>Capture version 1 ran a page on for as long as it kept changing.</summary>
    private async Task RunUntilUnchangedAsync(CancellationToken cancellation)
    {
        await AdvanceAsync(BeforeCaptureMs - SliceMs, cancellation);
        var state = await WaitUntilNotBusyAsync(await AdvanceAsync(SliceMs, cancellation), cancellation);
        // An animation without end always uses up this limit, and so always stops on the same frame.
        for (var passed = 0; state.Changed && passed < ChangingLimitMs; passed += SliceMs)
            state = await AdvanceAsync(SliceMs, cancellation);
        await HoldAsync(cancellation);
    }

    /// <summary>First by the page's clock, unless that could take a notice off the screen, and then in real time.</summary>
    private async Task<PageState> WaitUntilNotBusyAsync(PageState state, CancellationToken cancellation)
    {
        for (
            var passed = 0;
            state is { Busy: true, HasTimers: true, ShowsNotice: false } && passed < BusyLimitMs;
            passed += SliceMs
        )
            state = await AdvanceAsync(SliceMs, cancellation);
        if (!state.Busy)
            return state;

        for (var time = Stopwatch.StartNew(); time.Elapsed < BusyLimit; )
        {
            if ((await CatchUpAsync(cancellation)).Busy)
                continue;
            if (!state.ShowsNotice)
                await AdvanceAsync(AfterActionMs, cancellation);
            return state;
        }

        session.Log.NoteStoppedWaiting("an element that stays aria-busy");
        await session.Tab.CallInEachFrameAsync<object>("abandonBusy");
        return state;
    }
}
