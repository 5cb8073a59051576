using CloneBench.Common;
using CloneBench.Imaging;
using CloneBench.Scoring;
using CsCheck;
using OpenCvSharp;

namespace CloneBench.Tests.Scoring;

[Trait("Tier", "Quick")]
public sealed class FidelityTests
{
    private static readonly Box Everything = new(0, 0, 1000, 1000);
    private static readonly Box Note = new(200, 186, 100, 20);
    private static readonly Box Tag = new(20, 206, 30, 20);

    [Fact]
    public void The_loss_in_a_box_is_what_repairing_it_wins()
    {
        using Picture reference = Page(note: true, tag: true),
            subject = Page(),
            repaired = Page(note: true);
        using ImageComparison result = ImageComparison.Of(reference, subject),
            afterwards = ImageComparison.Of(reference, repaired);

        Assert.Equal(afterwards.Score - result.Score, result.LossIn(Note), tolerance: 0.005);
        Assert.InRange(result.LossIn(Tag), 0.005, result.LossIn(Note) / 2);
        Assert.Equal(0, result.LossIn(new Box(0, 0, 320, 160)));
    }

    [Fact]
    public void Added_content_costs_less_than_missing_content_and_is_charged_where_it_stands()
    {
        using Picture plain = Page(),
            noted = Page(note: true);
        using ImageComparison added = ImageComparison.Of(plain, noted),
            missing = ImageComparison.Of(noted, plain);

        Assert.InRange(added.Fidelity, missing.Fidelity + 0.01, 0.95);
        Assert.Equal(1 - added.Score, added.LossIn(Note), tolerance: 0.005);
    }

    [Fact]
    public void A_dead_control_holds_most_of_the_loss_and_other_faults_keep_theirs()
    {
        using Picture before = Page(note: true),
            reference = Page(note: true, tag: true),
            subject = Page();
        using var result = ImageComparison.Of(
            reference,
            subject,
            new() { PreviousReference = before, PreviousSubject = subject }
        );

        Assert.InRange(result.Score, 0, 0.05);
        Assert.InRange(result.LossIn(Tag), 0.75, 1);
        Assert.InRange(result.LossIn(Note), 0.05, 0.25);
    }

    [Fact]
    public void A_dead_tooltip_is_not_hidden_by_a_larger_change_that_works()
    {
        using Picture before = Page(),
            reference = Page(note: true, tag: true),
            subject = Page(note: true);
        using var result = ImageComparison.Of(reference, subject, new() { PreviousReference = before, PreviousSubject = before });

        Assert.InRange(result.Interaction!.Value, 0, 0.5);
    }

    [Fact]
    public void There_is_no_interaction_when_only_a_caret_or_an_ignored_region_changed()
    {
        using Picture before = Page(),
            noted = Page(note: true);
        using var caret = DrawnPictures.Page(page => page.Rectangle(new Rect(250, 200, 1, 18), Scalar.Black, -1));
        using var blinked = ImageComparison.Of(caret, before, new() { PreviousReference = before });
        using var ignored = ImageComparison.Of(noted, before, new() { PreviousReference = before, Ignored = [Note] });

        Assert.Equal((null, null), (blinked.Interaction, ignored.Interaction));
    }

    [Fact]
    public void A_flagged_part_of_an_ignored_region_is_still_scored()
    {
        using Picture reference = Page(note: true, tag: true),
            subject = Page();
        using var result = ImageComparison.Of(
            reference,
            subject,
            new() { Ignored = [new Box(0, 170, 320, 70)], Flagged = [Note] }
        );

        Assert.InRange(result.LossIn(Note), 0.05, 0.25);
        Assert.Equal(0, result.LossIn(Tag));
    }

    [Fact]
    public void What_an_ignored_region_holds_has_no_effect_on_the_text_beside_it()
    {
        var advert = new Rect(61, 43, 70, 55);
        using Picture reference = DrawnPictures.Page(),
            subject = DrawnPictures.Page(page => page.Rectangle(advert, Scalar.Magenta, -1));
        using var result = ImageComparison.Of(reference, subject, new() { Ignored = [new Box(61, 43, 70, 55)] });

        Assert.Equal(1, result.Fidelity);
    }

    [Fact]
    public void An_edge_on_the_border_between_tiles_is_judged_like_any_other()
    {
        static double Recoloured(int top)
        {
            using Picture reference = DrawnPictures.Flat(Scalar.White),
                subject = DrawnPictures.Flat(Scalar.White);
            reference.Pixels.Rectangle(new Rect(0, top, 320, 16), Scalar.Navy, -1);
            subject.Pixels.Rectangle(new Rect(0, top, 320, 16), Scalar.Maroon, -1);
            using var result = ImageComparison.Of(reference, subject);
            return result.Fidelity;
        }

        Assert.Equal(Recoloured(top: 40), Recoloured(top: 32), tolerance: 0.02);
    }

