using System.Net;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;

namespace CloneBench.Serving;

/// <summary>An HTTP server on 127.0.0.1 that reads no configuration and leaves Ctrl-C to its host.</summary>
internal sealed class LoopbackServer(WebApplication app) : IAsyncDisposable
{
    public Uri Url { get; } = new(app.Urls.Single());

    /// <summary>Starts on <paramref name="port"/>, or on a free port if that is 0.</summary>
    public static async Task<LoopbackServer> StartAsync(
        RequestDelegate respond,
        int port = 0,
        CancellationToken cancellation = default
    )
    {
        var builder = CreateBuilder();
        builder.WebHost.ConfigureKestrel(kestrel => kestrel.Listen(IPAddress.Loopback, port));
        var app = builder.Build();
        app.Run(respond);
        await app.StartAsync(cancellation);
        return new LoopbackServer(app);
    }

    /// <summary>The beginnings of such a server, for one that listens elsewhere.</summary>
    public static WebApplicationBuilder CreateBuilder()
    {
        var builder = WebApplication.CreateEmptyBuilder(new WebApplicationOptions { ContentRootPath = AppContext.BaseDirectory });
        builder.WebHost.UseKestrelCore();
        builder.Services.AddSingleton<IHostLifetime, SilentLifetime>();
        return builder;
    }

    public async ValueTask DisposeAsync()
    {
        // Already cancelled: open connections are dropped rather than waited for.
        await app.StopAsync(new CancellationToken(canceled: true));
        await app.DisposeAsync();
    }

    private sealed class SilentLifetime : IHostLifetime
    {
        public Task WaitForStartAsync(CancellationToken cancellationToken) => Task.CompletedTask;

        public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;
    }
}
