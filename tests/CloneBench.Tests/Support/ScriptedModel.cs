using System.Collections.Concurrent;
using System.Text.Json;
using CliWrap;
using CloneBench.Authoring.Llm;
using CloneBench.Serving;
using Microsoft.AspNetCore.Http;

namespace CloneBench.Tests.Support;

/// <summary>
/// OpenAI's chat completions on loopback, with replies that the test writes. It checks requests as the real API does.
/// </summary>
internal sealed class ScriptedModel : IAsyncDisposable
{
    public const string Key = "sk-dummy-1234";

    private readonly ConcurrentQueue<RequestDelegate> _replies;
    private LoopbackServer _server = null!;

    private ScriptedModel(RequestDelegate[] replies) => _replies = new(replies);

    public ModelEndpoint Endpoint => new(new Uri(_server.Url, "v1"), "scripted", Key, "OPENAI_API_KEY");

    /// <summary>The only path that it serves.</summary>
    public string ApiPath { get; set; } = "/v1/chat/completions";

    /// <summary>The body of each request, in order.</summary>
    public ConcurrentQueue<JsonElement> Requests { get; } = new();

    public static async Task<ScriptedModel> StartAsync(params RequestDelegate[] replies)
    {
        var model = new ScriptedModel(replies);
        model._server = await LoopbackServer.StartAsync(model.RespondAsync);
        return model;
    }

    public static RequestDelegate Says(string? content, string finishReason = "stop", string? refusal = null) =>
        http =>
            http.Response.WriteAsJsonAsync(
                new
                {
                    id = "chatcmpl-1",
                    @object = "chat.completion",
                    created = 1_770_000_000,
                    model = "scripted",
                    choices = new[]
                    {
                        new
                        {
                            index = 0,
                            message = new
                            {
                                role = "assistant",
                                content,
                                refusal,
                            },
                            finish_reason = finishReason,
                        },
                    },
                    usage = new
                    {
                        prompt_tokens = 10,
                        completion_tokens = 5,
                        total_tokens = 15,
                    },
                }
            );

    public static RequestDelegate Fails(int status, string message) =>
        http =>
        {
            http.Response.StatusCode = status;
            return http.Response.WriteAsJsonAsync(new { error = new { message, type = "invalid_request_error" } });
        };

    /// <summary>The parts of a request's last message that are of one type: <c>text</c> or <c>image_url</c>.</summary>
    public static List<JsonElement> Parts(JsonElement request, string type) =>
        [
            .. request
                .GetProperty("messages")
                .EnumerateArray()
                .Last()
                .GetProperty("content")
                .EnumerateArray()
                .Where(part => part.GetProperty("type").GetString() == type)
                .Select(part => part.GetProperty(type)),
        ];

    /// <summary>Points a command at this server.</summary>
    public Command Serve(Command command) =>
        command
            .With("OPENAI_API_KEY", Key)
            .With("OPENAI_BASE_URL", Endpoint.Url.AbsoluteUri)
            .With("CLONEBENCH_MODEL", "scripted");

    public ValueTask DisposeAsync() => _server.DisposeAsync();

    // Strict mode takes only objects that require all their properties and allow no others.
    private static bool IsStrict(JsonElement schema) =>
        schema.ValueKind switch
        {
            JsonValueKind.Array => schema.EnumerateArray().All(IsStrict),
            JsonValueKind.Object when schema.TryGetProperty("properties", out var properties) => schema.TryGetProperty(
                "additionalProperties",
                out var others
            )
                && others.ValueKind == JsonValueKind.False
                && schema.TryGetProperty("required", out var required)
                && required.GetArrayLength() == properties.GetPropertyCount()
                && properties.EnumerateObject().All(property => IsStrict(property.Value)),
            JsonValueKind.Object => schema.EnumerateObject().All(property => IsStrict(property.Value)),
            _ => true,
        };

    private async Task RespondAsync(HttpContext http)
    {
        var request = await http.Request.ReadFromJsonAsync<JsonElement>();
        Requests.Enqueue(request);
        var reply = true switch
        {
            _ when http.Request.Path != ApiPath => Fails(404, "Unknown path."),
            _ when http.Request.Headers.Authorization != $"Bearer {Key}" => Fails(401, "Incorrect API key provided."),
            _ when request.TryGetProperty("response_format", out var format) && !IsStrict(format) => Fails(
                400,
                "Invalid schema."
            ),
            _ => _replies.TryDequeue(out var next) ? next : Fails(400, "The script has no more replies."),
        };
        await reply(http);
    }
}
