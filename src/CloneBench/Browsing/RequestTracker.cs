using System.Diagnostics;
using Microsoft.Playwright;

namespace CloneBench.Browsing;

/// <summary>
/// Knows which requests the page is waiting for. This is not network-idle: each request has its own time limit, and
/// streams and polls are recognised and never waited for again.
/// </summary>
internal sealed class RequestTracker
{
    private static readonly TimeSpan PollingAfter = TimeSpan.FromSeconds(3);
    private static readonly TimeSpan BodyLimit = TimeSpan.FromSeconds(1);
    private static readonly TimeSpan DataLimit = TimeSpan.FromSeconds(5);

    /// <summary>A development server may compile on the first request.</summary>
    private static readonly TimeSpan CodeLimit = TimeSpan.FromSeconds(15);

    private readonly Stopwatch _time = Stopwatch.StartNew();
    private readonly Lock _lock = new();
    private readonly PageLog _log;
    private readonly Dictionary<IRequest, Pending> _pending = [];
    private readonly bool _isFirstCaptureVersion;

    /// <summary>Requests that are still under way and no longer waited for.</summary>
    private readonly Dictionary<IRequest, Pending> _overdue = [];
    private readonly Dictionary<string, Repeats> _repeats = [];
    private readonly HashSet<string> _background = [];
    private TaskCompletionSource _oneEnded = new(TaskCreationOptions.RunContinuationsAsynchronously);

    public RequestTracker(IBrowserContext context, PageLog log, bool isFirstCaptureVersion)
    {
        (_log, _isFirstCaptureVersion) = (log, isFirstCaptureVersion);
        context.Request += (_, request) => Begin(request);
        context.Response += (_, response) => Answer(response);
        context.RequestFinished += (_, request) => End(other => other == request);
        context.RequestFailed += (_, request) => End(other => other == request);
        // The browser does not always report the end of a request whose document has gone.
        context.FrameDetached += (_, frame) => End(request => FrameOf(request) == frame);
        context.PageClose += (_, page) => End(request => FrameOf(request)?.Page == page);
    }

    /// <summary>How many requests worth waiting for have begun.</summary>
    public int Begun { get; private set; }

    /// <summary>Whether a request that reached its limit may still be answered.</summary>
    public bool HasOverdue
    {
        get
        {
            lock (_lock)
                return _overdue.Values.Any(pending => !pending.Answered);
        }
    }

    /// <summary>Whether scripts are all that is being waited for.</summary>
    public bool WaitsOnlyForScripts
    {
        get
        {
            lock (_lock)
                return _pending.Keys.All(request => request.ResourceType == "script");
        }
    }

    /// <summary>Stops waiting for these addresses, whose end the browser will never report.</summary>
    public void Forget(IReadOnlyCollection<string> urls) => End(request => urls.Contains(request.Url));

    /// <summary>Waits for the whole of an answer that a script is reading piece by piece.</summary>
    public void WaitForStream(string url)
    {
        lock (_lock)
        {
            var streams = _pending
                .Concat(_overdue)
                .Where(entry => entry.Key.Url == url && !_background.Contains(entry.Value.Key));
            foreach (var (request, pending) in streams.ToList())
            {
                _overdue.Remove(request);
                _pending[request] = pending with { Deadline = _time.Elapsed + LimitFor(request)!.Value, Answered = false };
                Begun++;
            }
        }
    }

    /// <summary>Forgets which addresses were asked for again and again, because a user may repeat a request too.</summary>
    public void ForgetRepeats()
    {
        lock (_lock)
            _repeats.Clear();
    }

    /// <summary>Waits until each request that is under way now has ended or is past its limit.</summary>
    public async Task WaitAsync(CancellationToken cancellation)
    {
        List<IRequest> awaited;
        lock (_lock)
            awaited = [.. _pending.Keys];

        while (true)
        {
            Task ended;
            TimeSpan left;
            lock (_lock)
            {
                var now = _time.Elapsed;
                foreach (var (request, pending) in _pending.Where(entry => entry.Value.Deadline <= now).ToList())
                    GiveUp(request, pending);
                awaited.RemoveAll(request => !_pending.ContainsKey(request));
                if (awaited.Count == 0)
                    return;
                (ended, left) = (_oneEnded.Task, awaited.Min(request => _pending[request].Deadline) - now);
            }

            await ended.WaitAsync(left, cancellation).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            cancellation.ThrowIfCancellationRequested();
        }
    }

