using System.Text.Json;
using CloneBench.Agents.Transcripts;
using CloneBench.Common;

namespace CloneBench.Agents.BuiltIn.ToolLoop;

/// <summary>
/// What the tool loop keeps in its home: its notes, a short list of the steps taken since, and the transcript that
/// <see cref="ToolLoopParser"/> reads. The list is what is left of a conversation that ends before its notes are written.
/// </summary>
internal sealed class SessionStore(string home, string model)
{
    private const int MaxNotesLength = 12_000;
    private const int MaxStepsLength = 8000;
    private const int MaxStepPartLength = 200;

    private readonly string _folder = Path.Combine(home, TranscriptSet.FolderOf(TranscriptFormat.Clonebench));
    private readonly string _transcriptName = FormattableString.Invariant(
        $"{DateTime.UtcNow:yyyy-MM-dd_HH-mm-ss}_{Guid.NewGuid().ToString()[..8]}.jsonl"
    );

    public string Notes => Read(NotesPath);

    /// <summary>A line for each, oldest first. The oldest are dropped when the list grows long.</summary>
    public string StepsSinceNotes => Read(StepsPath);

    private string NotesPath => Path.Combine(_folder, "notes.md");

    private string StepsPath => Path.Combine(_folder, "steps.md");

    public void SaveNotes(string notes)
    {
        Disk.WriteText(NotesPath, PlainText.Shorten(notes, MaxNotesLength));
        Disk.WriteText(StepsPath, "");
    }

    public void AddMessage(Speaker source, string message) =>
        Append(
            new
            {
                Timestamp = DateTimeOffset.UtcNow,
                source,
                message,
            }
        );

    public void AddToolResult(ToolCall call, string message)
    {
        Append(
            new
            {
                Timestamp = DateTimeOffset.UtcNow,
                Source = "tool",
                CallId = call.Id,
                message,
            }
        );
        AddStep($"{call.Name} {Shorten(call.Arguments)} -> {Shorten(message)}");
    }

    public void AddReply(ModelReply reply)
    {
        var tokens = reply.Tokens;
        Append(
            new
            {
                Timestamp = DateTimeOffset.UtcNow,
                Source = Speaker.Agent,
                model,
                Message = reply.Text,
                ToolCalls = reply.Calls,
                Tokens = new
                {
                    tokens.Input,
                    tokens.CachedInput,
                    tokens.CacheWrite,
                    tokens.Output,
                    tokens.Reasoning,
                },
            }
        );
        if (reply.Text.Length > 0)
            AddStep($"You said: {Shorten(reply.Text)}");
    }

    private static string Read(string path) => File.Exists(path) ? File.ReadAllText(path) : "";

    private static string Shorten(string text) => PlainText.Shorten(text, MaxStepPartLength).ReplaceLineEndings(" ");

    private void AddStep(string step)
    {
        var steps = $"{StepsSinceNotes}- {step}\n";
        while (steps.Length > MaxStepsLength)
            steps = steps[(steps.IndexOf('\n') + 1)..];
        Disk.WriteText(StepsPath, steps);
    }

    private void Append<T>(T line)
    {
        var text = JsonSerializer.Serialize(line, Json.Compact) + "\n";
        Disk.Change(_folder, () =>
            File.AppendAllText(Path.Combine(Directory.CreateDirectory(_folder).FullName, _transcriptName), text)
        );
    }
}
