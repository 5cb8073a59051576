using System.Buffers;
using System.Numerics;
using System.Runtime.CompilerServices;

namespace CloneBench.Scoring.Fidelity;

/// <summary>Compares two amounts for each tile by what lies around it, at several ranges.</summary>
internal static class NeighbourhoodComparison
{
    /// <summary>Standard deviations in tiles: a line of text, a paragraph, a section.</summary>
    private static readonly double[] Ranges = [0.7, 2, 6];

    /// <summary>Standard deviations beyond which nothing is spread.</summary>
    private const double Cutoff = 2.5;

    /// <summary>1 where both have as much at every range, 0 where only one has any.</summary>
    public static float[] Agreement(TileGrid grid, float[] first, float[] second)
    {
        var agreement = new float[grid.Count];
        foreach (var range in Ranges)
        {
            var (a, b) = (Spread(grid, first, range), Spread(grid, second, range));
            for (var tile = 0; tile < grid.Count; tile++)
                agreement[tile] += a[tile] > 0 ? CreditCurves.Ratio(a[tile], b[tile]) / Ranges.Length : 0;
        }

        return agreement;
    }

    /// <summary>A Gaussian blur, to be used in ratios only. OpenCV's rounds differently from one processor to the next.</summary>
    public static float[] Spread(TileGrid grid, float[] amounts, double range)
    {
        var radius = (int)Math.Ceiling(Cutoff * range);
        float[] kernel =
        [
            .. Enumerable.Range(-radius, 2 * radius + 1).Select(x => (float)Math.Exp(-x * x / (2 * range * range))),
        ];

        // The gap after each row keeps it from running into the next.
        var stride = grid.Columns + radius;
        var length = grid.Rows * stride;
        using var scratch = MemoryPool<float>.Shared.Rent(2 * length);
        Span<float> padded = scratch.Memory.Span[..length],
            across = scratch.Memory.Span.Slice(length, length);
        padded.Clear();
        for (var row = 0; row < grid.Rows; row++)
            amounts.AsSpan(row * grid.Columns, grid.Columns).CopyTo(padded[(row * stride)..]);
        Convolve(padded, kernel, step: 1, across);
        Convolve(across, kernel, stride, padded);

        var spread = new float[grid.Count];
        for (var row = 0; row < grid.Rows; row++)
            padded.Slice(row * stride, grid.Columns).CopyTo(spread.AsSpan(row * grid.Columns));
        return spread;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Convolve(ReadOnlySpan<float> values, float[] kernel, int step, Span<float> sums)
    {
        sums.Clear();
        for (var tap = 0; tap < kernel.Length; tap++)
        {
            var offset = (tap - kernel.Length / 2) * step;
            var (i, end) = (Math.Max(0, -offset), values.Length - Math.Max(0, offset));
            for (; i + Vector<float>.Count <= end; i += Vector<float>.Count)
                (new Vector<float>(sums[i..]) + kernel[tap] * new Vector<float>(values[(i + offset)..])).CopyTo(sums[i..]);
            for (; i < end; i++)
                sums[i] += kernel[tap] * values[i + offset];
        }
    }
}
