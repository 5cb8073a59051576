using System.Collections.Concurrent;
using System.Text.Json;
using CloneBench.Authoring.Embedding;
using CloneBench.Browsing;
using CloneBench.Common;
using Microsoft.Playwright;

namespace CloneBench.Authoring.Exploring;

/// <summary>A request that was more than a read.</summary>
/// <param name="Decision">What became of it.</param>
/// <param name="Method">An HTTP method, or SOCKET, BEACON or CONFIRM.</param>
/// <param name="Url">Where it was going.</param>
internal sealed record GuardedRequest(RequestDecision Decision, string Method, Uri Url)
{
    public string? Body { get; init; }

    public bool OpensPage { get; init; }

    /// <summary>A beacon tells of the visit, and is no part of what the user asked for.</summary>
    public bool IsSubmission => Decision is RequestDecision.Write or RequestDecision.Withheld && Method != "BEACON";

    public string Endpoint => $"{Method} {Url.GetLeftPart(UriPartial.Path)}";
}

/// <summary>Keeps one browser context within a <see cref="RequestPolicy"/>.</summary>
/// <param name="policy">The rules.</param>
/// <param name="postponeWrites">Whether to stop even the writes that the rules allow.</param>
internal sealed class TrafficGuard(RequestPolicy policy, bool postponeWrites)
{
    private const string Marker = "clonebench-guard";

    private static readonly Lazy<string> Script = new(() => AuthoringFiles.Read("write-guard.js"));

    private readonly ConcurrentQueue<GuardedRequest> _requests = new();

    /// <summary>
    /// How long a write takes at least. Loopback answers between the halves of a double click, as no real network does.
    /// </summary>
    public TimeSpan WriteDelay { get; set; }

    public IReadOnlyList<GuardedRequest> GuardedRequests => [.. _requests];

    /// <summary>Call before the context opens a document. Both requests to the browser are sent before this returns.</summary>
    public Task AttachAsync(IBrowserContext context)
    {
        context.Console += (_, message) => ReadReport(message.Text);
        var rules = new
        {
            Anywhere = policy.AllowWrites && !postponeWrites,
            Host = policy.MayWriteTo(policy.Site) && !postponeWrites ? policy.Site.Host : null,
            Hazards = DestructiveWords.Pattern,
            Marker,
        };
        return Task.WhenAll(
            context.RouteAsync("**/*", RouteAsync),
            context.AddInitScriptAsync(
                $"(() => {{ {Script.Value}\nguardWrites({JsonSerializer.Serialize(rules, Json.Compact)}) }})()"
            )
        );
    }

    /// <summary>Playwright follows a redirect without asking, so those are caught on the tab's own connection.</summary>
    public async Task WatchRedirectsAsync(Tab tab)
    {
        var top = (await tab.SendAsync("Page.getFrameTree"))
            .GetProperty("frameTree")
            .GetProperty("frame")
            .GetProperty("id")
            .GetString();
        tab.DevTools.Event("Fetch.requestPaused").OnEvent += (_, paused) =>
        {
            var (hop, request) = (paused!.Value, paused.Value.GetProperty("request"));
            var isPage =
                hop.GetProperty("resourceType").GetString() == "Document" && hop.GetProperty("frameId").GetString() == top;
            var passes =
                !hop.TryGetProperty("redirectedRequestId", out var _)
                || Admit(
                    request.GetProperty("method").GetString()!,
                    request.GetProperty("url").GetString()!,
                    isPage ? RequestKind.Page : RequestKind.Data,
                    null
                )
                    is RequestDecision.Read
                        or RequestDecision.Write;
            Dictionary<string, object> answer = new() { ["requestId"] = hop.GetProperty("requestId").GetString()! };
            if (!passes)
                answer["errorReason"] = "Aborted";
            _ = tab.SendAsync(passes ? "Fetch.continueRequest" : "Fetch.failRequest", answer).UnlessPageIsGone();
        };
        string[] types = ["Document", "XHR", "Fetch"];
        await tab.SendAsync(
            "Fetch.enable",
            new() { ["patterns"] = types.Select(resourceType => new { resourceType }).ToArray() }
        );
    }

    private async Task RouteAsync(IRoute route)
    {
        var request = route.Request;
        var kind =
            request.IsNavigationRequest && RequestTracker.FrameOf(request)?.ParentFrame is null ? RequestKind.Page
            : request.ResourceType is "document" or "fetch" or "xhr" ? RequestKind.Data
            : RequestKind.Asset;
        var decision = Admit(request.Method, request.Url, kind, request.PostData);
        if (decision is RequestDecision.Write or RequestDecision.Withheld)
            await Task.Delay(WriteDelay);
        // The context may close first. An aborted navigation leaves the page as it was.
        await (
            decision is RequestDecision.Read or RequestDecision.Write ? route.ContinueAsync() : route.AbortAsync("aborted")
        ).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
    }

    private RequestDecision Admit(string method, string address, RequestKind kind, string? body)
    {
        if (!Uri.TryCreate(address, UriKind.Absolute, out var url))
            return RequestDecision.OffSite;
        var decision = policy.Judge(method, url, kind, body);
        if (decision == RequestDecision.Write && postponeWrites)
            decision = RequestDecision.Postponed;
        // The page reports its own beacons, and nothing else that is an asset writes.
        if (decision != RequestDecision.Read && kind != RequestKind.Asset)
            _requests.Enqueue(new(decision, method, url) { Body = body, OpensPage = kind == RequestKind.Page });
        return decision;
    }

    private void ReadReport(string message)
    {
        if (
            message.Split(' ', 5) is not [Marker, var result, var way, var address]
            || !Uri.TryCreate(address, UriKind.Absolute, out var url)
        )
            return;
        var decision = (result, way) switch
        {
            ("sent", _) => RequestDecision.Write,
            (_, "CONFIRM") => RequestDecision.Destructive,
            _ => postponeWrites && policy.MayWriteTo(url) ? RequestDecision.Postponed : RequestDecision.Withheld,
        };
        _requests.Enqueue(new(decision, way, url));
    }
}
