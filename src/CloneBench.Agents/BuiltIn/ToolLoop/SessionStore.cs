using System.Text.Json;
using CloneBench.Agents.Transcripts;
using CloneBench.Common;
using OpenAI.Chat;

namespace CloneBench.Agents.BuiltIn.ToolLoop;

/// <summary>
/// What the tool loop keeps in its home: its notes, and the transcript that <see cref="ToolLoopParser"/> reads.
/// </summary>
internal sealed class SessionStore(string home, string model)
{
    private readonly string _folder = Path.Combine(home, TranscriptSet.FolderOf(TranscriptFormat.Clonebench));
    private readonly string _session = FormattableString.Invariant(
        $"{DateTime.UtcNow:yyyy-MM-dd_HH-mm-ss}_{Guid.NewGuid().ToString()[..8]}.jsonl"
    );

    public string? Notes
    {
        get => File.Exists(NotesPath) ? File.ReadAllText(NotesPath) : null;
        set => Disk.WriteText(NotesPath, value ?? "");
    }

    private string NotesPath => Path.Combine(_folder, "notes.md");

    public void Said(Speaker source, string message) =>
        Append(
            new
            {
                Timestamp = DateTimeOffset.UtcNow,
                source,
                message,
            }
        );

    public void Answered(string callId, string message) =>
        Append(
            new
            {
                Timestamp = DateTimeOffset.UtcNow,
                Source = "tool",
                callId,
                message,
            }
        );

    public void Replied(ChatCompletion reply, string message) =>
        Append(
            new
            {
                Timestamp = DateTimeOffset.UtcNow,
                Source = Speaker.Agent,
                model,
                message,
                ToolCalls = reply.ToolCalls.Select(call => new
                {
                    call.Id,
                    Name = call.FunctionName,
                    Arguments = call.FunctionArguments?.ToString(),
                }),
                Tokens = new
                {
                    Input = reply.Usage?.InputTokenCount,
                    CachedInput = reply.Usage?.InputTokenDetails?.CachedTokenCount,
                    Output = reply.Usage?.OutputTokenCount,
                    Reasoning = reply.Usage?.OutputTokenDetails?.ReasoningTokenCount,
                },
            }
        );

    private void Append<T>(T line) =>
        Disk.Change(_folder, () =>
            File.AppendAllText(
                Path.Combine(Directory.CreateDirectory(_folder).FullName, _session),
                JsonSerializer.Serialize(line, Json.Compact) + "\n"
            )
        );
}
