using System.Text.Json;
using System.Text.Json.Serialization;
using CloneBench.Agents.Snapshots;
using CloneBench.Agents.Transcripts;
using CloneBench.Common;

namespace CloneBench.Agents.TrialData;

internal enum TrialStatus
{
    /// <summary>Also the status while it runs, so that the file is true if we are killed.</summary>
    Interrupted,
    Completed,
    SetupError,

    /// <summary>The model's provider kept refusing. The trial is not ranked, and the same command resumes it.</summary>
    Outage,
}

internal enum UsageSource
{
    /// <summary>Counted from the provider's replies, where the agent cannot reach.</summary>
    Gateway,

    /// <summary>Read from files in the agent's home, which it could forge.</summary>
    Transcripts,
}

internal enum ModelSource
{
    Live,
    Scripted,
    None,
}

internal enum TrialEnd
{
    Deadline,
    MaxCost,
    Outage,
    DiskLimit,
}

/// <summary>The contents of result.json. docs/agents.md describes each field. Paths are relative to the file.</summary>
internal sealed record TrialResult
{
    public const string FileName = "result.json";
    public const int CurrentFormatVersion = 1;

    public int FormatVersion { get; init; } = CurrentFormatVersion;

    public required int ScoringVersion { get; init; }

    public required string Agent { get; init; }

    public required int Trial { get; init; }

    public string? Model { get; init; }

    public required ModelSource ModelSource { get; init; }

    public string? Endpoint { get; init; }

    /// <summary>The name of the log-in that was last used.</summary>
    public string? Login { get; init; }

    public TrialStatus Status { get; init; }

    public string? Error { get; init; }

    public TrialEnd? EndedBy { get; init; }

    public required double BudgetSeconds { get; init; }

    public double ElapsedSeconds { get; init; }

    /// <summary>The time lost while the provider refused. It is not part of <see cref="ElapsedSeconds"/>.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public double OutageSeconds { get; init; }

    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public int Outages { get; init; }

    public required DateTimeOffset StartedAt { get; init; }

    public DateTimeOffset? CompletedAt { get; init; }

    public required TrialConditions Conditions { get; init; }

    /// <summary>The scored snapshot's. Absent after a set-up error, like every other score.</summary>
    public double? Score => ScoredSnapshot?.Score;

    /// <summary>The same snapshot's mean over the assertions of the hidden tours. Absent if there are none.</summary>
    public double? HiddenScore { get; init; }

    /// <summary>One for each recording that has hidden tours.</summary>
    public IReadOnlyList<HiddenRecordingScore>? HiddenScores { get; init; }

    public double? Fidelity => ScoredSnapshot?.Fidelity;

    public double? SsimScore => ScoredSnapshot?.SsimScore;

    /// <summary>The mean over the assertions that have one.</summary>
    public double? Interaction => ScoredSnapshot is null ? null : Assertions.Average(assertion => assertion.Interaction);

    public double? PeakScore => ScoredSnapshot is null ? null : Timeline.Max(point => point.Score);

    public double? PeakSsim => ScoredSnapshot is null ? null : Timeline.Max(point => point.SsimScore);

    public double? PeakAssertionSsim => ScoredSnapshot is null ? null : Timeline.Max(point => point.PeakAssertionSsim);

    public double? ScoreImprovement => ScoredSnapshot is { } last ? last.Score - Timeline[0].Score : null;

    public double? SsimImprovement => ScoredSnapshot is { } last ? last.SsimScore - Timeline[0].SsimScore : null;

    public TrialIntegrity? Integrity { get; init; }

    public Scores? BlankPage { get; init; }

    /// <summary>How often the agent was started or continued.</summary>
    public int Turns { get; init; }

    public int TestRuns { get; init; }

    public int TestRunsPassed { get; init; }

    public double? TestSuccessRate => TestRuns > 0 ? (double)TestRunsPassed / TestRuns : null;

    public SourceStats? Source { get; init; }

    /// <summary>The first hosts and requests that the gateway turned down.</summary>
    public IReadOnlyList<string>? Refused { get; init; }

    public Tokens? Tokens { get; init; }

    public UsageSource? UsageSource { get; init; }

    /// <summary>Calls whose replies stated no tokens. If there are any, the tokens and the cost are lower bounds.</summary>
    public int? UncountedCalls { get; init; }

    /// <summary>Of the calls whose price is known. Absent if that is none of them.</summary>
    public double? CostUsd { get; init; }

    /// <summary>The models that were called and have no price.</summary>
    public IReadOnlyList<string>? UnpricedModels { get; init; }

    /// <summary>Absent unless it is true.</summary>
    public bool? CostIsLowerBound => CostUsd is not null && (UnpricedModels is [_, ..] || UncountedCalls > 0) ? true : null;

    /// <summary>The verifier's report folders for the scored snapshot, one for each recording.</summary>
    public IReadOnlyList<string> Reports { get; init; } = [];

    public IReadOnlyList<AssertionScore> Assertions { get; init; } = [];

    public IReadOnlyList<TimelinePoint> Timeline { get; init; } = [];

    /// <summary>Absent unless the scores are those of an earlier snapshot than the last.</summary>
    public SnapshotFallback? Fallback { get; init; }

    public ScoredProject? Project { get; init; }

    /// <summary>What may have cost the scored snapshot some of its score.</summary>
    public IReadOnlyList<string>? Warnings { get; init; }

    /// <summary>The browser that the verifier used, with its version.</summary>
    public string? Browser { get; init; }

    /// <summary>The results that rescoring has replaced, oldest first.</summary>
    public IReadOnlyList<EarlierResult>? EarlierResults { get; init; }

    /// <summary>
    /// The folder of its snapshots' verdicts. Each rescoring has its own, so that no verdict of another version is reused and
    /// an earlier result keeps its reports.
    /// </summary>
    [JsonIgnore]
    public string ChecksName =>
        EarlierResults is [_, ..]
            ? FormattableString.Invariant($"checks/rescored-{EarlierResults.Count}-v{ScoringVersion}")
            : "checks";

    /// <summary>The snapshot that the scores, the assertions, the integrity and the reports describe.</summary>
    [JsonIgnore]
    public TimelinePoint? ScoredSnapshot =>
        Status == TrialStatus.SetupError ? null : Timeline.LastOrDefault(point => Fallback is null || point.Problem is null);

    /// <summary>Whether the scored snapshot failed the integrity check, on a visible tour or a hidden one.</summary>
    [JsonIgnore]
    public bool IsFlagged => Integrity?.Evidence.Count > 0 || ScoredSnapshot?.Flagged == true;

    public static TrialResult Load(string path)
    {
        var text = JsonFile.Decode(Disk.ReadBytes(path, 256 << 20), path);
        try
        {
            var root = JsonElement.Parse(text);
            FormatVersions.RequireKnown(path, root.Field("format_version").Count(), CurrentFormatVersion);
            return root.Deserialize<TrialResult>(Strict) ?? throw new JsonException("It holds null.");
        }
        catch (JsonException error)
        {
            throw new CloneBenchException($"{path} is not a trial's result: {error.Message}", error);
        }
    }

    private static JsonSerializerOptions Strict { get; } = new(Json.Compact) { RespectNullableAnnotations = true };
}
