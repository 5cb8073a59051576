using CloneBench.Browsing;
using CloneBench.Serving;

namespace CloneBench.Running;

/// <summary>What is slow to start and can serve many runs: the driver, the browser and the clone's server.</summary>
internal sealed class TestSession : IAsyncDisposable
{
    private readonly bool _ownsBrowsers;

    private TestSession(BrowserPool browsers, bool ownsBrowsers, Site site, DevServerLease? server) =>
        (Browsers, _ownsBrowsers, Site, Server) = (browsers, ownsBrowsers, site, server);

    public BrowserPool Browsers { get; }

    public Site Site { get; }

    /// <summary>Null unless there is a command that starts the clone.</summary>
    public DevServerLease? Server { get; }

    public static async Task<TestSession> OpenAsync(
        string url,
        ServeCommand? serve,
        Action<string> note,
        BrowserPool? sharedBrowsers,
        CancellationToken cancellation
    )
    {
        // First, so that the driver starts while the server does.
        var browsers = sharedBrowsers ?? new BrowserPool();
        Site? site = null;
        try
        {
            site = await Site.OpenAsync(url, cancellation);
            var server = serve is null ? null : await DevServerLease.TakeAsync(serve, note, cancellation);
            return new TestSession(browsers, ownsBrowsers: sharedBrowsers is null, site, server);
        }
        catch
        {
            await (site?.DisposeAsync() ?? ValueTask.CompletedTask);
            if (sharedBrowsers is null)
                await browsers.DisposeAsync();
            throw;
        }
    }

    public async ValueTask DisposeAsync()
    {
        await (Server?.DisposeAsync() ?? ValueTask.CompletedTask);
        await Site.DisposeAsync();
        if (_ownsBrowsers)
            await Browsers.DisposeAsync();
    }
}
