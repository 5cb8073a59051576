using CloneBench.Common;
using CloneBench.Imaging;
using CloneBench.Scoring.Overlay;
using CloneBench.Scoring.Ssim;
using OpenCvSharp;

namespace CloneBench.Scoring;

/// <summary>Two pictures compared pixel by pixel: SSIM, the red pixels and the overlay. It outlives the pictures.</summary>
internal sealed class PixelDifference : IDisposable
{
    /// <summary>Differences this many CSS pixels apart, such as the words of a line, are one region.</summary>
    private const int RegionGap = 12;

    private readonly Mat red;
    private readonly Lazy<IReadOnlyList<Box>> regions;

    public PixelDifference(PictureOverlap overlap, CompareOptions options)
    {
        using Mat expected = new(overlap.Reference.Pixels, overlap.Shared),
            actual = new(overlap.Subject.Pixels, overlap.Shared);
        red = PooledMat.Filled(overlap.Canvas, MatType.CV_8UC1, overlap.AreIdentical ? byte.MinValue : byte.MaxValue);
        using var marks = new Mat(red, overlap.Shared);
        Ssim = overlap.AreIdentical ? 1 : Mark(expected, actual, marks) * overlap.Share;
        BinaryMasks.Fill(red, options.Ignored, 0);
        BinaryMasks.Fill(red, options.Flagged, 255);
        RedPixels = Cv2.CountNonZero(red);
        Overlay = DiffOverlay.Draw(overlap.Subject.Pixels, red, options.Ignored);
        regions = new(() => RedPixels == 0 ? [] : BinaryMasks.Regions(red, (int)(RegionGap * options.DeviceScale)));
    }

    public double Ssim { get; }

    public int RedPixels { get; }

    public IReadOnlyList<Box> Regions => regions.Value;

    public Picture Overlay { get; }

    public void Dispose()
    {
        Overlay.Dispose();
        red.Dispose();
    }

    /// <summary>Fills <paramref name="marks"/>, and returns the SSIM.</summary>
    private static double Mark(Mat expected, Mat actual, Mat marks)
    {
        using Mat expectedGrey = BinaryMasks.Grey(expected),
            actualGrey = BinaryMasks.Grey(actual);
        var ssim = SsimKernel.Mean(expectedGrey, actualGrey, map: marks);
        DiffOverlay.Find(expected, actual, marks);
        return ssim;
    }
}
