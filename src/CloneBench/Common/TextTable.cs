namespace CloneBench.Common;

/// <summary>Columns of plain text, for a terminal or a log.</summary>
internal static class TextTable
{
    /// <summary>A line for each row, with the cells padded to line up and no control character left in them.</summary>
    public static IEnumerable<string> Lines(IReadOnlyList<IReadOnlyList<string>> rows)
    {
        var widths = rows[0].Select((_, column) => rows.Max(row => row[column].Length)).ToList();
        return rows.Select(row =>
            PlainText.OneLine(string.Join("  ", row.Select((cell, column) => cell.PadRight(widths[column]))).TrimEnd())
        );
    }
}
