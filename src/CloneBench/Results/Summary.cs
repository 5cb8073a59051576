using CloneBench.Integrity;
using CloneBench.Recordings;

namespace CloneBench.Results;

internal enum RunStatus
{
    Success,
    Failure,
}

/// <summary>The contents of summary.json. docs/formats.md describes each field.</summary>
internal sealed record Summary
{
    public const string FileName = "summary.json";
    public const int CurrentFormatVersion = 1;

    /// <summary>How the warning begins that is about the recording, and says nothing of the clone.</summary>
    public const string RecordingFlawsOpening = "The recording has flaws that no clone can mend.";

    public int FormatVersion { get; init; } = CurrentFormatVersion;

    public required int ScoringVersion { get; init; }

    public required RunStatus Status { get; init; }

    public required double Score { get; init; }

    /// <summary>The mean over the assertions of the hidden tours. Absent unless they were played.</summary>
    public double? HiddenScore => HiddenTourScore.MeanOf(HiddenTours);

    public required double Fidelity { get; init; }

    /// <summary>The mean over the assertions that have one.</summary>
    public double? Interaction { get; init; }

    public required double SsimScore { get; init; }

    public string Screenplay { get; init; } = Recordings.Screenplay.FileName;

    public required string SourceRecording { get; init; }

    /// <summary>Its name and version.</summary>
    public string? Browser { get; init; }

    public required DateTimeOffset StartedAt { get; init; }

    public required DateTimeOffset CompletedAt { get; init; }

    public double DurationSeconds => Math.Round((CompletedAt - StartedAt).TotalSeconds, 2);

    public required int StepsTotal { get; init; }

    public required int StepsCompleted { get; init; }

    public required int StepsSkipped { get; init; }

    public required int StepsFailed { get; init; }

    public required IReadOnlyList<SkippedStep> SkippedSteps { get; init; }

    public string? FailureReason { get; init; }

    public FailedStep? FailedAtStep { get; init; }

    /// <summary>Every step that could not be done.</summary>
    public IReadOnlyList<StepRemark>? FailedSteps { get; init; }

    /// <summary>Every target that only its position matched.</summary>
    public IReadOnlyList<StepRemark>? Guesses { get; init; }

    public string? LastScreenshot { get; init; }

    public IReadOnlyList<string>? Warnings { get; init; }

    /// <summary>Absent unless it was checked.</summary>
    public IntegrityReport? Integrity { get; init; }

    /// <summary>The addresses that <c>--confine</c> blocked.</summary>
    public IReadOnlyList<string>? BlockedRequests { get; init; }

    public IReadOnlyList<HiddenTourScore>? HiddenTours { get; init; }

    /// <summary>The numbers that <c>--assertion</c> chose. Absent for a whole run.</summary>
    public IReadOnlyList<int>? OnlyAssertions { get; init; }

    /// <summary>The same objects as in the execution log, so that <c>--json</c> has them.</summary>
    public required IReadOnlyList<AssertionEntry> Assertions { get; init; }

    /// <summary>Only in what <c>--json</c> prints.</summary>
    public string? ReportPath { get; init; }
}

internal sealed record SkippedStep(int Index, string Reason);

internal sealed record FailedStep(int Index, StepType Type, string Description);
