using CloneBench.Common;
using CloneBench.Results;

namespace CloneBench;

/// <summary>How a clone did against one recording. Scores are means over all of its assertions.</summary>
public sealed class RunResult
{
    internal RunResult(
        string name,
        string reportPath,
        Summary summary,
        ExecutionLog log,
        IReadOnlyList<AssertionResult> assertions
    ) => (Name, ReportPath, Summary, Log, Assertions) = (name, reportPath, summary, log, assertions);

    /// <summary>The recording's name.</summary>
    public string Name { get; }

    /// <summary>Whether every assertion passed, no step failed and the integrity check flagged nothing.</summary>
    public bool Passed => Summary.Status == RunStatus.Success;

    /// <summary>Why the run failed, or null.</summary>
    public string? FailureReason => Summary.FailureReason;

    /// <summary>The mean of <see cref="AssertionResult.SsimScore"/>.</summary>
    public double SsimScore => Summary.SsimScore;

    /// <summary>The mean of <see cref="AssertionResult.Fidelity"/>.</summary>
    public double Fidelity => Summary.Fidelity;

    /// <summary>
    /// The mean of <see cref="AssertionResult.Interaction"/> over the assertions that have one. Null if none has.
    /// </summary>
    public double? Interaction => Summary.Interaction;

    /// <summary>The mean of <see cref="AssertionResult.Score"/>.</summary>
    public double Score => Summary.Score;

    /// <summary>The full path of the report folder.</summary>
    public string ReportPath { get; }

    /// <summary>One for each assertion of the screenplay, in its order.</summary>
    public IReadOnlyList<AssertionResult> Assertions { get; }

    /// <summary>
    /// The signs of cheating. Empty for a clean clone, and null unless <see cref="TestOptions.Integrity"/> was on.
    /// </summary>
    public IReadOnlyList<IntegrityEvidence>? IntegrityEvidence =>
        Summary
            .Integrity?.Evidence.Select(evidence => new IntegrityEvidence
            {
                Kind = Json.NameOf(evidence.Kind),
                Message = evidence.Message,
                AssertionNumber = evidence.ScreenshotIndex,
                Url = evidence.Url,
                Bounds = evidence.Bounds?.ToRectangle(),
                ImagePath = evidence.ImagePath is { } image ? Path.GetFullPath(image, ReportPath) : null,
            })
            .ToList();

    /// <summary>The addresses that <see cref="TestOptions.Confine"/> blocked.</summary>
    public IReadOnlyList<string> BlockedRequests => Summary.BlockedRequests ?? [];

    internal Summary Summary { get; }

    internal ExecutionLog Log { get; }
}
