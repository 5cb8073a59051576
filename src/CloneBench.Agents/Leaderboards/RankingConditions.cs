using CloneBench.Agents.TrialData;
using CloneBench.Common;
using static System.FormattableString;

namespace CloneBench.Agents.Leaderboards;

/// <summary>All that must be equal for two trials to be ranked together.</summary>
internal sealed record RankingConditions(bool Scripted, int ScoringVersion, double BudgetSeconds, TrialConditions Conditions)
{
    /// <summary>
    /// Names are left out, since the fingerprints say whether the files are the same. The effort tells entrants apart, and
    /// an open network is marked in its row.
    /// </summary>
    public static RankingConditions Of(TrialResult result) =>
        new(
            result.ModelSource == ModelSource.Scripted,
            result.ScoringVersion,
            result.BudgetSeconds,
            result.Conditions with
            {
                RecordingNames = Array.Empty<string>(),
                StarterName = null,
                From = null,
                HiddenTours = HiddenToursOf(result),
                Effort = null,
                Network = null,
                AllowedHosts = null,
            }
        );

    /// <summary>
    /// The recordings and the budget, then whatever is not the default or sets these terms apart from
    /// <paramref name="all"/>.
    /// </summary>
    public string Describe(TrialConditions named, IReadOnlyList<RankingConditions> all)
    {
        bool Varies<T>(Func<RankingConditions, T> term) => all.DistinctBy(term).Skip(1).Any();
        static string Mark(string fingerprint) => fingerprint[..Math.Min(8, fingerprint.Length)];

        var names = named.RecordingNames.Count is > 0 and <= 4
            ? string.Join(", ", named.RecordingNames)
            : Invariant($"{named.RecordingNames.Count} recordings");
        var starter =
            named.From is { } from ? $"from {from}"
            : named.StarterName is { } name ? $"starter {name}"
            : null;
        var tours = Conditions.HiddenTours is { } hidden ? $"hidden tours ({Mark(hidden)})" : "no hidden tours";
        string?[] parts =
        [
            Scripted ? "Scripted, no model" : null,
            Varies(terms => terms.Conditions.Recordings) ? $"{names} ({Mark(Conditions.Recordings)})" : names,
            Varies(terms => terms.Conditions.HiddenTours) ? tours : null,
            $"{Durations.Show(TimeSpan.FromSeconds(BudgetSeconds))} budget",
            Varies(terms => terms.ScoringVersion) ? Invariant($"scoring version {ScoringVersion}") : null,
            Varies(terms => terms.Conditions.Starter) ? $"{starter ?? "default starter"} ({Mark(Conditions.Starter)})" : starter,
            Conditions.MaxCostUsd is { } cost ? Invariant($"at most ${cost:0.00##}") : null,
            Varies(terms => terms.Conditions.Sandbox) ? $"sandbox {Json.NameOf(Conditions.Sandbox)}" : null,
            Conditions.Hints is { } hints ? $"{Json.NameOf(hints)} hints" : null,
            Conditions.Goal is { } goal ? $"goal “{PlainText.Shorten(goal, 80)}”" : null,
        ];
        return string.Join(" · ", parts.OfType<string>());
    }

    /// <summary>
    /// A visible score must never compete with a hidden one, so a result's own figures decide where it belongs.
    /// </summary>
    private static string? HiddenToursOf(TrialResult result) =>
        result switch
        {
            { HiddenScore: not null } => result.Conditions.HiddenTours ?? "unnamed",
            { Status: TrialStatus.Completed } => null,
            _ => result.Conditions.HiddenTours,
        };
}
