using System.Numerics;
using System.Runtime.CompilerServices;
using CloneBench.Imaging;
using OpenCvSharp;

namespace CloneBench.Scoring.Ssim;

/// <summary>
/// SSIM with scikit-image's defaults, in one pass. Window sums are exact integers and the total is kept in fixed
/// point, so the result is the same to the last bit whatever the processor's vector width.
/// </summary>
internal static unsafe class SsimKernel
{
    private const int Radius = 3;
    private const int Window = 2 * Radius + 1;
    private const int Samples = Window * Window;
    private const int FractionBits = 22;

    // The usual constants, scaled like the sums they are added to: means by n², sample covariances by n(n - 1).
    private const float C1 = (float)(0.01 * 255 * 0.01 * 255 * Samples * Samples);
    private const float C2 = (float)(0.03 * 255 * 0.03 * 255 * Samples * (Samples - 1));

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
        RowPointers<byte> x = new(first),
            y = new(second),
            output = new(map);

        // Vectors run past the end of a row, and the window past both ends.
        var stride = width + 2 * Radius + Vector<byte>.Count;
        long total = 0;
        fixed (int* scratch = new int[4 * stride])
        fixed (byte* nothing = new byte[width])
        {
            var columns = new Columns(scratch + Radius, scratch + stride + Radius, scratch + 2 * stride + Radius);
            var losses = scratch + 3 * stride;
            for (var entering = -Radius; entering < height + Radius; entering++)
            {
                var (added, dropped) = (Reflect(entering, height), Reflect(entering - Window, height));
                var full = entering > Radius;
                columns.Slide(x[added], y[added], full ? x[dropped] : nothing, full ? y[dropped] : nothing, width);

                var row = entering - Radius;
                if (row < 0)
                    continue;
                columns.MirrorEnds(width);
                columns.WriteLosses(losses, width);
                WriteMap(losses, output[row], width);
                if (row >= borderY && row < height - borderY)
                    total += Sum(losses + borderX, width - 2 * borderX);
            }
        }

