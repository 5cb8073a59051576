using System.Net;
using CloneBench.Agents.Gateway.ModelCalls;
using CloneBench.Serving;
using CloneBench.Tests.Agents.Support;
using Microsoft.AspNetCore.Http;

namespace CloneBench.Tests.Agents.Gateway;

/// <summary>What the gateway does with a call that the provider refuses.</summary>
[Trait("Tier", "Quick")]
public sealed class HeldCallTests
{
    public static TheoryData<string> Refusals => [.. VendorRefusal.All.Keys];

    [Theory]
    [MemberData(nameof(Refusals))]
    public async Task A_refused_call_is_held_with_its_reason_and_the_agent_sees_only_the_answer(string name)
    {
        await using var rig = await GatewayRig.StartAsync();
        var refusal = VendorRefusal.All[name];
        rig.Respond = GatewayRig.Reply(refusal.Status, refusal.Body);

        var call = rig.CallAsync();
        await GatewayRig.UntilAsync(() => rig.Gateway.Outages.Reason is not null || call.IsCompleted);
        Assert.Contains(refusal.Words, rig.Gateway.Outages.Reason);
        rig.Respond = GatewayRig.Reply(200, GatewayRig.Answer);

        Assert.Equal(GatewayRig.Answer, await (await rig.HurryAsync(call)).Content.ReadAsStringAsync());
        Assert.Null(rig.Gateway.Outages.Reason);
        Assert.Equal(12, Assert.Single(rig.Gateway.Calls.ToList()).Tokens!.Total);
    }

    [Theory]
    [InlineData(400, "prompt is too long", false)]
    [InlineData(401, "invalid x-api-key", true)]
    [InlineData(403, "The security token included in the request is expired", true)]
    [InlineData(403, "You may not use this model.", false)]
    [InlineData(404, "model not found", false)]
    [InlineData(429, "Request too large for gpt-5 on tokens per min", false)]
    public async Task An_error_that_waiting_does_not_mend_reaches_the_agent_at_once(int status, string message, bool blamesKey)
    {
        await using var rig = await GatewayRig.StartAsync();
        rig.Respond = GatewayRig.Reply(status, $$"""{ "error": { "message": "{{message}}" } }""");

        var reply = await rig.CallAsync();

        Assert.Equal(status, (int)reply.StatusCode);
        Assert.Contains(message, await reply.Content.ReadAsStringAsync());
        Assert.Equal(0, rig.Gateway.Calls.Count);
        Assert.Equal(blamesKey, rig.Gateway.Calls.KeyRefusal is not null);
    }

    [Fact]
    public async Task A_quota_that_Bedrock_names_only_in_a_header_is_an_outage()
    {
        await using var rig = await GatewayRig.StartAsync();
        rig.Respond = http =>
        {
            http.Response.Headers["x-amzn-ErrorType"] = "ServiceQuotaExceededException";
            return GatewayRig.Reply(400, """{ "message": "Try again later." }""")(http);
        };

        var call = rig.CallAsync();
        await GatewayRig.UntilAsync(() => rig.Gateway.Outages.Reason is not null || call.IsCompleted);

        Assert.EndsWith("HTTP 400: Try again later.", rig.Gateway.Outages.Reason);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task A_failed_handshake_is_an_outage_only_if_the_provider_has_answered_before(bool hasAnswered)
    {
        // The provider speaks plain HTTP.
        await using var rig = await GatewayRig.StartAsync(
            (options, provider) =>
                options with
                {
                    Model = options.Model! with { Endpoint = new Uri($"https://{provider.Authority}/v1") },
                }
        );
        if (hasAnswered)
            rig.Gateway.Calls.Add(new CountedCall(rig.Time.GetUtcNow(), Model: null, Tokens: null));

        var call = rig.CallAsync();
        await GatewayRig.UntilAsync(() => rig.Gateway.Outages.Reason is not null || call.IsCompleted);

        Assert.Equal(hasAnswered, rig.Gateway.Outages.Reason is not null);
    }

    [Fact]
    public async Task An_internal_error_reaches_the_agent_after_five_attempts()
    {
        await using var rig = await GatewayRig.StartAsync();
        rig.Respond = GatewayRig.Reply(500, "{}");

        var reply = await rig.HurryAsync(rig.CallAsync());

        Assert.Equal((HttpStatusCode.InternalServerError, 5), (reply.StatusCode, rig.Received.Count));
    }

    [Fact]
    public async Task A_provider_that_cannot_be_reached_is_an_outage_until_it_is_back()
    {
        var gone = await LoopbackServer.StartAsync(GatewayRig.Reply(200, ""));
        await gone.DisposeAsync();
        await using var rig = await GatewayRig.StartAsync(
            (options, _) => options with { Model = options.Model! with { Endpoint = gone.Url } }
        );

        var call = rig.CallAsync();
        await GatewayRig.UntilAsync(() => rig.Gateway.Outages.Reason is not null || call.IsCompleted);
        Assert.StartsWith("127.0.0.1 cannot be reached", rig.Gateway.Outages.Reason);
        await using var back = await LoopbackServer.StartAsync(GatewayRig.Reply(200, GatewayRig.Answer), gone.Url.Port);

        Assert.Equal(HttpStatusCode.OK, (await rig.HurryAsync(call)).StatusCode);
    }

    [Fact]
    public async Task The_wait_is_what_the_provider_asks_for_and_what_the_answer_then_takes_is_reported()
    {
        await using var rig = await GatewayRig.StartAsync();
        rig.Respond = http =>
        {
            http.Response.Headers.RetryAfter = "30";
            return GatewayRig.Reply(429, "{}")(http);
        };
        var call = rig.CallAsync();
        await GatewayRig.UntilAsync(() => rig.Gateway.Outages.Reason is not null);
        var thinking = new TaskCompletionSource();
        rig.Respond = async http =>
        {
            await thinking.Task;
            await http.Response.WriteAsync(GatewayRig.Answer);
        };

        rig.Time.Advance(TimeSpan.FromSeconds(29));
        await rig.CallAsync(path: "/elsewhere");
        Assert.Single(rig.Received);
        rig.Time.Advance(TimeSpan.FromSeconds(1));
        await GatewayRig.UntilAsync(() => rig.Received.Count == 2);
        rig.Time.Advance(TimeSpan.FromSeconds(40));
        thinking.SetResult();
        await call;

        Assert.Equal(TimeSpan.FromSeconds(40), rig.Gateway.Outages.TakeAnsweringTime());
    }

    [Fact]
    public async Task There_is_no_outage_while_the_model_is_still_answering_another_call()
    {
        await using var rig = await GatewayRig.StartAsync();
        var finish = new TaskCompletionSource();
        rig.Respond = async http =>
        {
            await http.Response.WriteAsync("data: {\"type\":\"content_block_start\"}\n\n");
            await finish.Task;
        };
        using var answering = await rig.CallAsync();
        rig.Respond = GatewayRig.Reply(429, "{}");

        _ = rig.CallAsync();
        await GatewayRig.UntilAsync(() =>
        {
            rig.Time.Advance(TimeSpan.FromSeconds(1));
            return rig.Received.Count >= 3;
        });

        Assert.Null(rig.Gateway.Outages.Reason);
        finish.SetResult();
        await GatewayRig.UntilAsync(() => rig.Gateway.Outages.Reason is not null);
    }
}
