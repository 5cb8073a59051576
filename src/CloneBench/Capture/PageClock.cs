using System.Diagnostics;
using CloneBench.Browsing;
using CloneBench.Common;
using Microsoft.Playwright;

namespace CloneBench.Capture;

/// <summary>What the page did while time passed, over all its frames.</summary>
/// <param name="Changed">Whether its DOM, a canvas or a scroll position changed.</param>
/// <param name="Busy">Whether an element on the screen is <c>aria-busy</c>.</param>
/// <param name="HasTimers">Whether more time could bring more.</param>
internal readonly record struct PageState(bool Changed, bool Busy, bool HasTimers)
{
    /// <summary>Whether something beside the busy elements may go if more time passes, such as a toast.</summary>
    public bool ShowsNotice { get; init; }

    /// <summary>Whether all motion was stopped for a screenshot, and nothing in view is still to come.</summary>
    public bool IsHeld { get; init; }
}

/// <summary>Why the clock is being moved.</summary>
internal enum ClockMove
{
    /// <summary>Time passes.</summary>
    Plain,

    /// <summary>The page has had input, and must first react to it.</summary>
    AfterInput,

    /// <summary>A screenshot follows, so sockets and workers get their real time too.</summary>
    BeforeScreenshot,
}

/// <summary>
/// Moves the page's clock, with advance.js. The clock stands still while a request, a socket or a worker owes the page
/// something, so the page goes through the same states at the same times, whatever the network and the machine are doing.
/// </summary>
internal sealed class PageClock(BrowserSession session)
{
    private const int MaxDocumentsInARow = 10;

    /// <summary>How long the page's own timers may run in one move.</summary>
    private static readonly TimeSpan WorkingLimit = TimeSpan.FromSeconds(20);

    /// <summary>How long one move may take with all its waits.</summary>
    private static readonly TimeSpan MoveLimit = TimeSpan.FromSeconds(60);

    private static readonly TimeSpan WorkerLimit = TimeSpan.FromSeconds(15);
    private static readonly TimeSpan SharedWorkerCheck = TimeSpan.FromMilliseconds(150);

    private enum Progress
    {
        Reached,
        Working,
        Waiting,
    }

    private bool IsFirstCaptureVersion => session.Options.Environment.IsFirstCaptureVersion;

    /// <exception cref="PageLostException">The page reloads without end.</exception>
    public async Task<PageState> MoveAsync(int milliseconds, ClockMove move, CancellationToken cancellation)
    {
        session.Elapsed += milliseconds;
        var documents = 0;
        void CountDocument(object? sender, IRequest request)
        {
            if (request is { IsNavigationRequest: true, RedirectedFrom: null, Frame.ParentFrame: null })
                documents++;
        }

        var page = session.Page;
        page.Request += CountDocument;
        try
        {
            return await TryReachAsync(move, () => documents, cancellation) ?? await GiveUpAsync();
        }
        finally
        {
            page.Request -= CountDocument;
        }
    }

    /// <summary>Moves the clock at once and runs the timers that fall due, without waiting for what they start.</summary>
    public Task SkipAsync(int milliseconds)
    {
        session.Elapsed += milliseconds;
        return session.Tab.CallInEachFrameAsync<object>("skipTo", session.Elapsed);
    }

    /// <summary>Null if a limit was reached first.</summary>
    private async Task<PageState?> TryReachAsync(ClockMove move, Func<int> documents, CancellationToken cancellation)
    {
        var (time, working) = (Stopwatch.StartNew(), TimeSpan.Zero);
        var (disturbed, changed) = (move == ClockMove.AfterInput, false);
        while (time.Elapsed < (IsFirstCaptureVersion ? WorkingLimit : MoveLimit) && working < WorkingLimit)
        {
            disturbed |= await session.Tabs.FollowPopUpAsync(cancellation);
            var begun = session.Requests.Begun;
            await WaitForRequestsAsync(cancellation);
            if (documents() > MaxDocumentsInARow)
                throw new PageLostException($"{session.Page.Url} reloads or redirects without end.");

            var calledAt = time.Elapsed;
            var reports = session.Requests.Begun == begun ? await AdvanceFramesAsync(move, disturbed) : null;
            disturbed = true;
            if (reports is null)
                continue;

            changed |= reports.Any(report => report.Changed);
            var progress = reports.Max(report => report.Progress);
            if (progress == Progress.Working)
                working += time.Elapsed - calledAt;
            if (reports.Any(report => report.HasBusyWorker))
                await WaitForIdleWorkersAsync(cancellation);
            if (session.Requests.Begun != begun || await session.Tabs.FollowPopUpAsync(cancellation))
                continue;
            if (progress == Progress.Reached)
                return StateOf(reports, changed);
            // A page that only needed longer must not get a frame that it would not get on a faster machine.
            disturbed = IsFirstCaptureVersion || progress == Progress.Waiting;
        }

        return null;
    }

