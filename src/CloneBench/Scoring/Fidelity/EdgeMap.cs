using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using CloneBench.Imaging;
using OpenCvSharp;

namespace CloneBench.Scoring.Fidelity;

/// <summary>
/// What is drawn on a page: how sharply the colour changes at each pixel, across and down. Flat areas hold no ink,
/// and light on dark is the same ink as dark on light.
/// </summary>
internal sealed unsafe class EdgeMap : IDisposable
{
    /// <summary>Empty pixels around the page, so that a tile can be laid over its border.</summary>
    public const int Margin = TileGrid.Side;

    /// <summary>What a straight edge weighs beside text or an icon, which say far more about a page than its boxes do.</summary>
    private const float LineWeight = 0.12f;

    /// <summary>About a tile of bold text. Photos and textures weigh no more, however busy they are.</summary>
    private const float HeaviestTile = 5000;

    private readonly Mat strengths;
    private readonly RowPointers<ushort> rows;

    /// <param name="colours">BGR pixels that cover <paramref name="grid"/>.</param>
    /// <param name="grid">The tiles to weigh the ink in.</param>
    /// <param name="blank">Areas that count as empty.</param>
    public EdgeMap(Mat colours, TileGrid grid, IEnumerable<Rect> blank)
    {
        Grid = grid;
        strengths = PooledMat.Filled(new Size(grid.Size.Width + 2 * Margin, grid.Size.Height + 2 * Margin), MatType.CV_8UC2, 0);
        rows = new(strengths);
        Outline = BinaryMasks.Empty(grid.Size);
        using var page = new Mat(strengths, new Rect(new Point(Margin, Margin), grid.Size));
        EdgeDetector.Trace(colours, page, Outline);
        foreach (var area in blank)
        {
            page.Rectangle(area, Scalar.All(0), thickness: -1);
            Outline.Rectangle(area, Scalar.All(0), thickness: -1);
        }

        EdgeDetector.Soften(strengths);
        (Amount, Detail, Line) = (new int[grid.Count], new float[grid.Count], new float[grid.Count]);
        Weigh();
    }

    public TileGrid Grid { get; }

    /// <summary>The larger colour step at each pixel, as it is on the page.</summary>
    public Mat Outline { get; }

    /// <summary>The sum of each tile's ink.</summary>
    public int[] Amount { get; }

    /// <summary>The part of each tile's weight that runs both ways: text, icons, pictures.</summary>
    public float[] Detail { get; }

    /// <summary>The part of each tile's weight that runs one way: borders and the edges of boxes.</summary>
    public float[] Line { get; }

    /// <summary>Bytes from one row to the next.</summary>
    public long Stride => (byte*)rows[1] - (byte*)rows[0];

    /// <summary>How much a tile counts in a score.</summary>
    public float Weight(int tile) => Detail[tile] + Line[tile];

    /// <summary>A pixel's two bytes, across then down. It may lie up to <see cref="Margin"/> outside the page.</summary>
    public byte* At(int x, int y) => (byte*)(rows[y + Margin] + x + Margin);

    /// <summary>Whether a tile laid with its corner here lies within the margin.</summary>
    public bool Holds(Point corner) =>
        corner.X >= -Margin
        && corner.Y >= -Margin
        && corner.X <= Grid.Columns * TileGrid.Side
        && corner.Y <= Grid.Rows * TileGrid.Side;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int AmountIn(Rect area)
    {
        var sum = 0;
        for (var y = area.Top; y < area.Bottom; y++)
        {
            var row = At(area.X, y);
            for (var i = 0; i < 2 * area.Width; i++)
                sum += row[i];
        }

        return sum;
    }

    public void Dispose()
    {
        strengths.Dispose();
        Outline.Dispose();
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Weigh()
    {
        for (var tile = 0; tile < Grid.Count; tile++)
        {
            var corner = Grid.Corner(tile);
            var (acrossSums, downSums) = (Vector256<ushort>.Zero, Vector256<ushort>.Zero);
            for (var y = 0; y < TileGrid.Side; y++)
            {
                var pairs = Vector256.Load((ushort*)At(corner.X, corner.Y + y));
                acrossSums += pairs & Vector256.Create((ushort)0xFF);
                downSums += pairs >> 8;
            }

            int across = Vector256.Sum(acrossSums),
                down = Vector256.Sum(downSums);
            var (detail, line) = (2f * Math.Min(across, down), LineWeight * Math.Abs(across - down));
            var scale = HeaviestTile / Math.Max(HeaviestTile, detail + line);
            (Amount[tile], Detail[tile], Line[tile]) = (across + down, detail * scale, line * scale);
        }
    }
}
