using CloneBench.Imaging;
using CloneBench.Scoring;
using CloneBench.Tests.Scoring;
using OpenCvSharp;

namespace CloneBench.Tests.Imaging;

[Trait("Tier", "Quick")]
public sealed class PooledMatTests
{
    [Fact]
    public void Disposing_twice_never_gives_one_block_to_two_images()
    {
        var size = new Size(311, 97);
        var first = PooledMat.Take(size, MatType.CV_8UC3);
        first.Dispose();
        first.Dispose();

        using Mat second = PooledMat.Take(size, MatType.CV_8UC3),
            third = PooledMat.Take(size, MatType.CV_8UC3);

        Assert.NotEqual(second.Data, third.Data);
    }

    [Fact]
    public void Comparisons_side_by_side_give_what_each_gives_alone()
    {
        static (double, double, double?, int, double) Compare(int variant)
        {
            using Picture before = DrawnPictures.Page(),
                reference = DrawnPictures.Page(page => DrawnPictures.Write(page, "Saved", 200, 200));
            using var subject =
                variant == 0
                    ? DrawnPictures.Noise(320, 240, seed: 1)
                    : DrawnPictures.Page(page => DrawnPictures.Write(page, "Saved", 200 - 9 * variant, 200));
            using var result = ImageComparison.Of(
                reference,
                subject,
                new() { PreviousReference = before, PreviousSubject = before }
            );
            return (
                result.Ssim,
                result.Fidelity,
                result.Interaction,
                result.DifferentRegions.Count,
                Cv2.Norm(result.Overlay.Pixels)
            );
        }

        var alone = Enumerable.Range(0, 4).Select(Compare).ToList();

        Parallel.For(0, 40, index => Assert.Equal(alone[index % 4], Compare(index % 4)));
    }
}
