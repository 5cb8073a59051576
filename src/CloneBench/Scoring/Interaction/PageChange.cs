using CloneBench.Imaging;
using CloneBench.Scoring.Fidelity;
using OpenCvSharp;

namespace CloneBench.Scoring.Interaction;

/// <summary>What an action changed on a page, tile by tile.</summary>
internal sealed class PageChange
{
    /// <summary>What a tile weighs when only its flat colour changes: about a tenth of a tile of text.</summary>
    private const float FlatWeight = 300;

    /// <summary>Changes this close together, such as the words of a line, are one area.</summary>
    private const int Gap = 12;

    /// <summary>Nobody would notice a change of fewer pixels.</summary>
    private const int LeastPixels = 12;

    /// <summary>About the ink of a full stop. Nobody would notice a small change with less.</summary>
    private const int LeastInk = 300;

    /// <summary>Other tools' screenshots may catch the text cursor in either half of its blink.</summary>
    private static readonly Size Caret = new(2, 32);

    /// <param name="before">The page before the action.</param>
    /// <param name="after">The page after it.</param>
    /// <param name="ignoreNudges">Whether a part that only moved by one pixel counts as unchanged.</param>
    public PageChange(TiledImage before, TiledImage after, bool ignoreNudges = false)
    {
        Before = before;
        After = after;
        var grid = after.Grid;
        using var difference = PooledMat.Take(grid.Size, MatType.CV_8UC3);
        Cv2.Absdiff(before.Colours, after.Colours, difference);
        foreach (var area in after.Blank)
            difference.Rectangle(area, Scalar.All(0), thickness: -1);
        if (ignoreNudges)
            Nudges.Erase(before, after, difference);

        using var ink = new EdgeMap(difference, grid, after.Blank);
        using var changed = BinaryMasks.Above(difference, EdgeDetector.Unseen);
        Pixels = CountByTile(changed, grid);
        Weight = [.. Pixels.Select((pixels, tile) => ink.Weight(tile) + FlatWeight * pixels / TileGrid.Area)];

        using var joined = PooledMat.Take(grid.Size, MatType.CV_8UC1);
        BinaryMasks.Grow(changed, joined, Gap / 2);
        var areas = ConnectedShapes.In(joined, least: 1).Where(area => IsNoticeable(area, changed, ink));
        Areas = [.. areas.OrderByDescending(area => area.Width * area.Height)];
    }

    public TiledImage Before { get; }

    public TiledImage After { get; }

    /// <summary>How many of each tile's pixels changed.</summary>
    public int[] Pixels { get; }

    /// <summary>How much each tile changed, in the units of <see cref="EdgeMap.Weight"/>.</summary>
    public float[] Weight { get; }

    /// <summary>The separate things that changed, largest first.</summary>
    public IReadOnlyList<Rect> Areas { get; }

    private static unsafe int[] CountByTile(Mat mask, TileGrid grid)
    {
        var counts = new int[grid.Count];
        var rows = new RowPointers<byte>(mask);
        for (var tile = 0; tile < grid.Count; tile++)
        {
            var corner = grid.Corner(tile);
            for (var y = 0; y < TileGrid.Side; y++)
                counts[tile] += new ReadOnlySpan<byte>(rows[corner.Y + y] + corner.X, TileGrid.Side).Count(byte.MaxValue);
        }

        return counts;
    }

    private static bool IsNoticeable(Rect area, Mat changed, EdgeMap ink)
    {
        using var part = new Mat(changed, area);
        var size = part.BoundingRect().Size;
        var pixels = part.CountNonZero();
        if (pixels < LeastPixels || (size.Width <= Caret.Width && size.Height <= Caret.Height))
            return false;
        return pixels >= TileGrid.Area || ink.AmountIn(area) >= LeastInk;
    }
}
