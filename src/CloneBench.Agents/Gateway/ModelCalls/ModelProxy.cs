using System.Net;
using CloneBench.Agents.Gateway.Credentials;
using CloneBench.Common;
using Microsoft.AspNetCore.Http;
using Yarp.ReverseProxy.Forwarder;

namespace CloneBench.Agents.Gateway.ModelCalls;

/// <summary>
/// Passes an agent's calls to its model's provider, with the real key, and counts their tokens. A call that the provider
/// refuses is held and sent again until it is answered, so the agent never sees the outage.
/// </summary>
internal sealed class ModelProxy(ModelRoute route, OutageMonitor outages, HttpMessageHandler outside) : IDisposable
{
    /// <summary>Each request is kept in memory.</summary>
    private const int MaxRequestsAtOnce = 32;

    private const int MaxAttemptsIfRequestMayBeAtFault = 5;

    /// <summary>How long a provider may take to begin its reply to a call that is sent again.</summary>
    private static readonly TimeSpan RetryLimit = TimeSpan.FromMinutes(10);

    /// <summary>How long a reply is still read, for its tokens, after the agent has hung up.</summary>
    private static readonly TimeSpan AbandonedLimit = TimeSpan.FromMinutes(5);

    private readonly SemaphoreSlim _slots = new(MaxRequestsAtOnce);
    private readonly HttpMessageInvoker _client = new(outside, disposeHandler: false);

    public required CallLog Calls { get; init; }

    /// <summary>Gets each call that is not passed on, and the reason.</summary>
    public required Action<string, string> Refused { get; init; }

    /// <summary>Whether to refuse a call in which the provider might reach the web for the agent.</summary>
    public required bool KeepsOffTheWeb { get; init; }

    /// <summary>Whether to ask for the tokens of a stream that would not state them.</summary>
    public required bool MustCountEveryCall { get; init; }

    public required TimeSpan LongestRetryPause { get; init; }

    public required TimeProvider Time { get; init; }

    /// <param name="http">The agent's request.</param>
    /// <param name="pathAndQuery">As the agent sent them.</param>
    /// <param name="closing">The end of the trial.</param>
    public async Task ForwardAsync(HttpContext http, string pathAndQuery, CancellationToken closing)
    {
        var origin = route.Endpoint.GetComponents(UriComponents.SchemeAndServer, UriFormat.UriEscaped);
        var address = Uri.TryCreate(origin + pathAndQuery, UriKind.Absolute, out var parsed)
            ? parsed
            : throw new BadHttpRequestException("The path cannot be read.");
        await _slots.WaitAsync(http.RequestAborted);
        try
        {
            var request = await ModelRequest.ReadAsync(http.Request, address, closing);
            if (MustCountEveryCall)
                request.AskForUsage();
            if (request.IsCall && Objection(http, request) is null)
            {
                await CallAsync(http, request, closing);
                return;
            }

            using var reply = Objection(http, request) is { } objection
                ? await RefuseAsync(request, objection)
                : await SendAsync(http, request, http.RequestAborted);
            await reply.PassOnAsync(http, http.RequestAborted);
        }
        finally
        {
            _slots.Release();
        }
    }

    public void Dispose()
    {
        _slots.Dispose();
        _client.Dispose();
    }

    private string? Objection(HttpContext http, ModelRequest request) =>
        true switch
        {
            _ when !route.Covers(request.Address) => "It is outside the model's endpoint.",
            _ when !HasStandIn(http.Request) => "It does not have the trial's key.",
            _ when request.IsDeferred => "The tokens of a batch or of a call in the background cannot be counted.",
            _ when KeepsOffTheWeb && request.IsUnreadableCall => "Only JSON is passed on.",
            _ when KeepsOffTheWeb && request.WebTool is { } tool => $"The provider would reach the web with {tool}.",
            _ => null,
        };

    private bool HasStandIn(HttpRequest request) =>
        route.StandIns.Count == 0
        || request
            .Headers.Select(header => header.Value.ToString())
            .Append(request.QueryString.ToString())
            .Any(text => route.StandIns.Any(standIn => text.Contains(standIn, StringComparison.Ordinal)));

    // Not with 401 or 403, which an agent's program reports as a wrong key.
    private Task<ModelReply> RefuseAsync(ModelRequest request, string objection)
    {
        // The others only ask whether the endpoint is there.
        if (request.IsCall)
            Refused(request.ToString(), objection);
        return ModelReply.OfGatewayAsync(HttpStatusCode.BadRequest, $"This request was refused. {objection}");
    }

    private async Task CallAsync(HttpContext http, ModelRequest request, CancellationToken closing)
    {
        using var call = outages.Begin();
        using var abandoning = http.RequestAborted.Register(call.Abandon);
        using var reply = await SendUntilAnsweredAsync(http, request, call, closing);
        if (reply.RefusesTheKey)
            Calls.KeyRefusal = $"{route.Endpoint.Host} {reply.Description}";

        using var reading = CancellationTokenSource.CreateLinkedTokenSource(closing);
        using var limiting = http.RequestAborted.Register(() => reading.CancelAfter(AbandonedLimit));
        try
        {
            await reply.PassOnAsync(http, reading.Token);
        }
        finally
        {
            if (reply.IsAnswer)
                Calls.Add(new CountedCall(Time.GetUtcNow(), request.Model ?? reply.Usage.Model, reply.Usage.Tokens));
        }
    }

