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
        void Table(List<string[]> rows) => text.Append(Markdown.Table(rows[0], rows.Skip(1))).Append('\n');

        Paragraph(BoardLabels.Meaning);
        if (board.Groups.Count > 1)
            Paragraph(BoardLabels.Apart);
        foreach (var group in board.Groups)
        {
            Paragraph(group.Title, "### ");
            Paragraph(BoardLabels.Provenance(group));
            Paragraph(BoardLabels.Basis(group));
            if (group.Scripted)
                Paragraph(BoardLabels.Scripted);
            Table(RankingTable(group, Columns.AfterHeadlineOf(group)));
            foreach (var sentence in BoardLabels.Ties(group).Concat(BoardLabels.Legend(group)).Concat(group.Warnings ?? []))
                Paragraph(sentence);
            if (BoardLabels.ByRecording(group) is [_, ..] byRecording)
                Table(byRecording);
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
                        BoardLabels.Provenance(group),
                        .. TextTable.Lines([.. RankingTable(group, [.. Columns.BesideHeadlineOf(group), .. Brief])]),
                        BoardLabels.Basis(group),
                        .. BoardLabels.Ties(group),
                        .. Remarks(group).Select(remark => new string(' ', 2 * remark.Depth) + remark.Line),
                    ]
            )
            .Select(PlainText.OneLine);

    /// <summary>The headings, then the rows.</summary>
    private static List<string[]> RankingTable(Group group, IReadOnlyList<Column> columns)
    {
        var headline = Columns.HeadlineOf(group);
        string[] Cells(Row row) =>
            [
                BoardLabels.Place(row),
                row.Name,
                BoardLabels.Model(row),
                BoardLabels.Trials(row),
                headline.Show(row),
                BoardLabels.Interval(row),
                .. columns.Select(column => column.Show(row)),
                string.Join(", ", BoardLabels.Marks(row)),
            ];

        string[] lead = ["Rank", "Agent", "Model", "Trials", headline.Heading, "95% interval"];
        return
        [
            [.. lead, .. columns.Select(column => column.Heading), "Notes"],
            .. group.Table.Select(Cells),
        ];
    }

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
