using System.Numerics;
using System.Runtime.CompilerServices;

namespace CloneBench.Scoring.Ssim;

/// <summary>For each column of two images x and y, sums over the seven rows of the SSIM window, as it slides down.</summary>
/// <param name="values">The sum of x in the low 16 bits, and of y in the high ones.</param>
/// <param name="products">The sum of xy.</param>
/// <param name="errors">The sum of (x - y)².</param>
/// <param name="changes">Not 0 where the last slide may have changed a sum.</param>
/// <param name="width">The pixels in a row. Each array has a margin at both ends.</param>
internal readonly unsafe struct ColumnSums(int* values, int* products, int* errors, byte* changes, int width)
{
    public const int Radius = 3;

    /// <summary>Losses are whole numbers of 2^-22.</summary>
    public const int FractionBits = 22;

    private const int Samples = (2 * Radius + 1) * (2 * Radius + 1);

    // The usual constants, scaled like the sums they are added to: means by n², sample covariances by n(n - 1).
    private const float C1 = (float)(0.01 * 255 * 0.01 * 255 * Samples * Samples);
    private const float C2 = (float)(0.03 * 255 * 0.03 * 255 * Samples * (Samples - 1));

    /// <summary>SciPy's "reflect" border: c b a | a b c | c b a.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int Reflect(int index, int length)
    {
        while (index < 0 || index >= length)
            index = index < 0 ? -1 - index : 2 * length - 1 - index;
        return index;
    }

    /// <summary>Adds the row that enters the window, and takes away the one that leaves it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Slide(byte* newX, byte* newY, byte* oldX, byte* oldY)
    {
        var i = 0;
        for (; i <= width - Vector<byte>.Count; i += Vector<byte>.Count)
        {
            var change = (Vector.Load(newX + i) ^ Vector.Load(oldX + i)) | (Vector.Load(newY + i) ^ Vector.Load(oldY + i));
            change.Store(changes + i);
            if (change != Vector<byte>.Zero)
                SlideBlock(i, newX + i, newY + i, oldX + i, oldY + i);
        }

        for (; i < width; i++)
        {
            var (newError, oldError) = (newX[i] - newY[i], oldX[i] - oldY[i]);
            values[i] += newX[i] - oldX[i] + ((newY[i] - oldY[i]) << 16);
            products[i] += newX[i] * newY[i] - oldX[i] * oldY[i];
            errors[i] += newError * newError - oldError * oldError;
            changes[i] = 1;
        }

        for (var distance = 1; distance <= Radius; distance++)
        {
            Mirror(-distance);
            Mirror(width - 1 + distance);
        }
    }

    /// <summary>Whether the last slide changed a window of the block that begins at <paramref name="start"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool ChangedAround(int start) =>
        (Vector.Load(changes + start - Radius) | Vector.Load(changes + start + Radius)) != Vector<byte>.Zero;

    /// <summary>Whether the images differ in a window of the block that begins at <paramref name="start"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool DifferAround(int start)
    {
        var first = errors + start;
        var lanes = Vector<int>.Count;
        var inside =
            Vector.Load(first) | Vector.Load(first + lanes) | Vector.Load(first + 2 * lanes) | Vector.Load(first + 3 * lanes);
        var beside = Vector.Load(first - Radius) | Vector.Load(first + 3 * lanes + Radius);
        return (inside | beside) != Vector<int>.Zero;
    }

    /// <summary>1 - SSIM of the windows around one vector of columns, in fixed point.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vector<int> LossesAt(int column)
    {
        var both = WindowSum(values + column);
        var sumX = both & new Vector<int>(0xFFFF);
        var sumY = both >> 16;
        var means = sumX * sumY;
        var meanError = (sumX - sumY) * (sumX - sumY);
        var covariance = WindowSum(products + column) * Samples - means;
        var varianceError = WindowSum(errors + column) * Samples - meanError;

        // Each denominator is its numerator plus an error term, so equal windows give exactly 1.
        var luminance = Vector.ConvertToSingle(means + means) + new Vector<float>(C1);
        var structure = Vector.ConvertToSingle(covariance + covariance) + new Vector<float>(C2);
        var spread = Vector.ConvertToSingle(covariance + covariance + varianceError) + new Vector<float>(C2);
        var ssim = luminance * structure / ((luminance + Vector.ConvertToSingle(meanError)) * spread);
        return Vector.ConvertToInt32Native(Vector.Round((Vector<float>.One - ssim) * (1 << FractionBits)));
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

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void SlideBlock(int start, byte* newX, byte* newY, byte* oldX, byte* oldY)
    {
        Vector.Widen(Vector.Load(newX), out var newXLow, out var newXHigh);
        Vector.Widen(Vector.Load(newY), out var newYLow, out var newYHigh);
        Vector.Widen(Vector.Load(oldX), out var oldXLow, out var oldXHigh);
        Vector.Widen(Vector.Load(oldY), out var oldYLow, out var oldYHigh);
        SlideHalfBlock(start, newXLow, newYLow, oldXLow, oldYLow);
        SlideHalfBlock(start + Vector<ushort>.Count, newXHigh, newYHigh, oldXHigh, oldYHigh);
    }

    // The product of two bytes fits 16 bits, and so does the square of their wrapped difference.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void SlideHalfBlock(int start, Vector<ushort> newX, Vector<ushort> newY, Vector<ushort> oldX, Vector<ushort> oldY)
    {
        Vector.Widen(Vector.AsVectorInt16(newX - oldX), out var xLow, out var xHigh);
        Vector.Widen(Vector.AsVectorInt16(newY - oldY), out var yLow, out var yHigh);
        Add(values + start, xLow + (yLow << 16), xHigh + (yHigh << 16));
        Exchange(products + start, newX * newY, oldX * oldY);
        Exchange(errors + start, (newX - newY) * (newX - newY), (oldX - oldY) * (oldX - oldY));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Mirror(int column)
    {
        var source = Reflect(column, width);
        values[column] = values[source];
        products[column] = products[source];
        errors[column] = errors[source];
    }
}
