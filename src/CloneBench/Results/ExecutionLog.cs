using System.Text.Json.Serialization;
using CloneBench.Browsing;
using CloneBench.Common;
using CloneBench.Findings.Faults;
using CloneBench.Recordings;
using CloneBench.Replay;

namespace CloneBench.Results;

/// <summary>The contents of execution-log.json. docs/formats.md describes each field.</summary>
internal sealed record ExecutionLog(DateTimeOffset StartedAt, DateTimeOffset CompletedAt, IReadOnlyList<StepEntry> Steps)
{
    public const string FileName = "execution-log.json";
}

internal sealed record StepEntry
{
    public required int Index { get; init; }

    public required StepType Type { get; init; }

    public required string Description { get; init; }

    public required StepStatus Status { get; init; }

    public required DateTimeOffset StartedAt { get; init; }

    public required DateTimeOffset CompletedAt { get; init; }

    public string? ScreenshotCaptured { get; init; }

    /// <summary>Sentences, one a line: how targets were matched, what was waited for in vain, and why the step failed.</summary>
    public string? Notes { get; init; }

    public AssertionEntry? Assertion { get; init; }

    public IReadOnlyList<string>? ConsoleErrors { get; init; }

    public IReadOnlyList<FailedRequest>? FailedRequests { get; init; }

    /// <summary>Why the step could not be done. A screenshot that scores too low is not that.</summary>
    [JsonIgnore]
    public string? Problem { get; init; }

    [JsonIgnore]
    public bool PageLost { get; init; }

    /// <summary>For messages, which count from 1: <c>Step 4 ("Open the menu.")</c>.</summary>
    [JsonIgnore]
    public string Title => Description.Length > 0 ? $"Step {Index + 1} (\"{Description}\")" : $"Step {Index + 1}";
}

/// <summary>Which of the clone's states a reference was compared with.</summary>
internal enum ComparedState
{
    AfterStep,
    BeforeStep,
}

/// <summary>Paths are relative to the report folder.</summary>
internal sealed record AssertionEntry
{
    public required int ScreenshotIndex { get; init; }

    public required string RecordingPath { get; init; }

    public string? SubjectPath { get; init; }

    public string? DiffPath { get; init; }

    public bool Passed { get; init; }

    public required string Reasoning { get; init; }

    public double SsimScore { get; init; }

    public double Fidelity { get; init; }

    public double? Interaction { get; init; }

    public double Score { get; init; }

    /// <summary>Absent if the recording's steps are exact, when it is always the state after.</summary>
    public ComparedState? ComparedState { get; init; }

    /// <summary>Absent unless a pane was scrolled to line up with the reference, though no step says so.</summary>
    public bool? PanesLinedUp { get; init; }

    /// <summary>Where the reference changed and the clone did not, in CSS pixels, largest first.</summary>
    public IReadOnlyList<Box>? UnresponsiveAreas { get; init; }

    /// <summary>Largest impact first.</summary>
    public IReadOnlyList<Finding> Findings { get; init; } = [];
}
