using CloneBench.Agents.Host;
using CloneBench.Common;

namespace CloneBench.Agents.Transcripts;

/// <summary>
/// One CLI's transcripts, in the folder where both we and Cloning Bench have it keep them, such as <c>.codex-home</c>.
/// </summary>
internal sealed class TranscriptSet(UntrustedFolder home, TranscriptFormat format)
{
    private readonly SortedDictionary<string, TranscriptFile> _files = new(StringComparer.Ordinal);

    public TranscriptFormat Format => format;

    /// <summary>By their paths in the home. One that is deleted after it was read stays.</summary>
    public IEnumerable<(string Path, Transcript Transcript)> Transcripts =>
        _files.Select(file => (file.Key, file.Value.Transcript));

    public static string FolderOf(TranscriptFormat format) => $".{Json.NameOf(format)}-home";

    /// <summary>Reads what is new, and says whether there was anything.</summary>
    public bool CatchUp()
    {
        var grew = false;
        var below =
            FolderOf(format)
            + format switch
            {
                TranscriptFormat.Claude => "/projects",
                TranscriptFormat.Codex => "/sessions",
                _ => "",
            };
        foreach (
            var entry in home.Entries(below)
                .Where(entry => entry.LinkTarget is null && IsTranscript(Path.GetFileName(entry.Path)))
        )
        {
            using var stream = home.Open(entry.Path);
            if (stream is null)
                continue;
            if (!_files.TryGetValue(entry.Path, out var file))
                _files[entry.Path] = file = new TranscriptFile(format, isOneDocument: Path.GetExtension(entry.Path) == ".json");
            grew |= file.CatchUp(stream);
        }

        return grew;
    }

    private bool IsTranscript(string name) =>
        Path.GetExtension(name) == ".jsonl"
        || (
            format == TranscriptFormat.Gemini
            && name.StartsWith("session-", StringComparison.Ordinal)
            && Path.GetExtension(name) == ".json"
        );
}
