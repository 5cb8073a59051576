using System.Runtime.CompilerServices;
using OpenCvSharp;

namespace CloneBench.Scoring.Fidelity;

/// <summary>
/// Finds each tile of the reference in the subject. It looks everywhere nearby, but far away only where a word,
/// a block or another tile went, which keeps the work in step with the number of tiles.
/// </summary>
internal sealed class TileSearch(EdgeMap reference, EdgeMap subject)
{
    /// <summary>Pixels each way that are searched in full.</summary>
    private const int Reach = 10;

    /// <summary>Tiles each way whose shifts are tried.</summary>
    private const int Neighbours = 2;

    /// <summary>How many of the page's commonest shifts every tile tries.</summary>
    private const int Sections = 8;

    /// <summary>
    /// Distance weighs little in the search, or a chance likeness nearby would win over the real thing further off.
    /// </summary>
    private const float DistanceWeight = 0.2f;

    /// <summary>How far up and down a section is looked for, in pixels.</summary>
    private const int VerticalReach = 2000;

    /// <summary>The rows of tiles that share one search up and down.</summary>
    private const int RowsPerBand = 8;

    /// <summary>A correlation that chance does not reach even in thousands of tries.</summary>
    private const float Identical = 0.99f;

    private readonly TileGrid grid = reference.Grid;

    public TileMatch[] Matches { get; } = new TileMatch[reference.Grid.Count];

    /// <summary>Whether the tile has ink that is drawn alike in the same place.</summary>
    public bool IsInPlace(int tile) => Matches[tile] is { Correlation: >= TileMatch.Certain, Shift: { X: 0, Y: 0 } };

    public void LookInPlace()
    {
        for (var tile = 0; tile < grid.Count; tile++)
        {
            if (reference.Amount[tile] > 0)
                Try(new TilePattern(reference, tile), default);
        }
    }

    /// <summary>Looks for the tiles under <paramref name="area"/> exactly <paramref name="shift"/> away.</summary>
    public void Follow(Rect area, Point shift)
    {
        foreach (var tile in grid.Under(area))
        {
            if (!IsSettled(tile) && Matches[tile].Shift != shift)
                Try(new TilePattern(reference, tile), shift);
        }
    }

    /// <summary>
    /// Searches the pixels up to <paramref name="reach"/> around a shift: every other one, then all beside the best.
    /// </summary>
    public TileMatch LookFor(int tile, Point shift, int reach)
    {
        var pattern = new TilePattern(reference, tile);
        Scan(pattern, shift, reach, step: 2);
        Scan(pattern, Matches[tile].Shift, reach: 1, step: 1);
        return Matches[tile];
    }

    /// <summary>Looks for the tiles under <paramref name="area"/> within <paramref name="reach"/> of a rough shift.</summary>
    public void Follow(Rect area, Point shift, int reach)
    {
        foreach (var tile in grid.Under(area).Where(tile => !IsSettled(tile)))
        {
            if (LookFor(tile, shift, reach).Correlation >= TileMatch.Certain)
            {
                Follow(Rect.Inflate(area, area.Width, area.Height), Matches[tile].Shift);
                return;
            }
        }
    }

    /// <summary>Sweeps down the page, searching around each tile and handing good shifts on to the next.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void LookAround()
    {
        for (var tile = 0; tile < grid.Count; tile++)
        {
            if (IsSettled(tile))
                continue;
            Borrow(new TilePattern(reference, tile));
            var (shift, correlation, _) = Matches[tile];
            var foundNearby = correlation >= TileMatch.Certain && Math.Max(Math.Abs(shift.X), Math.Abs(shift.Y)) <= Reach;
            LookFor(tile, default, foundNearby || grid.Around(tile).All(near => subject.Amount[near] == 0) ? 0 : Reach);
        }
    }

    /// <summary>
    /// Finds sections that moved straight up or down, however far. In each band of rows, the most detailed tile that is still
    /// missing is tried at every height, and the rest of the band follows it.
    /// </summary>
    public void LookUpAndDown()
    {
        for (var row = 0; row < grid.Rows; row += RowsPerBand)
        {
            var band = new Rect(0, row * TileGrid.Side, grid.Size.Width, RowsPerBand * TileGrid.Side);
            var missing = grid.Under(band)
                .Where(tile => reference.Detail[tile] > reference.Line[tile] && Matches[tile].Correlation < TileMatch.Certain)
                .ToList();
            if (missing.Count > 0 && FindStraightAboveOrBelow(missing.MaxBy(tile => reference.Detail[tile])) is { } shift)
                Follow(band, shift);
        }
    }

    /// <summary>The smallest vertical shift at which the subject has the very same drawing.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Point? FindStraightAboveOrBelow(int tile)
    {
        var pattern = new TilePattern(reference, tile);
        for (var distance = Reach; distance <= Math.Min(VerticalReach, grid.Size.Height); distance++)
        {
            foreach (var shift in (ReadOnlySpan<Point>)[new(0, distance), new(0, -distance)])
            {
                var corner = pattern.Corner + shift;
                if (subject.Holds(corner) && pattern.Correlate(subject, corner) >= Identical)
                    return shift;
            }
        }

        return null;
    }

    /// <summary>Sweeps back up the page, offering each tile the shifts that others have found.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void ShareShifts()
    {
        var common = CommonShifts();
        for (var tile = grid.Count - 1; tile >= 0; tile--)
        {
            if (IsSettled(tile))
                continue;
            var pattern = new TilePattern(reference, tile);
            Borrow(pattern);
            foreach (var shift in common)
                Try(pattern, shift);
        }
    }

    /// <summary>A section moves as one, so these carry a chart or a picture across the empty space around it.</summary>
    private Point[] CommonShifts() =>
        [
            .. Enumerable
                .Range(0, grid.Count)
                .Where(tile => Matches[tile].IsTrusted && reference.Detail[tile] > reference.Line[tile])
                .CountBy(tile => Matches[tile].Shift)
                .OrderByDescending(votes => votes.Value)
                .Take(Sections)
                .Select(votes => votes.Key),
        ];

    private bool IsSettled(int tile) => reference.Amount[tile] == 0 || IsInPlace(tile);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Borrow(in TilePattern pattern)
    {
        var (row, column) = Math.DivRem(pattern.Tile, grid.Columns);
        var tried = Matches[pattern.Tile].Shift;
        for (var y = Math.Max(0, row - Neighbours); y <= Math.Min(grid.Rows - 1, row + Neighbours); y++)
        {
            for (var x = Math.Max(0, column - Neighbours); x <= Math.Min(grid.Columns - 1, column + Neighbours); x++)
            {
                var neighbour = Matches[y * grid.Columns + x];
                if (neighbour.IsTrusted && neighbour.Shift != tried)
                    Try(pattern, tried = neighbour.Shift);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Scan(in TilePattern pattern, Point centre, int reach, int step)
    {
        for (var y = -reach; y <= reach; y += step)
        {
            for (var x = -reach; x <= reach; x += step)
                Try(pattern, new Point(centre.X + x, centre.Y + y));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Try(in TilePattern pattern, Point shift)
    {
        var corner = pattern.Corner + shift;
        if (!subject.Holds(corner))
            return;
        var correlation = pattern.Correlate(subject, corner);
        if (correlation <= Matches[pattern.Tile].Merit)
            return;
        var merit = correlation * (1 - DistanceWeight * (1 - CreditCurves.Closeness(shift)));
        if (merit > Matches[pattern.Tile].Merit)
            Matches[pattern.Tile] = new(shift, correlation, merit);
    }
}
