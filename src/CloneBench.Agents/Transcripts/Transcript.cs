using System.Text.Json;

namespace CloneBench.Agents.Transcripts;

internal enum Speaker
{
    System,
    User,
    Agent,
}

/// <summary>A call of a tool, with its arguments as JSON or as the text that the model gave.</summary>
internal sealed record ToolCall(string Id, string Name, string Arguments)
{
    public string? Result { get; set; }

    public static ToolCall Of(JsonElement id, JsonElement name, JsonElement arguments) =>
        new(id.Text() ?? "", name.Text() ?? "", arguments.Text() ?? (arguments.IsObject() ? arguments.GetRawText() : "{}"));
}

/// <summary>A message, or one reply of the model with the calls that it made.</summary>
internal sealed class TranscriptStep(Speaker source)
{
    public Speaker Source => source;

    /// <summary>The reply's own id. A reply can stand in several files, and is billed once.</summary>
    public string? Id { get; set; }

    public DateTimeOffset? Time { get; init; }

    public string? Model { get; set; }

    public string Message { get; set; } = "";

    public string Reasoning { get; set; } = "";

    public List<ToolCall> Calls { get; } = [];

    public Tokens? Tokens { get; set; }
}

/// <summary>One session of any CLI, built up as its lines are read.</summary>
internal sealed class Transcript
{
    private readonly List<TranscriptStep> _steps = [];
    private readonly Dictionary<string, TranscriptStep> _replies = [];
    private readonly Dictionary<string, ToolCall> _calls = [];

    public string? Session { get; set; }

    /// <summary>The CLI's version.</summary>
    public string? Version { get; set; }

    public IReadOnlyList<TranscriptStep> Steps => _steps;

    public static string Join(string before, string? more) =>
        string.IsNullOrEmpty(more) ? before
        : before.Length == 0 ? more
        : $"{before}\n{more}";

    public void Say(Speaker source, string message, DateTimeOffset? time)
    {
        if (message.Length > 0)
            _steps.Add(new TranscriptStep(source) { Message = message, Time = time });
    }

    /// <summary>The reply with this id, or a new one.</summary>
    public TranscriptStep Reply(string? id, DateTimeOffset? time)
    {
        if (id is not null && _replies.TryGetValue(id, out var known))
            return known;
        var reply = new TranscriptStep(Speaker.Agent) { Id = id, Time = time };
        _steps.Add(reply);
        return id is null ? reply : _replies[id] = reply;
    }

    public void Call(TranscriptStep reply, ToolCall call)
    {
        if (!reply.Calls.Exists(other => other.Id == call.Id))
            reply.Calls.Add(_calls[call.Id] = call);
    }

    public void Answer(string? callId, string result) => _calls.GetValueOrDefault(callId ?? "")?.Result = result;
}
