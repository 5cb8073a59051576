using System.Text.RegularExpressions;

namespace CloneBench.Common;

/// <summary>Puts text from pages, screenplays and agents into Markdown so that it stays text.</summary>
internal static partial class Markdown
{
    /// <summary>On one line, with no markup, link, mention or table border left to act.</summary>
    public static string Text(string text) => Active().Replace(PlainText.OneLine(text), @"\$0");

    /// <summary>A code span. Not for a table, whose borders count even there.</summary>
    public static string Code(string text)
    {
        var fence = new string('`', Backticks().Matches(text).Select(run => run.Length).DefaultIfEmpty().Max() + 1);
        return fence.Length == 1 ? $"`{PlainText.OneLine(text)}`" : $"{fence} {PlainText.OneLine(text)} {fence}";
    }

    /// <summary>A table whose cells are all plain text.</summary>
    public static string Table(IReadOnlyList<string> headings, IEnumerable<IEnumerable<string>> rows)
    {
        static string Row(IEnumerable<string> cells) => $"| {string.Join(" | ", cells)} |\n";

        return Row(headings.Select(Text))
            + Row(headings.Select(_ => "---"))
            + string.Concat(rows.Select(row => Row(row.Select(Text))));
    }

    [GeneratedRegex(@"[\\`*_\[\]<>|&~$@#!]|:(?=//)|(?<=www)\.|^[-+=]|(?<=^[0-9]+)[.)](?= )")]
    private static partial Regex Active();

    [GeneratedRegex("`+")]
    private static partial Regex Backticks();
}
