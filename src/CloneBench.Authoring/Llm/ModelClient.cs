using System.ClientModel;
using System.ClientModel.Primitives;
using System.Text.Json;
using CloneBench.Authoring.Embedding;
using CloneBench.Common;
using OpenAI;
using OpenAI.Chat;
using OpenAI.Responses;
using OpenCvSharp;

// The SDK marks the Responses API as experimental.
#pragma warning disable OPENAI001

namespace CloneBench.Authoring.Llm;

/// <summary>
/// The one way to a model. Each try has a time limit, and the SDK repeats a 429, a 5xx or a lost connection a few times.
/// </summary>
internal sealed class ModelClient
{
    private const string NotAReply = "sent something other than a model's reply. Check OPENAI_BASE_URL.";

    private readonly ChatClient _chat;
    private readonly ResponsesClient _responses;
    private readonly TimeSpan _tryLimit;

    public ModelClient(ModelEndpoint endpoint, TimeSpan? tryLimit = null, int retries = 3)
    {
        (Endpoint, _tryLimit) = (endpoint, tryLimit ?? TimeSpan.FromMinutes(3));
        _chat = new ChatClient(
            endpoint.Model,
            new ApiKeyCredential(endpoint.Key),
            new OpenAIClientOptions
            {
                Endpoint = endpoint.Url,
                NetworkTimeout = _tryLimit,
                RetryPolicy = new BoundedRetries(retries),
            }
        );
        _responses = new ResponsesClient(
            new ApiKeyCredential(endpoint.Key),
            new ResponsesClientOptions
            {
                Endpoint = endpoint.Url,
                NetworkTimeout = _tryLimit,
                RetryPolicy = new BoundedRetries(retries),
            }
        );
    }

    public ModelEndpoint Endpoint { get; }

    /// <summary>Null if no key is set.</summary>
    public static ModelClient? FromEnvironment() =>
        ModelEndpoint.FromEnvironment() is { } endpoint ? new ModelClient(endpoint) : null;

    /// <summary>Whether <paramref name="error"/> came from the API turning the key down, which no retry mends.</summary>
    public static bool IsKeyRefused(CloneBenchException error) =>
        error.InnerException is ClientResultException { Status: 401 or 403 };

    /// <summary>What the API answered, if <paramref name="error"/> came from an answer with an error status.</summary>
    public static (int Status, string Body)? HttpErrorOf(CloneBenchException error) =>
        error.InnerException is ClientResultException { Status: > 0 } http
            ? (http.Status, http.GetRawResponse()?.Content.ToString() ?? "")
            : null;

    public static ChatMessageContentPart Png(byte[] png) =>
        ChatMessageContentPart.CreateImagePart(BinaryData.FromBytes(png), "image/png");

    /// <summary>As a PNG, whatever kind of file the pixels came from.</summary>
    public static ChatMessageContentPart Image(Mat pixels) => Png(pixels.ToBytes(".png"));

    /// <summary>The reply as it came, which may be a refusal, empty or cut off.</summary>
    /// <exception cref="CloneBenchException">No reply came.</exception>
    public async Task<ChatCompletion> CompleteAsync(
        IEnumerable<ChatMessage> messages,
        ChatCompletionOptions? options,
        CancellationToken cancellation
    )
    {
        try
        {
            ChatCompletion reply = await _chat.CompleteChatAsync(messages, options, cancellation);
            // The SDK reads the first choice only when asked, and throws then if there is none.
            _ = reply.FinishReason;
            return reply;
        }
        catch (Exception error) when (!cancellation.IsCancellationRequested && Explain(error) is { } problem)
        {
            throw Failure(problem, error);
        }
    }

    /// <summary>The same over the Responses API.</summary>
    /// <exception cref="CloneBenchException">No reply came.</exception>
    public async Task<ResponseResult> RespondAsync(CreateResponseOptions request, CancellationToken cancellation)
    {
        ResponseResult reply;
        try
        {
            reply = await _responses.CreateResponseAsync(request, cancellation);
        }
        catch (Exception error) when (!cancellation.IsCancellationRequested && Explain(error) is { } problem)
        {
            throw Failure(problem, error);
        }

        if (reply.Error is { } failure)
            throw Failure($"failed: {failure.Message}", null);
        return reply.Status is null && reply.OutputItems.Count == 0 ? throw Failure(NotAReply, null) : reply;
    }

