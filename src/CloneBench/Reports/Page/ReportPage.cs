using CloneBench.Common;
using CloneBench.Common.Html;
using CloneBench.Recordings;

namespace CloneBench.Reports.Page;

/// <summary>The index.html of a report folder.</summary>
internal static class ReportPage
{
    public const string FileName = "index.html";

    private static readonly string[] Scripts =
    [
        "report-viewer.js",
        "report-findings.js",
        "report-approve.js",
        "report-steps.js",
        "report.js",
    ];

    public static string Render(Recording recording, RunResult result)
    {
        var metadata = recording.Screenplay.Metadata;
        var size = new RecordingLocation(recording.Name, recording.Folder).Size;
        var data = new
        {
            Title = metadata.Title is { } own && size is not null ? $"{own} ({size})" : metadata.Title ?? recording.Name,
            metadata.Environment?.Viewport,
            FolderName = Path.GetFileName(result.ReportPath),
            CanBeApproved = File.Exists(Path.Combine(result.ReportPath, ReportOrigin.FileName)),
            DeviceScale = metadata.Environment?.DeviceScale ?? 1,
            Summary = result.Summary with
            {
                Assertions = [],
            },
            result.Log.Steps,
        };
        var title = $"{(result.Passed ? "Passed" : "Failed")}: {data.Title}";
        return new HtmlPage(
            title,
            EmbeddedFiles.Library.Read("report.html"),
            EmbeddedFiles.Library.Read("report.css"),
            string.Join('\n', Scripts.Select(EmbeddedFiles.Library.Read)),
            data
        ).Render();
    }
}
