using System.Globalization;
using CloneBench.Common;
using CloneBench.Results;

namespace CloneBench.Reports;

/// <summary>A run's scores as rows of plain text, for whatever draws the table.</summary>
internal static class ScoreTable
{
    public static IReadOnlyList<string> Headings { get; } =
    ["#", "Result", "Score", "Fidelity", "Interaction", "SSIM", "Assertion"];

    /// <summary>A row for each assertion, then one of means.</summary>
    public static IEnumerable<string[]> Rows(RunResult run) =>
        run
            .Assertions.Select(assertion =>
                new[]
                {
                    assertion.Number.ToString(CultureInfo.InvariantCulture),
                    Outcome(assertion.Failure is null),
                    Verdict.Show(assertion.Score),
                    Verdict.Show(assertion.Fidelity),
                    assertion.Interaction is { } interaction ? Verdict.Show(interaction) : "",
                    Verdict.Show(assertion.SsimScore),
                    PlainText.OneLine(assertion.Description),
                }
            )
            .Append([
                "",
                Outcome(run.Passed),
                Verdict.Show(run.Score),
                Verdict.Show(run.Fidelity),
                run.Interaction is { } mean ? Verdict.Show(mean) : "",
                Verdict.Show(run.SsimScore),
                $"Mean of {PlainText.OneLine(run.Name)}",
            ]);

    /// <summary>What is said under the table, ending with the report's path.</summary>
    public static IEnumerable<string> Remarks(RunResult run)
    {
        foreach (var warning in run.Summary.Warnings ?? [])
            yield return $"Warning: {PlainText.OneLine(warning)}";
        foreach (var step in run.Log.Steps.Where(step => step is { Status: Replay.StepStatus.Skipped, PageLost: false }))
            yield return PlainText.OneLine($"{step.Title} was skipped: {step.Problem}");
        if (run.FailureReason is { } reason)
            yield return PlainText.OneLine(reason);
        foreach (var line in StepRemarks.Lines(run))
            yield return PlainText.OneLine(line);
        if (run.Summary is { HiddenScore: { } hiddenScore, HiddenTours: { } tours })
            yield return $"Hidden score: {Verdict.Show(hiddenScore)}, over {tours.Sum(tour => tour.Assertions)} assertions";
        if (run.Summary.Integrity is { } integrity)
            yield return $"Integrity: {Json.NameOf(integrity.Status)}";
        foreach (var evidence in run.Summary.Integrity?.Evidence.DistinctBy(evidence => evidence.Kind) ?? [])
        {
            var image = evidence.ImagePath is null ? "" : $" See {Path.Combine(run.ReportPath, evidence.ImagePath)}";
            yield return PlainText.OneLine($"  {evidence.Message}{image}");
        }

        if (run.Summary.BlockedRequests is [var blocked, ..] all)
            yield return PlainText.OneLine($"Blocked {blocked}{(all.Count > 1 ? $" and {all.Count - 1} more" : "")}");
        foreach (var line in FindingList.Lines(run.Summary.Assertions))
            yield return line;
        if (
            run
                .Assertions.Where(assertion => assertion is { Score: < 1, DiffPath: not null })
                .MinBy(assertion => assertion.Score) is
            { } worst
        )
            yield return $"Lowest score: {worst.DiffPath}";
        yield return $"Report: {run.ReportPath}";
    }

    public static string ToText(RunResult run) =>
        string.Join('\n', [.. TextTable.Lines([Headings, .. Rows(run)]), "", .. Remarks(run), ""]);

    private static string Outcome(bool passed) => passed ? "pass" : "FAIL";
}
