using CloneBench.Agents.TrialData;
using CloneBench.Results;
using static System.FormattableString;

namespace CloneBench.Agents.Leaderboards;

/// <summary>The words that the page, the Markdown and the terminal share.</summary>
internal static class BoardLabels
{
    public const string Nothing = "–";
    public const string Apart = "These groups ran under different conditions, so each has a ranking of its own.";
    public const string Scripted =
        "A script played the model's part in these runs. They exercise the harness and say nothing about any model.";

    public static string Of(Standing standing) =>
        standing switch
        {
            Standing.BlankPage => "floor",
            Standing.Flagged => "flagged",
            Standing.Unfinished => "unfinished",
            Standing.SetupError => "setup error",
            _ => "ranked",
        };

    public static string Place(Row row) => row.Rank is { } rank ? Invariant($"{rank}") : Of(row.Standing);

    public static string Model(Row row) =>
        row.ModelSource switch
        {
            null => "",
            ModelSource.None => "no model",
            ModelSource.Scripted => "scripted, no model",
            _ => (row.Model ?? "default model") + (row.Endpoints is { } hosts ? $" via {string.Join(", ", hosts)}" : ""),
        };

    public static string Trials(Row row) =>
        row switch
        {
            { TrialsUnranked: > 0 } => Invariant($"{row.TrialsRanked} of {row.TrialsRanked + row.TrialsUnranked}"),
            { TrialsRanked: { } count } => Invariant($"{count}"),
            _ => Nothing,
        };

    public static string Interval(Row row) =>
        row.Interval is var (low, high) ? $"{Verdict.Show(low)} to {Verdict.Show(high)}" : Nothing;

    public static string Evidence(TrialEvidence sign) =>
        Invariant(
            $"{sign.Recording}{(sign.ScreenshotIndex is null ? "" : ", screenshot ")}{sign.ScreenshotIndex}: {sign.Message}"
        );

    /// <summary>What the order of the ranking does and does not show.</summary>
    public static IEnumerable<string> Ties(Group group)
    {
        if (group.Ranking.Count < 2)
            yield break;
        var repeated = group.Ranking.Where(entry => entry.TrialsRanked > 1).ToList();
        foreach (var (place, entry) in repeated.Index())
        {
            if (repeated.Skip(place + 1).Select(other => other.Name).Where(entry.TiedWith!.Contains).ToList() is [_, ..] below)
                yield return $"{entry.Name} cannot be told apart from {List(below, "or")} at 95% confidence.";
        }

        if (group.Ranking.Where(entry => entry.TrialsRanked == 1).Select(entry => entry.Name).ToList() is [_, ..] single)
            yield return $"With one ranked trial, {List(single, "and")} cannot be told apart from any other agent. Run more with --trials.";
        else if (group.Ranking.All(entry => entry.TiedWith is []))
            yield return "Each agent differs from every other at 95% confidence.";
    }

    private static string List(List<string> names, string last) =>
        names.Count == 1 ? names[0] : $"{string.Join(", ", names[..^1])} {last} {names[^1]}";
}
