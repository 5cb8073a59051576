using System.Numerics;
using System.Runtime.CompilerServices;
using CloneBench.Imaging;
using OpenCvSharp;

namespace CloneBench.Scoring.Fidelity;

/// <summary>Compares the colours behind the content, which hold no ink and so earn nothing, but can still be wrong.</summary>
internal static class BackgroundError
{
    private const int Spacing = 4;
    private const int SamplesPerSide = TileGrid.Side / Spacing;
    private const int MedianReach = 2;

    /// <summary>
    /// For each tile, the error in its background colour from 0 to 1. An edge may be a sample out of place for free,
    /// since its ink has paid for that. What only one image covers is wholly wrong.
    /// </summary>
    public static float[] Errors(TiledImage reference, TiledImage subject)
    {
        var grid = reference.Grid;
        using Mat expected = Sample(reference),
            actual = Sample(subject);
        foreach (var area in reference.Ignored)
        {
            var samples = Rect.FromLTRB(
                area.Left / Spacing,
                area.Top / Spacing,
                area.Right / Spacing + 1,
                area.Bottom / Spacing + 1
            );
            samples.Inflate(MedianReach, MedianReach);
            expected.Rectangle(samples, Scalar.Black, thickness: -1);
            actual.Rectangle(samples, Scalar.Black, thickness: -1);
        }

        var errors = Compare(expected, actual, grid);
        for (var tile = 0; reference.Area != subject.Area && tile < grid.Count; tile++)
        {
            var (a, b) = (reference.Area.Intersect(grid.Bounds(tile)), subject.Area.Intersect(grid.Bounds(tile)));
            var both = a.Intersect(b);
            var unshared = (float)(a.Width * a.Height + b.Width * b.Height - 2 * both.Width * both.Height) / TileGrid.Area;
            errors[tile] += unshared * (1 - errors[tile]);
        }

        return errors;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static unsafe float[] Compare(Mat expected, Mat actual, TileGrid grid)
    {
        var (first, second, errors) = (new RowPointers<uint>(expected), new RowPointers<uint>(actual), new float[grid.Count]);
        var (width, height) = (expected.Width, expected.Height);
        var last = (First: 0U, Second: 0U, Error: 0f);
        for (var y = 0; y < height; y++)
        {
            var (above, below) = (Math.Max(0, y - 1), Math.Min(height - 1, y + 1));
            for (var x = 0; x < width; x++)
            {
                var (a, b, left, right) = (first[y][x], second[y][x], Math.Max(0, x - 1), Math.Min(width - 1, x + 1));
                if (a == b)
                    continue;
                if (a != last.First || b != last.Second)
                    last = (a, b, Error(a, b));
                var error = Math.Max(
                    Least(
                        a,
                        b,
                        last.Error,
                        [second[above][left], second[above][right], second[below][left], second[below][right]]
                    ),
                    Least(b, a, last.Error, [first[above][left], first[above][right], first[below][left], first[below][right]])
                );
                errors[y / SamplesPerSide * grid.Columns + x / SamplesPerSide] += error / (SamplesPerSide * SamplesPerSide);
            }
        }

        return errors;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static float Least(uint colour, uint opposite, float error, ReadOnlySpan<uint> around)
    {
        foreach (var near in around)
            error = near == opposite ? error : Math.Min(error, Error(colour, near));
        return error;
    }

    private static float Error(uint first, uint second) => CreditCurves.ColourError(Unpack(first) - Unpack(second));

    private static Vector3 Unpack(uint colour) => new((byte)colour, (byte)(colour >> 8), (byte)(colour >> 16));

    /// <summary>
    /// The median takes the text away and leaves what it is written on. A fourth channel makes each sample one number.
    /// </summary>
    private static Mat Sample(TiledImage sheet)
    {
        var size = new Size(sheet.Grid.Columns * SamplesPerSide, sheet.Grid.Rows * SamplesPerSide);
        using Mat samples = PooledMat.Take(size, MatType.CV_8UC3),
            paper = PooledMat.Take(size, MatType.CV_8UC3);
        Cv2.Resize(sheet.Colours, samples, size, interpolation: InterpolationFlags.Nearest);
        Cv2.MedianBlur(samples, paper, 2 * MedianReach + 1);
        var packed = PooledMat.Take(size, MatType.CV_8UC4);
        Cv2.CvtColor(paper, packed, ColorConversionCodes.BGR2BGRA);
        return packed;
    }
}
