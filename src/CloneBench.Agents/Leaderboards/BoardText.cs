using System.Text;
using CloneBench.Agents.TrialData;
using CloneBench.Common;

namespace CloneBench.Agents.Leaderboards;

/// <summary>A leaderboard as Markdown, and in short for a terminal.</summary>
internal static class BoardText
{
    private static readonly Column[] Brief = [Columns.Cost, Columns.Tokens, Columns.Ssim];

    public static string ToMarkdown(Leaderboard board)
    {
        var text = new StringBuilder("## Leaderboard\n\n");
        void Paragraph(string words, string lead = "") => text.Append(lead).Append(Markdown.Text(words)).Append("\n\n");

        if (board.Groups.Count > 1)
            Paragraph(BoardLabels.Apart);
        foreach (var group in board.Groups)
        {
            Paragraph(group.Title, "### ");
            if (group.Scripted)
                Paragraph(BoardLabels.Scripted);
            text.Append(Markdown.Table(Headings(Columns.Others), group.Table.Select(row => Cells(row, Columns.Others))))
                .Append('\n');
            foreach (var sentence in BoardLabels.Ties(group))
                Paragraph(sentence);
            foreach (var (depth, line) in Remarks(group))
                text.Append(' ', 2 * depth).Append("- ").Append(Markdown.Text(line)).Append('\n');
            text.Append('\n');
        }

        foreach (var file in board.Unreadable)
            Paragraph($"Left out: {file.Error}");
        return text.ToString().Replace("\n\n\n", "\n\n", StringComparison.Ordinal).TrimEnd() + "\n";
    }

    public static IEnumerable<string> ToLines(Leaderboard board) =>
        board
            .Groups.SelectMany(group =>
                (IEnumerable<string>)
                    [
                        "",
                        group.Title,
                        .. TextTable.Lines([Headings(Brief), .. group.Table.Select(row => Cells(row, Brief))]),
                        .. BoardLabels.Ties(group),
                        .. Remarks(group).Select(remark => new string(' ', 2 * remark.Depth) + remark.Line),
                    ]
            )
            .Select(PlainText.OneLine);

    private static string[] Headings(IEnumerable<Column> columns) =>
        ["Rank", "Agent", "Model", "Trials", Columns.Score.Heading, "95% interval", .. columns.Select(column => column.Heading)];

    private static string[] Cells(Row row, IEnumerable<Column> columns) =>
        [
            BoardLabels.Place(row),
            row.Name,
            BoardLabels.Model(row),
            BoardLabels.Trials(row),
            Columns.Score.Show(row),
            BoardLabels.Interval(row),
            .. columns.Select(column => column.Show(row)),
        ];

    private static IEnumerable<(int Depth, string Line)> Remarks(Group group)
    {
        foreach (var trial in group.Trials.Where(trial => trial.Remark is not null))
        {
            yield return (0, $"{trial.Name}, {BoardLabels.Of(trial.Standing)}: {trial.Remark}");
            List<TrialEvidence> shown = [.. trial.Evidence?.DistinctBy(sign => sign.Kind) ?? []];
            foreach (var sign in shown)
                yield return (1, BoardLabels.Evidence(sign));
            if (trial.Evidence?.Count - shown.Count is > 0 and var more)
                yield return (1, FormattableString.Invariant($"{more} more in {Leaderboard.FileName}."));
        }
    }
}
