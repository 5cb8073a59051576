using System.Buffers.Binary;
using System.IO.Hashing;
using CloneBench.Imaging;
using CloneBench.Tests.Scoring;
using CloneBench.Tests.Support;
using CsCheck;
using OpenCvSharp;

namespace CloneBench.Tests.Imaging;

[Trait("Tier", "Quick")]
public sealed class FastPngTests
{
    /// <summary>OpenCV's IMWRITE_PNG_FILTER, which OpenCvSharp has no name for, and its value for any filter.</summary>
    public static readonly ImageEncodingParam AnyFilter = new((ImwriteFlags)19, 248);

    [Theory]
    [InlineData(8)]
    [InlineData(16)]
    [InlineData(32)]
    [InlineData(64)]
    [InlineData(128)]
    [InlineData(248)]
    public void We_read_what_libpng_writes_with_each_filter_at_any_size(int filters)
    {
        foreach (var picture in Pictures())
        {
            var file = picture.Pixels.ImEncode(".png", new ImageEncodingParam(AnyFilter.EncodingId, filters));
            using var read = Picture.Decode(file, "shot");

            Assert.NotNull(ImageHeader.Inspect(file).PlainData);
            Assert.Equal(0, Cv2.Norm(picture.Pixels, read.Pixels));
        }
    }

    [Fact]
    public void Libpng_reads_what_we_write_at_any_size()
    {
        foreach (var picture in Pictures())
        {
            using var read = Cv2.ImDecode(FastPng.Encode(picture.Pixels), ImreadModes.Unchanged);

            Assert.Equal(0, Cv2.Norm(picture.Pixels, read));
        }
    }

    [Fact]
    public void A_browsers_screenshot_reads_as_it_does_in_libpng()
    {
        var path = Repository.PathOf("recordings/feed/screenshots/0/screenshot.png");
        using var ours = Picture.Load(path);
        using var theirs = Cv2.ImRead(path);

        Assert.Equal(0, Cv2.Norm(theirs, ours.Pixels));
    }

    /// <summary>The header's width and height, and a byte of the compressed pixels.</summary>
    [Theory]
    [InlineData(19, 8)]
    [InlineData(23, 8)]
    [InlineData(41, 33)]
    [InlineData(900, 33)]
    public void Damage_behind_a_good_chunk_checksum_is_refused(int damaged, int chunk)
    {
        using var page = DrawnPictures.Page();
        var file = FastPng.Encode(page.Pixels);
        file[damaged]++;
        var end = chunk + 8 + BinaryPrimitives.ReadInt32BigEndian(file.AsSpan(chunk));
        BinaryPrimitives.WriteUInt32BigEndian(file.AsSpan(end), Crc32.HashToUInt32(file.AsSpan((chunk + 4)..end)));

        Assert.StartsWith(
            "shot: the image's data is damaged",
            Assert.Throws<CloneBenchException>(() => Picture.Decode(file, "shot")).Message
        );
    }

    /// <summary>Noise and parts of a page, at every width around a vector's and then at random sizes.</summary>
    private static IEnumerable<Picture> Pictures()
    {
        using var page = DrawnPictures.Page();
        var (random, sizes) = (new PCG(3, 1), Gen.Select(Gen.Int[1, 300], Gen.Int[1, 210]));
        var narrow = Enumerable.Range(1, 24).Select(width => (width, 40));
        foreach (
            var (width, height) in narrow.Concat(Enumerable.Range(0, 12).Select(_ => sizes.Generate(random, null, out var _)))
        )
        {
            using Picture noise = DrawnPictures.Noise(width, height, seed: width),
                part = new(new Mat(page.Pixels, new Rect(10, 25, width, height)));
            yield return noise;
            yield return part;
        }
    }
}
