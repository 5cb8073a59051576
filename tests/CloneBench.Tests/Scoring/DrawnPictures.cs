using CloneBench.Imaging;
using OpenCvSharp;

namespace CloneBench.Tests.Scoring;

/// <summary>Small pictures drawn with OpenCV, for tests that need to know every pixel.</summary>
internal static class DrawnPictures
{
    public static Picture Flat(Scalar colour, int width = 320, int height = 240) =>
        new(new Mat(height, width, MatType.CV_8UC3, colour));

    public static Picture Noise(int width, int height, int seed, int from = 0, int below = 256)
    {
        var (noise, random) = (Flat(Scalar.Black, width, height), new RNG((ulong)seed));
        random.Fill(noise.Pixels, DistributionType.Uniform, Scalar.All(from), Scalar.All(below));
        return noise;
    }

    /// <summary>
    /// Soft coloured clouds, which have the smooth shading of a photo. No channel is brighter than
    /// <paramref name="brightest"/>.
    /// </summary>
    public static Picture Photo(int width, int height, int seed, int brightest = 255)
    {
        using var grain = Noise(width, height, seed);
        using var soft = grain.Pixels.GaussianBlur(default, sigmaX: 3);
        return new(soft.Normalize(0, brightest, NormTypes.MinMax));
    }

    /// <summary>A white page with a header and lines of text, and then whatever <paramref name="draw"/> adds.</summary>
    public static Picture Page(Action<Mat>? draw = null)
    {
        var page = Flat(Scalar.White);
        page.Pixels.Rectangle(new Rect(0, 0, 320, 32), new Scalar(120, 40, 20), -1);
        string[] lines = ["Quarterly report", "Revenue grew by 12%", "Costs held level", "Hiring resumes in May"];
        for (var i = 0; i < lines.Length; i++)
            Write(page.Pixels, lines[i], 12, 60 + 28 * i);
        draw?.Invoke(page.Pixels);
        return page;
    }

    public static void Write(Mat page, string text, int x, int y) =>
        page.PutText(text, new Point(x, y), HersheyFonts.HersheySimplex, 0.5, Scalar.Black, 1, LineTypes.AntiAlias);
}
