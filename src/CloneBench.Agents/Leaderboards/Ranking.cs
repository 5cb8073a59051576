using CloneBench.Agents.TrialData;
using CloneBench.Common;
using static System.FormattableString;

namespace CloneBench.Agents.Leaderboards;

/// <summary>Turns trials into a leaderboard. The order in which they were found changes nothing.</summary>
internal static class Ranking
{
    public static Leaderboard Of(TrialSearch found)
    {
        var sets = found
            .Trials.OrderBy(trial => trial.Result.Agent, StringComparer.Ordinal)
            .ThenBy(trial => trial.Result.Model, StringComparer.Ordinal)
            .ThenBy(trial => (trial.Result.Trial, trial.Result.StartedAt))
            .GroupBy(trial => RankingConditions.Of(trial.Result))
            .ToList();
        var all = sets.ConvertAll(set => set.Key);
        var groups = sets.Select(set => GroupOf(set.Key, [.. set], all))
            .OrderBy(group => (group.Ranking.Count == 0, group.Scripted, -group.ScoringVersion, -group.Trials.Count));
        return new Leaderboard([.. groups], [.. found.Unreadable.OrderBy(file => file.Path, StringComparer.Ordinal)]);
    }

    private static Group GroupOf(RankingConditions terms, List<FoundTrial> trials, List<RankingConditions> all)
    {
        string NameOf(TrialResult result) =>
            trials.Any(other => other.Result.Agent == result.Agent && other.Result.Model != result.Model)
                ? $"{result.Agent} ({result.Model ?? "default model"})"
                : result.Agent;

        var rows = trials.ConvertAll(trial => RowOf(trial, NameOf(trial.Result)));
        var entries = rows.GroupBy(row => (row.Agent, row.Model))
            .Where(own => own.Any(row => row.Standing == Standing.Ranked))
            .Select(own => EntryOf([.. own], NameOf(own.First().Typical.Result)))
            .OrderByDescending(entry => entry.Figures.Score)
            .ToList();
        var blank = trials.Select(trial => trial.Result.BlankPage).OfType<Scores>().FirstOrDefault();
        return new Group
        {
            Title = terms.Describe(trials[0].Result.Conditions, all),
            ScoringVersion = terms.ScoringVersion,
            BudgetSeconds = terms.BudgetSeconds,
            Conditions = trials[0].Result.Conditions,
            Scripted = terms.Scripted,
            Ranking = entries.ConvertAll(entry => Placed(entry, entries)),
            BlankPage = blank is null
                ? null
                : new Figures
                {
                    Score = blank.Score,
                    Fidelity = blank.Fidelity,
                    SsimScore = blank.SsimScore,
                },
            Trials = rows,
        };
    }

    private static Row RowOf(FoundTrial trial, string agent)
    {
        var result = trial.Result;
        var standing = result switch
        {
            { Status: TrialStatus.SetupError } => Standing.SetupError,
            { Integrity.Evidence.Count: > 0 } or { Timeline: [.., { Flagged: true }] } => Standing.Flagged,
            { Status: TrialStatus.Completed } => Standing.Ranked,
            _ => Standing.Unfinished,
        };
        return new Row
        {
            Standing = standing,
            Name = Invariant($"{agent}/{result.Trial}"),
            Agent = result.Agent,
            Model = result.Model,
            ModelSource = result.ModelSource,
            Endpoints = result.Endpoint is { } endpoint ? [endpoint] : null,
            Trial = result.Trial,
            Path = trial.Path,
            Figures = Figures.Of(result),
            Remark = string.Join(' ', Remarks(result, standing)) is { Length: > 0 } remark ? remark : null,
            Evidence = standing == Standing.Flagged ? result.Integrity?.Evidence : null,
            Sources = [trial],
        };
    }

    private static IEnumerable<string> Remarks(TrialResult result, Standing standing)
    {
        var spent = Durations.Show(TimeSpan.FromSeconds(result.ElapsedSeconds));
        if (standing == Standing.SetupError)
            yield return result.Error ?? "It could not be set up.";
        else if (standing == Standing.Flagged)
            yield return "Its last snapshot failed the integrity check.";
        else if (standing == Standing.Unfinished)
            yield return $"It has used {spent} of {Durations.Show(TimeSpan.FromSeconds(result.BudgetSeconds))}.";
        else if (result.EndedBy == TrialEnd.MaxCost)
            yield return $"It reached --max-cost after {spent}.";

        if (
            standing is Standing.Ranked or Standing.Unfinished
            && result.Timeline.Count(point => point.Flagged) is > 0 and var flagged
        )
            yield return Invariant($"{flagged} of its earlier snapshots failed the integrity check.");
        if (standing != Standing.SetupError && result.Timeline is [.., { Problem: { } problem }])
            yield return $"Its last snapshot scores 0: {problem}";
    }

    private static Row EntryOf(List<Row> trials, string name)
    {
        var ranked = trials.Where(trial => trial.Standing == Standing.Ranked).OrderBy(trial => trial.Figures.Score).ToList();
        return new Row
        {
            Standing = Standing.Ranked,
            Name = name,
            Agent = ranked[0].Agent,
            Model = ranked[0].Model,
            ModelSource = ranked[0].ModelSource,
            Endpoints = ranked.SelectMany(trial => trial.Endpoints ?? []).Distinct().ToList() is [_, ..] endpoints
                ? endpoints
                : null,
            TrialsRanked = ranked.Count,
            TrialsUnranked = trials.Count - ranked.Count,
            Figures = Figures.MeanOf(ranked.ConvertAll(trial => trial.Figures)),
            Sources = ranked.ConvertAll(trial => trial.Typical),
        };
    }

    private static Row Placed(Row entry, List<Row> entries)
    {
        static List<double> Scores(Row row) => [.. row.Sources.Select(trial => trial.Result.Score!.Value)];

        return entry with
        {
            Rank = 1 + entries.Count(other => other.Figures.Score > entry.Figures.Score + 1e-9),
            Interval = Statistics.IntervalOf(Scores(entry)),
            TiedWith =
            [
                .. entries
                    .Where(other => !ReferenceEquals(other, entry) && !Statistics.Differ(Scores(entry), Scores(other)))
                    .Select(other => other.Name),
            ],
        };
    }
}
