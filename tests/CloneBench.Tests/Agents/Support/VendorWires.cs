using System.IO.Hashing;
using System.Text;
using System.Text.Json;
using CloneBench.Agents.Transcripts;
using Microsoft.AspNetCore.Http;

namespace CloneBench.Tests.Agents.Support;

/// <summary>A scripted reply as each vendor's API would send it, with usage counted that vendor's way.</summary>
internal static class VendorWires
{
    private const string Model = "scripted";

    public static Func<HttpContext, JsonElement, ScriptedReply, Task>? For(string path) =>
        path switch
        {
            "/v1/messages" => (http, _, reply) => StreamAsync(http, Anthropic(reply)),
            _ when path.EndsWith(":streamRawPredict", StringComparison.Ordinal) => (http, _, reply) =>
                StreamAsync(http, Anthropic(reply)),
            _ when path.EndsWith("/invoke-with-response-stream", StringComparison.Ordinal) => (http, _, reply) =>
                StreamAsBedrockAsync(http, Anthropic(reply)),
            "/v1/responses" => (http, request, reply) => StreamAsync(http, Responses(request, reply)),
            "/v1/chat/completions" => ChatAsync,
            _ when path.EndsWith(":streamGenerateContent", StringComparison.Ordinal) => (http, _, reply) =>
                StreamAsync(http, [Gemini(reply)]),
            _ => null,
        };

    public static bool OffersTools(JsonElement request) => request.Field("tools").Items().Any() || OffersScripts(request);

    public static Task RefuseAsync(HttpContext http)
    {
        var google = http.Request.Path.StartsWithSegments("/v1beta");
        http.Response.StatusCode = google ? StatusCodes.Status400BadRequest : StatusCodes.Status401Unauthorized;
        return google
            ? http.Response.WriteAsJsonAsync(
                new
                {
                    error = new
                    {
                        code = 400,
                        message = "API key not valid. Please pass a valid API key.",
                        status = "INVALID_ARGUMENT",
                    },
                }
            )
            : http.Response.WriteAsJsonAsync(
                new { type = "error", error = new { type = "authentication_error", message = "The key is wrong." } }
            );
    }

    private static async Task StreamAsync(HttpContext http, object[] events)
    {
        http.Response.ContentType = "text/event-stream";
        foreach (var data in events.Select(one => JsonSerializer.SerializeToElement(one)))
            await http.Response.WriteAsync(
                $"{(data.Field("type").Text() is { } type ? $"event: {type}\n" : "")}data: {data}\n\n"
            );
    }

    /// <summary>Each event in base64, in a message of Amazon's binary event stream.</summary>
    private static async Task StreamAsBedrockAsync(HttpContext http, object[] events)
    {
        static byte[] BigEndian(long number) => [(byte)(number >> 24), (byte)(number >> 16), (byte)(number >> 8), (byte)number];
        static byte[] WithChecksum(byte[] bytes) => [.. bytes, .. BigEndian(Crc32.HashToUInt32(bytes))];
        static byte[] TextHeader(string name, string value) =>
            [(byte)name.Length, .. Encoding.ASCII.GetBytes(name), 7, 0, (byte)value.Length, .. Encoding.ASCII.GetBytes(value)];

        http.Response.ContentType = "application/vnd.amazon.eventstream";
        byte[] headers = [.. TextHeader(":event-type", "chunk"), .. TextHeader(":message-type", "event")];
        foreach (var one in events)
        {
            var payload = JsonSerializer.SerializeToUtf8Bytes(new { bytes = JsonSerializer.SerializeToUtf8Bytes(one) });
            var prelude = WithChecksum([.. BigEndian(16 + headers.Length + payload.Length), .. BigEndian(headers.Length)]);
            await http.Response.Body.WriteAsync(WithChecksum([.. prelude, .. headers, .. payload]));
        }
    }

    private static object[] Anthropic(ScriptedReply reply)
    {
        var usage = new
        {
            input_tokens = reply.Tokens.UncachedInput,
            cache_read_input_tokens = reply.Tokens.CachedInput,
            cache_creation_input_tokens = 0,
            output_tokens = 1,
        };
        object[] call =
        [
            new
            {
                type = "content_block_start",
                index = 1,
                content_block = new
                {
                    type = "tool_use",
                    id = $"toolu_{reply.Number}",
                    name = "Bash",
                    input = new { },
                },
            },
            new
            {
                type = "content_block_delta",
                index = 1,
                delta = new
                {
                    type = "input_json_delta",
                    partial_json = JsonSerializer.Serialize(new { command = reply.Command, timeout = 300_000 }),
                },
            },
            new { type = "content_block_stop", index = 1 },
        ];
        return
        [
            new
            {
                type = "message_start",
                message = new
                {
                    id = $"msg_{reply.Number}",
                    type = "message",
                    role = "assistant",
                    model = Model,
                    content = Array.Empty<object>(),
                    usage,
                },
            },
            new
            {
                type = "content_block_start",
                index = 0,
                content_block = new { type = "text", text = "" },
            },
            new
            {
                type = "content_block_delta",
                index = 0,
                delta = new { type = "text_delta", text = ScriptedReply.Words },
            },
            new { type = "content_block_stop", index = 0 },
            .. reply.Command is null ? [] : call,
            new
            {
                type = "message_delta",
                delta = new { stop_reason = reply.Command is null ? "end_turn" : "tool_use" },
                usage = new { output_tokens = reply.Tokens.Output },
            },
            new { type = "message_stop" },
        ];
    }

