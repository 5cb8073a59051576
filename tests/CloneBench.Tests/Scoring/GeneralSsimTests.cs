using System.Text.Json;
using CloneBench.Imaging;
using CloneBench.Scoring;
using CloneBench.Scoring.Ssim;
using CloneBench.Tests.Support;
using CsCheck;
using OpenCvSharp;

namespace CloneBench.Tests.Scoring;

public sealed class GeneralSsimTests
{
    /// <summary>Our settings, and the same in ssim.js's words.</summary>
    private static readonly (string Ours, object Theirs)[] Settings =
    [
        ("", new { downsample = false }),
        ("window-size=5", new { downsample = false, windowSize = 5 }),
        ("window-size=8", new { downsample = false, windowSize = 8 }),
        (
            "k1=0.2,k2=0.005",
            new
            {
                downsample = false,
                k1 = 0.2,
                k2 = 0.005,
            }
        ),
        ("bit-depth=12", new { downsample = false, bitDepth = 12 }),
        ("downsample=256", new { }),
        ("downsample=50", new { maxSize = 50 }),
        ("downsample=40", new { maxSize = 40 }),
        (
            "downsample=25,window-size=3,bit-depth=6",
            new
            {
                maxSize = 25,
                windowSize = 3,
                bitDepth = 6,
            }
        ),
    ];

    [Fact]
    public async Task A_Gaussian_window_gives_the_score_and_map_of_ssim_js_with_each_of_its_options()
    {
        using var folder = new TempFolder();
        using Picture before = Screenshot(0),
            after = Screenshot(2),
            noise = DrawnPictures.Noise(131, 100, seed: 1),
            otherNoise = DrawnPictures.Noise(131, 100, seed: 2);
        using Picture part = Crop(before, new Rect(200, 150, 131, 100)),
            otherPart = Crop(after, new Rect(200, 150, 131, 100));
        (Picture First, Picture Second, (string Ours, object Theirs) Settings)[] jobs =
        [
            .. Settings.Select(settings => (part, otherPart, settings)),
            .. Settings.Select(settings => (noise, otherNoise, settings)),
            (before, after, ("downsample=256", new { })),
        ];
        var file = folder.Write(
            "jobs.json",
            JsonSerializer.Serialize(
                jobs.Select(job => new
                {
                    first = Rgba(job.First),
                    second = Rgba(job.Second),
                    width = job.First.Width,
                    height = job.First.Height,
                    options = job.Settings.Theirs,
                })
            )
        );

        var results = (
            await CliWrap.Cli.Wrap("node").WithArguments([Repository.PathOf("tests/ssim-js/score.js"), file]).RunAsync()
        ).Json();

        Assert.Equal(jobs.Length, results.GetArrayLength());
        foreach (var (job, theirs) in jobs.Zip(results.EnumerateArray()))
        {
            var options = SsimOptions.Parse($"window=gaussian,{job.Settings.Ours}", "--ssim");
            using var ours = new GeneralSsim(job.First, job.Second, options);
            Assert.Equal(theirs.GetProperty("mssim").GetDouble(), ours.Mean, tolerance: 1e-6);

            // ssim.js leaves the border out of its map.
            var (map, side) = (theirs.GetProperty("ssim_map"), options.WindowSize);
            var inside = new Rect(side / 2, side / 2, ours.Map.Width - side + 1, ours.Map.Height - side + 1);
            Assert.Equal(
                new OpenCvSharp.Size(map.GetProperty("width").GetInt32(), map.GetProperty("height").GetInt32()),
                inside.Size
            );
            using Mat expected = Mat.FromPixelData(
                inside.Height,
                inside.Width,
                MatType.CV_32FC1,
                map.GetProperty("data").Deserialize<float[]>()!
            );
            using var actual = new Mat(ours.Map, inside);
            Assert.InRange(Cv2.Norm(expected, actual, NormTypes.INF), 0, 1e-5);
        }
    }

    [Fact]
    public void With_the_default_options_it_equals_the_vector_kernel_at_any_size()
    {
        // Every size around the window's and a vector's, then larger ones up to several bands.
        var small = from width in Enumerable.Range(1, 72) from height in Enumerable.Range(1, 9) select (width, height);
        var (random, sizes, levels) = (
            new PCG(7, 1),
            Gen.Select(Gen.Int[1, 400], Gen.Int[1, 300]),
            Gen.Select(Gen.Int[0, 255], Gen.Int[1, 256])
        );
        Picture Noise(int width, int height)
        {
            var (from, spread) = levels.Generate(random, null, out _);
            return DrawnPictures.Noise(width, height, seed: 1 + (int)random.Next(1_000_000), from, Math.Min(256, from + spread));
        }

        foreach (
            var (width, height) in small.Concat(Enumerable.Range(0, 40).Select(_ => sizes.Generate(random, null, out var _)))
        )
        {
            using Picture first = Noise(width, height),
                second = Noise(width, height);
            AssertKernelAgrees(first, second);
        }
    }