    [Fact]
    public void One_line_cannot_stand_in_for_many_like_it()
    {
        static Picture Lines(int count)
        {
            var page = DrawnPictures.Flat(Scalar.White);
            for (var i = 0; i < count; i++)
                DrawnPictures.Write(page.Pixels, "The same again", 20, 30 + 20 * i);
            return page;
        }

        using Picture reference = Lines(10),
            subject = Lines(1);
        using var result = ImageComparison.Of(reference, subject);

        Assert.InRange(result.Fidelity, 0.05, 0.15);
    }

    [Theory]
    [InlineData(20, 0.6)]
    [InlineData(50, 0.5)]
    [InlineData(190, 0.4)]
    public void A_photo_with_no_words_near_it_is_found_far_from_its_place(int distance, double least)
    {
        using var grain = DrawnPictures.Noise(240, 160, seed: 1);
        using Mat soft = grain.Pixels.GaussianBlur(default, 3),
            photo = soft.Normalize(0, 255, NormTypes.MinMax);
        using Picture reference = new(photo.CopyMakeBorder(40, 240, 40, 360, BorderTypes.Constant, Scalar.White));
        using var subject = DamagedPictures.Moved(reference, distance);
        using var result = ImageComparison.Of(reference, subject);

        Assert.InRange(result.Fidelity, least, least + 0.15);
    }

    [Fact]
    public void A_page_scores_the_same_at_twice_the_density()
    {
        static Picture Doubled(Picture page) => new(page.Pixels.Resize(default, 2, 2, InterpolationFlags.Nearest));
        using Picture reference = Page(note: true),
            subject = DamagedPictures.Moved(reference, 3);
        using Picture denseReference = Doubled(reference),
            denseSubject = Doubled(subject);
        using ImageComparison plain = ImageComparison.Of(reference, subject);
        using var dense = ImageComparison.Of(denseReference, denseSubject, new() { DeviceScale = 2 });

        Assert.Equal((plain.Fidelity, plain.LossIn(Note)), (dense.Fidelity, dense.LossIn(Note.Scale(2))));
    }

    [Fact]
    public void Blank_pages_are_judged_by_their_colour()
    {
        using Picture white = DrawnPictures.Flat(Scalar.White),
            offWhite = DrawnPictures.Flat(Scalar.All(252)),
            black = DrawnPictures.Flat(Scalar.Black);
        using ImageComparison near = ImageComparison.Of(white, offWhite),
            far = ImageComparison.Of(white, black);

        Assert.InRange(near.Fidelity, 0.9, 0.99);
        Assert.InRange(far.Fidelity, 0, 0.1);
    }

    [Fact]
    public void For_any_sizes_and_regions_the_losses_add_up_to_what_the_score_lacks()
    {
        var image = Gen.Select(Gen.Int[1, 150], Gen.Int[1, 150], Gen.Int[0, 90]);
        var (place, side) = (Gen.Double[-40, 160], Gen.Double[0, 90]);
        var boxes = Gen.Select(place, place, side, side, (x, y, width, height) => new Box(x, y, width, height)).Array[0, 2];
        var cases = Gen.Select(image.Array[4], boxes, boxes, Gen.Int[2, 6].Select(halves => halves / 2.0));
        using var page = DrawnPictures.Page();
        Picture Crop((int Width, int Height, int Offset) part) =>
            new(new Mat(page.Pixels, new Rect(part.Offset, part.Offset, part.Width, part.Height)));

        var random = new PCG(1, 1);
        for (var i = 0; i < 200; i++)
        {
            var (images, ignored, flagged, scale) = cases.Generate(random, null, out _);
            using Picture reference = Crop(images[0]),
                subject = Crop(images[1]),
                before = Crop(images[2]),
                subjectBefore = Crop(images[3]);
            using var result = ImageComparison.Of(
                reference,
                subject,
                new()
                {
                    PreviousReference = before,
                    PreviousSubject = subjectBefore,
                    Ignored = ignored,
                    Flagged = flagged,
                    DeviceScale = scale,
                }
            );

            Assert.InRange(result.Score, 0, 1);
            Assert.Equal(1 - result.Score, result.LossIn(Everything), tolerance: 1e-5);
        }
    }

    [Fact]
    public void Shapes_are_the_connected_components_that_opencv_finds()
    {
        using var noise = DrawnPictures.Noise(97, 61, seed: 2);
        using Mat levels = noise.Pixels.ExtractChannel(0),
            marked = levels.Threshold(169, 255, ThresholdTypes.Binary);

        Assert.Equal(
            Cv2.ConnectedComponentsEx(marked).Blobs.Skip(1).Select(blob => blob.Rect.ToString()).Order(),
            ConnectedShapes.In(levels, least: 170).Select(box => box.ToString()).Order()
        );
    }

    private static Picture Page(bool note = false, bool tag = false) =>
        DrawnPictures.Page(page =>
        {
            if (note)
                DrawnPictures.Write(page, "Read more", 204, 200);
            if (tag)
                DrawnPictures.Write(page, "Hi", 24, 220);
        });
}
