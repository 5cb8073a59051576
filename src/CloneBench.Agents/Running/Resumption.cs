using CloneBench.Agents.TrialData;
using CloneBench.Common;

namespace CloneBench.Agents.Running;

/// <summary>Decides what a trial starts from, given what an earlier run of the same command left.</summary>
internal static class Resumption
{
    /// <summary>The earlier result if work was done in it, or else <paramref name="opening"/>.</summary>
    /// <exception cref="CloneBenchException">The folder holds work done under other conditions.</exception>
    public static TrialResult StartOf(TrialFolder folder, TrialResult opening)
    {
        if (!File.Exists(folder.Result))
        {
            return Directory.Exists(folder.Workspace)
                ? throw new CloneBenchException(
                    $"{folder.Root} has a workspace and no {TrialResult.FileName}. Move it away, or give another folder with -o."
                )
                : opening;
        }

        var earlier = TrialResult.Load(folder.Result);
        if (earlier.Turns == 0)
            return opening;
        if (Difference(earlier, opening) is { } difference)
            throw new CloneBenchException(
                $"{folder.Root} holds a trial with {difference}. Resume it with the same command, or give another folder with -o."
            );

        // The result is written when something happens, and the progress every second.
        var progress = TrialProgress.Read(folder);
        var hosts = (earlier.Conditions.AllowedHosts ?? []).Union(opening.Conditions.AllowedHosts ?? []).ToList();
        return earlier with
        {
            ElapsedSeconds = Math.Max(earlier.ElapsedSeconds, progress?.ElapsedSeconds ?? 0),
            OutageSeconds = Math.Max(earlier.OutageSeconds, progress?.OutageSeconds ?? 0),
            // A host that turned out to be needed may be allowed on the way. The result names all that ever were.
            Conditions = earlier.Conditions with
            {
                AllowedHosts = hosts.Count > 0 ? hosts : null,
            },
        };
    }

    private static string? Difference(TrialResult then, TrialResult now) =>
        true switch
        {
            _ when then.BudgetSeconds != now.BudgetSeconds =>
                $"a budget of {Durations.Show(TimeSpan.FromSeconds(then.BudgetSeconds))}",
            _ when then.Model != now.Model => $"the model {then.Model ?? "left open"}",
            _ when then.Conditions.Recordings != now.Conditions.Recordings => "other recordings",
            _ when then.Conditions.Starter != now.Conditions.Starter => "another starter",
            _ when then.Conditions.Effort != now.Conditions.Effort => "another --effort",
            _ when then.Conditions.Goal != now.Conditions.Goal => "another --goal",
            _ when then.Conditions.Hints != now.Conditions.Hints => "other --hints",
            _ when then.Conditions.MaxCostUsd != now.Conditions.MaxCostUsd => "another --max-cost",
            _ when then.Conditions.Sandbox != now.Conditions.Sandbox => "another --sandbox",
            _ when then.Conditions.Network is { } network && network != now.Conditions.Network => "another --network",
            _ when then.Status != TrialStatus.Completed && then.ScoringVersion > now.ScoringVersion =>
                $"the newer scoring version {then.ScoringVersion}",
            _ => null,
        };
}
