using System.IO.Compression;
using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using CloneBench.Agents.Transcripts;
using Microsoft.AspNetCore.Http;

namespace CloneBench.Agents.Gateway.ModelCalls;

/// <summary>An agent's request to its model's endpoint, read whole so that it can be checked and sent more than once.</summary>
internal sealed partial class ModelRequest
{
    private const int MaxUnpackedBytes = 64 << 20;

    private readonly string _method;
    private readonly string _path;
    private readonly JsonElement _json;

    private ModelRequest(string method, Uri address, byte[] body)
    {
        _method = method;
        _path = Uri.UnescapeDataString(address.AbsolutePath);
        _json = LooseJson.Parse(body);
        Address = address;
        Body = body;
    }

    /// <summary>At the provider.</summary>
    public Uri Address { get; }

    /// <summary>Never compressed.</summary>
    public byte[] Body { get; private set; }

    /// <summary>Whether it asks a model for an answer. Listing models and counting tokens do not.</summary>
    public bool IsCall => HttpMethods.IsPost(_method) && !CountsTokens().IsMatch(_path) && !AsksOnlyForACount;

    /// <summary>The model that it names, in its path or else in its body.</summary>
    public string? Model =>
        ModelInPath().Match(_path) is { Success: true } match ? match.Groups["model"].Value : _json.Field("model").Text();

    /// <summary>Whether its answer is fetched later, by a request in which the gateway would see no tokens.</summary>
    public bool IsDeferred => IsCall && (Batches().IsMatch(_path) || _json.Field("background").ValueKind == JsonValueKind.True);

    /// <summary>Whether its body is something other than JSON, so that what it asks for is not known.</summary>
    public bool IsUnreadableCall => IsCall && !_json.IsObject();

    /// <summary>A tool with which the provider would reach the web for the agent.</summary>
    public string? WebTool =>
        true switch
        {
            // Codex's search is a request of its own.
            _ when _path.TrimEnd('/').EndsWith("/search", StringComparison.OrdinalIgnoreCase) => "its search",
            _ when _json.Field("mcp_servers").Items().Any() => "mcp_servers",
            _ => Tools.SelectMany(KindsOf).FirstOrDefault(kind => WebToolKind().IsMatch(kind)),
        };

    /// <summary>OpenAI also takes tools in an item of the input, which is where Codex puts them for its newer models.</summary>
    private IEnumerable<JsonElement> Tools =>
        _json.Field("input").Items().Prepend(_json).SelectMany(holder => holder.Field("tools").Items());

    // Vertex counts tokens for Claude under the name of a model.
    private bool AsksOnlyForACount => Model == "count-tokens";

    public static async Task<ModelRequest> ReadAsync(HttpRequest request, Uri address, CancellationToken cancellation)
    {
        await using var source =
            request.Headers.ContentEncoding == "gzip" ? new GZipStream(request.Body, CompressionMode.Decompress) : request.Body;
        using var body = new MemoryStream();
        var buffer = new byte[16 << 10];
        try
        {
            while (await source.ReadAsync(buffer, cancellation) is > 0 and var count)
            {
                body.Write(buffer, 0, count);
                if (body.Length > MaxUnpackedBytes)
                    throw new BadHttpRequestException("The request is too large.", StatusCodes.Status413PayloadTooLarge);
            }
        }
        catch (InvalidDataException error)
        {
            throw new BadHttpRequestException("The request is not in the format of gzip.", error);
        }

        return new ModelRequest(request.Method, address, body.ToArray());
    }

    /// <summary>A stream of chat completions states its tokens only if the request asks for them.</summary>
    public void AskForUsage()
    {
        var isChatStream =
            _path.EndsWith("/completions", StringComparison.Ordinal) && _json.Field("stream").ValueKind == JsonValueKind.True;
        if (!isChatStream || _json.Field("stream_options").Field("include_usage").ValueKind == JsonValueKind.True)
            return;
        var fields = new Dictionary<string, object>();
        foreach (var field in _json.EnumerateObject())
            fields[field.Name] = field.Value;
        fields["stream_options"] = new JsonObject { ["include_usage"] = true };
        Body = JsonSerializer.SerializeToUtf8Bytes(fields);
    }

    /// <summary>Without the query, which may hold a key.</summary>
    public override string ToString() => $"{_method} {Address.AbsolutePath}";

    /// <summary>Anthropic and OpenAI give a tool a <c>type</c>. Google names its kind with a key.</summary>
    private static IEnumerable<string> KindsOf(JsonElement tool) =>
        tool.Field("type").Text() is { } type ? [type]
        : tool.IsObject() ? tool.EnumerateObject().Select(field => field.Name)
        : [];

    [GeneratedRegex("^(web_?search|web_?fetch|mcp$|url_?context|google_?search|enterprise_?web)", RegexOptions.IgnoreCase)]
    private static partial Regex WebToolKind();

    [GeneratedRegex("[/:](count[-_]?tokens|input_tokens)$", RegexOptions.IgnoreCase)]
    private static partial Regex CountsTokens();

    [GeneratedRegex("/batches|:batchGenerateContent|/batchPredictionJobs|/fine_tuning/|/async-invoke")]
    private static partial Regex Batches();

    // Bedrock's form, and then Google's.
    [GeneratedRegex("/model/(?<model>.+)/(invoke|converse)|/models/(?<model>[^/:]+):")]
    private static partial Regex ModelInPath();
}
