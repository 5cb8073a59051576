using System.Net;
using System.Text;
using System.Text.Json;
using CloneBench.Agents.Gateway.ModelCalls;
using CloneBench.Agents.Transcripts;
using CloneBench.Tests.Agents.Support;
using Microsoft.AspNetCore.Http;

namespace CloneBench.Tests.Agents.Gateway;

/// <summary>The key that the gateway adds to a call, the calls that it refuses, and the tokens that it counts.</summary>
[Trait("Tier", "Quick")]
public sealed class ModelCallTests
{
    private const string Key = GatewayRig.Key;
    private const string StandIn = GatewayRig.StandIn;

    [Fact]
    public async Task The_key_takes_the_place_of_the_stand_in_only_where_a_key_belongs()
    {
        await using var rig = await GatewayRig.StartAsync();

        await rig.CallAsync(
            $$"""{ "text": "{{StandIn}}" }""",
            $"/v1/messages?key={StandIn}&note={StandIn}",
            [("Authorization", $"Bearer {StandIn}"), ("anthropic-beta", StandIn)]
        );

        var sent = Assert.Single(rig.Received);
        Assert.Equal($"/v1/messages?key={Key}&note={StandIn}", sent.Target);
        Assert.Equal(($"Bearer {Key}", StandIn), (sent.Headers["authorization"], sent.Headers["anthropic-beta"]));
        Assert.Equal(rig.ProviderUrl.Authority, sent.Headers["host"]);
        Assert.DoesNotContain(Key, sent.Body);
    }

    [Fact]
    public async Task A_key_that_the_provider_quotes_does_not_reach_the_agent()
    {
        await using var rig = await GatewayRig.StartAsync();
        rig.Respond = GatewayRig.Reply(401, $"Incorrect API key provided: {Key}");

        var reply = await (await rig.CallAsync()).Content.ReadAsStringAsync();

        Assert.Equal($"Incorrect API key provided: {new string('*', Key.Length)}", reply);
        Assert.DoesNotContain(Key, rig.Gateway.Calls.KeyRefusal);
    }

    [Theory]
    [InlineData("/admin", "{}", "outside the model's endpoint")]
    [InlineData("/v1/../admin", "{}", "outside the model's endpoint")]
    [InlineData("/v1/messages/batches", "{}", "cannot be counted")]
    [InlineData("/v1/responses", """{ "background": true }""", "cannot be counted")]
    [InlineData("/v1/messages", "not JSON", "Only JSON")]
    [InlineData(
        "/v1/messages",
        """{ "tools": [{ "name": "Bash" }, { "type": "web_fetch_20250910" }] }""",
        "with web_fetch_20250910"
    )]
    [InlineData("/v1/responses", """{ "tools": [{ "type": "web_search" }] }""", "with web_search")]
    [InlineData("/v1/responses", """{ "input": [{ "type": "additional_tools", "tools": [{ "type": "mcp" }] }] }""", "with mcp")]
    [InlineData("/v1/alpha/search", "{}", "with its search")]
    [InlineData("/v1/models/m:generateContent", """{ "tools": [{ "urlContext": {} }] }""", "with urlContext")]
    public async Task A_call_that_would_get_round_the_gateway_is_refused_and_logged(string path, string body, string reason)
    {
        await using var rig = await GatewayRig.StartAsync();

        var reply = await rig.CallAsync(body, path);

        Assert.Equal(HttpStatusCode.BadRequest, reply.StatusCode);
        Assert.Contains(reason, rig.RefusalLog);
        Assert.Empty(rig.Received);
    }

    [Fact]
    public async Task A_call_without_the_stand_in_is_not_passed_on()
    {
        await using var rig = await GatewayRig.StartAsync();

        var reply = await rig.CallAsync(headers: [("x-api-key", "another trial's")]);

        Assert.Equal(HttpStatusCode.BadRequest, reply.StatusCode);
        Assert.Empty(rig.Received);
    }

