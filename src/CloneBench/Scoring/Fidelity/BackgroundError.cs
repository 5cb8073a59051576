using System.Numerics;
using System.Runtime.CompilerServices;
using CloneBench.Imaging;
using OpenCvSharp;

namespace CloneBench.Scoring.Fidelity;

/// <summary>Compares the colours behind the content. They hold no ink and so earn nothing, but they can still be wrong.</summary>
internal static class BackgroundError
{
    /// <summary>The pixels from one sample of the background to the next.</summary>
    private const int Spacing = 4;

    private const int SamplesPerSide = TileGrid.Side / Spacing;

    /// <summary>The radius, in samples, of the median that takes the text away.</summary>
    private const int MedianRadius = 2;

    /// <summary>
    /// For each tile, the error in its background colour from 0 to 1. What only one image covers is wholly wrong. Content that
    /// moved up or down has paid for the move, so its background may be right in either place.
    /// </summary>
    /// <param name="reference">The reference.</param>
    /// <param name="subject">The subject.</param>
    /// <param name="rowShifts">How far each row of the reference's tiles has moved down.</param>
    public static float[] OfTiles(TiledImage reference, TiledImage subject, int[] rowShifts)
    {
        var grid = reference.Grid;
        using var expected = SampleBackground(reference);
        using var actual = SampleBackground(subject);
        var errors = Compare(reference, expected, subject, actual, new int[grid.Rows], wanted: null);
        bool[] moved = [.. errors.Select((error, tile) => error > 0 && Math.Abs(rowShifts[tile / grid.Columns]) > Spacing)];
        if (!moved.Contains(true))
            return errors;

        var errorsAfterMove = Compare(reference, expected, subject, actual, rowShifts, wanted: moved);
        for (var tile = 0; tile < grid.Count; tile++)
        {
            if (moved[tile])
                errors[tile] = Math.Min(errors[tile], errorsAfterMove[tile]);
        }

        return errors;
    }

    /// <summary>The errors of the <paramref name="wanted"/> tiles, or of all if that is null.</summary>
    private static float[] Compare(
        TiledImage reference,
        Mat expected,
        TiledImage subject,
        Mat actual,
        int[] rowShifts,
        bool[]? wanted
    )
    {
        var grid = reference.Grid;
        using var movedBack = MoveBack(actual, rowShifts);
        foreach (var area in reference.Ignored)
        {
            var samples = Rect.FromLTRB(
                area.Left / Spacing,
                area.Top / Spacing,
                area.Right / Spacing + 1,
                area.Bottom / Spacing + 1
            );
            samples.Inflate(MedianRadius, MedianRadius);
            expected.Rectangle(samples, Scalar.Black, thickness: -1);
            movedBack.Rectangle(samples, Scalar.Black, thickness: -1);
        }

        var errors = CompareSamples(expected, movedBack, grid, wanted);
        for (var tile = 0; tile < grid.Count; tile++)
        {
            var subjectArea = subject.Area - new Point(0, rowShifts[tile / grid.Columns]);
            errors[tile] += ShareCoveredByOnlyOne(grid.Bounds(tile), reference.Area, subjectArea) * (1 - errors[tile]);
        }

        return errors;
    }

    /// <summary>The subject's samples, with each row taken from where the reference's row went.</summary>
    private static unsafe Mat MoveBack(Mat samples, int[] rowShifts)
    {
        var (width, height) = samples.Size();
        var moved = PooledMat.Take(samples.Size(), samples.Type());
        var from = new RowPointers<uint>(samples);
        var to = new RowPointers<uint>(moved);
        for (var y = 0; y < height; y++)
        {
            var source = Math.Clamp(y + rowShifts[y / SamplesPerSide] / Spacing, 0, height - 1);
            new Span<uint>(from[source], width).CopyTo(new Span<uint>(to[y], width));
        }

        return moved;
    }

    private static float ShareCoveredByOnlyOne(Rect tile, Rect first, Rect second)
    {
        static int AreaOf(Rect box) => box.Width * box.Height;

        var inFirst = tile.Intersect(first);
        var inSecond = tile.Intersect(second);
        return (float)(AreaOf(inFirst) + AreaOf(inSecond) - 2 * AreaOf(inFirst.Intersect(inSecond))) / TileGrid.Area;
    }

    /// <summary>An edge may be one sample out of place for free, because the edge's own ink is charged for that.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static unsafe float[] CompareSamples(Mat expected, Mat actual, TileGrid grid, bool[]? wantedTiles)
    {
        var first = new RowPointers<uint>(expected);
        var second = new RowPointers<uint>(actual);
        var (width, height) = expected.Size();
        var errors = new float[grid.Count];

        // Backgrounds are mostly flat, so the last pair of colours usually comes again.
        var last = (Expected: 0U, Actual: 0U, Error: 0f);
        for (var y = 0; y < height; y++)
        {
            var (above, below) = (Math.Max(0, y - 1), Math.Min(height - 1, y + 1));
            for (var x = 0; x < width; x++)
            {
                var (wanted, seen) = (first[y][x], second[y][x]);
                var tile = y / SamplesPerSide * grid.Columns + x / SamplesPerSide;
                if (wanted == seen || wantedTiles?[tile] == false)
                    continue;
                if (wanted != last.Expected || seen != last.Actual)
                    last = (wanted, seen, Error(wanted, seen));

                var (left, right) = (Math.Max(0, x - 1), Math.Min(width - 1, x + 1));
                ReadOnlySpan<uint> seenAround =
                [
                    second[above][left],
                    second[above][right],
                    second[below][left],
                    second[below][right],
                ];
                ReadOnlySpan<uint> wantedAround =
                [
                    first[above][left],
                    first[above][right],
                    first[below][left],
                    first[below][right],
                ];
                var error = Math.Max(
                    LeastError(wanted, seen, last.Error, seenAround),
                    LeastError(seen, wanted, last.Error, wantedAround)
                );
                errors[tile] += error / (SamplesPerSide * SamplesPerSide);
            }
        }

        return errors;
    }

    /// <summary>The error between a colour and the closest of the other image's samples at and around its place.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static float LeastError(uint colour, uint inPlace, float errorInPlace, ReadOnlySpan<uint> around)
    {
        var least = errorInPlace;
        foreach (var other in around)
        {
            if (other != inPlace)
                least = Math.Min(least, Error(colour, other));
        }

        return least;
    }

    private static float Error(uint first, uint second) => CreditCurves.ColourError(Unpack(first) - Unpack(second));

    private static Vector3 Unpack(uint colour) => new((byte)colour, (byte)(colour >> 8), (byte)(colour >> 16));

    /// <summary>
    /// The median takes the text away and leaves what is behind it. A fourth channel makes each sample one number.
    /// </summary>
    private static Mat SampleBackground(TiledImage image)
    {
        var size = new Size(image.Grid.Columns * SamplesPerSide, image.Grid.Rows * SamplesPerSide);
        using var samples = PooledMat.Take(size, MatType.CV_8UC3);
        using var background = PooledMat.Take(size, MatType.CV_8UC3);
        Cv2.Resize(image.Colours, samples, size, interpolation: InterpolationFlags.Nearest);
        Cv2.MedianBlur(samples, background, 2 * MedianRadius + 1);
        var packed = PooledMat.Take(size, MatType.CV_8UC4);
        Cv2.CvtColor(background, packed, ColorConversionCodes.BGR2BGRA);
        return packed;
    }
}
