using System.Text.Json.Serialization;
using CloneBench.Agents.TrialData;

namespace CloneBench.Agents.Leaderboards;

/// <summary>What was measured of a trial, or the means over several. Null is unknown, and never stands for 0.</summary>
internal sealed record Figures
{
    public double? Score { get; init; }

    public double? HiddenScore { get; init; }

    /// <summary>What a clone loses on tours that its maker has not seen.</summary>
    public double? HiddenGap => Score - HiddenScore;

    /// <summary>In one group, either every ranked row has a hidden score or none has.</summary>
    [JsonIgnore]
    public double? RankingScore => HiddenScore ?? Score;

    public double? PeakScore { get; init; }

    public double? Fidelity { get; init; }

    public double? Interaction { get; init; }

    public double? SsimScore { get; init; }

    public double? PeakAssertionSsim { get; init; }

    public double? SsimImprovement { get; init; }

    public double? TestRuns { get; init; }

    public double? TestSuccessRate { get; init; }

    public double? ScriptLines { get; init; }

    public double? StyleLines { get; init; }

    public double? AssetsUsed { get; init; }

    public double? Tokens { get; init; }

    public double? CostUsd { get; init; }

    /// <summary>Absent if no time was lost.</summary>
    public double? OutageSeconds { get; init; }

    public static Figures Of(TrialResult result) =>
        result.Status == TrialStatus.SetupError
            ? new()
            : new()
            {
                Score = result.Score,
                HiddenScore = result.HiddenScore,
                PeakScore = SnapshotsThatCount(result).Max(point => (double?)point.Score),
                Fidelity = result.Fidelity,
                Interaction = result.Interaction,
                SsimScore = result.SsimScore,
                PeakAssertionSsim = SnapshotsThatCount(result).Max(point => (double?)point.PeakAssertionSsim),
                SsimImprovement = result.SsimImprovement,
                TestRuns = result.TestRuns,
                TestSuccessRate = result.TestSuccessRate,
                ScriptLines = result.Source?.ScriptLines,
                StyleLines = result.Source?.StyleLines,
                AssetsUsed = result.Source?.AssetsUsed,
                Tokens = result.Tokens?.Total ?? (result.ModelSource == ModelSource.None ? 0 : null),
                CostUsd = result.CostUsd,
                OutageSeconds = result.OutageSeconds > 0 ? result.OutageSeconds : null,
            };

    public static Figures MeanOf(IReadOnlyList<Figures> all)
    {
        double? Mean(Func<Figures, double?> figure) => all.All(one => figure(one) is not null) ? all.Average(figure) : null;

        return new Figures
        {
            Score = Mean(one => one.Score),
            HiddenScore = Mean(one => one.HiddenScore),
            PeakScore = Mean(one => one.PeakScore),
            Fidelity = Mean(one => one.Fidelity),
            // A clone that does not build has no interaction score, which must not lift the mean.
            Interaction = all.Any(one => one.Interaction is not null) ? all.Average(one => one.Interaction ?? 0) : null,
            SsimScore = Mean(one => one.SsimScore),
            PeakAssertionSsim = Mean(one => one.PeakAssertionSsim),
            SsimImprovement = Mean(one => one.SsimImprovement),
            TestRuns = Mean(one => one.TestRuns),
            TestSuccessRate = all.Sum(one => one.TestRuns) is > 0 and var runs
                ? all.Sum(one => one.TestSuccessRate * one.TestRuns) / runs
                : null,
            ScriptLines = Mean(one => one.ScriptLines),
            StyleLines = Mean(one => one.StyleLines),
            AssetsUsed = Mean(one => one.AssetsUsed),
            Tokens = Mean(one => one.Tokens),
            CostUsd = Mean(one => one.CostUsd),
            OutageSeconds = all.Average(one => one.OutageSeconds ?? 0) is > 0 and var lost ? lost : null,
        };
    }

    /// <summary>
    /// A screenshot that was pasted and later removed must not keep its peak. The scored snapshot always counts, or a flagged
    /// row's peak would be lower than its final figure.
    /// </summary>
    private static IEnumerable<TimelinePoint> SnapshotsThatCount(TrialResult result)
    {
        var scored = result.ScoredSnapshot;
        return result.Timeline.Where(point => !point.Flagged || ReferenceEquals(point, scored));
    }
}
