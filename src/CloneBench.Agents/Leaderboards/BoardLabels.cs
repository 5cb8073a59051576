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

    public const string Meaning =
        "A score, from 0 for a blank page to 1 for a perfect clone, says how much of the original's screenshots a clone shows "
        + "in the right place and colour when the same clicks and keys are played on it.";

    /// <summary>Which score orders the group, and what that is worth.</summary>
    public static string Basis(Group group) =>
        group.RankedBy == RankedBy.HiddenScore
            ? "Ranked by the hidden score, from tours that no agent saw. The gap is what a clone loses on those."
            : "This ranking rests on visible tours alone. The agents saw every screenshot that was scored, so a clone that "
                + "only follows the tour can come first. Add hidden tours with: clonebench record URL -o RECORDING --hidden 3";

    /// <summary>The date, the browser and the scoring version.</summary>
    public static string Provenance(Group group)
    {
        static string Day(DateTimeOffset time) => Invariant($"{time.UtcDateTime:yyyy-MM-dd}");

        var (first, last) = (Day(group.StartedAt), Day(group.CompletedAt ?? group.StartedAt));
        var browsers = group.Browsers.Count > 0 ? string.Join(", ", group.Browsers) : "browser not recorded";
        var days = first == last ? $"on {first}" : $"from {first} to {last}";
        return Invariant($"Run {days} · {browsers} · scoring version {group.ScoringVersion}");
    }

    public static IEnumerable<string> Marks(Row row) => (row.Marks ?? []).Select(TrialMarks.Label);

    /// <summary>What the group's marks mean, where no remark says so.</summary>
    public static IEnumerable<string> Legend(Group group) =>
        group
            .Trials.SelectMany(trial => trial.Marks ?? [])
            .Distinct()
            .Order()
            .Where(mark => TrialMarks.Meaning(mark) is not null)
            .Select(mark => $"“{TrialMarks.Label(mark)}”: {TrialMarks.Meaning(mark)}");

    /// <summary>
    /// A row for each recording and a column for each ranked agent, after the headings. Empty if none is known.
    /// </summary>
    public static List<string[]> ByRecording(Group group)
    {
        static string Cell(Row entry, string recording) =>
            entry.Recordings?.FirstOrDefault(own => own.Recording == recording) switch
            {
                null => Nothing,
                { HiddenScore: { } hidden } own => $"{Verdict.Show(hidden)} ({Verdict.Show(own.Score)} visible)",
                var own => Verdict.Show(own.Score) + (entry.Figures.HiddenScore is null ? "" : " visible"),
            };

        var recordings = group.Ranking.SelectMany(entry => entry.Recordings ?? []).Select(own => own.Recording).Distinct();
        List<string[]> rows =
        [
            .. recordings.Select(name => (string[])[name, .. group.Ranking.Select(entry => Cell(entry, name))]),
        ];
        return rows.Count == 0
            ? []
            :
            [
                ["Recording", .. group.Ranking.Select(entry => entry.Name)],
                .. rows,
            ];
    }

    public static string Of(Standing standing) =>
        standing switch
        {
            Standing.BlankPage => "floor",
            Standing.Flagged => "flagged",
            Standing.Unfinished => "unfinished",
            Standing.SetupError => "setup error",
            Standing.Outage => "outage",
            _ => "ranked",
        };

    public static string Place(Row row) => row.Rank is { } rank ? Invariant($"{rank}") : Of(row.Standing);

    public static string Model(Row row) =>
        row.ModelSource switch
        {
            null => "",
            ModelSource.None => "no model",
            ModelSource.Scripted => "scripted, no model",
            _ => (row.Model ?? "default model")
                + (row.Effort is { } effort ? $", {effort} effort" : "")
                + (row.Endpoints is { } hosts ? $" via {string.Join(", ", hosts)}" : ""),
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
            yield return $"With one ranked trial, {List(single, "and")} cannot be told apart from any other agent. "
                + "Run more with --trials.";
        else if (group.Ranking.All(entry => entry.TiedWith is []))
            yield return "Each agent differs from every other at 95% confidence.";
    }

    private static string List(List<string> names, string last) =>
        names.Count == 1 ? names[0] : $"{string.Join(", ", names[..^1])} {last} {names[^1]}";
}
