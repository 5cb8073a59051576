using CloneBench.Agents.Host;
using CloneBench.Agents.Transcripts;
using CloneBench.Common;

namespace CloneBench.Agents.Exporting;

/// <summary>
/// Copies what Cloning Bench's export has besides the transcripts: the agent's own reports, and its CLI's logs.
/// </summary>
internal sealed class WorkspaceArtifacts(UntrustedFolder output)
{
    private const string ReportSuffix = "_test";
    private const string Archive = "screenshot-archive";
    private const string Timeline = "session-timeline.log";
    private const int MaxReportDepth = 5;

    /// <summary>Copies a file without following a link on either side. One that cannot be opened is left out.</summary>
    public void Copy(UntrustedFolder source, string path, string destination)
    {
        using var original = source.Open(path);
        if (original is null)
            return;
        var copy = Path.Combine(output.MakeFolder(Path.GetDirectoryName(destination)!), Path.GetFileName(destination));
        Disk.Change(copy, () =>
        {
            File.Delete(copy);
            using var target = File.Open(copy, FileMode.CreateNew);
            original.CopyTo(target);
        });
    }

    public void CopyReports(UntrustedFolder workspace)
    {
        var ownOutput = Path.GetRelativePath(workspace.Root, output.Root);
        bool IsSkipped(string path) =>
            path == ownOutput || path is "transcripts" or "recordings" || Path.GetFileName(path) is "node_modules" or ['.', ..];

        foreach (var path in workspace.Entries(skip: IsSkipped).Select(entry => entry.Path).ToList())
        {
            var parts = path.Split('/');
            if (path == Timeline || parts is [Archive, _, ..])
                Copy(workspace, path, path);
            var report = Array.FindIndex(parts[..^1], folder => folder.EndsWith(ReportSuffix, StringComparison.Ordinal));
            if (report is >= 0 and < MaxReportDepth)
                Copy(workspace, path, $"site-test-results/{string.Join('/', parts[report..])}");
        }
    }

    public void CopyLogs(UntrustedFolder home, TranscriptFormat format, string agent)
    {
        var folder = TranscriptSet.FolderOf(format);
        foreach (var path in home.Entries(folder).Select(entry => entry.Path).ToList())
        {
            if (ExportedNameOfLog(format, path.Split('/')[1..]) is { } name)
                Copy(home, path, $"{agent}/{name}");
        }
    }

    // Pi's models.json is left out on purpose: Cloning Bench writes the API key into it.
    private static string? ExportedNameOfLog(TranscriptFormat format, string[] path) =>
        (format, path) switch
        {
            (TranscriptFormat.Claude, ["debug", _, ..]) => string.Join('/', path),
            (TranscriptFormat.Codex, ["log", "codex-tui.log"]) => "tui.log",
            (TranscriptFormat.Codex, ["history.jsonl"]) => "history.jsonl",
            (TranscriptFormat.Gemini, [.., "logs.json"]) => "logs.json",
            (TranscriptFormat.Gemini, [.., "tool_output", var file]) => $"tool-output/{file}",
            (TranscriptFormat.Pi, ["settings.json"]) => "settings.json",
            _ => null,
        };
}
