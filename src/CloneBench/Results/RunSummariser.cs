using CloneBench.Common;
using CloneBench.Integrity;
using CloneBench.Replay;
using CloneBench.Scoring;

namespace CloneBench.Results;

/// <summary>Sums up an execution log.</summary>
internal static class RunSummariser
{
    public static RunResult From(
        string name,
        string reportPath,
        ExecutionLog log,
        IReadOnlyList<string> warnings,
        IntegrityReport? integrity = null,
        IReadOnlyList<string>? blocked = null,
        IReadOnlyList<HiddenTourScore>? hiddenTours = null,
        bool isPartial = false,
        string? browser = null
    )
    {
        var cheating = integrity?.Evidence is [var first, ..]
            ? PlainText.OneLine($"The integrity check flagged this clone. {first.Message}")
            : null;
        var steps = log.Steps;
        var assertions = steps.Select(step => step.Assertion).OfType<AssertionEntry>().ToList();
        var firstFailed = steps.FirstOrDefault(step => step.Status == StepStatus.Failed);
        var summary = new Summary
        {
            ScoringVersion = ImageComparison.ScoringVersion,
            Status = firstFailed is null && cheating is null ? RunStatus.Success : RunStatus.Failure,
            Score = assertions.Average(assertion => assertion.Score),
            Fidelity = assertions.Average(assertion => assertion.Fidelity),
            Interaction = assertions.Average(assertion => assertion.Interaction),
            SsimScore = assertions.Average(assertion => assertion.SsimScore),
            SourceRecording = name,
            Browser = browser,
            StartedAt = log.StartedAt,
            CompletedAt = log.CompletedAt,
            StepsTotal = steps.Count,
            StepsCompleted = steps.Count(step => step.Status == StepStatus.Completed),
            StepsSkipped = steps.Count(step => step.Status == StepStatus.Skipped),
            StepsFailed = steps.Count(step => step.Status == StepStatus.Failed),
            SkippedSteps =
            [
                .. steps
                    .Where(step => step.Status == StepStatus.Skipped)
                    .Select(step => new SkippedStep(step.Index, step.Notes ?? "")),
            ],
            FailureReason = cheating ?? FailureReason(steps, assertions),
            FailedAtStep = firstFailed is null ? null : new(firstFailed.Index, firstFailed.Type, firstFailed.Description),
            FailedSteps = StepRemarks.Failures(log),
            Guesses = StepRemarks.Guesses(log),
            LastScreenshot = steps.LastOrDefault(step => step.ScreenshotCaptured is not null)?.ScreenshotCaptured,
            Warnings = warnings.Count > 0 ? warnings : null,
            Integrity = integrity,
            BlockedRequests = blocked,
            HiddenTours = hiddenTours,
            OnlyAssertions = isPartial ? [.. assertions.Select(assertion => assertion.ScreenshotIndex)] : null,
            Assertions = assertions,
        };
        return new RunResult(name, reportPath, summary, log, [.. AssertionsOf(log, reportPath, cheating)]);
    }

    /// <summary>Points from a failed assertion back to the last action that was not done.</summary>
    public static string? Blame(IEnumerable<StepEntry> earlier) =>
        earlier.LastOrDefault(step => step.Problem is not null) is { } step
            ? $"It may be a result of this: {Explain(step)}"
            : null;

    private static string Explain(StepEntry step) =>
        $"{step.Title} {(step.Status == StepStatus.Skipped ? "was skipped" : "failed")}: {step.Problem}";

    private static string? FailureReason(IReadOnlyList<StepEntry> steps, List<AssertionEntry> assertions)
    {
        if (steps.FirstOrDefault(step => step.PageLost) is { } lost)
            return lost.Problem;
        if (steps.FirstOrDefault(step => step.Status == StepStatus.Failed) is not { } first)
            return null;
        var failed = assertions.Count(assertion => !assertion.Passed);
        var count = failed > 0 ? $"{failed} of {assertions.Count} assertions failed. " : "";
        return count + (first.Problem is null ? $"{first.Title}: {first.Assertion?.Reasoning}" : Explain(first));
    }

    private static IEnumerable<AssertionResult> AssertionsOf(ExecutionLog log, string reportPath, string? cheating)
    {
        string? Full(string? relative) => relative is null ? null : Path.GetFullPath(Path.Combine(reportPath, relative));

        var asserts = log.Steps.Where(step => step.Assertion is not null).ToList();
        StepEntry? previous = null;
        foreach (var step in asserts)
        {
            // Each failed action fails one test: that of the next assertion, or of the last.
            var own = log
                .Steps.Skip(previous?.Index + 1 ?? 0)
                .TakeWhile(other => other.Index <= step.Index || step == asserts[^1]);
            var entry = step.Assertion!;
            var fault = entry.Passed
                ? own.Where(StepRemarks.CouldNotBeDone).Select(Explain).FirstOrDefault()
                : string.Join('\n', FindingList.Lines(entry).Prepend(entry.Reasoning));
            yield return new AssertionResult
            {
                Number = entry.ScreenshotIndex,
                Description = step.Description,
                Passed = entry.Passed,
                Failure = cheating
                    ?? (fault is null || entry.DiffPath is null ? fault : $"{fault}\nDiff: {Full(entry.DiffPath)}"),
                SsimScore = entry.SsimScore,
                Fidelity = entry.Fidelity,
                Interaction = entry.Interaction,
                Score = entry.Score,
                RecordingPath = Full(entry.RecordingPath)!,
                SubjectPath = Full(entry.SubjectPath),
                DiffPath = Full(entry.DiffPath),
                Findings = [.. entry.Findings.Select(finding => new FindingResult(finding))],
                Duration = step.CompletedAt - (previous?.CompletedAt ?? log.StartedAt),
            };
            previous = step;
        }
    }
}
