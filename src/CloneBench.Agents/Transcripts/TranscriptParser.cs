using System.Text.Json;

namespace CloneBench.Agents.Transcripts;

internal enum TranscriptFormat
{
    Claude,
    Codex,
    Gemini,
    Pi,

    /// <summary>Our own, which any agent may write.</summary>
    Clonebench,
}

/// <summary>Reads one CLI's transcript a line at a time. What it does not know it passes over.</summary>
internal abstract class TranscriptParser
{
    public Transcript Transcript { get; } = new();

    public static TranscriptParser For(TranscriptFormat format) =>
        format switch
        {
            TranscriptFormat.Claude => new ClaudeParser(),
            TranscriptFormat.Codex => new CodexParser(),
            TranscriptFormat.Gemini => new GeminiParser(),
            TranscriptFormat.Pi => new PiParser(),
            _ => new ToolLoopParser(),
        };

    public abstract void Read(JsonElement line);
}
