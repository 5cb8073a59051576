using CloneBench.Agents.Snapshots;
using CloneBench.Agents.TrialData;

namespace CloneBench.Agents.Verifying;

/// <summary>What the verifier made of one snapshot. Paths are relative to the trial's folder.</summary>
internal sealed record SnapshotVerdict
{
    public required string Commit { get; init; }

    public required IReadOnlyList<AssertionScore> Assertions { get; init; }

    public TrialIntegrity Integrity { get; init; } = TrialIntegrity.Clean;

    /// <summary>Why it scores 0 without having been seen.</summary>
    public string? Problem { get; init; }

    /// <summary>Null if it has a problem.</summary>
    public ScoredProject? Project { get; init; }

    public IReadOnlyList<string> Warnings { get; init; } = [];

    public string? Browser { get; init; }

    public string? Log { get; init; }

    public string? Screenshots { get; init; }

    public IReadOnlyList<string> Reports { get; init; } = [];

    public required SourceStats Source { get; init; }

    /// <summary>What the agent is told when it is continued.</summary>
    public required string Feedback { get; init; }
}
