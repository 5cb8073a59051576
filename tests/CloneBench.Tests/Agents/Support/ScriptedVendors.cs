using System.Collections.Concurrent;
using System.Text.Json;
using CloneBench.Agents.Transcripts;
using CloneBench.Serving;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Http;

namespace CloneBench.Tests.Agents.Support;

/// <summary>A reply of the script: a shell command to run, or else words. Its tokens differ from every other reply's.</summary>
internal sealed record ScriptedReply(int Number, string? Command)
{
    public const string Words = "That is done.";

    public Tokens Tokens =>
        new()
        {
            UncachedInput = 1000 + Number,
            CachedInput = 200 * Number,
            Output = 30 + Number,
        };
}

/// <summary>
/// The four vendors' APIs on a Unix socket, playing a script. When the script ends, requests are left unanswered,
/// like a model that thinks for a long time.
/// </summary>
internal sealed class ScriptedVendors(string key, string?[] commands) : IAsyncDisposable
{
    private const int MaxRequests = 60;

    private readonly ConcurrentQueue<ScriptedReply> _sent = new();
    private WebApplication _app = null!;
    private int _played;

    /// <summary>The body of each request for a step of the script.</summary>
    public ConcurrentQueue<string> Requests { get; } = new();

    /// <summary>Every request, whatever became of it.</summary>
    public ConcurrentQueue<ReceivedRequest> Received { get; } = new();

    /// <summary>While this is set, it is the reply to every call after the script's first step.</summary>
    public VendorRefusal? Refusal { get; set; }

    public Tokens Sent => Tokens.Sum(_sent.Select(reply => reply.Tokens));

    public bool IsPlayedOut => _played > commands.Length;

    public static async Task<ScriptedVendors> StartAsync(string socket, string key, params string?[] commands)
    {
        var builder = LoopbackServer.CreateBuilder();
        builder.WebHost.ConfigureKestrel(kestrel => kestrel.ListenUnixSocket(socket));
        var vendors = new ScriptedVendors(key, commands) { _app = builder.Build() };
        vendors._app.Run(vendors.RespondAsync);
        await vendors._app.StartAsync();
        return vendors;
    }

    public async ValueTask DisposeAsync()
    {
        await _app.StopAsync(new CancellationToken(canceled: true));
        await _app.DisposeAsync();
    }

    private async Task RespondAsync(HttpContext http)
    {
        var received = await ReceivedRequest.ReadAsync(http);
        Received.Enqueue(received);
        if (http.Request.Path == "/token")
        {
            // Google's log-in server.
            await http.Response.WriteAsJsonAsync(new { access_token = key, expires_in = 3600 });
            return;
        }

        if (Received.Count > MaxRequests || VendorWires.For(http.Request.Path) is not { } wire)
        {
            http.Response.StatusCode = StatusCodes.Status404NotFound;
            return;
        }

        if (!http.Request.Headers.Any(header => header.Value.ToString().EndsWith(key, StringComparison.Ordinal)))
        {
            await VendorWires.RefuseAsync(http);
            return;
        }

        if (Refusal is { } refusal && _played > 0)
        {
            await GatewayRig.Reply(refusal.Status, refusal.Body)(http);
            return;
        }

        var request = JsonElement.Parse(received.Body);
        string? command = null;
        // A request for notes or a title is answered in words, and is no step of the script.
        if (VendorWires.OffersTools(request) && request.Field("tool_choice").Text() != "none")
        {
            Requests.Enqueue(request.GetRawText());
            var step = Interlocked.Increment(ref _played);
            if (step > commands.Length)
                await Task.Delay(Timeout.Infinite, http.RequestAborted);
            command = commands[step - 1];
        }

        var reply = new ScriptedReply(_sent.Count + 1, command);
        _sent.Enqueue(reply);
        await wire(http, request, reply);
    }
}
