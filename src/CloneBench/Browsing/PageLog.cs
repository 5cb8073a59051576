using CloneBench.Common;
using Microsoft.Playwright;

namespace CloneBench.Browsing;

/// <param name="Url">What was asked for.</param>
/// <param name="Reason">An HTTP status, such as <c>HTTP 404</c>, or the browser's error.</param>
internal sealed record FailedRequest(string Url, string Reason);

internal sealed record PageEvents(
    IReadOnlyList<string> Notes,
    IReadOnlyList<string> ConsoleErrors,
    IReadOnlyList<FailedRequest> FailedRequests
)
{
    /// <summary>Set while the page itself came with an error status: a sentence that names it.</summary>
    public string? ErrorPage { get; init; }
}

/// <summary>Collects what is worth telling about a step. A page in an error loop cannot make it grow without bound.</summary>
internal sealed class PageLog
{
    private const int MaxEntries = 20;
    private const int MaxLength = 500;

    private readonly Lock _lock = new();
    private readonly ErrorPageWatch _errorPages;
    private List<string> _notes = [];
    private List<string> _errors = [];
    private List<FailedRequest> _requests = [];

    public PageLog(IBrowserContext context)
    {
        _errorPages = new ErrorPageWatch(context);
        context.WebError += (_, error) => Add(ref _errors, Cut(error.Error));
        context.Console += (_, message) =>
        {
            // The failed request itself is listed, with its address.
            if (message.Type == "error" && !message.Text.StartsWith("Failed to load resource", StringComparison.Ordinal))
                Add(ref _errors, Cut(message.Text));
        };
        context.Response += (_, response) =>
        {
            if (response.Status >= 400)
                Add(ref _requests, new(Cut(response.Url), $"HTTP {response.Status}"));
        };
        context.RequestFailed += (_, request) =>
        {
            if (request.Failure is { } failure and not "net::ERR_ABORTED")
                Add(ref _requests, new(Cut(request.Url), failure));
        };
    }

    /// <inheritdoc cref="ErrorPageWatch.Current"/>
    public string? ErrorPage => _errorPages.Current;

    public void Note(string sentence) => Add(ref _notes, Cut(sentence));

    /// <summary>
    /// Whether a wait has reached its limit in this session, so that a screenshot may show a page still loading.
    /// </summary>
    public bool HasStoppedWaiting { get; private set; }

    public void NoteStoppedWaiting(string what)
    {
        HasStoppedWaiting = true;
        Note($"Stopped waiting for {what}.");
    }

    /// <summary>Everything since the last call.</summary>
    public PageEvents Drain()
    {
        lock (_lock)
        {
            var events = new PageEvents(_notes, _errors, _requests) { ErrorPage = ErrorPage };
            (_notes, _errors, _requests) = ([], [], []);
            return events;
        }
    }

    private static string Cut(string text) => PlainText.Shorten(text, MaxLength);

    private void Add<T>(ref List<T> list, T entry)
    {
        lock (_lock)
        {
            if (list.Count < MaxEntries && !list.Contains(entry))
                list.Add(entry);
        }
    }
}