    private TimeSpan? LimitFor(IRequest request) =>
        request.ResourceType switch
        {
            "document" or "script" or "stylesheet" => CodeLimit,
            "fetch" or "xhr" when !_isFirstCaptureVersion && AsksForPage(request) => CodeLimit,
            "fetch" or "xhr" or "image" => DataLimit,
            // After 3 s the browser draws the text in the fallback font.
            "font" => TimeSpan.FromSeconds(3.5),
            _ => null,
        };

    // Blazor, Turbo and their like fetch the next page by script.
    private static bool AsksForPage(IRequest request) =>
        request.Headers.GetValueOrDefault("accept")?.Contains("text/html", StringComparison.Ordinal) == true;

    private static bool IsData(IRequest request) => request.ResourceType is "fetch" or "xhr";

    // A poll changes its query each time, while a GraphQL endpoint is told apart by its bodies.
    private static string KeyOf(IRequest request) =>
        IsData(request) ? $"{request.Url.Split('?')[0]} {request.PostData?.GetHashCode(StringComparison.Ordinal)}" : request.Url;

    public static IFrame? FrameOf(IRequest request)
    {
        try
        {
            return request.Frame;
        }
        catch (PlaywrightException)
        {
            // A service worker's request, or the first of a pop-up.
            return null;
        }
    }

    private void Begin(IRequest request)
    {
        if (LimitFor(request) is not { } limit || !request.Url.StartsWith("http", StringComparison.Ordinal))
            return;
        var key = KeyOf(request);
        lock (_lock)
        {
            var repeats = _repeats.GetValueOrDefault(key, new Repeats(_time.Elapsed, Count: 0, SlowCount: 0));
            _repeats[key] = repeats with { Count = repeats.Count + 1 };
            if (IsData(request) && IsPoll(repeats))
                _background.Add(key);
            if (_background.Contains(key))
                return;
            _pending[request] = new(key, _time.Elapsed, _time.Elapsed + limit, Answered: false);
            Begun++;
        }
    }

    // On a busy machine a few quick requests for one address also take seconds, and those must still be waited for.
    private bool IsPoll(Repeats earlier)
    {
        var isRepeated = _isFirstCaptureVersion ? earlier.Count >= 2 : earlier.SlowCount >= 3 || earlier.Count >= 20;
        return earlier.Count >= 50 || (isRepeated && _time.Elapsed - earlier.First > PollingAfter);
    }

    private void Answer(IResponse response)
    {
        var request = response.Request;
        if (request.IsNavigationRequest && response.Status == 200 && FrameOf(request) is { } frame)
            End(other => other != request && FrameOf(other) == frame);
        var contentType = response.Headers.GetValueOrDefault("content-type") ?? "";
        var isEventStream = contentType.StartsWith("text/event-stream", StringComparison.Ordinal);
        if (request.ResourceType != "fetch" && !isEventStream)
            return;

        lock (_lock)
        {
            // A stream never finishes, and neither does an answer that no script reads.
            var deadline = _time.Elapsed + (isEventStream ? TimeSpan.Zero : BodyLimit);
            if (_pending.TryGetValue(request, out var pending))
                _pending[request] = pending with { Deadline = deadline, Answered = true };
            Wake();
        }
    }

    private void End(Func<IRequest, bool> which)
    {
        lock (_lock)
        {
            foreach (var request in _pending.Keys.Concat(_overdue.Keys).Where(which).ToList())
            {
                _overdue.Remove(request);
                var wasSlow = _pending.Remove(request, out var pending) && _time.Elapsed - pending.BeganAt > BodyLimit;
                if (wasSlow && _repeats.TryGetValue(pending.Key, out var repeats))
                    _repeats[pending.Key] = repeats with { SlowCount = repeats.SlowCount + 1 };
            }

            Wake();
        }
    }

    private void Wake()
    {
        _oneEnded.SetResult();
        _oneEnded = new(TaskCreationOptions.RunContinuationsAsynchronously);
    }

    private void GiveUp(IRequest request, Pending pending)
    {
        _pending.Remove(request);
        _overdue[request] = pending;
        if (pending.Answered)
            return;
        if (!request.IsNavigationRequest)
            _background.Add(pending.Key);
        _log.NoteStoppedWaiting(request.Url);
    }

    private readonly record struct Pending(string Key, TimeSpan BeganAt, TimeSpan Deadline, bool Answered);

    /// <summary>The requests for one address since the last action, and how many of them took over a second.</summary>
    private readonly record struct Repeats(TimeSpan First, int Count, int SlowCount);
}
