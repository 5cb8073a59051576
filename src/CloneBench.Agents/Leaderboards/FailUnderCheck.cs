using CloneBench.Results;
using static System.FormattableString;

namespace CloneBench.Agents.Leaderboards;

/// <summary><c>--fail-under</c>: every agent must have a mean that reaches the score, and no trial may be flagged.</summary>
internal static class FailUnderCheck
{
    /// <summary>A sentence on each reason to fail.</summary>
    public static IEnumerable<string> Failures(Leaderboard board, double minimum) =>
        board.Groups.SelectMany(group =>
        {
            var under = group
                .Ranking.Where(entry => entry.Figures.Score < minimum - 1e-9)
                .Select(entry =>
                    Invariant(
                        $"{entry.Name}: the mean score {Verdict.Show(entry.Figures.Score!.Value)} is under --fail-under {minimum}."
                    )
                );
            var unproven = group
                .Unranked.Where(trial =>
                    trial.Standing == Standing.Flagged
                    || !group.Ranking.Any(entry => (entry.Agent, entry.Model) == (trial.Agent, trial.Model))
                )
                .Select(trial => $"{trial.Name}: {BoardLabels.Of(trial.Standing)}, so it has no score to meet --fail-under.");
            return under.Concat(unproven).Select(line => board.Groups.Count > 1 ? $"{line} ({group.Title})" : line);
        });
}
