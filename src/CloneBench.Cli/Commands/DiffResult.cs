using CloneBench.Authoring.Vision;

namespace CloneBench.Cli.Commands;

/// <summary>What <c>clonebench diff</c> prints.</summary>
internal sealed record DiffResult
{
    public required string RecordingPath { get; init; }

    public required string SubjectPath { get; init; }

    public required string DiffPath { get; init; }

    public double SsimScore { get; init; }

    public double? CustomSsim { get; init; }

    public double Fidelity { get; init; }

    public int ScoringVersion { get; init; }

    public bool SizeMismatch { get; init; }

    public bool? HasFlaggedDifferences { get; init; }

    public IReadOnlyList<DynamicRegion>? DynamicRegions { get; init; }

    public IReadOnlyList<DynamicRegion>? IgnoredRegions { get; init; }

    public IReadOnlyList<DynamicRegion>? FlaggedRegions { get; init; }

    public IReadOnlyList<RegionVerdict>? Verifications { get; init; }
}
