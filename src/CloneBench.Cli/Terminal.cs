using CloneBench.Common;
using CloneBench.Reports;
using Spectre.Console;

namespace CloneBench.Cli;

/// <summary>Results go to stdout, and progress and errors to stderr. Nothing printed is read as markup.</summary>
internal static class Terminal
{
    public static void Result(string text) => Console.Out.WriteLine(text);

    public static void Progress(string line) => Console.Error.WriteLine(PlainText.OneLine(line));

    public static void Error(string message) => Progress($"error: {message}");

    public static void Error(CloneBenchException error)
    {
        Error(error.Lines[0]);
        foreach (var line in error.Lines.Skip(1))
            Progress(line);
    }

    /// <summary>A coloured table for a person, and plain columns for a pipe or a log.</summary>
    public static void Scores(RunResult run)
    {
        if (Console.IsOutputRedirected)
        {
            Console.Out.Write(ScoreTable.ToText(run));
            return;
        }

        var table = new Table().Border(TableBorder.Simple);
        foreach (var heading in ScoreTable.Headings)
            table.AddColumn(new TableColumn(heading) { NoWrap = heading != ScoreTable.Headings[^1] });
        foreach (var row in ScoreTable.Rows(run))
        {
            var weight = row[0].Length == 0 ? Decoration.Bold : Decoration.None;
            var colour = row[1] == "pass" ? Color.Green : Color.Red;
            table.AddRow(
                row.Select((cell, column) => new Text(cell, new Style(column is 1 or 2 ? colour : null, decoration: weight)))
            );
        }

        AnsiConsole.Write(table);
        // Not through the table's console, which would wrap a path that someone wants to click.
        foreach (var remark in ScoreTable.Remarks(run))
            Result(remark);
    }
}
