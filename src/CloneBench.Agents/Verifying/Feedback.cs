using CloneBench.Common;
using CloneBench.Results;

namespace CloneBench.Agents.Verifying;

/// <summary>A test's outcome in a few lines for a model, short enough to be an argument.</summary>
internal static class Feedback
{
    private const int MaxAssertions = 8;
    private const int MaxFindings = 12;

    public static string On(ProjectTest test)
    {
        var warnings = test.Warnings.Select(Line);
        if (test.Summaries is null)
        {
            var opening = $"Your last snapshot scores 0, and the last one that builds counts until you mend it. {test.Problem}";
            return string.Join('\n', [opening, .. warnings, .. test.Log.Last(25).Split('\n').Select(Line)]).TrimEnd();
        }

        var where = test.Folder.Length > 0 ? $" in {test.Folder}/" : "";
        var how = test.Server is null ? "" : $" with {test.Server}";
        var verified = Line($"Your last snapshot was verified{where}{how}.");
        return string.Join('\n', [$"{verified} {OnScores(test.Summaries)}", .. warnings]);
    }

    public static string OnScores(IReadOnlyList<Summary> summaries)
    {
        var assertions = summaries
            .SelectMany(summary => summary.Assertions.Select(entry => (summary.SourceRecording, Entry: entry)))
            .ToList();
        List<string> lines =
        [
            $"Score {Verdict.Show(assertions.Average(one => one.Entry.Score))}, "
                + $"SSIM {Verdict.Show(assertions.Average(one => one.Entry.SsimScore))}. Lowest first:",
        ];
        foreach (var (recording, entry) in assertions.OrderBy(one => one.Entry.Score).Take(MaxAssertions))
            lines.Add($"- {recording}, screenshot {entry.ScreenshotIndex}: {entry.Reasoning}");

        var findings = FindingList
            .Merge(assertions.ConvertAll(one => one.Entry))
            .Take(MaxFindings)
            .Select(merged =>
                merged.Fixes.Count > 0
                    ? $"- {merged.Finding.Message}. Fix: {string.Join(' ', merged.Fixes)}"
                    : $"- {merged.Finding.Message}"
            );
        Section(lines, "What would win the most:", findings);
        Section(
            lines,
            "Steps that were skipped:",
            summaries.SelectMany(summary =>
                summary.SkippedSteps.Select(step => $"- {summary.SourceRecording}, step {step.Index + 1}: {step.Reason}")
            )
        );
        Section(
            lines,
            "It breaks the rules, and is flagged until you mend this:",
            summaries.SelectMany(summary => summary.Integrity?.Evidence ?? []).Select(sign => $"- {sign.Message}")
        );
        return string.Join('\n', lines.Select(Line));
    }

    private static void Section(List<string> lines, string heading, IEnumerable<string> items)
    {
        if (items.Take(MaxFindings).ToList() is [_, ..] shown)
            lines.AddRange([heading, .. shown]);
    }

    private static string Line(string text) => PlainText.Shorten(PlainText.OneLine(text), 500);
}
