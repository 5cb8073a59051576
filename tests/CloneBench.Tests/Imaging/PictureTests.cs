using CloneBench.Imaging;
using CloneBench.Scoring;
using CloneBench.Tests.Scoring;
using CloneBench.Tests.Support;
using OpenCvSharp;

namespace CloneBench.Tests.Imaging;

public sealed class PictureTests(PictureTests.ImageKinds kinds) : IClassFixture<PictureTests.ImageKinds>
{
    [Theory]
    [InlineData("colour.png", "colour-paletted.png")]
    [InlineData("colour.png", "colour-opaque-alpha.png")]
    [InlineData("colour.png", "colour-interlaced.png")]
    [InlineData("colour.png", "colour-16-bit.png")]
    [InlineData("colour.png", "colour-16-bit-alpha.png")]
    [InlineData("colour.png", "colour-bad-profile.png")]
    [InlineData("colour.png", "colour-animated.png")]
    [InlineData("colour.png", "colour-lossless.webp")]
    [InlineData("colour.png", "colour-webp-misnamed.png")]
    [InlineData("grey.png", "grey-8-bit.png")]
    [InlineData("grey.png", "grey-16-bit.png")]
    [InlineData("grey.png", "grey-opaque-alpha.png")]
    public void A_file_saved_another_way_has_the_same_pixels(string plain, string other)
    {
        using Picture expected = Picture.Load(kinds[plain]),
            actual = Picture.Load(kinds[other]);

        Assert.Equal(0, Cv2.Norm(expected.Pixels, actual.Pixels));
    }

    [Theory]
    [InlineData("lossy.jpg")]
    [InlineData("lossy-progressive.jpg")]
    [InlineData("lossy.webp")]
    public void A_lossy_copy_passes(string name)
    {
        using Picture reference = Picture.Load(kinds["colour.png"]),
            subject = Picture.Load(kinds[name]);
        using var result = ImageComparison.Of(reference, subject);

        Assert.InRange(result.Fidelity, 0.85, 1);
    }

    [Theory]
    [InlineData("white.png")]
    [InlineData("black.png")]
    [InlineData("white-paletted.png")]
    [InlineData("white.webp")]
    public void Different_shapes_on_transparency_differ(string kind)
    {
        using Picture ellipse = Picture.Load(kinds[$"ellipse-{kind}"]),
            rectangle = Picture.Load(kinds[$"rectangle-{kind}"]);
        using var result = ImageComparison.Of(ellipse, rectangle);

        Assert.InRange(result.Fidelity, 0, 0.85);
        Assert.InRange(result.RedPixels, 500, 4000);
    }

    [Theory]
    [InlineData("colour.png")]
    [InlineData("lossy.jpg")]
    [InlineData("lossy-progressive.jpg")]
    [InlineData("lossy.webp")]
    [InlineData("colour-lossless.webp")]
    public void A_file_cut_off_anywhere_is_refused_before_it_reaches_the_decoder(string name)
    {
        var bytes = File.ReadAllBytes(kinds[name]);
        for (var length = 12; length < bytes.Length; length++)
            Assert.StartsWith("shot: the ", AssertRefused(bytes[..length], $"is cut off after {length} bytes"));
    }

    [Fact]
    public void A_PNG_with_any_byte_changed_is_refused_before_it_reaches_the_decoder()
    {
        var bytes = File.ReadAllBytes(kinds["colour.png"]);
        for (var at = 0; at < bytes.Length; at++)
        {
            var damaged = bytes.ToArray();
            damaged[at] ^= 0x10;
            Assert.Throws<InvalidDataException>(() => ImageHeader.Inspect(damaged));
        }
    }

    [Fact]
    public void A_colour_profile_that_libpng_would_warn_of_never_reaches_it()
    {
        var file = ImageHeader.Inspect(File.ReadAllBytes(kinds["colour-bad-profile.png"]));

        Assert.NotNull(file.Essentials);
        Assert.Equal(-1, file.Essentials.AsSpan().IndexOf("iCCP"u8));
    }

    [Theory]
    [InlineData("colour.png")]
    [InlineData("lossy-progressive.jpg")]
    [InlineData("lossy.webp")]
    [InlineData("colour-lossless.webp")]
    [InlineData("ellipse-white.webp")]
    public void The_size_is_known_from_the_header(string name)
    {
        var file = ImageHeader.Inspect(File.ReadAllBytes(kinds[name]));

        Assert.Equal((96, 64), (file.Width, file.Height));
    }

    [Fact]
    public void An_image_over_the_pixel_limit_is_refused_from_its_header() =>
        AssertRefused(
            File.ReadAllBytes(kinds["claims-40000-square.png"]),
            "40000×40000 pixels is outside the limits of 100 megapixels"
        );

    [Theory]
    [InlineData("", "the file is empty")]
    [InlineData("version https://git-lfs.github.com/spec/v1\noid sha256:4d7a\nsize 12345\n", "git lfs pull")]
    [InlineData("<!doctype html><title>404</title>", "not a PNG, JPEG or WebP")]
    public void What_is_not_an_image_is_refused_with_the_cause(string text, string cause) =>
        AssertRefused(System.Text.Encoding.UTF8.GetBytes(text), cause);

    [Theory]
    [InlineData("gone.png", "no such file")]
    [InlineData("gone/too.png", "no such file")]
    [InlineData(".", "this is a folder")]
    public void A_path_without_a_file_is_named_in_the_error(string name, string cause) =>
        Assert.StartsWith($"{kinds[name]}: {cause}", Assert.Throws<CloneBenchException>(() => Picture.Load(kinds[name])).Message);

    [Theory]
    [InlineData("new földer/差分.png")]
    [InlineData("diff.WEBP")]
    [InlineData("no extension")]
    public void Saving_replaces_an_earlier_file_and_keeps_every_pixel(string name)
    {
        using var folder = new TempFolder();
        using Picture earlier = DrawnPictures.Flat(Scalar.Black),
            page = DrawnPictures.Page();
        earlier.Save(folder[name]);
        page.Save(folder[name]);

        using var loaded = Picture.Load(folder[name]);
        Assert.Equal(0, Cv2.Norm(page.Pixels, loaded.Pixels));
        Assert.Single(Directory.GetFiles(folder.Root, "*", SearchOption.AllDirectories));
    }

    [Fact]
    public void A_file_that_cannot_be_written_is_named_in_the_error()
    {
        using var folder = new TempFolder();
        using var page = DrawnPictures.Page();
        var path = Path.Combine(folder.Write("file.txt", "in the way"), "diff.png");

        Assert.StartsWith($"{path}: cannot write", Assert.Throws<CloneBenchException>(() => page.Save(path)).Message);
    }

    private static string AssertRefused(byte[] bytes, string cause)
    {
        var message = Assert.Throws<CloneBenchException>(() => Picture.Decode(bytes, "shot")).Message;
        Assert.Contains(cause, message);
        return message;
    }

    /// <summary>Files written by Pillow, so that OpenCV is not reading its own output.</summary>
    public sealed class ImageKinds : IAsyncLifetime, IDisposable
    {
        private readonly TempFolder folder = new();

        public string this[string name] => folder[name];

        public Task InitializeAsync() => Python.RunAsync("write_image_kinds.py", folder.Root);

        public Task DisposeAsync() => Task.CompletedTask;

        public void Dispose() => folder.Dispose();
    }
}
