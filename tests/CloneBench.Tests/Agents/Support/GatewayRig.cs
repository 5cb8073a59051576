using System.Collections.Concurrent;
using System.Net;
using System.Net.Sockets;
using System.Text;
using CloneBench.Agents.Gateway;
using CloneBench.Agents.Gateway.Credentials;
using CloneBench.Agents.Gateway.ModelCalls;
using CloneBench.Agents.Host;
using CloneBench.Serving;
using CloneBench.Tests.Support;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.Time.Testing;

namespace CloneBench.Tests.Agents.Support;

/// <summary>A request as a test's server received it.</summary>
internal sealed record ReceivedRequest(string Target, IReadOnlyDictionary<string, string> Headers, string Body)
{
    public static async Task<ReceivedRequest> ReadAsync(HttpContext http)
    {
        using var reader = new StreamReader(http.Request.Body);
        var target = http.Features.Get<Microsoft.AspNetCore.Http.Features.IHttpRequestFeature>()!.RawTarget;
        var headers = http.Request.Headers.ToDictionary(
            header => header.Key.ToLowerInvariant(),
            header => header.Value.ToString()
        );
        return new(target, headers, await reader.ReadToEndAsync());
    }
}

/// <summary>
/// A gateway on a clock that the test moves, a provider on loopback behind it, and a client in the agent's place.
/// </summary>
internal sealed class GatewayRig : IAsyncDisposable
{
    public const string Key = "sk-real-0123456789";
    public const string StandIn = "stand-in-0123456789";
    public const string Answer = """{ "usage": { "input_tokens": 10, "output_tokens": 2 } }""";

    private readonly TempFolder _temp = new();
    private LoopbackServer _provider = null!;
    private HttpClient _client = null!;

    public FakeTimeProvider Time { get; } = new();

    public TrialGateway Gateway { get; private set; } = null!;

    public Uri ProviderUrl => _provider.Url;

    public RequestDelegate Respond { get; set; } = Reply(200, Answer);

    public ConcurrentQueue<ReceivedRequest> Received { get; } = new();

    public string CallsFile => _temp["calls.jsonl"];

    public string RefusalLog => File.Exists(_temp["gateway.log"]) ? File.ReadAllText(_temp["gateway.log"]) : "";

    /// <param name="change">Changes the gateway's options. It gets the provider's address.</param>
    public static async Task<GatewayRig> StartAsync(Func<GatewayOptions, Uri, GatewayOptions>? change = null)
    {
        var rig = new GatewayRig();
        rig._provider = await LoopbackServer.StartAsync(async http =>
        {
            rig.Received.Enqueue(await ReceivedRequest.ReadAsync(http));
            await rig.Respond(http);
        });
        var keys = new KeyRedactor([Key]);
        var credential = new ApiKeys(new Dictionary<string, string> { [StandIn] = Key });
        var options = new GatewayOptions
        {
            Name = Path.GetRandomFileName(),
            Model = new ModelRoute(new Uri(rig.ProviderUrl, "/v1"), [StandIn], credential, keys),
            Calls = new CallLog(rig.CallsFile, resume: false),
            Refusals = new RefusalLog(rig._temp["gateway.log"], keys, _ => { }),
            Environment = _ => null,
            Time = rig.Time,
        };
        rig.Gateway = await TrialGateway.StartAsync(change?.Invoke(options, rig.ProviderUrl) ?? options, CancellationToken.None);
        rig._client = new HttpClient(rig.CreateHandler(asProxy: false)) { BaseAddress = rig.Gateway.Relay.Address };
        return rig;
    }

    public static RequestDelegate Reply(int status, string body) =>
        http =>
        {
            http.Response.StatusCode = status;
            return http.Response.WriteAsync(body);
        };

    public static async Task UntilAsync(Func<bool> condition)
    {
        for (var limit = DateTime.UtcNow.AddMinutes(1); !condition(); await Task.Delay(5))
            Assert.True(DateTime.UtcNow < limit, "It never happened.");
    }

    /// <summary>Whatever address it is given, it connects to the gateway's socket.</summary>
    public SocketsHttpHandler CreateHandler(bool asProxy) =>
        new()
        {
            UseProxy = asProxy,
            Proxy = new WebProxy(Gateway.Relay.Address),
            ConnectCallback = async (_, _) => await ConnectAsync(),
        };

    public async Task<Stream> ConnectAsync()
    {
        var socket = new Socket(AddressFamily.Unix, SocketType.Stream, ProtocolType.Unspecified);
        await socket.ConnectAsync(Gateway.Relay.GatewayEndPoint);
        return new NetworkStream(socket, ownsSocket: true);
    }

    public Task<HttpResponseMessage> CallAsync(
        string body = "{}",
        string path = "/v1/messages",
        (string Name, string Value)[]? headers = null,
        CancellationToken cancellation = default
    )
    {
        var request = new HttpRequestMessage(HttpMethod.Post, path)
        {
            Content = new StringContent(body, Encoding.UTF8, "application/json"),
        };
        foreach (var (name, value) in headers ?? [("x-api-key", StandIn)])
            request.Headers.TryAddWithoutValidation(name, value);
        return _client.SendAsync(request, HttpCompletionOption.ResponseHeadersRead, cancellation);
    }

    /// <summary>Moves the clock on until a call that is held has been passed on.</summary>
    public async Task<HttpResponseMessage> HurryAsync(Task<HttpResponseMessage> call)
    {
        await UntilAsync(() =>
        {
            Time.Advance(TimeSpan.FromSeconds(0.25));
            return call.IsCompleted;
        });
        return await call;
    }

    public async ValueTask DisposeAsync()
    {
        _client.Dispose();
        await Gateway.DisposeAsync();
        await _provider.DisposeAsync();
        _temp.Dispose();
        if (Gateway.Fault.IsCompleted)
            Assert.Fail($"The gateway failed: {await Gateway.Fault}");
    }
}
