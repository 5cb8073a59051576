using CloneBench.Common;
using CloneBench.Imaging;
using CloneBench.Scoring;
using OpenCvSharp;

namespace CloneBench.Tests.Scoring;

[Trait("Tier", "Quick")]
public sealed class ImageComparisonTests
{
    private static readonly Rect Button = new(200, 180, 80, 30);
    private static readonly Box ButtonBox = new(200, 180, 80, 30);

    [Fact]
    public void Identical_images_score_exactly_one_with_nothing_red()
    {
        using Picture before = DrawnPictures.Page(),
            reference = WithButton(Scalar.Green),
            subject = WithButton(Scalar.Green);
        using var result = ImageComparison.Of(reference, subject, new() { PreviousReference = before });

        Assert.Equal((1, 1, 1, 1), (result.Ssim, result.Fidelity, result.Interaction, result.Score));
        Assert.Equal(0, result.RedPixels);
        Assert.Empty(result.DifferentRegions);
        Assert.Equal(0, Cv2.Norm(subject.Pixels, result.Overlay.Pixels));
    }

    [Fact]
    public void Two_identical_blank_pages_have_full_fidelity()
    {
        using Picture reference = DrawnPictures.Flat(Scalar.White),
            subject = DrawnPictures.Flat(Scalar.White);
        using var result = ImageComparison.Of(reference, subject);

        Assert.Equal((1, null), (result.Fidelity, result.Interaction));
    }

    [Fact]
    public void A_change_of_hue_that_SSIM_cannot_see_is_red_and_costs_fidelity()
    {
        // Both colours are grey level 76.
        using Picture reference = WithButton(new Scalar(0, 0, 254)),
            subject = WithButton(new Scalar(0, 130, 0));
        using var result = ImageComparison.Of(reference, subject);

        Assert.Equal(1, result.Ssim);
        Assert.InRange(result.Fidelity, 0.5, 0.99);
        Assert.Equal([ButtonBox], result.DifferentRegions);
        Assert.Equal(new Vec3b(0, 65, 128), result.Overlay.Pixels.At<Vec3b>(190, 240));
    }

    [Fact]
    public void An_ignored_region_is_cyan_and_counts_only_in_SSIM()
    {
        using Picture reference = WithButton(Scalar.Green),
            subject = DrawnPictures.Page();
        using var result = ImageComparison.Of(reference, subject, new() { Ignored = [ButtonBox.Inflate(4)] });

        Assert.Equal((1, 0), (result.Fidelity, result.RedPixels));
        Assert.InRange(result.Ssim, 0.9, 0.99);
        Assert.Equal(new Vec3b(255, 228, 128), result.Overlay.Pixels.At<Vec3b>(190, 240));
    }

    [Fact]
    public void A_flagged_region_is_red_all_over_even_when_ignored()
    {
        using var page = DrawnPictures.Page();
        using var result = ImageComparison.Of(page, page, new() { Ignored = [ButtonBox], Flagged = [ButtonBox] });

        Assert.Equal(80 * 30, result.RedPixels);
        Assert.Equal(new Vec3b(128, 128, 255), result.Overlay.Pixels.At<Vec3b>(190, 240));
    }

    private static Picture WithButton(Scalar colour) => DrawnPictures.Page(page => page.Rectangle(Button, colour, -1));
}
