using System.Text;
using CloneBench.Authoring.Embedding;
using CloneBench.Authoring.Llm;
using CloneBench.Common;
using CloneBench.Findings.Faults;
using CloneBench.Imaging;
using CloneBench.Reports;
using CloneBench.Scoring;
using OpenAI.Chat;

namespace CloneBench.Authoring.Vision;

/// <summary>
/// Says in Markdown what to fix, from an assertion's three images and the findings of the report that they lie in.
/// </summary>
internal sealed record Explanation(string SubjectPath, string DiffPath, string ReferencePath)
{
    private const int MaxFindings = 20;
    private const int MaxRegions = 10;

    public async Task<string> AskAsync(ModelClient model, string? question, CancellationToken cancellation)
    {
        List<ChatMessageContentPart> parts = [];
        foreach (
            var (caption, path) in new[]
            {
                ("The original:", ReferencePath),
                ("The clone:", SubjectPath),
                ("The overlay:", DiffPath),
            }
        )
        {
            using var picture = Picture.Load(path);
            parts.AddRange([caption, ModelClient.Image(picture.Pixels)]);
        }

        if (FindingsInReport() is { Count: > 0 } findings)
            parts.Add($"Findings, the largest first:\n{Json.Format(findings)}");
        if (!string.IsNullOrWhiteSpace(question))
            parts.Add($"Question: {question}");
        return await model.AskAsync(AuthoringFiles.Read("explain.prompt.md"), parts, cancellation);
    }

    /// <summary>What can be said with no model: the scores, and the findings or else where the pixels differ.</summary>
    public string Measure()
    {
        using Picture reference = Picture.Load(ReferencePath),
            subject = Picture.Load(SubjectPath),
            _ = Picture.Load(DiffPath);
        var text = new StringBuilder();
        if (FindingsInReport() is { Count: > 0 } findings)
        {
            text.Append("## Findings\n\n");
            foreach (var (index, finding) in findings.Index())
            {
                text.Append(FormattableString.Invariant($"{index + 1}. {Markdown.Code(finding.Message)}"));
                text.Append(finding.Fix is { } fix ? $"  \n   Fix: {Markdown.Code(fix)}\n" : "\n");
            }

            return text.ToString().TrimEnd();
        }

        using var comparison = ImageComparison.Of(reference, subject);
        text.Append(comparison.RedPixels == 0 ? "The two images look the same." : "## Where the images differ\n");
        foreach (var box in comparison.DifferentRegions.Take(MaxRegions))
            text.Append(FormattableString.Invariant($"\n- {box.Width}×{box.Height} px at ({box.X}, {box.Y})"));
        return text.ToString();
    }

    /// <summary>A report keeps an assertion's images two folders down.</summary>
    private List<Finding> FindingsInReport()
    {
        var diff = Path.GetFullPath(DiffPath);
        var report = Path.GetFullPath(Path.Combine(diff, "..", "..", ".."));
        var own = StoredReport
            .ReadSummary(report)
            ?.Assertions.FirstOrDefault(assertion => assertion.DiffPath is { } path && Path.GetFullPath(path, report) == diff);
        return [.. own?.Findings.Take(MaxFindings) ?? []];
    }
}
