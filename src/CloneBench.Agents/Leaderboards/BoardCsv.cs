using System.Globalization;
using CloneBench.Common;

namespace CloneBench.Agents.Leaderboards;

/// <summary>Rows as RFC 4180 CSV. An unknown figure is an empty cell, and no text can act as a formula.</summary>
internal static class BoardCsv
{
    private static readonly (string Name, Func<Group, Row, string> Cell)[] Fields =
    [
        ("standing", (_, row) => Json.NameOf(row.Standing)),
        ("rank", (_, row) => Number(row.Rank)),
        ("name", (_, row) => Text(row.Name)),
        ("agent", (_, row) => Text(row.Agent)),
        ("model", (_, row) => Text(row.Model)),
        ("model_source", (_, row) => row.ModelSource is { } source ? Json.NameOf(source) : ""),
        ("trial", (_, row) => Number(row.Trial)),
        ("trials_ranked", (_, row) => Number(row.TrialsRanked)),
        Field(Columns.Score),
        ("score_low", (_, row) => Number(row.Interval?.Low)),
        ("score_high", (_, row) => Number(row.Interval?.High)),
        ("tied_with", (_, row) => Text(string.Join("; ", row.TiedWith ?? []))),
        .. Columns.Others.Select(Field),
        ("conditions", (group, _) => Text(group.Title)),
        ("recordings", (group, _) => Text(group.Conditions.Recordings)),
        ("budget_seconds", (group, _) => Number(group.BudgetSeconds)),
        ("scoring_version", (group, _) => Number(group.ScoringVersion)),
        ("path", (_, row) => Text(row.Path)),
        ("remark", (_, row) => Text(string.Join(' ', [row.Remark, .. row.Evidence?.Select(BoardLabels.Evidence) ?? []]))),
        // New fields go at the end, for those who read by position.
        ("ranked_by", (group, _) => Json.NameOf(group.RankedBy)),
        Field(Columns.HiddenScore),
        Field(Columns.HiddenGap),
        Field(Columns.PeakScore),
        ("effort", (_, row) => Text(row.Effort)),
        ("outage_seconds", (_, row) => Number(row.Figures.OutageSeconds)),
        ("marks", (_, row) => string.Join(' ', (row.Marks ?? []).Select(Json.NameOf))),
    ];

    /// <summary>It begins with a byte-order mark, without which Excel takes UTF-8 for the local code page.</summary>
    public static string Of(Leaderboard board, Func<Group, IEnumerable<Row>> rows)
    {
        var lines = board.Groups.SelectMany(
            (group, index) => rows(group).Select(row => Fields.Select(field => field.Cell(group, row)).Prepend(Number(index + 1)))
        );
        return "\uFEFF"
            + string.Concat(
                lines
                    .Prepend(Fields.Select(field => field.Name).Prepend("group"))
                    .Select(cells => string.Join(',', cells) + "\r\n")
            );
    }

    private static (string, Func<Group, Row, string>) Field(Column column) =>
        (column.Key, (_, row) => Number(column.Value(row.Figures)));

    private static string Number(double? value) => value?.ToString("0.######", CultureInfo.InvariantCulture) ?? "";

    // A spreadsheet set to split at semicolons ignores our quotes, so what follows one can begin a cell too.
    private static string Text(string? text) =>
        string.IsNullOrEmpty(text) ? "" : Quoted(string.Join(';', PlainText.OneLine(text).Split(';').Select(Inert)));

    private static string Quoted(string cell) => $"\"{cell.Replace("\"", "\"\"", StringComparison.Ordinal)}\"";

    private static string Inert(string part) =>
        part.TrimStart().TrimStart('"') is ['=' or '+' or '-' or '@' or '＝' or '＋' or '－' or '＠', ..] ? $"'{part}" : part;
}
