using CloneBench.Common;
using CloneBench.Common.Html;
using CloneBench.Recordings;

namespace CloneBench.Reports.Page;

/// <summary>The index.html of a report folder.</summary>
internal static class ReportPage
{
    public const string FileName = "index.html";

    private static readonly string[] Scripts = ["report-viewer.js", "report-findings.js", "report-steps.js", "report.js"];

    public static string Render(Recording recording, RunResult result)
    {
        var metadata = recording.Screenplay.Metadata;
        var data = new
        {
            Title = metadata.Title ?? recording.Name,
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
