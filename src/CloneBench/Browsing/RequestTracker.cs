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

    private readonly Stopwatch _time = Stopwatch.StartNew();
    private readonly Lock _lock = new();
    private readonly PageLog _log;
    private readonly Dictionary<IRequest, Pending> _pending = [];
    private readonly Dictionary<string, (int Count, TimeSpan First)> _repeats = [];
    private readonly HashSet<string> _background = [];
    private TaskCompletionSource _oneEnded = new(TaskCreationOptions.RunContinuationsAsynchronously);

    public RequestTracker(IBrowserContext context, PageLog log)
    {
        _log = log;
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

    private static TimeSpan? LimitFor(IRequest request) =>
        request.ResourceType switch
        {
            // A dev server may compile on the first request.
            "document" or "script" or "stylesheet" => TimeSpan.FromSeconds(15),
            "fetch" or "xhr" or "image" => TimeSpan.FromSeconds(5),
            // After 3 s the browser draws the text in the fallback font.
            "font" => TimeSpan.FromSeconds(3.5),
            _ => null,
        };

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
            var (count, first) = _repeats.GetValueOrDefault(key, (0, _time.Elapsed));
            _repeats[key] = (count + 1, first);
            if (IsData(request) && count >= 2 && (count >= 50 || _time.Elapsed - first > PollingAfter))
                _background.Add(key);
            if (_background.Contains(key))
                return;
            _pending[request] = new(key, _time.Elapsed + limit, Answered: false);
            Begun++;
        }
    }

    private void Answer(IResponse response)
    {
        var request = response.Request;
        if (request.IsNavigationRequest && response.Status == 200 && FrameOf(request) is { } frame)
            End(other => other != request && FrameOf(other) == frame);
        if (response.Headers.GetValueOrDefault("content-type")?.StartsWith("text/event-stream", StringComparison.Ordinal) == true)
            End(other => other == request);
        if (request.ResourceType != "fetch")
            return;

        lock (_lock)
        {
            // A stream never finishes, and neither does an answer that no script reads.
            if (_pending.TryGetValue(request, out var pending))
                _pending[request] = pending with { Deadline = _time.Elapsed + BodyLimit, Answered = true };
            Wake();
        }
    }

    private void End(Func<IRequest, bool> which)
    {
        lock (_lock)
        {
            foreach (var request in _pending.Keys.Where(which).ToList())
                _pending.Remove(request);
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
        if (pending.Answered)
            return;
        if (!request.IsNavigationRequest)
            _background.Add(pending.Key);
        _log.Note($"Stopped waiting for {request.Url}.");
    }

    private readonly record struct Pending(string Key, TimeSpan Deadline, bool Answered);
}
