using System.Text.Json;
using System.Text.RegularExpressions;
using CloneBench.Browsing;
using Microsoft.Playwright;

namespace CloneBench.Integrity;

/// <summary>Blocks every request, frame and socket of a session that is not to the clone's origin, and logs it.</summary>
internal sealed class Confinement(BrowserSession session, Uri clone, Action<string, string>? onBlocked)
{
    private const int MaxListed = 100;

    private readonly Regex _elsewhere = new(
        $"^(?!(?:{(clone.Scheme == "https" ? "https|wss" : "http|ws")})://{Regex.Escape(clone.Authority)}/)(?!data:|blob:|about:)"
    );
    private readonly List<string> _blocked = [];

    /// <summary>Each address once, in order.</summary>
    public IReadOnlyList<string> Blocked
    {
        get
        {
            lock (_blocked)
                return [.. _blocked];
        }
    }

    /// <summary>Call before the first page opens.</summary>
    public async Task StartAsync()
    {
        await session.Context.RouteAsync(_elsewhere, route =>
        {
            Note(route.Request.Url, route.Request.ResourceType);
            return Quietly(route.AbortAsync("blockedbyclient"));
        });
        await session.Context.RouteWebSocketAsync(_elsewhere, socket =>
        {
            Note(socket.Url, "websocket");
            _ = Quietly(socket.CloseAsync());
        });
        session.Context.Page += (_, page) => _ = Quietly(GuardRedirectsAsync(page));
        await GuardRedirectsAsync(session.Page);
    }

    // A page may close while one of its requests is held.
    private static async Task Quietly(Task call) => await call.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);

    /// <summary>
    /// Playwright's routes see only the first address of a request, and the clone's own server may redirect it.
    /// </summary>
    private async Task GuardRedirectsAsync(IPage page)
    {
        var devTools = await session.Context.NewCDPSessionAsync(page);
        devTools.Event("Fetch.requestPaused").OnEvent += (_, paused) => _ = Quietly(DecideAsync(devTools, paused!.Value));
        await devTools.SendAsync("Fetch.enable");
    }

    private Task<JsonElement?> DecideAsync(ICDPSession devTools, JsonElement paused)
    {
        var (id, url) = (
            paused.GetProperty("requestId").GetString()!,
            paused.GetProperty("request").GetProperty("url").GetString()!
        );
        if (!_elsewhere.IsMatch(url))
            return devTools.SendAsync("Fetch.continueRequest", new() { ["requestId"] = id });
        Note(url, paused.GetProperty("resourceType").GetString()!.ToLowerInvariant());
        return devTools.SendAsync("Fetch.failRequest", new() { ["requestId"] = id, ["errorReason"] = "BlockedByClient" });
    }

    private void Note(string address, string type)
    {
        onBlocked?.Invoke(address, type);
        var url = address[..Math.Min(address.Length, 300)];
        session.Log.Note($"Blocked {url}, which is not on the clone's origin.");
        lock (_blocked)
        {
            if (_blocked.Count < MaxListed && !_blocked.Contains(url))
                _blocked.Add(url);
        }
    }
}
