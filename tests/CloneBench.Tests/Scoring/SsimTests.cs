using System.Globalization;
using CloneBench.Imaging;
using CloneBench.Scoring;
using CloneBench.Scoring.Ssim;
using CloneBench.Tests.Support;
using OpenCvSharp;

namespace CloneBench.Tests.Scoring;

public sealed class SsimTests
{
    [Fact]
    public async Task The_score_and_its_map_equal_those_of_scikit_image()
    {
        using var folder = new TempFolder();
        var pairs = Pairs().ToList();
        foreach (var (index, (first, second)) in pairs.Index())
        {
            first.Save(folder[$"{index}-a.png"]);
            second.Save(folder[$"{index}-b.png"]);
        }

        var expected = (await Python.RunAsync("reference_ssim.py", folder.Root)).Split(
            '\n',
            StringSplitOptions.RemoveEmptyEntries
        );

        Assert.Equal(pairs.Count, expected.Length);
        foreach (var (index, (first, second)) in pairs.Index())
        {
            using var result = ImageComparison.Of(first, second);
            Assert.Equal(double.Parse(expected[index], CultureInfo.InvariantCulture), result.Ssim, tolerance: 1e-6);

            using var expectedMap = Picture.Load(folder[$"{index}-map.png"]);
            using Mat x = Grey(first),
                y = Grey(second),
                theirs = Grey(expectedMap),
                ours = new();
            SsimKernel.Mean(x, y, ours);
            Assert.InRange(Cv2.Norm(theirs, ours, NormTypes.INF), 0, 1);
            Assert.InRange(Cv2.Norm(theirs, ours, NormTypes.L1), 0, 1 + first.Width * first.Height / 1000.0);
            first.Dispose();
            second.Dispose();
        }
    }

    [Theory]
    [InlineData(1, 1)]
    [InlineData(2, 3)]
    [InlineData(6, 6)]
    [InlineData(1, 300)]
    [InlineData(300, 5)]
    public void Images_smaller_than_the_window_are_still_told_apart(int width, int height)
    {
        using Picture dark = DrawnPictures.Noise(width, height, seed: 1, 0, 60),
            light = DrawnPictures.Noise(width, height, seed: 2, 200, 256);
        using ImageComparison same = ImageComparison.Of(dark, dark),
            different = ImageComparison.Of(dark, light);

        Assert.Equal((1, 1, 0), (same.Ssim, same.Fidelity, same.RedPixels));
        Assert.InRange(different.Ssim, -1, 0.5);
        Assert.InRange(different.Fidelity, 0, 0.5);
        Assert.Equal(width * height, different.RedPixels);
    }

    [Fact]
    public void Pixels_where_local_SSIM_is_negative_are_red()
    {
        // Stripes in opposite phase, too faint to be marked for their colour.
        using Picture first = Stripes(120, 134),
            second = Stripes(134, 120);
        using var result = ImageComparison.Of(first, second);

        Assert.True(result.Ssim < 0);
        Assert.Equal(first.Width * first.Height, result.RedPixels);
    }

    private static IEnumerable<(Picture, Picture)> Pairs()
    {
        // Widths on both sides of every vector length, and the extremes that would overflow a careless sum.
        foreach (
            var (width, height) in new[] { (7, 7), (8, 9), (15, 40), (16, 7), (31, 13), (32, 8), (33, 33), (65, 20), (1265, 72) }
        )
            yield return (
                DrawnPictures.Noise(width, height, seed: width),
                DrawnPictures.Noise(width, height, seed: height + 100)
            );
        yield return (DrawnPictures.Flat(Scalar.White), DrawnPictures.Flat(Scalar.Black));
        yield return (DrawnPictures.Flat(Scalar.White), DrawnPictures.Flat(Scalar.All(254)));
        yield return (Stripes(0, 255), Stripes(255, 0));
        yield return (DrawnPictures.Noise(1280, 720, seed: 3, 250, 256), DrawnPictures.Noise(1280, 720, seed: 4, 240, 256));
        yield return (DrawnPictures.Page(), DrawnPictures.Flat(Scalar.White));
        yield return (DrawnPictures.Page(), DrawnPictures.Page(page => DrawnPictures.Write(page, "Draft", 14, 62)));
    }

    private static Picture Stripes(byte even, byte odd)
    {
        var stripes = DrawnPictures.Flat(Scalar.All(even), 70, 20);
        for (var x = 1; x < stripes.Width; x += 2)
            stripes.Pixels.Line(x, 0, x, stripes.Height, Scalar.All(odd));
        return stripes;
    }

    private static Mat Grey(Picture picture) => picture.Pixels.CvtColor(ColorConversionCodes.BGR2GRAY);
}