    /// <summary>Codex lists its tools in the input for its newer models, which call them from JavaScript.</summary>
    private static bool OffersScripts(JsonElement request) =>
        request.Field("input").Items().Any(item => item.Field("type").Text() == "additional_tools");

    private static object CodexToolCall(JsonElement request, ScriptedReply reply)
    {
        var (call_id, arguments) = (
            $"call_{reply.Number}",
            JsonSerializer.Serialize(new { cmd = reply.Command, yield_time_ms = 30_000 })
        );
        return OffersScripts(request)
            ? new
            {
                type = "custom_tool_call",
                call_id,
                name = "exec",
                input = $"await tools.exec_command({arguments})",
            }
            : new
            {
                type = "function_call",
                call_id,
                name = "exec_command",
                arguments,
            };
    }

    private static object[] Responses(JsonElement request, ScriptedReply reply)
    {
        var (id, tokens) = ($"resp_{reply.Number}", reply.Tokens);
        object item = reply.Command is null
            ? new
            {
                type = "message",
                id = $"msg_{reply.Number}",
                role = "assistant",
                content = new[] { new { type = "output_text", text = ScriptedReply.Words } },
            }
            : CodexToolCall(request, reply);
        var usage = new
        {
            input_tokens = tokens.Input,
            input_tokens_details = new { cached_tokens = tokens.CachedInput },
            output_tokens = tokens.Output,
            output_tokens_details = new { reasoning_tokens = 7 },
            total_tokens = tokens.Total,
        };
        return
        [
            new { type = "response.created", response = new { id } },
            new { type = "response.output_item.done", item },
            new { type = "response.completed", response = new { id, usage } },
        ];
    }

    private static object Gemini(ScriptedReply reply)
    {
        var tokens = reply.Tokens;
        object part = reply.Command is null
            ? new { text = ScriptedReply.Words }
            : new { functionCall = new { name = "run_shell_command", args = new { command = reply.Command } } };
        return new
        {
            candidates = new[]
            {
                new
                {
                    index = 0,
                    content = new { role = "model", parts = new[] { part } },
                    finishReason = "STOP",
                },
            },
            usageMetadata = new
            {
                promptTokenCount = tokens.Input,
                cachedContentTokenCount = tokens.CachedInput,
                candidatesTokenCount = tokens.Output - 7,
                thoughtsTokenCount = 7,
                totalTokenCount = tokens.Total,
            },
            modelVersion = Model,
        };
    }

    // Pi streams and calls its tool bash. Our own loop does neither.
    private static Task ChatAsync(HttpContext http, JsonElement request, ScriptedReply reply)
    {
        var (streamed, tokens) = (request.Field("stream").ValueKind == JsonValueKind.True, reply.Tokens);
        var function = new
        {
            name = streamed ? "bash" : "shell",
            arguments = JsonSerializer.Serialize(new { command = reply.Command }),
        };
        object message = reply.Command is null
            ? new { role = "assistant", content = ScriptedReply.Words }
            : new
            {
                role = "assistant",
                tool_calls = new[]
                {
                    new
                    {
                        index = 0,
                        id = $"call_{reply.Number}",
                        type = "function",
                        function,
                    },
                },
            };
        var finish_reason = reply.Command is null ? "stop" : "tool_calls";
        var body = new
        {
            id = $"chatcmpl-{reply.Number}",
            created = 1_770_000_000,
            model = Model,
            choices = new object[]
            {
                streamed
                    ? new
                    {
                        index = 0,
                        delta = message,
                        finish_reason,
                    }
                    : new
                    {
                        index = 0,
                        message,
                        finish_reason,
                    },
            },
            usage = new
            {
                prompt_tokens = tokens.Input,
                prompt_tokens_details = new { cached_tokens = tokens.CachedInput },
                completion_tokens = tokens.Output,
                total_tokens = tokens.Total,
            },
        };
        return streamed ? StreamAsync(http, [body]) : http.Response.WriteAsJsonAsync(body);
    }
}
