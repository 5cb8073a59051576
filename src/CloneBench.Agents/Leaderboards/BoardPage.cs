using CloneBench.Agents.Host;
using CloneBench.Common.Html;

namespace CloneBench.Agents.Leaderboards;

/// <summary>The leaderboard's index.html. leaderboard.d.ts describes the data that it is given.</summary>
internal static class BoardPage
{
    public const string FileName = "index.html";

    private static readonly string[] Scripts =
    [
        "leaderboard-marks.js",
        "leaderboard-tables.js",
        "leaderboard-charts.js",
        "leaderboard-gallery.js",
        "leaderboard.js",
    ];

    /// <param name="board">From <see cref="DataAsync"/>.</param>
    /// <param name="progress">Given only while it is served live.</param>
    public static string Render(object board, object? progress = null) =>
        new HtmlPage(
            "CloneBench leaderboard",
            BuiltInFiles.Text("leaderboard.html"),
            BuiltInFiles.Text("leaderboard.css"),
            string.Join('\n', Scripts.Select(BuiltInFiles.Text)),
            new { board, progress }
        ).Render();

    public static async Task<object> DataAsync(
        Leaderboard board,
        Gallery gallery,
        bool withTimelapses,
        CancellationToken cancellation
    )
    {
        List<object> groups = [];
        foreach (var group in board.Groups)
        {
            groups.Add(
                new
                {
                    group.Title,
                    group.BudgetSeconds,
                    group.BlankPage,
                    Warning = group.Scripted ? BoardLabels.Scripted : null,
                    group.RankedBy,
                    Basis = BoardLabels.Basis(group),
                    Provenance = BoardLabels.Provenance(group),
                    Headline = Columns.HeadlineOf(group).Heading,
                    Columns = Columns.AfterHeadlineOf(group).Select(column => new { column.Heading, column.Hint }).ToList(),
                    Ties = BoardLabels.Ties(group).ToList(),
                    Footnotes = BoardLabels.Legend(group).Concat(group.Warnings ?? []).ToList(),
                    Table = group.Table.Select(row => Describe(row, group, withCurves: true)).ToList(),
                    ByRecording = BoardLabels.ByRecording(group),
                    Trials = group.Trials.Select(row => Describe(row, group, withCurves: false)).ToList(),
                    Exhibits = await gallery.ExhibitsAsync(group, withTimelapses, cancellation),
                }
            );
        }

        return new
        {
            BoardLabels.Meaning,
            BoardLabels.Apart,
            groups,
            board.Unreadable,
        };
    }

    private static object Describe(Row row, Group group, bool withCurves) =>
        new
        {
            row.Name,
            row.Standing,
            row.Rank,
            row.Path,
            row.Remarks,
            row.Interval,
            row.TiedWith,
            Score = Columns.HeadlineOf(group).Value(row.Figures),
            row.Figures.CostUsd,
            Place = BoardLabels.Place(row),
            Model = BoardLabels.Model(row),
            Count = BoardLabels.Trials(row),
            Marks = BoardLabels.Marks(row).ToList(),
            Cells = Columns.AfterHeadlineOf(group).Select(column => column.Show(row)).ToList(),
            Evidence = row.Evidence?.Select(sign => new { Text = BoardLabels.Evidence(sign), sign.ImagePath }).ToList(),
            Trials = row
                .Sources.Where(trial => withCurves && trial.Result.Score is not null)
                .Select(trial => new
                {
                    Score = trial.Result.HiddenScore ?? trial.Result.Score,
                    trial.Result.CostUsd,
                    Curve = trial
                        .ScoredTimeline.Where(point => !point.Flagged)
                        .Select(point =>
                            new[]
                            {
                                Math.Min(point.ElapsedSeconds, trial.Result.BudgetSeconds),
                                Math.Round(point.Score, 6),
                                Math.Round(point.SsimScore, 6),
                            }
                        )
                        .ToList(),
                })
                .ToList(),
        };
}
