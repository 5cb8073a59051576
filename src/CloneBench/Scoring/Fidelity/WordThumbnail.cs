using System.Numerics;
using System.Runtime.CompilerServices;
using OpenCvSharp;

namespace CloneBench.Scoring.Fidelity;

/// <summary>A word's light and shade on a fixed raster, which is much the same whatever its font, size and colour.</summary>
internal sealed class WordThumbnail
{
    private const int Columns = 24;
    private const int Rows = 8;

    private readonly float[] levels = new float[Rows * Columns];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public WordThumbnail(TiledImage sheet, Rect bounds)
    {
        Span<int> line = stackalloc int[Columns],
            sums = stackalloc int[Rows * Columns],
            running = stackalloc int[bounds.Width + 2];
        for (var y = 0; y < bounds.Height; y++)
        {
            Squeeze(sheet, new Rect(bounds.X, bounds.Y + y, bounds.Width, 1), running, line);

            // In units that divide both, a pixel is Rows high and a row of the raster is bounds.Height high.
            for (var row = y * Rows / bounds.Height; row * bounds.Height < (y + 1) * Rows; row++)
            {
                var overlap = Math.Min((y + 1) * Rows, (row + 1) * bounds.Height) - Math.Max(y * Rows, row * bounds.Height);
                for (var column = 0; column < Columns; column++)
                    sums[row * Columns + column] += overlap * line[column];
            }
        }

        for (var row = 0; row < Rows; row++)
            SmoothAndCentre(sums.Slice(row * Columns, Columns), levels.AsSpan(row * Columns, Columns));
        var length = MathF.Sqrt(Correlate(this));
        for (var i = 0; length > 0 && i < levels.Length; i++)
            levels[i] /= length;
    }

    /// <summary>From 0 to 1, alike for dark on light and light on dark.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public float Correlate(WordThumbnail other)
    {
        // Four lanes on every processor, so that the sum rounds the same way on each.
        var sums = Vector4.Zero;
        for (var i = 0; i < Rows * Columns; i += 4)
            sums += Vector4.LoadUnsafe(ref levels[i]) * Vector4.LoadUnsafe(ref other.levels[i]);
        return Math.Abs(sums.X + sums.Y + sums.Z + sums.W);
    }

    /// <summary>Shares the light in one row of pixels among the columns.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static unsafe void Squeeze(TiledImage sheet, Rect row, Span<int> running, Span<int> line)
    {
        var pixel = sheet.At(row.X, row.Y);
        for (var x = 0; x < row.Width; x++, pixel += 3)
            running[x + 1] = running[x] + pixel[0] + 5 * pixel[1] + 2 * pixel[2];
        for (int column = 0, before = 0; column < Columns; column++)
        {
            var (x, part) = Math.DivRem((column + 1) * row.Width, Columns);
            var upTo = (Columns - part) * running[x] + part * running[x + 1];
            (line[column], before) = (upTo - before, upTo);
        }
    }

    /// <summary>Each row loses its own mean, since all words share a dark band where their small letters are.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void SmoothAndCentre(ReadOnlySpan<int> sums, Span<float> levels)
    {
        var total = 0L;
        foreach (var sum in sums)
            total += sum;
        for (var column = 0; column < Columns; column++)
        {
            var smoothed = (long)sums[Math.Max(0, column - 1)] + 2L * sums[column] + sums[Math.Min(Columns - 1, column + 1)];
            levels[column] = Columns * smoothed - 4 * total;
        }
    }
}
