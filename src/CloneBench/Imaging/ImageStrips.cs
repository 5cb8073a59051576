using OpenCvSharp;

namespace CloneBench.Imaging;

/// <summary>
/// Cuts an image into strips, so that the copies between two of OpenCV's calls stay in the processor's cache.
/// Copies of a whole image come fresh from the system each time, which can cost more than the work on them.
/// </summary>
internal static class ImageStrips
{
    private const int Pixels = 32 << 10;

    public static IEnumerable<Rect> Of(Size size, int leastHeight = 1)
    {
        var height = Math.Max(leastHeight, Pixels / size.Width);
        for (var top = 0; top < size.Height; top += height)
            yield return new Rect(0, top, size.Width, Math.Min(height, size.Height - top));
    }
}