    private static PageState StateOf(List<FrameReport> reports, bool changed) =>
        new(changed, reports.Any(report => report.Busy), reports.Any(report => report.HasTimers))
        {
            ShowsNotice = reports.Any(report => report.ShowsNotice),
            IsHeld = reports.All(report => report.IsHeld),
        };

    private async Task<PageState> GiveUpAsync()
    {
        session.Log.Note($"The page was still working after {WorkingLimit.TotalSeconds} s, so some of its timers were skipped.");
        await SkipAsync(0);
        return new PageState(Changed: false, Busy: false, HasTimers: true);
    }

    /// <summary>Null if the main frame was between two documents.</summary>
    private async Task<List<FrameReport>?> AdvanceFramesAsync(ClockMove move, bool disturbed)
    {
        var request = new AdvanceRequest(
            session.Elapsed,
            disturbed,
            move == ClockMove.BeforeScreenshot,
            [.. session.SilentKinds]
        );
        var answers = await session.Tab.CallInEachFrameAsync<FrameReport>("advance", request);
        var reports = answers.OfType<FrameReport>().ToList();
        foreach (var url in reports.SelectMany(report => report.Streams))
            session.Requests.WaitForStream(url);
        foreach (var wait in reports.SelectMany(report => report.GivenUp))
            StopWaitingFor(wait.Kind, $"a message from {wait.Name}");
        return answers is [not null, ..] ? reports : null;
    }

    private void StopWaitingFor(string kind, string what)
    {
        VerboseLog.Write($"Stopped waiting for {what}.");
        session.SilentKinds.Add(kind);
        session.Log.NoteStoppedWaiting(what);
    }

    private async Task WaitForRequestsAsync(CancellationToken cancellation)
    {
        var requests = session.Requests.WaitAsync(cancellation);
        while (!IsFirstCaptureVersion && !await EndsWithinAsync(requests, SharedWorkerCheck, cancellation))
        {
            if (!session.Requests.WaitsOnlyForScripts)
                continue;
            var scripts = await session.Tab.CallInEachFrameAsync<string[]>("sharedWorkerScripts");
            session.Requests.Forget([.. scripts.SelectMany(urls => urls ?? [])]);
        }

        await requests;
    }

    // A worker evaluates an expression only between two tasks of its own.
    private async Task WaitForIdleWorkersAsync(CancellationToken cancellation)
    {
        static string KindOf(IWorker worker) => $"idle {worker.Url}";

        var workers = session.Page.Workers.ToList().Where(worker => !session.SilentKinds.Contains(KindOf(worker))).ToList();
        var answers = workers.Select(worker => worker.EvaluateAsync<int>("0").UnlessPageIsGone()).ToList();
        if (await EndsWithinAsync(Task.WhenAll(answers), WorkerLimit, cancellation))
            return;
        foreach (var (worker, _) in workers.Zip(answers).Where(pair => !pair.Second.IsCompleted))
            StopWaitingFor(KindOf(worker), $"the worker {worker.Url}");
    }

    private static async Task<bool> EndsWithinAsync(Task task, TimeSpan limit, CancellationToken cancellation)
    {
        await task.WaitAsync(limit, cancellation).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        cancellation.ThrowIfCancellationRequested();
        return task.IsCompleted;
    }

    private sealed record AdvanceRequest(long Until, bool Disturbed, bool ForScreenshot, string[] SilentKinds);

    private sealed record GivenUpWait(string Kind, string Name);

    private sealed record FrameReport(
        Progress Progress,
        bool Changed,
        bool Busy,
        bool ShowsNotice,
        bool HasTimers,
        bool IsHeld,
        bool HasBusyWorker,
        string[] Streams,
        GivenUpWait[] GivenUp
    );
}
