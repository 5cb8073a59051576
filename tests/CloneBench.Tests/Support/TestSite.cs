using System.Collections.Concurrent;
using CloneBench.Serving;
using Microsoft.AspNetCore.Http;

namespace CloneBench.Tests.Support;

/// <summary>A site on loopback whose answers the test writes.</summary>
internal sealed class TestSite : IAsyncDisposable
{
    private readonly ConcurrentDictionary<string, RequestDelegate> _routes = new();
    private LoopbackServer _server = null!;

    public string Url => _server.Url.AbsoluteUri;

    /// <summary>The path and query of every request, in order.</summary>
    public ConcurrentQueue<string> Requests { get; } = new();

    /// <summary>Starts a site whose front page has this HTML.</summary>
    public static async Task<TestSite> StartAsync(string html)
    {
        var site = new TestSite().Page("/", html);
        site._server = await LoopbackServer.StartAsync(site.RespondAsync);
        return site;
    }

    public TestSite Page(string path, string html) =>
        Text(path, "text/html; charset=utf-8", $"<!doctype html><style>body {{ font: 16px Arial }}</style>{html}");

    public TestSite Text(string path, string contentType, string text) => Route(path, http =>
        {
            http.Response.ContentType = contentType;
            return http.Response.WriteAsync(text);
        });

    public TestSite Bytes(string path, string contentType, byte[] bytes, TimeSpan delay = default) => Route(path, async http =>
        {
            await Task.Delay(delay, http.RequestAborted);
            http.Response.ContentType = contentType;
            await http.Response.Body.WriteAsync(bytes);
        });

    /// <summary>Takes the request and never answers.</summary>
    public TestSite Hang(string path) => Route(path, http => Task.Delay(Timeout.Infinite, http.RequestAborted));

    public TestSite Route(string path, RequestDelegate respond)
    {
        _routes[path] = respond;
        return this;
    }

    public ValueTask DisposeAsync() => _server.DisposeAsync();

    private Task RespondAsync(HttpContext http)
    {
        Requests.Enqueue(http.Request.Path + http.Request.QueryString);
        if (_routes.TryGetValue(http.Request.Path.Value!, out var respond))
            return respond(http);
        http.Response.StatusCode = StatusCodes.Status404NotFound;
        return http.Response.WriteAsync("Not found");
    }
}
