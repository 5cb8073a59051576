using CloneBench.Browsing;
using CloneBench.Serving;

namespace CloneBench.Running;

/// <summary>What is slow to start and can serve many runs: the driver, the browser and the clone's server.</summary>
internal sealed class TestSession : IAsyncDisposable
{
    private TestSession(BrowserPool browsers, Site site, DevServerLease? server) =>
        (Browsers, Site, Server) = (browsers, site, server);

    public BrowserPool Browsers { get; }

    public Site Site { get; }

    /// <summary>Null unless there is a command that starts the clone.</summary>
    public DevServerLease? Server { get; }

    public static async Task<TestSession> OpenAsync(
        string url,
        ServeCommand? serve,
        Action<string> note,
        CancellationToken cancellation
    )
    {
        // First, so that the driver starts while the server does.
        var browsers = new BrowserPool();
        Site? site = null;
        try
        {
            site = await Site.OpenAsync(url, cancellation);
            var server = serve is null ? null : await DevServerLease.TakeAsync(serve, note, cancellation);
            return new TestSession(browsers, site, server);
        }
        catch
        {
            await (site?.DisposeAsync() ?? ValueTask.CompletedTask);
            await browsers.DisposeAsync();
            throw;
        }
    }

    public async ValueTask DisposeAsync()
    {
        await (Server?.DisposeAsync() ?? ValueTask.CompletedTask);
        await Site.DisposeAsync();
        await Browsers.DisposeAsync();
    }
}