    /// <summary>A whole answer in words.</summary>
    /// <exception cref="CloneBenchException">None came, or it was a refusal, empty or cut off.</exception>
    public Task<string> AskAsync(
        string instructions,
        IEnumerable<ChatMessageContentPart> question,
        CancellationToken cancellation
    ) => AskAsync(instructions, question, new ChatCompletionOptions(), cancellation);

    /// <summary>
    /// An answer in the shape of an embedded JSON Schema. Not every provider enforces it, so read the fields as untrusted.
    /// </summary>
    public async Task<JsonFields> AskForJsonAsync(
        string instructions,
        IEnumerable<ChatMessageContentPart> question,
        string schemaFile,
        CancellationToken cancellation
    )
    {
        var format = ChatResponseFormat.CreateJsonSchemaFormat(
            schemaFile.Split('.')[0],
            BinaryData.FromString(AuthoringFiles.Read(schemaFile)),
            jsonSchemaIsStrict: true
        );
        var text = await AskAsync(instructions, question, new ChatCompletionOptions { ResponseFormat = format }, cancellation);
        return JsonFile.Parse(text, $"The reply of {Endpoint}");
    }

    private async Task<string> AskAsync(
        string instructions,
        IEnumerable<ChatMessageContentPart> question,
        ChatCompletionOptions options,
        CancellationToken cancellation
    )
    {
        var reply = await CompleteAsync(
            [new SystemChatMessage(instructions), new UserChatMessage(question)],
            options,
            cancellation
        );
        var text = string.Concat(reply.Content.Select(part => part.Text)).Trim();
        var problem = reply switch
        {
            { Refusal.Length: > 0 } => $"refused: {reply.Refusal}",
            { FinishReason: ChatFinishReason.ContentFilter } => "refused: its content filter stopped the reply.",
            { FinishReason: ChatFinishReason.Length } => "was cut off at its output limit.",
            _ => text.Length == 0 ? "gave an empty reply." : null,
        };
        return problem is null ? text : throw new CloneBenchException($"{Endpoint} {problem}");
    }

    private CloneBenchException Failure(string problem, Exception? cause) =>
        new($"{Endpoint} {problem}".Replace(Endpoint.Key, "[key]", StringComparison.Ordinal), cause);

    private string? Explain(Exception error) =>
        error switch
        {
            AggregateException { InnerExceptions: [.., var last] } => Explain(last),
            ClientResultException { Status: 401 or 403 } http =>
                $"refused the key (HTTP {http.Status}). Check {Endpoint.KeyVariable}.",
            ClientResultException { Status: 0 } or HttpRequestException or IOException =>
                $"cannot be reached: {error.GetBaseException().Message}",
            ClientResultException { Status: 429 } http =>
                $"still limits the rate after several tries (HTTP 429). {MessageIn(http)}".TrimEnd(),
            ClientResultException http => $"answered HTTP {http.Status}. {MessageIn(http)}".TrimEnd(),
            OperationCanceledException => FormattableString.Invariant($"gave no answer in {_tryLimit.TotalSeconds} s."),
            JsonException or InvalidOperationException or ArgumentException or FormatException or NullReferenceException =>
                NotAReply,
            _ => null,
        };

    private static string MessageIn(ClientResultException error)
    {
        try
        {
            // Gemini wraps the object in a list.
            var body = JsonElement.Parse(error.GetRawResponse()?.Content ?? BinaryData.Empty);
            return (body.ValueKind == JsonValueKind.Array ? body[0] : body)
                .GetProperty("error")
                .GetProperty("message")
                .GetString()
                ?? "";
        }
        catch (Exception unreadable)
            when (unreadable is JsonException or InvalidOperationException or KeyNotFoundException or IndexOutOfRangeException)
        {
            return "";
        }
    }

    /// <summary>The SDK waits as long as <c>Retry-After</c> says, which can be hours.</summary>
    private sealed class BoundedRetries(int retries) : ClientRetryPolicy(retries)
    {
        private static readonly TimeSpan LongestWait = TimeSpan.FromSeconds(30);

        protected override Task WaitAsync(TimeSpan time, CancellationToken cancellationToken) =>
            base.WaitAsync(time < LongestWait ? time : LongestWait, cancellationToken);
    }
}
