using CloneBench.Imaging;
using OpenCvSharp;

namespace CloneBench.Integrity;

/// <summary>
/// Measures straight, even edges between two flat colours. The boxes of a page have them, and text and photographs do not.
/// </summary>
internal static class StraightEdges
{
    /// <summary>In CSS pixels: longer than any stroke of a letter.</summary>
    private const int ShortestEdge = 32;

    /// <summary>In grey levels, after smoothing.</summary>
    private const double LeastStep = 2;

    /// <summary>How far a picture may lie from its place, in image pixels.</summary>
    private const int Slack = 3;

    /// <summary>The length in image pixels of the reference's edges, and of those that another image has too.</summary>
    /// <param name="reference">The image whose edges are looked for.</param>
    /// <param name="referenceMask">Where its edges count.</param>
    /// <param name="other">An image of the same size.</param>
    /// <param name="otherMask">Where that one's edges count.</param>
    /// <param name="scale">Image pixels for each CSS pixel.</param>
    public static (int All, int Shared) Count(Mat reference, Mat referenceMask, Mat other, Mat otherMask, double scale)
    {
        var length = (int)Math.Ceiling(ShortestEdge * scale);
        using var expected = BinaryMasks.Grey(reference);
        using var actual = BinaryMasks.Grey(other);
        var across = CountLevelEdges(expected, referenceMask, actual, otherMask, length);

        Mat[] turned = [.. ((Mat[])[expected, referenceMask, actual, otherMask]).Select(image => image.Transpose())];
        var down = CountLevelEdges(turned[0], turned[1], turned[2], turned[3], length);
        Array.ForEach(turned, image => image.Dispose());
        return (across.All + down.All, across.Shared + down.Shared);
    }

    private static (int All, int Shared) CountLevelEdges(Mat expected, Mat expectedMask, Mat actual, Mat actualMask, int length)
    {
        using var edges = LevelEdgesOf(expected, length);
        Cv2.BitwiseAnd(edges, expectedMask, edges);
        using var found = edges.FindNonZero();
        Point[] points = [];
        if (!found.Empty())
            found.GetArray(out points);

        using var expectedSteps = StepsOf(expected, length);
        using var actualSteps = StepsOf(actual, length);
        bool IsShared(Point point, int shift)
        {
            var (wanted, y) = (expectedSteps.At<float>(point.Y, point.X), Math.Clamp(point.Y + shift, 0, actual.Rows - 1));
            return actualMask.At<byte>(y, point.X) > 0
                && Math.Abs(actualSteps.At<float>(y, point.X) - wanted) <= 0.6 * Math.Abs(wanted);
        }

        var plain = Array.FindAll(points, point => Math.Abs(expectedSteps.At<float>(point.Y, point.X)) >= LeastStep);
        return (plain.Length, Enumerable.Range(-Slack, 2 * Slack + 1).Max(shift => plain.Count(point => IsShared(point, shift))));
    }

    /// <summary>A mask of the pixels that differ from the one below, in a run along which neither row changes.</summary>
    private static Mat LevelEdgesOf(Mat grey, int length)
    {
        using var step = FilteredBy(grey, rows: 3, [0, -1, 1]);
        using var drift = FilteredBy(grey, rows: 1, [0, -1, 1]);
        using var driftBelow = FilteredBy(grey, rows: 3, [0, 0, 0, 0, 0, 0, 0, -1, 1]);
        using var run = Cv2.GetStructuringElement(MorphShapes.Rect, new Size(length, 1));
        using var stepSize = step.ConvertScaleAbs();
        using var candidates = stepSize.Threshold(LeastStep, 255, ThresholdTypes.Binary);
        foreach (var change in (Mat[])[drift, driftBelow])
        {
            using var changes = change.ConvertScaleAbs();
            candidates.SetTo(0, changes);
        }

        return candidates.MorphologyEx(MorphTypes.Open, run);
    }

    /// <summary>How much brighter the image gets downwards, averaged along a run so that noise and texture cancel out.</summary>
    private static Mat StepsOf(Mat grey, int length)
    {
        using var steps = FilteredBy(grey, rows: 5, [0, -0.25f, -0.25f, 0.25f, 0.25f]);
        return steps.Blur(new Size(length, 1));
    }

    private static Mat FilteredBy(Mat grey, int rows, float[] weights)
    {
        using var kernel = Mat.FromPixelData(rows, weights.Length / rows, MatType.CV_32FC1, weights);
        return grey.Filter2D(MatType.CV_32F, kernel);
    }
}
