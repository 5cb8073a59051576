using System.Runtime.CompilerServices;
using CloneBench.Imaging;
using OpenCvSharp;

namespace CloneBench.Scoring.Fidelity;

/// <summary>An image's brightness as a summed-area table, from which any part can be shrunk to any size at little cost.</summary>
internal sealed unsafe class BrightnessSums : IDisposable
{
    private readonly Mat table;
    private readonly RowPointers<uint> rows;
    private readonly Size size;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public BrightnessSums(TiledImage image)
    {
        size = image.Grid.Size;
        using var grey = BinaryMasks.Grey(image.Colours);
        foreach (var area in image.Ignored)
            grey.Rectangle(area, Scalar.Gray, thickness: -1);

        // The sums of a huge image overflow, which is harmless: the differences between them are still right.
        table = PooledMat.Take(new Size(size.Width + 1, size.Height + 1), MatType.CV_32SC1);
        rows = new(table);
        new Span<uint>(rows[0], size.Width + 1).Clear();
        var greyRows = new RowPointers<byte>(grey);
        for (var y = 0; y < size.Height; y++)
        {
            var pixels = greyRows[y];
            var above = rows[y];
            var sums = rows[y + 1];
            var rowSum = sums[0] = 0;
            for (var x = 0; x < size.Width; x++)
            {
                rowSum += pixels[x];
                sums[x + 1] = above[x + 1] + rowSum;
            }
        }
    }

    /// <summary>Writes the mean brightness of each cell of an area, row by row. Beyond the image, its edge stands in.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Shrink(Rect area, Size cells, Span<float> means)
    {
        Span<(int Start, int End)> columns = stackalloc (int, int)[cells.Width];
        for (var column = 0; column < cells.Width; column++)
            columns[column] = CellSpan(area.X, area.Width, column, cells.Width, size.Width);

        for (var row = 0; row < cells.Height; row++)
        {
            var (top, bottom) = CellSpan(area.Y, area.Height, row, cells.Height, size.Height);
            var upper = rows[top];
            var lower = rows[bottom];
            for (var column = 0; column < cells.Width; column++)
            {
                var (left, right) = columns[column];
                var sum = lower[right] - lower[left] - upper[right] + upper[left];
                means[row * cells.Width + column] = (float)sum / ((right - left) * (bottom - top));
            }
        }
    }

    public void Dispose() => table.Dispose();

    /// <summary>The pixels of one cell along one axis: at least one, and all inside the image.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static (int Start, int End) CellSpan(int origin, int length, int cell, int cellCount, int limit)
    {
        var start = Math.Clamp(origin + (length * cell + cellCount / 2) / cellCount, 0, limit - 1);
        var end = Math.Clamp(origin + (length * (cell + 1) + cellCount / 2) / cellCount, start + 1, limit);
        return (start, end);
    }
}
