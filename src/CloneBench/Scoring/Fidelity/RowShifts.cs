namespace CloneBench.Scoring.Fidelity;

/// <summary>How far each row of tiles has moved down in the subject, going by the content that was found.</summary>
internal static class RowShifts
{
    /// <summary>The share of a row's detail that must have been found for the row to have a shift of its own.</summary>
    private const float LeastFoundShare = 0.5f;

    /// <summary>A shift in pixels for each row. A row with too little to go by takes that of the next row that has one.</summary>
    public static int[] Of(EdgeMap ink, ContentMatch match)
    {
        var grid = ink.Grid;
        var shiftOfTile = new int?[grid.Count];
        foreach (var word in match.Words.Where(word => word.Likeness > 0.5f))
        {
            foreach (var tile in grid.Under(word.Expected.Bounds))
                shiftOfTile[tile] = word.Shift.Y;
        }

        for (var tile = 0; tile < grid.Count; tile++)
        {
            if (match.Tiles[tile].Correlation >= TileMatch.Certain)
                shiftOfTile[tile] = match.Tiles[tile].Shift.Y;
        }

        int?[] own = [.. Enumerable.Range(0, grid.Rows).Select(row => MedianShift(row, ink, shiftOfTile))];
        var shifts = new int[grid.Rows];
        var carried = own.LastOrDefault(shift => shift is not null) ?? 0;
        for (var row = grid.Rows - 1; row >= 0; row--)
        {
            carried = own[row] ?? carried;
            shifts[row] = carried;
        }

        return shifts;
    }

    private static int? MedianShift(int row, EdgeMap ink, int?[] shiftOfTile)
    {
        int[] tiles =
        [
            .. Enumerable.Range(row * ink.Grid.Columns, ink.Grid.Columns).Where(tile => ink.Detail[tile] > ink.Line[tile]),
        ];
        int[] shifts = [.. tiles.Select(tile => shiftOfTile[tile]).OfType<int>().Order()];
        return shifts.Length > 1 && shifts.Length >= LeastFoundShare * tiles.Length ? shifts[shifts.Length / 2] : null;
    }
}
