using CloneBench.Agents.Host;
using CloneBench.Agents.TrialData;

namespace CloneBench.Agents.Running;

/// <summary>Bounds a trial's use of the disk: full reports for the scored snapshot, and screenshots for a hundred.</summary>
internal static class ReportPruner
{
    public const int MaxPictured = 100;

    /// <summary>Gives up the screenshots where they lie closest in time. The first and the last always stay.</summary>
    public static IReadOnlyList<TimelinePoint> Thin(IReadOnlyList<TimelinePoint> timeline)
    {
        var pictured = timeline.Where(point => point.Screenshots is not null).DistinctBy(point => point.Screenshots).ToList();
        if (pictured.Count <= MaxPictured)
            return timeline;
        var crowded = pictured[
            Enumerable.Range(1, pictured.Count - 2).MinBy(i => pictured[i + 1].ElapsedSeconds - pictured[i - 1].ElapsedSeconds)
        ];
        return
        [
            .. timeline.Select(point => point.Screenshots == crowded.Screenshots ? point with { Screenshots = null } : point),
        ];
    }

    /// <summary>Removes what the result no longer points to.</summary>
    public static async Task TidyAsync(TrialFolder folder, TrialResult result, CancellationToken cancellation)
    {
        string?[] kept = [result.Timeline[^1].Commit, result.ScoredSnapshot?.Commit];
        foreach (var point in result.Timeline.Where(point => !kept.Contains(point.Commit)))
        {
            var check = folder[TrialFolder.CheckName(result.ChecksName, point.Commit)];
            await UntrustedFolder.DeleteAsync(
                point is { Screenshots: null, Log: null } ? check : Path.Combine(check, "reports"),
                cancellation
            );
        }
    }
}
