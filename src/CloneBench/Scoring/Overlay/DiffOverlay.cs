using CloneBench.Common;
using CloneBench.Imaging;
using OpenCvSharp;

namespace CloneBench.Scoring.Overlay;

/// <summary>Which pixels an overlay shows red, and the drawing of it.</summary>
internal static class DiffOverlay
{
    /// <summary>Cloning Bench's threshold on (1 - local SSIM) × 255.</summary>
    private const int LeastSsimLoss = 26;

    /// <summary>A step in one channel that shows side by side, and that JPEG leaves flat colours under.</summary>
    private const int LeastColourStep = 16;

    private static readonly Scalar Red = new(0, 0, 255);
    private static readonly Scalar Cyan = new(255, 200, 0);

    /// <summary>Turns the SSIM map of two images into marks where they differ in structure, or in colour alone.</summary>
    public static void Find(Mat reference, Mat subject, Mat map)
    {
        foreach (var band in ImageStrips.Of(map.Size()))
        {
            using Mat expected = new(reference, band),
                actual = new(subject, band),
                marks = new(map, band);
            using var colours = BinaryMasks.Differing(expected, actual, LeastColourStep);
            Cv2.Threshold(marks, marks, LeastSsimLoss - 1, 255, ThresholdTypes.Binary);
            Cv2.BitwiseOr(marks, colours, marks);
        }
    }

    /// <summary>The subject on a canvas of the mask's size, half red where marked and half cyan where ignored.</summary>
    public static Picture Draw(Mat subject, Mat red, IReadOnlyList<Box> ignored)
    {
        var overlay = PooledMat.Take(red.Size(), MatType.CV_8UC3);
        var (below, beside) = (red.Height - subject.Height, red.Width - subject.Width);
        using var padded =
            below + beside == 0
                ? null
                : subject.CopyMakeBorder(0, below, 0, beside, BorderTypes.Constant | BorderTypes.Isolated, Scalar.All(255));
        foreach (var band in ImageStrips.Of(red.Size()))
        {
            using Mat plain = new(padded ?? subject, band),
                marks = new(red, band),
                tinted = new(overlay, band);
            plain.CopyTo(tinted);
            if (ignored.Count == 0 && Cv2.CountNonZero(marks) == 0)
                continue;
            foreach (var box in ignored)
                Cv2.Rectangle(tinted, BinaryMasks.PixelsOf(box.Offset(0, -band.Top), band.Size), Cyan, thickness: -1);
            tinted.SetTo(Red, marks);
            Cv2.AddWeighted(plain, 0.5, tinted, 0.5, 0, tinted);
        }

        return new Picture(overlay);
    }
}
