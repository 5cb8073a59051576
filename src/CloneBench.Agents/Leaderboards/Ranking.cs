using CloneBench.Agents.TrialData;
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
            .ThenBy(trial => trial.Result.Conditions.Effort, StringComparer.Ordinal)
            .ThenBy(trial => (trial.Result.Trial, trial.Result.StartedAt))
            .GroupBy(trial => RankingConditions.Of(trial.Result))
            .ToList();
        var all = sets.ConvertAll(set => set.Key);
        var groups = sets.Select(set => GroupOf(set.Key, [.. set], all))
            .OrderBy(group => group.Ranking.Count == 0)
            .ThenBy(group => group.Scripted)
            .ThenByDescending(group => group.ScoringVersion)
            .ThenByDescending(group => group.RankedBy == RankedBy.HiddenScore)
            .ThenByDescending(group => group.Trials.Count);
        return new Leaderboard([.. groups], [.. found.Unreadable.OrderBy(file => file.Path, StringComparer.Ordinal)]);
    }

    private static Group GroupOf(RankingConditions terms, List<FoundTrial> trials, List<RankingConditions> all)
    {
        var results = trials.ConvertAll(trial => trial.Result);
        var rows = trials.ConvertAll(trial => RowOf(trial, NameOf(trial.Result, results)));
        var entries = rows.GroupBy(row => row.Entrant)
            .Where(own => own.Any(row => row.Standing == Standing.Ranked))
            .Select(own => EntryOf([.. own], NameOf(own.First().Typical.Result, results)))
            .OrderByDescending(entry => entry.Figures.RankingScore)
            .ToList();
        var blank = results.Select(result => result.BlankPage).OfType<Scores>().FirstOrDefault();
        var flaws = results.SelectMany(result => result.Warnings ?? []).Where(TrialMarks.IsAboutTheRecording);
        return new Group
        {
            Title = terms.Describe(results[0].Conditions, all),
            RankedBy = terms.Conditions.HiddenTours is null ? RankedBy.Score : RankedBy.HiddenScore,
            ScoringVersion = terms.ScoringVersion,
            StartedAt = results.Min(result => result.StartedAt),
            CompletedAt = results.Max(result => result.CompletedAt),
            Browsers = [.. results.Select(result => result.Browser).OfType<string>().Distinct()],
            BudgetSeconds = terms.BudgetSeconds,
            Conditions = results[0].Conditions,
            Scripted = terms.Scripted,
            Warnings = NullIfEmpty(flaws.Distinct().Take(results[0].Conditions.RecordingNames.Count)),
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

    /// <summary>The agent's name, with its model and its effort where the group has it with several.</summary>
    private static string NameOf(TrialResult result, List<TrialResult> group)
    {
        var namesakes = group.FindAll(other => other.Agent == result.Agent);
        List<string> details = [];
        if (namesakes.Exists(other => other.Model != result.Model))
            details.Add(result.Model ?? "default model");
        if (namesakes.Exists(other => other.Conditions.Effort != result.Conditions.Effort))
            details.Add($"{result.Conditions.Effort ?? "default"} effort");
        return details.Count == 0 ? result.Agent : $"{result.Agent} ({string.Join(", ", details)})";
    }

    private static Row RowOf(FoundTrial trial, string agent)
    {
        var result = trial.Result;
        var standing = result switch
        {
            { Status: TrialStatus.SetupError } => Standing.SetupError,
            { IsFlagged: true } => Standing.Flagged,
            { Status: TrialStatus.Completed } => Standing.Ranked,
            { Status: TrialStatus.Outage } => Standing.Outage,
            _ => Standing.Unfinished,
        };
        return new Row
        {
            Standing = standing,
            Name = Invariant($"{agent}/{result.Trial}"),
            Agent = result.Agent,
            Model = result.Model,
            Effort = result.Conditions.Effort,
            ModelSource = result.ModelSource,
            Endpoints = result.Endpoint is { } endpoint ? [endpoint] : null,
            Trial = result.Trial,
            Path = trial.Path,
            Figures = Figures.Of(result),
            Recordings = standing == Standing.SetupError ? null : NullIfEmpty(RecordingFigures.Of(result)),
            Marks = NullIfEmpty(TrialMarks.Of(result)),
            Remarks = [.. TrialMarks.Remarks(result, standing)],
            Evidence = standing == Standing.Flagged ? result.Integrity?.Evidence : null,
            Sources = [trial],
        };
    }

    private static Row EntryOf(List<Row> trials, string name)
    {
        var ranked = trials
            .Where(trial => trial.Standing == Standing.Ranked)
            .OrderBy(trial => trial.Figures.RankingScore)
            .ToList();
        return new Row
        {
            Standing = Standing.Ranked,
            Name = name,
            Agent = ranked[0].Agent,
            Model = ranked[0].Model,
            Effort = ranked[0].Effort,
            ModelSource = ranked[0].ModelSource,
            Endpoints = NullIfEmpty(ranked.SelectMany(trial => trial.Endpoints ?? []).Distinct()),
            TrialsRanked = ranked.Count,
            TrialsUnranked = trials.Count - ranked.Count,
            Figures = Figures.MeanOf(ranked.ConvertAll(trial => trial.Figures)),
            Recordings = NullIfEmpty(RecordingFigures.MeanOf(ranked)),
            Marks = NullIfEmpty(ranked.SelectMany(trial => trial.Marks ?? []).Distinct().Order()),
            Remarks = [.. RemarksOn(trials)],
            Sources = ranked.ConvertAll(trial => trial.Typical),
        };
    }

    /// <summary>
    /// What went wrong in an agent's trials, each thing once. An unranked trial has its own row for the details.
    /// </summary>
    private static IEnumerable<string> RemarksOn(List<Row> trials)
    {
        static IEnumerable<string> Said(Row trial) =>
            trial.Standing == Standing.Ranked ? trial.Remarks : [$"Not ranked ({BoardLabels.Of(trial.Standing)})."];

        return from trial in trials
            from remark in Said(trial)
            group trial.Trial by remark into same
            select $"{(same.Count() == 1 ? "Trial" : "Trials")} {string.Join(", ", same)}: {same.Key}";
    }

    private static Row Placed(Row entry, List<Row> entries)
    {
        static List<double> Scores(Row row) => [.. row.Sources.Select(trial => Figures.Of(trial.Result).RankingScore!.Value)];

        return entry with
        {
            Rank = 1 + entries.Count(other => other.Figures.RankingScore > entry.Figures.RankingScore + 1e-9),
            Interval = Statistics.IntervalOf(Scores(entry)),
            TiedWith =
            [
                .. entries
                    .Where(other => !ReferenceEquals(other, entry) && !Statistics.Differ(Scores(entry), Scores(other)))
                    .Select(other => other.Name),
            ],
        };
    }

    private static List<T>? NullIfEmpty<T>(IEnumerable<T> items) => items.ToList() is [_, ..] list ? list : null;
}
