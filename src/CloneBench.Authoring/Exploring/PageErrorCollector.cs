using CloneBench.Browsing;
using Microsoft.Playwright;

namespace CloneBench.Authoring.Exploring;

/// <summary>
/// Notes what goes wrong in a context from now on. It keeps more than the page log: methods, kinds, and thrown errors apart
/// from logged ones.
/// </summary>
internal sealed class PageErrorCollector
{
    private const int MaxEntries = 50;

    private readonly Lock _lock = new();
    private readonly HashSet<string> _errors = [];
    private readonly HashSet<RequestFailure> _failures = [];
    private int? _pageStatus;

    public PageErrorCollector(IBrowserContext context)
    {
        context.WebError += (_, error) => Add(_errors, error.Error);
        context.Response += (_, response) =>
        {
            var request = response.Request;
            if (
                request.IsNavigationRequest
                && RequestTracker.FrameOf(request)?.ParentFrame is null
                && response.Status is not (204 or (>= 300 and < 400))
            )
                _pageStatus = response.Status;
            if (response.Status >= 400)
                Add(
                    _failures,
                    new(request.Method, request.Url, request.ResourceType, response.Status, $"HTTP {response.Status}")
                );
        };
        context.RequestFailed += (_, request) =>
        {
            if (request.Failure is { } failure and not "net::ERR_ABORTED")
                Add(_failures, new(request.Method, request.Url, request.ResourceType, null, failure));
        };
    }

    /// <summary>Adds what was seen, sorted, because the order of arrival depends on timing.</summary>
    public MoveOutcome AddTo(MoveOutcome outcome)
    {
        lock (_lock)
        {
            return outcome with
            {
                Loaded = _pageStatus is not null,
                PageStatus = _pageStatus,
                Errors = [.. _errors.Order(StringComparer.Ordinal)],
                FailedRequests =
                [
                    .. _failures.OrderBy(failure => $"{failure.Url} {failure.Method} {failure.Reason}", StringComparer.Ordinal),
                ],
            };
        }
    }

    private void Add<T>(HashSet<T> set, T entry)
    {
        lock (_lock)
        {
            if (set.Count < MaxEntries)
                set.Add(entry);
        }
    }
}
