using CloneBench.Common;
using CloneBench.Imaging;
using OpenCvSharp;

namespace CloneBench.Findings.Matching;

/// <summary>The two screenshots, asked in CSS pixels. They have the last word: what they do not show is no finding.</summary>
internal sealed class ScreenshotPair(Picture reference, Picture subject, IReadOnlyList<Box> ignored, double scale)
{
    /// <summary>A smaller step in a channel is rounding.</summary>
    private const int LeastStep = 3;

    public Picture Reference => reference;

    public Picture Subject => subject;

    /// <summary>The masks and dynamic regions.</summary>
    public IReadOnlyList<Box> Ignored => ignored;

    public double Scale => scale;

    /// <summary>What the reference shows.</summary>
    public Box Screen { get; } = new(0, 0, reference.Width / scale, reference.Height / scale);

    public Box CloneScreen { get; } = new(0, 0, subject.Width / scale, subject.Height / scale);

    public static bool IsFlat(Mat crop)
    {
        Cv2.MeanStdDev(crop, out _, out var spread);
        return spread.Val0 + spread.Val1 + spread.Val2 < 1;
    }

    public bool AreAlike()
    {
        if (reference.Pixels.Size() != subject.Pixels.Size())
            return false;
        if (Cv2.Norm(reference.Pixels, subject.Pixels, NormTypes.INF) < LeastStep)
            return true;
        using var differing = ignored.Count > 0 ? Differing() : null;
        return differing is not null && Cv2.CountNonZero(differing) == 0;
    }

    /// <summary>A mask of the pixels that differ by this much and are not ignored, as large as both screenshots.</summary>
    public Mat Differing(int least = LeastStep)
    {
        var shared = new Rect(0, 0, Math.Min(reference.Width, subject.Width), Math.Min(reference.Height, subject.Height));
        using Mat expected = new(reference.Pixels, shared),
            actual = new(subject.Pixels, shared),
            inside = BinaryMasks.Differing(expected, actual, least);
        var mask = new Mat();
        var (below, beside) = (Math.Abs(reference.Height - subject.Height), Math.Abs(reference.Width - subject.Width));
        Cv2.CopyMakeBorder(inside, mask, 0, below, 0, beside, BorderTypes.Constant, Scalar.All(255));
        BinaryMasks.Fill(mask, ignored.Select(box => box.Scale(scale)), 0);
        return mask;
    }

    /// <summary>Whether the box lies mostly where content is not compared.</summary>
    public bool Ignores(Box box) =>
        box.Area > 0 && ignored.Sum(region => region.Inflate(2).Intersect(box).Area) >= 0.5 * box.Area;

    /// <summary>Whether a piece looks different from its twin when one is laid over the other.</summary>
    public bool LookDifferent(MatchedPair pair, double margin = 0)
    {
        if (!pair.Expected.IsShown || !pair.Actual.IsShown)
            return pair.Expected.IsShown || pair.Actual.IsShown;
        return pair.Grew(Axis.X)
            || pair.Grew(Axis.Y)
            || Differ(pair.SharedPart.Inflate(margin), pair.Shift(Axis.X), pair.Shift(Axis.Y));
    }

    /// <summary>Whether a box of the reference differs from the clone's pixels this far to the right and down.</summary>
    public bool Differ(Box box, double x = 0, double y = 0) =>
        Compare(box, x, y, (expected, actual) => Cv2.Norm(expected, actual, NormTypes.INF)) is not < LeastStep;

    /// <summary>The share of the box that is plainly different, beyond what a shift by part of a pixel does.</summary>
    public double PlainlyDifferentShare(Box box, double x, double y) => Compare(box, x, y, PlainlyDifferentShare) ?? 0;

    /// <summary>The same for a box of the reference and one of the clone, stretched to fit it. Both must be shown.</summary>
    public double PlainlyDifferentShare(Box onReference, Box onClone)
    {
        using var expected = new Mat(reference.Pixels, BinaryMasks.PixelsOf(onReference.Scale(scale), reference.Pixels.Size()));
        using var actual = new Mat(subject.Pixels, BinaryMasks.PixelsOf(onClone.Scale(scale), subject.Pixels.Size()));
        using var stretched = actual.Resize(expected.Size(), interpolation: InterpolationFlags.Area);
        return PlainlyDifferentShare(expected, stretched);
    }

    /// <summary>Whether anything is drawn in or at the edge of a box, on the reference or else on the clone.</summary>
    public bool ShowsSomething(Box box, bool onReference)
    {
        var pixels = (onReference ? reference : subject).Pixels;
        var area = BinaryMasks.PixelsOf(box.Inflate(1).Scale(scale), pixels.Size());
        using var crop = area.Width > 0 ? new Mat(pixels, area) : null;
        return crop is not null && !IsFlat(crop);
    }

    private static double PlainlyDifferentShare(Mat expected, Mat actual)
    {
        using Mat first = new(),
            second = new();
        Cv2.Blur(expected, first, new Size(3, 3), borderType: BorderTypes.Replicate | BorderTypes.Isolated);
        Cv2.Blur(actual, second, new Size(3, 3), borderType: BorderTypes.Replicate | BorderTypes.Isolated);
        using var differing = BinaryMasks.Differing(first, second, 48);
        return Cv2.CountNonZero(differing) / (double)differing.Total();
    }

    private double? Compare(Box box, double x, double y, Func<Mat, Mat, double> measure)
    {
        var (right, down) = ((int)Math.Round(x * scale), (int)Math.Round(y * scale));
        var area = BinaryMasks.PixelsOf(
            box.Scale(scale).Intersect(new Box(-right, -down, subject.Width, subject.Height)),
            reference.Pixels.Size()
        );
        if (area.Width == 0 || area.Height == 0)
            return null;
        using Mat expected = new(reference.Pixels, area),
            actual = new(subject.Pixels, area + new Point(right, down));
        return measure(expected, actual);
    }
}
