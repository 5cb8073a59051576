using CloneBench.Replay;
using CloneBench.Results;

namespace CloneBench.Running;

/// <summary>
/// The entries of a run's execution log. Each says what became of a step, and names the likely cause of a failure.
/// </summary>
/// <param name="progress">Is told of each new entry.</param>
internal sealed class StepLog(Action<StepEntry>? progress)
{
    public List<StepEntry> Entries { get; } = [];

    private int LostAt => Entries.First(step => step.PageLost).Index + 1;

    /// <param name="step">The step that was played.</param>
    /// <param name="assertion">Its result, if it was scored.</param>
    /// <param name="remark">What limited the search for findings, if anything did.</param>
    public void Add(ReplayedStep step, AssertionEntry? assertion, string? remark)
    {
        var failed = step.Status == StepStatus.Failed || assertion is { Passed: false, SubjectPath: not null };
        var cause = failed && !step.PageLost ? step.Events.ErrorPage ?? RunSummariser.Blame(Entries) : null;
        if (assertion is { Passed: false } && cause is not null)
            assertion = assertion with { Reasoning = $"{assertion.Reasoning} {cause}" };
        var wasNotRun = step is { PageLost: true, Status: StepStatus.Skipped };
        var problem = wasNotRun ? $"Not run, because step {LostAt} failed." : step.Problem;
        var notes = string.Join('\n', step.Events.Notes.Append(remark).Append(problem).Append(cause).OfType<string>());

        var entry = new StepEntry
        {
            Index = step.Index,
            Type = step.Step.Type,
            Description = step.Step.Description,
            Status = failed ? StepStatus.Failed : step.Status,
            StartedAt = step.StartedAt,
            CompletedAt = step.CompletedAt,
            ScreenshotCaptured = assertion?.SubjectPath,
            Notes = notes.Length > 0 ? notes : null,
            Assertion = assertion,
            ConsoleErrors = step.Events.ConsoleErrors.Count > 0 ? step.Events.ConsoleErrors : null,
            FailedRequests = step.Events.FailedRequests.Count > 0 ? step.Events.FailedRequests : null,
            Problem = step is { Status: StepStatus.Failed, PageLost: false, Events.ErrorPage: { } errorPage }
                ? $"{step.Problem} {errorPage}"
                : step.Problem,
            PageLost = step.PageLost,
        };
        Entries.Add(entry);
        progress?.Invoke(entry);
    }
}
