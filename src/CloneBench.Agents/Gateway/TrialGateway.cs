using CloneBench.Agents.Gateway.ModelCalls;
using CloneBench.Agents.Host;
using CloneBench.Serving;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Connections;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.Features;
using Microsoft.AspNetCore.Server.Kestrel.Core;
using Microsoft.Extensions.DependencyInjection;
using Yarp.ReverseProxy.Forwarder;

namespace CloneBench.Agents.Gateway;

/// <summary>
/// A trial's way out of its sandbox. It runs in our process and listens on a Unix socket. To the agent it is both the
/// model's endpoint (<see cref="ModelProxy"/>) and an HTTP proxy (<see cref="HostProxy"/>).
/// </summary>
internal sealed class TrialGateway : IAsyncDisposable
{
    private const int MaxRequestBytes = 64 << 20;
    private const int MaxConnections = 1000;

    /// <summary>Longer than any outage. Given an infinite time, Kestrel closes an idle connection within a second.</summary>
    private static readonly TimeSpan LongestSilence = TimeSpan.FromDays(30);

    private readonly CancellationTokenSource _closing = new();
    private readonly TaskCompletionSource<Exception> _fault = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private readonly OutsideNetwork _outside;
    private readonly HostProxy _hosts;
    private readonly ModelProxy? _model;
    private readonly WebApplication _server;

    private TrialGateway(GatewayOptions options)
    {
        _outside = new OutsideNetwork(options.Environment);
        _hosts = new HostProxy(options.IsOnlyWayOut ? options.Hosts : [], _outside, options.Refusals);
        _model = options.Model is { } route ? CreateModelProxy(route, options) : null;
        Calls = options.Calls;
        Relay = new GatewayRelay(options);

        var builder = LoopbackServer.CreateBuilder();
        builder.WebHost.ConfigureKestrel(Listen);
        builder.Services.AddHttpForwarder();
        _server = builder.Build();
        _server.Run(RespondAsync);
    }

    /// <summary>The gateway's end inside the sandbox.</summary>
    public GatewayRelay Relay { get; }

    public CallLog Calls { get; }

    public OutageMonitor Outages { get; } = new();

    /// <summary>
    /// Completes with a fault of the gateway's own, such as a full disk, after which its counts cannot be trusted.
    /// </summary>
    public Task<Exception> Fault => _fault.Task;

    public static async Task<TrialGateway> StartAsync(GatewayOptions options, CancellationToken cancellation)
    {
        var gateway = new TrialGateway(options);
        try
        {
            await gateway._server.StartAsync(cancellation);
            gateway.Relay.OpenSocketToSandbox();
            return gateway;
        }
        catch
        {
            await gateway.DisposeAsync();
            throw;
        }
    }

    public async ValueTask DisposeAsync()
    {
        await _closing.CancelAsync();
        // Already cancelled: open connections are dropped rather than waited for.
        await _server.StopAsync(new CancellationToken(canceled: true));
        await _server.DisposeAsync();
        _model?.Dispose();
        _outside.Dispose();
        Relay.Dispose();
        _closing.Dispose();
    }

    private ModelProxy CreateModelProxy(ModelRoute route, GatewayOptions options) =>
        new(route, Outages, _outside.Handler)
        {
            Calls = options.Calls,
            Refused = options.Refusals.Add,
            KeepsOffTheWeb = options.IsOnlyWayOut,
            MustCountEveryCall = options.MustCountEveryCall,
            LongestRetryPause = options.LongestRetryPause,
            Time = options.Time,
        };

    private void Listen(KestrelServerOptions kestrel)
    {
        kestrel.AddServerHeader = false;
        kestrel.Limits.MaxRequestBodySize = MaxRequestBytes;
        kestrel.Limits.MaxConcurrentConnections = MaxConnections;
        // A frozen agent neither sends nor reads.
        kestrel.Limits.MinRequestBodyDataRate = null;
        kestrel.Limits.MinResponseDataRate = null;
        kestrel.Limits.KeepAliveTimeout = LongestSilence;
        kestrel.Limits.RequestHeadersTimeout = LongestSilence;
        kestrel.Listen(Relay.GatewayEndPoint, listener => listener.Use(http => connection => ServeAsync(connection, http)));
    }

    private async Task ServeAsync(ConnectionContext connection, ConnectionDelegate serveHttp)
    {
        var target = await ConnectRequest.TryReadAsync(connection.Transport.Input, _closing.Token);
        if (target is not null && !IsOwnAddress(target))
        {
            await KeepFaultAsync(_hosts.TunnelAsync(connection, target, _closing.Token));
            return;
        }

        // Some clients ignore NO_PROXY, and ask the proxy for a tunnel to the model's endpoint, which is the proxy itself.
        if (target is not null)
            await ConnectRequest.AnswerAsync(connection.Transport, "200 OK", _closing.Token);
        await serveHttp(connection);
    }

    private Task RespondAsync(HttpContext http)
    {
        // A request to a proxy has a whole address where others have a path.
        var rawTarget = http.Features.GetRequiredFeature<IHttpRequestFeature>().RawTarget;
        var address = rawTarget.StartsWith("http", StringComparison.Ordinal) ? Site.ParseUrl(rawTarget) : null;
        if (address is not null && !IsOwnAddress(address))
            return KeepFaultAsync(_hosts.ForwardAsync(http, address, _server.Services.GetRequiredService<IHttpForwarder>()));

        var pathAndQuery = address?.PathAndQuery ?? rawTarget;
        if (_model is not null && pathAndQuery.StartsWith('/'))
            return KeepFaultAsync(_model.ForwardAsync(http, pathAndQuery, _closing.Token));
        http.Response.StatusCode = StatusCodes.Status404NotFound;
        return Task.CompletedTask;
    }

    private bool IsOwnAddress(Uri address) => address.Port == Relay.Port && HostRule.NamesLoopback(address.IdnHost);

    /// <summary>Kestrel would only close the connection. A broken connection is no fault of ours, and all else is.</summary>
    private async Task KeepFaultAsync(Task serving)
    {
        try
        {
            await serving;
        }
        catch (Exception error) when (error is not (IOException or OperationCanceledException))
        {
            _fault.TrySetResult(error);
            throw;
        }
    }
}
