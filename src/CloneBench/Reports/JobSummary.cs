using System.Text;
using CloneBench.Common;
using CloneBench.Results;

namespace CloneBench.Reports;

/// <summary>The Markdown that GitHub Actions shows on a job's page.</summary>
internal static class JobSummary
{
    private const int MaxFindings = 5;

    /// <summary>GitHub drops a step's whole summary if it is over 1 MiB.</summary>
    private const int MaxLength = 250_000;

    /// <summary>Adds to the summary of the current step. Outside GitHub Actions it does nothing.</summary>
    public static void Append(string markdown)
    {
        if (Environment.GetEnvironmentVariable("GITHUB_STEP_SUMMARY") is not { Length: > 0 } path)
            return;
        var text =
            markdown.Length <= MaxLength
                ? markdown
                : markdown[..markdown.LastIndexOf('\n', MaxLength)] + "\n\nThe rest is in the report.";
        Disk.Change(path, () => File.AppendAllText(path, text + "\n"));
    }

    public static string Of(IEnumerable<RecordingOutcome> outcomes) =>
        string.Concat(
            outcomes.Select(outcome =>
                outcome.Result is { } run
                    ? Of(run)
                    : $"## ❌ {Markdown.Text(outcome.Location.Name)} could not be "
                        + $"run\n\n{Markdown.Text(outcome.Error?.Message ?? "")}\n\n"
            )
        );

    private static string Of(RunResult run)
    {
        var text = new StringBuilder(
            $"## {(run.Passed ? "✅" : "❌")} {Markdown.Text(run.Name)} {(run.Passed ? "passed" : "failed")}, "
                + $"score {Verdict.Show(run.Score)}\n\n"
        );
        text.Append(Markdown.Table(ScoreTable.Headings, ScoreTable.Rows(run))).Append('\n');
        foreach (
            var remark in (run.Summary.Warnings ?? []).Prepend(run.FailureReason).OfType<string>().Concat(StepRemarks.Lines(run))
        )
            text.Append(Markdown.Text(remark)).Append("\n\n");

        foreach (var merged in FindingList.Merge(run.Summary.Assertions).Take(MaxFindings))
            text.Append("1. ").Append(Markdown.Code(merged.Finding.Message)).Append('\n');
        return text.Append("\nReport: ").Append(Markdown.Code(Path.GetFileName(run.ReportPath))).Append("\n\n").ToString();
    }
}