    // The kernel skips what is flat or the same in both images, which noise never is.
    [Fact]
    public void The_kernel_agrees_on_flat_images_with_a_few_marks()
    {
        var random = new Random(7);
        void Mark(Mat image) =>
            image.Rectangle(
                new Rect(random.Next(image.Width), random.Next(image.Height), random.Next(1, 40), random.Next(1, 12)),
                Scalar.All(random.Next(256)),
                thickness: -1
            );

        for (var round = 0; round < 300; round++)
        {
            var pixels = new Mat(random.Next(1, 50), random.Next(1, 200), MatType.CV_8UC3, Scalar.All(random.Next(256)));
            Mark(pixels);
            var copy = pixels.Clone();
            for (var marks = random.Next(5); marks > 0; marks--)
                Mark(marks % 2 == 0 ? pixels : copy);
            using Picture first = new(pixels),
                second = new(copy);

            AssertKernelAgrees(first, second);
        }
    }

    [Fact]
    public void Images_of_two_sizes_are_scored_as_the_default_scores_them()
    {
        using Picture page = DrawnPictures.Page(),
            other = DrawnPictures.Noise(300, 260, seed: 1, 230, 256);
        using var general = new GeneralSsim(page, other, new SsimOptions());
        using var comparison = ImageComparison.Of(page, other);

        Assert.Equal(comparison.Ssim, general.Mean, tolerance: 1e-6);
    }

    [Theory]
    [InlineData("window=gaussian,window-size=99")]
    [InlineData("downsample=1,k1=0.0001,k2=0.0001,bit-depth=1")]
    public void A_window_larger_than_the_images_still_tells_them_apart(string settings)
    {
        using Picture dark = DrawnPictures.Noise(5, 3, seed: 1, 0, 60),
            light = DrawnPictures.Noise(5, 3, seed: 2, 200, 256);
        var options = SsimOptions.Parse(settings, "--ssim");
        using GeneralSsim same = new(dark, dark, options),
            different = new(dark, light, options);

        Assert.Equal(1, same.Mean, tolerance: 1e-6);
        Assert.InRange(different.Mean, -1, 0.5);
    }

    [Fact]
    public void Settings_may_be_spelt_as_ssim_js_spells_them() =>
        Assert.Equal(
            new SsimOptions
            {
                Window = SsimWindow.Gaussian,
                WindowSize = 9,
                BitDepth = 10,
                K2 = 0.05,
            },
            SsimOptions.Parse("windowSize=9, Window = Gaussian, bitDepth=10, K2=.05,", "--ssim")
        );

    [Theory]
    [InlineData("windw=gaussian", "--ssim: unknown setting \"windw\". Did you mean \"window\"?")]
    [InlineData("gaussian", "--ssim: \"gaussian\" is not NAME=VALUE.")]
    [InlineData("window=round", "--ssim: window is \"round\", and must be uniform or gaussian.")]
    [InlineData("window-size=1", "must be a whole number from 2 to 99.")]
    [InlineData("k1=0", "must be a number from 0.0001 to 1.")]
    [InlineData("k2=NaN", "must be a number from 0.0001 to 1.")]
    public void A_bad_setting_is_refused_with_what_is_allowed(string settings, string message) =>
        Assert.Contains(message, Assert.Throws<CloneBenchException>(() => SsimOptions.Parse(settings, "--ssim")).Message);

    private static Picture Screenshot(int number) =>
        Picture.Load(Repository.PathOf($"recordings/chat/screenshots/{number}/screenshot.png"));

    private static Picture Crop(Picture picture, Rect area) => new(picture.Pixels.Clone(area));

    private static byte[] Rgba(Picture picture)
    {
        using var rgba = picture.Pixels.CvtColor(ColorConversionCodes.BGR2RGBA);
        using var bytes = rgba.Reshape(1);
        return bytes.AsSpan<byte>().ToArray();
    }

    private static void AssertKernelAgrees(Picture first, Picture second)
    {
        var (width, height) = (first.Width, first.Height);
        using var general = new GeneralSsim(first, second, new SsimOptions());
        using Mat x = BinaryMasks.Grey(first.Pixels),
            y = BinaryMasks.Grey(second.Pixels),
            fastMap = new(),
            generalMap = new();
        var mean = SsimKernel.Mean(x, y, fastMap);

        // The kernel rounds down, and this conversion to the nearest.
        general.Map.ConvertTo(generalMap, MatType.CV_8U, -255, 254.5);
        Assert.True(Math.Abs(mean - general.Mean) < 1e-6, $"{width}×{height}: {mean} and {general.Mean}");
        Assert.True(Cv2.Norm(fastMap, generalMap, NormTypes.INF) <= 1, $"{width}×{height}: the maps differ");
    }
}