    [Theory]
    [InlineData(
        """
            data: {"type":"message_start","message":{"usage":{"input_tokens":1,"cache_read_input_tokens":20,"output_tokens":1,
            "cache_creation_input_tokens":7,"cache_creation":{"ephemeral_1h_input_tokens":4}}}}|
            data: {"type":"message_delta","usage":{"cache_creation_input_tokens":7,"output_tokens":50}}|
            """,
        "1 20 3 4 50 0"
    )]
    [InlineData(
        """
            data: {"type":"response.completed","response":{"usage":{"input_tokens":24,"output_tokens":50,"total_tokens":74,
            "input_tokens_details":{"cached_tokens":20,"cache_write_tokens":3},"output_tokens_details":{"reasoning_tokens":6}}}}
            """,
        "1 20 3 0 50 6"
    )]
    [InlineData(
        """
            : keep alive|data: {"usage":null}|
            data:{"usage":{"prompt_tokens":21,"prompt_tokens_details":{"cached_tokens":20},"completion_tokens":50}}|data: [DONE]|
            """,
        "1 20 0 0 50 0"
    )]
    [InlineData(
        """
            [{"usageMetadata":{"promptTokenCount":21}},
            {"usageMetadata":{"promptTokenCount":21,"cachedContentTokenCount":20,
            "candidatesTokenCount":44,"thoughtsTokenCount":6}}]
            """,
        "1 20 0 0 50 6"
    )]
    public void Each_vendors_tokens_are_read_however_the_reply_is_cut_into_pieces(string reply, string expected)
    {
        var bytes = Encoding.UTF8.GetBytes(reply.ReplaceLineEndings("").Replace("|", "\r\n\r\n"));
        foreach (var size in (int[])[1, 7, bytes.Length])
        {
            var (events, usage) = (new ReplyEvents(mediaType: null), new WireUsage());

            bytes.Chunk(size).SelectMany(piece => events.Add(piece)).ToList().ForEach(usage.Add);
            events.Finish().ForEach(usage.Add);

            var tokens = usage.Tokens!;
            long[] counts =
            [
                tokens.UncachedInput,
                tokens.CachedInput,
                tokens.CacheWrite,
                tokens.CacheWriteOneHour,
                tokens.Output,
                tokens.Reasoning,
            ];
            Assert.Equal(expected, string.Join(' ', counts));
        }
    }

    [Fact]
    public async Task An_agent_that_hangs_up_before_the_tokens_are_stated_is_still_charged_for_them()
    {
        await using var rig = await GatewayRig.StartAsync();
        var hungUp = new TaskCompletionSource();
        rig.Respond = async http =>
        {
            await http.Response.WriteAsync("data: {\"choices\":[]}\n\n");
            await hungUp.Task;
            await http.Response.WriteAsync($"data: {GatewayRig.Answer}\n\n");
        };
        await using (var agent = await rig.ConnectAsync())
        {
            var request =
                $"POST /v1/messages HTTP/1.1\r\nHost: x\r\nx-api-key: {StandIn}\r\nContent-Length: 13\r\n\r\n{{\"model\":\"m\"}}";
            await agent.WriteAsync(Encoding.ASCII.GetBytes(request));
            await agent.ReadExactlyAsync(new byte[1]);
        }

        await rig.CallAsync(path: "/elsewhere");
        hungUp.SetResult();
        await GatewayRig.UntilAsync(() => rig.Gateway.Calls.Count == 1);

        var call = rig.Gateway.Calls.ToList()[0];
        Assert.Equal(("m", 12), (call.Model, call.Tokens?.Total));
    }

    [Fact]
    public async Task Under_a_cost_limit_a_stream_of_chat_completions_is_asked_for_its_tokens()
    {
        await using var rig = await GatewayRig.StartAsync((options, _) => options with { MustCountEveryCall = true });

        await rig.CallAsync("""{ "model": "m", "stream": true }""", "/v1/chat/completions");

        var sent = JsonElement.Parse(Assert.Single(rig.Received).Body);
        Assert.Equal(("m", true), (sent.Field("model").Text(), sent.Field("stream_options").Field("include_usage").GetBoolean()));
    }

    [Fact]
    public async Task The_count_outlives_a_run_that_was_killed_in_the_middle_of_a_line()
    {
        await using var rig = await GatewayRig.StartAsync();
        await (await rig.CallAsync()).Content.ReadAsStringAsync();
        await File.AppendAllTextAsync(rig.CallsFile, "{\"time\":");

        new CallLog(rig.CallsFile, resume: true).Add(new CountedCall(rig.Time.GetUtcNow(), "m", new Tokens { Output = 5 }));

        Assert.Equal([12, 5], new CallLog(rig.CallsFile, resume: true).ToList().Select(call => call.Tokens!.Total));
    }
}
