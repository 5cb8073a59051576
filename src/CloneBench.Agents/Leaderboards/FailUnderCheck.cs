using CloneBench.Results;
using static System.FormattableString;

namespace CloneBench.Agents.Leaderboards;

/// <summary><c>--fail-under</c>: every agent must reach it, visible and hidden, and no trial may be flagged.</summary>
internal static class FailUnderCheck
{
    /// <summary>A sentence on each reason to fail.</summary>
    public static IEnumerable<string> Failures(Leaderboard board, double minimum) =>
        board.Groups.SelectMany(group =>
        {
            var under = group.Ranking.Select(entry => Shortfall(entry, minimum)).OfType<string>();
            var unproven = group
                .Unranked.Where(trial =>
                    trial.Standing == Standing.Flagged || !group.Ranking.Any(entry => entry.Entrant == trial.Entrant)
                )
                .Select(trial => $"{trial.Name}: {BoardLabels.Of(trial.Standing)}, so it has no score to meet --fail-under.");
            return under.Concat(unproven).Select(line => board.Groups.Count > 1 ? $"{line} ({group.Title})" : line);
        });

    private static string? Shortfall(Row entry, double minimum)
    {
        string? Under(string name, double? mean) =>
            mean < minimum - 1e-9
                ? Invariant($"{entry.Name}: the mean {name} {Verdict.Show(mean.Value)} is under --fail-under {minimum}.")
                : null;

        return Under("score", entry.Figures.Score) ?? Under("hidden score", entry.Figures.HiddenScore);
    }
}
