using System.Numerics;
using System.Runtime.CompilerServices;
using CloneBench.Imaging;
using OpenCvSharp;

namespace CloneBench.Scoring.Ssim;

/// <summary>
/// SSIM with scikit-image's defaults, in one pass down the image. Window sums are exact integers and the total is kept in fixed
/// point, so the result is the same to the last bit whatever the processor's vector width.
/// </summary>
/// <remarks>
/// Screenshots are mostly flat, or the same in both images. So a row is worked on in blocks of one vector of pixels, and a block
/// is computed only if its windows have changed since the row above and hold a difference.
/// </remarks>
internal static unsafe class SsimKernel
{
    private const int Radius = ColumnSums.Radius;
    private const int Window = 2 * Radius + 1;

    /// <summary>
    /// The mean SSIM of two 8-bit grey images of one size. <paramref name="map"/> receives (1 - local SSIM) × 255,
    /// clamped to a byte. The mean leaves out a 3 px border, except along a side too short to have an inside.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double Mean(Mat first, Mat second, Mat map)
    {
        if (first.Type() != MatType.CV_8UC1 || second.Type() != MatType.CV_8UC1 || first.Size() != second.Size())
            throw new ArgumentException("SSIM needs two 8-bit grey images of one size.");

        var (width, height) = (first.Width, first.Height);
        map.Create(height, width, MatType.CV_8UC1);
        var (borderX, borderY) = (width < Window ? 0 : Radius, height < Window ? 0 : Radius);
        var (x, y, output) = (new RowPointers<byte>(first), new RowPointers<byte>(second), new RowPointers<byte>(map));

        // Blocks run past the end of a row, and windows past both ends.
        var margin = Vector<byte>.Count;
        var stride = width + 3 * margin;
        long total = 0;
        fixed (int* numbers = new int[5 * stride])
        fixed (byte* bytes = new byte[3 * stride])
        {
            var sums = numbers + margin;
            var columns = new ColumnSums(sums, sums + stride, sums + 2 * stride, bytes + margin, width);
            var losses = new RowLosses(numbers + 3 * stride, numbers + 4 * stride, bytes + stride, width);
            var blackRow = bytes + 2 * stride;
            for (var entering = -Radius; entering < height + Radius; entering++)
            {
                var (added, dropped) = (ColumnSums.Reflect(entering, height), ColumnSums.Reflect(entering - Window, height));
                var isWindowFull = entering > Radius;
                columns.Slide(x[added], y[added], isWindowFull ? x[dropped] : blackRow, isWindowFull ? y[dropped] : blackRow);

                var row = entering - Radius;
                if (row < 0)
                    continue;
                losses.Update(columns, isFirstRow: row == 0);
                losses.CopyMapTo(output[row]);
                if (row >= borderY && row < height - borderY)
                    total += losses.SumInside(borderX);
            }
        }

        GC.KeepAlive(first);
        GC.KeepAlive(second);
        return 1 - (double)total / (1 << ColumnSums.FractionBits) / ((long)(width - 2 * borderX) * (height - 2 * borderY));
    }
}
