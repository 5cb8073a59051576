using System.Net;
using System.Net.Http.Json;
using System.Text.Json;
using CloneBench.Agents.Host;
using CloneBench.Agents.Transcripts;
using Microsoft.AspNetCore.Http;
using Yarp.ReverseProxy.Forwarder;

namespace CloneBench.Agents.Gateway.ModelCalls;

/// <summary>
/// The provider's reply to one attempt. Its beginning is kept back until it shows whether it is an answer or a refusal,
/// since a call can only be sent again while the agent has seen nothing.
/// </summary>
internal sealed class ModelReply(HttpResponseMessage response) : IDisposable
{
    private const int MaxKeptBackBytes = 4 << 20;

    /// <summary>Events that come before the model has said anything.</summary>
    private static readonly string[] OpeningEvents =
    [
        "message_start",
        "ping",
        "response.created",
        "response.queued",
        "response.in_progress",
    ];

    private readonly ReplyEvents _events = new(response.Content.Headers.ContentType?.MediaType);
    private readonly MemoryStream _keptBack = new();
    private readonly byte[] _buffer = new byte[16 << 10];
    private bool _isDecided;
    private bool _hasEnded;

    public ProviderRefusal? Refusal { get; private set; }

    public WireUsage Usage { get; } = new();

    public HttpStatusCode Status => response.StatusCode;

    public bool IsAnswer => response.IsSuccessStatusCode && Refusal is null;

    /// <summary>AWS answers 403 to keys that have expired. Any other 403 may concern just one model.</summary>
    public bool RefusesTheKey =>
        Status == HttpStatusCode.Unauthorized
        || (Status == HttpStatusCode.Forbidden && Description.Contains("expired", StringComparison.OrdinalIgnoreCase));

    /// <summary>The status and the provider's message, for a reply that is no answer.</summary>
    public string Description => ProviderRefusal.Describe((int)Status, _keptBack.ToArray());

    /// <summary>An error of the gateway's own, in a shape that every vendor's client can show.</summary>
    public static async Task<ModelReply> OfGatewayAsync(HttpStatusCode status, string message, ProviderRefusal? refusal = null)
    {
        var error = new
        {
            type = "gateway_error",
            code = (int)status,
            message = $"CloneBench's gateway: {message}",
        };
        var reply = new ModelReply(
            new HttpResponseMessage(status) { Content = JsonContent.Create(new { type = "error", error }) }
        );
        await reply.ReadBeginningAsync(new KeyRedactor([]), CancellationToken.None);
        reply.Refusal = refusal;
        return reply;
    }

    public async Task ReadBeginningAsync(KeyRedactor keys, CancellationToken cancellation)
    {
        while (!_hasEnded && !(_isDecided && response.IsSuccessStatusCode) && _keptBack.Length < MaxKeptBackBytes)
            _keptBack.Write((await ReadAsync(cancellation)).Span);
        _isDecided = true;
        if (IsAnswer)
            return;

        keys.Hide(_keptBack.GetBuffer().AsSpan());
        response.Headers.NonValidated.TryGetValues("x-amzn-ErrorType", out var amazonsName);
        if (!response.IsSuccessStatusCode)
            Refusal = ProviderRefusal.OfError((int)Status, _keptBack.ToArray(), amazonsName.ToString());
    }

    /// <summary>How long the provider asks us to wait.</summary>
    public TimeSpan? RetryAfter(DateTimeOffset now) =>
        response.Headers.RetryAfter?.Delta ?? response.Headers.RetryAfter?.Date - now;

    /// <summary>Reads to the end even if the agent hangs up, since the tokens come last.</summary>
    public async Task PassOnAsync(HttpContext http, CancellationToken cancellation)
    {
        http.Response.StatusCode = (int)Status;
        await HttpTransformer.Empty.TransformResponseAsync(http, response, cancellation);
        // Sent in chunks, the reply is complete for the agent only after it has been counted.
        http.Response.ContentLength = null;

        // Kestrel drops what is written to an agent that has hung up.
        if (_keptBack.Length > 0)
            await http.Response.Body.WriteAsync(_keptBack.ToArray(), cancellation);
        while (!_hasEnded)
        {
            if (await ReadAsync(cancellation) is { Length: > 0 } bytes)
                await http.Response.Body.WriteAsync(bytes, cancellation);
        }
    }

    public void Dispose()
    {
        response.Dispose();
        _keptBack.Dispose();
    }

    private async Task<ReadOnlyMemory<byte>> ReadAsync(CancellationToken cancellation)
    {
        var body = await response.Content.ReadAsStreamAsync(cancellation);
        var bytes = _buffer.AsMemory(0, await body.ReadAsync(_buffer, cancellation));
        _hasEnded = bytes.IsEmpty;
        foreach (var replyEvent in _hasEnded ? _events.Finish() : _events.Add(bytes.Span))
            Note(replyEvent);
        return bytes;
    }

    private void Note(JsonElement replyEvent)
    {
        Usage.Add(replyEvent);
        if (_isDecided || OpeningEvents.Contains(replyEvent.Field("type").Text()))
            return;
        Refusal = ProviderRefusal.OfEvent(replyEvent);
        _isDecided = true;
    }
}