    private async Task<ModelReply> SendUntilAnsweredAsync(
        HttpContext http,
        ModelRequest request,
        OutageMonitor.Call call,
        CancellationToken closing
    )
    {
        for (var attempt = 1; ; attempt++)
        {
            var sentAt = Time.GetTimestamp();
            var reply =
                attempt == 1 ? await SendFirstAsync(http, request, closing) : await SendAgainAsync(http, request, closing);
            var givesUp = reply.Refusal is { MayBeTheRequestsFault: true } && attempt >= MaxAttemptsIfRequestMayBeAtFault;
            // Without its agent, a call goes on only as the way to learn that an outage has ended.
            var isPointless = http.RequestAborted.IsCancellationRequested && outages.Reason is null;
            if (reply.Refusal is not { } refusal || givesUp || isPointless)
            {
                call.Release(reply.IsAnswer ? Time.GetElapsedTime(sentAt) : TimeSpan.Zero);
                return reply;
            }

            // The timer is set first, so that whoever learns of the outage finds it running.
            var pause = Task.Delay(PauseAfter(attempt, reply), Time, closing);
            reply.Dispose();
            call.Hold(route.Keys.Hide($"{route.Endpoint.Host} {refusal.Reason}"));
            await pause;
        }
    }

    private TimeSpan PauseAfter(int attempt, ModelReply reply)
    {
        var doubling = Math.Pow(2, attempt - 1);
        var asked = reply.RetryAfter(Time.GetUtcNow())?.TotalSeconds ?? 0;
        return TimeSpan.FromSeconds(Math.Min(Math.Max(doubling, asked), LongestRetryPause.TotalSeconds));
    }

    private async Task<ModelReply> SendFirstAsync(HttpContext http, ModelRequest request, CancellationToken closing)
    {
        using var sending = CancellationTokenSource.CreateLinkedTokenSource(closing);
        using var limiting = http.RequestAborted.Register(() => sending.CancelAfter(AbandonedLimit));
        return await SendAsync(http, request, sending.Token);
    }

    /// <summary>The agent is frozen by now, so it cannot give up on a provider that never replies.</summary>
    private async Task<ModelReply> SendAgainAsync(HttpContext http, ModelRequest request, CancellationToken closing)
    {
        using var limit = new CancellationTokenSource(RetryLimit, Time);
        using var sending = CancellationTokenSource.CreateLinkedTokenSource(closing, limit.Token);
        try
        {
            return await SendAsync(http, request, sending.Token);
        }
        catch (OperationCanceledException) when (!closing.IsCancellationRequested)
        {
            var reason = $"gave no answer in {Durations.Show(RetryLimit)}";
            return await ModelReply.OfGatewayAsync(HttpStatusCode.GatewayTimeout, reason, new ProviderRefusal(reason));
        }
    }

    private async Task<ModelReply> SendAsync(HttpContext http, ModelRequest request, CancellationToken cancellation)
    {
        ModelReply? reply = null;
        try
        {
            using var message = await BuildMessageAsync(http, request, cancellation);
            reply = new ModelReply(await _client.SendAsync(message, cancellation));
            await reply.ReadBeginningAsync(route.Keys, cancellation);
            return reply;
        }
        catch (Exception error)
        {
            reply?.Dispose();
            if (error is LoginException)
                return await ModelReply.OfGatewayAsync(HttpStatusCode.Unauthorized, error.Message);
            // A connection that times out is reported as cancelled.
            var isOfTheConnection = error is HttpRequestException or IOException or OperationCanceledException;
            if (cancellation.IsCancellationRequested || !isOfTheConnection)
                throw;
            var problem = $"{route.Endpoint.Host} cannot be reached: {error.GetBaseException().Message}";
            var refusal = ProviderRefusal.OfFailure(error, hasAnsweredBefore: Calls.Count > 0);
            return await ModelReply.OfGatewayAsync(HttpStatusCode.BadGateway, problem, refusal);
        }
    }

    private async Task<HttpRequestMessage> BuildMessageAsync(
        HttpContext http,
        ModelRequest request,
        CancellationToken cancellation
    )
    {
        var message = new HttpRequestMessage(HttpMethod.Parse(http.Request.Method), request.Address);
        if (request.Body.Length > 0)
            message.Content = new ByteArrayContent(request.Body);
        await HttpTransformer.Default.TransformRequestAsync(http, message, request.Address.AbsoluteUri, cancellation);

        // The reply must come uncompressed to be read, and the body is no longer as the agent sent it.
        foreach (
            var name in (string[])
                ["Accept-Encoding", "Expect", "X-Forwarded-For", "X-Forwarded-Host", "X-Forwarded-Proto", "X-Forwarded-Prefix"]
        )
            message.Headers.Remove(name);
        message.Content?.Headers.ContentEncoding.Clear();
        message.Content?.Headers.ContentLength = request.Body.Length;

        await route.Credential.AddToAsync(new OutgoingCall(message, request.Body, outside), cancellation);
        foreach (var (name, value) in route.Headers)
        {
            // This header is a list of features, and the agent's program needs its own.
            if (!name.Equals("anthropic-beta", StringComparison.OrdinalIgnoreCase) && message.Headers.NonValidated.Contains(name))
                message.Headers.Remove(name);
            message.Headers.TryAddWithoutValidation(name, value);
        }

        return message;
    }
}