        GC.KeepAlive(first);
        GC.KeepAlive(second);
        return 1 - (double)total / (1 << FractionBits) / ((long)(width - 2 * borderX) * (height - 2 * borderY));
    }

    /// <summary>SciPy's "reflect" border: c b a | a b c | c b a.</summary>
    private static int Reflect(int index, int length)
    {
        while (index < 0 || index >= length)
            index = index < 0 ? -1 - index : 2 * length - 1 - index;
        return index;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void WriteMap(int* losses, byte* map, int width)
    {
        var (i, lanes) = (0, Vector<int>.Count);
        for (; i <= width - Vector<byte>.Count; i += Vector<byte>.Count)
        {
            var low = Vector.Narrow(ToByteRange(losses + i), ToByteRange(losses + i + lanes));
            var high = Vector.Narrow(ToByteRange(losses + i + 2 * lanes), ToByteRange(losses + i + 3 * lanes));
            Vector.Narrow(low, high).Store(map + i);
        }

        for (; i < width; i++)
            map[i] = (byte)ToByteRange(losses + i)[0];
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<uint> ToByteRange(int* losses)
    {
        var loss = Vector.Min(Vector.Load(losses), new Vector<int>(1 << FractionBits));
        return Vector.AsVectorUInt32(((loss << 8) - loss) >> FractionBits);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static long Sum(int* values, int count)
    {
        var (sums, i) = (Vector<long>.Zero, 0);
        for (; i <= count - Vector<int>.Count; i += Vector<int>.Count)
        {
            Vector.Widen(Vector.Load(values + i), out var low, out var high);
            sums += low + high;
        }

        var sum = Vector.Sum(sums);
        for (; i < count; i++)
            sum += values[i];
        return sum;
    }

    /// <summary>For each column, sums over the window's rows: x and y packed in one integer, xy, and (x - y)².</summary>
    private readonly struct Columns(int* values, int* products, int* errors)
    {
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public void Slide(byte* newX, byte* newY, byte* oldX, byte* oldY, int width)
        {
            var i = 0;
            for (; i <= width - Vector<byte>.Count; i += Vector<byte>.Count)
            {
                Vector.Widen(Vector.Load(newX + i), out var newXLow, out var newXHigh);
                Vector.Widen(Vector.Load(newY + i), out var newYLow, out var newYHigh);
                Vector.Widen(Vector.Load(oldX + i), out var oldXLow, out var oldXHigh);
                Vector.Widen(Vector.Load(oldY + i), out var oldYLow, out var oldYHigh);
                Slide(i, newXLow, newYLow, oldXLow, oldYLow);
                Slide(i + Vector<ushort>.Count, newXHigh, newYHigh, oldXHigh, oldYHigh);
            }

            for (; i < width; i++)
            {
                int newError = newX[i] - newY[i],
                    oldError = oldX[i] - oldY[i];
                values[i] += newX[i] - oldX[i] + ((newY[i] - oldY[i]) << 16);
                products[i] += newX[i] * newY[i] - oldX[i] * oldY[i];
                errors[i] += newError * newError - oldError * oldError;
            }
        }

        public void MirrorEnds(int width)
        {
            for (var distance = 1; distance <= Radius; distance++)
            {
                Mirror(-distance, width);
                Mirror(width - 1 + distance, width);
            }
        }

        /// <summary>Writes 1 - local SSIM for each pixel of the row, in fixed point.</summary>
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public void WriteLosses(int* losses, int width)
        {
            int* packed = values,
                xy = products,
                error = errors;
            for (var i = 0; i < width; i += Vector<int>.Count)
            {
                var both = WindowSum(packed + i);
                var (sumX, sumY) = (both & new Vector<int>(0xFFFF), both >> 16);
                var means = sumX * sumY;
                var meanError = (sumX - sumY) * (sumX - sumY);
                var covariance = WindowSum(xy + i) * Samples - means;
                var varianceError = WindowSum(error + i) * Samples - meanError;

                // Each denominator is its numerator plus an error term, so equal windows give exactly 1.
                var luminance = Vector.ConvertToSingle(means + means) + new Vector<float>(C1);
                var structure = Vector.ConvertToSingle(covariance + covariance) + new Vector<float>(C2);
                var spread = Vector.ConvertToSingle(covariance + covariance + varianceError) + new Vector<float>(C2);
                var ssim = luminance * structure / ((luminance + Vector.ConvertToSingle(meanError)) * spread);
                var loss = Vector.Round((Vector<float>.One - ssim) * (1 << FractionBits));
                Vector.ConvertToInt32Native(loss).Store(losses + i);
            }
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        private static Vector<int> WindowSum(int* centre) =>
            Vector.Load(centre - 3)
            + Vector.Load(centre - 2)
            + (Vector.Load(centre - 1) + Vector.Load(centre))
            + (Vector.Load(centre + 1) + Vector.Load(centre + 2) + Vector.Load(centre + 3));

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        private static void Exchange(int* sums, Vector<ushort> added, Vector<ushort> dropped)
        {
            Vector.Widen(added, out var addedLow, out var addedHigh);
            Vector.Widen(dropped, out var droppedLow, out var droppedHigh);
            Add(sums, Vector.AsVectorInt32(addedLow - droppedLow), Vector.AsVectorInt32(addedHigh - droppedHigh));
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        private static void Add(int* sums, Vector<int> low, Vector<int> high)
        {
            (Vector.Load(sums) + low).Store(sums);
            (Vector.Load(sums + Vector<int>.Count) + high).Store(sums + Vector<int>.Count);
        }

        // The product of two bytes fits 16 bits, and so does the square of their wrapped difference.
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        private void Slide(int i, Vector<ushort> newX, Vector<ushort> newY, Vector<ushort> oldX, Vector<ushort> oldY)
        {
            Vector.Widen(Vector.AsVectorInt16(newX - oldX), out var xLow, out var xHigh);
            Vector.Widen(Vector.AsVectorInt16(newY - oldY), out var yLow, out var yHigh);
            Add(values + i, xLow + (yLow << 16), xHigh + (yHigh << 16));
            Exchange(products + i, newX * newY, oldX * oldY);
            Exchange(errors + i, (newX - newY) * (newX - newY), (oldX - oldY) * (oldX - oldY));
        }

        private void Mirror(int column, int width)
        {
            var source = Reflect(column, width);
            (values[column], products[column], errors[column]) = (values[source], products[source], errors[source]);
        }
    }
}
