using CloneBench.Common;
using CloneBench.Imaging;
using CloneBench.Scoring;
using OpenCvSharp;

namespace CloneBench.Tests.Scoring;

/// <summary>The faults that real clones have must cost about what they look like.</summary>
[Trait("Tier", "Quick")]
public sealed class FairScoreTests
{
    private static readonly string[] Sentences =
    [
        "Harbour ferries return after winter",
        "Tickets remain cheaper before noon",
        "Bicycles travel without extra charge",
        "Storms sometimes cancel evening trips",
        "Children under twelve always ride free",
        "Printed timetables arrive next Monday",
        "Volunteers painted the waiting room",
        "Questions belong with the harbour office",
    ];

    /// <summary>A third of the page.</summary>
    private static readonly Rect PictureArea = new(400, 48, 368, 352);

    [Fact]
    public void A_gap_costs_once_however_large_it_is()
    {
        using var reference = Article();

        double[] scores =
        [
            .. new[] { 100, 250, 400, 800, 1500 }.Select(gap =>
                Fidelity(reference, DamagedPictures.WithGap(reference, top: 8, gap))
            ),
        ];

        Assert.All(scores, score => Assert.InRange(score, 0.45, 0.7));
        Assert.Equal(scores.OrderDescending(), scores);
    }

    [Fact]
    public void Text_in_another_font_is_found_beyond_a_large_gap()
    {
        using var reference = Article();
        using var otherFont = Article(HersheyFonts.HersheyDuplex, size: 0.56);

        Assert.InRange(Fidelity(reference, DamagedPictures.WithGap(otherFont, top: 8, height: 600)), 0.4, 0.6);
    }

    [Fact]
    public void The_right_font_beats_another_when_colour_and_place_are_wrong_too()
    {
        static Picture MovedAndRed(HersheyFonts font)
        {
            using var page = Article(font);
            using var red = DrawnPictures.Flat(new Scalar(0, 0, 200), page.Width, page.Height);
            Cv2.Max(page.Pixels, red.Pixels, page.Pixels);
            return DamagedPictures.Moved(page, pixels: 40);
        }

        using var reference = Article();

        Assert.True(
            Fidelity(reference, MovedAndRed(HersheyFonts.HersheySimplex))
                > Fidelity(reference, MovedAndRed(HersheyFonts.HersheyComplex))
        );
    }

    [Fact]
    public void A_dark_video_weighs_by_what_it_covers()
    {
        using var video = DrawnPictures.Photo(PictureArea.Width, PictureArea.Height, seed: 1, brightest: 30);
        using var black = DrawnPictures.Flat(Scalar.Black, PictureArea.Width, PictureArea.Height);
        using var reference = ArticleWith(video);

        Assert.InRange(Fidelity(reference, ArticleWith(black)), 0.5, 0.8);
    }

    [Fact]
    public void A_gradient_is_a_background_and_earns_nothing()
    {
        using var corners = DrawnPictures.Noise(2, 2, seed: 3, from: 150);
        using var gradient = new Picture(corners.Pixels.Resize(new Size(800, 480)));
        using var reference = new Picture(gradient.Pixels.Clone());
        WriteSentences(reference.Pixels, HersheyFonts.HersheySimplex, size: 0.5);

        Assert.InRange(Fidelity(reference, new Picture(gradient.Pixels.Clone())), 0, 0.02);
    }

    [Theory]
    [InlineData(0.7)]
    [InlineData(0.9)]
    [InlineData(1.08)]
    public void A_photo_at_another_size_keeps_most_of_its_credit(double scale)
    {
        using var photo = DrawnPictures.Photo(PictureArea.Width, PictureArea.Height, seed: 1);
        using var other = DrawnPictures.Photo(PictureArea.Width, PictureArea.Height, seed: 2);
        using var reference = ArticleWith(photo);

        var lostByWrongPhoto = 1 - Fidelity(reference, ArticleWith(other));
        var lostByResizing = 1 - Fidelity(reference, ArticleWith(photo, scale));

        Assert.InRange(lostByResizing / lostByWrongPhoto, 0.05, 0.4);
    }

    [Fact]
    public void A_smaller_illustration_keeps_most_of_its_credit()
    {
        using var drawing = DrawnPictures.Flat(Scalar.White, 240, 240);
        drawing.Pixels.Circle(120, 130, 90, Scalar.Teal, thickness: -1, LineTypes.AntiAlias);
        drawing.Pixels.Ellipse(
            new RotatedRect(new Point2f(110, 100), new Size2f(210, 70), angle: 30),
            Scalar.Orange,
            -1,
            LineTypes.AntiAlias
        );
        drawing.Pixels.Line(40, 220, 200, 20, Scalar.Black, thickness: 9, LineTypes.AntiAlias);
        using var reference = ArticleWith(drawing);

        var lostByOmission = 1 - Fidelity(reference, Article());
        var lostByResizing = 1 - Fidelity(reference, ArticleWith(drawing, scale: 0.7));

        Assert.InRange(lostByResizing / lostByOmission, 0.05, 0.45);
    }

    [Fact]
    public void A_smaller_placeholder_box_keeps_most_of_its_credit()
    {
        using var box = DrawnPictures.Flat(Scalar.Blue, PictureArea.Width, PictureArea.Height);
        using var reference = ArticleWith(box);

        var lostByOmission = 1 - Fidelity(reference, Article());
        var lostByResizing = 1 - Fidelity(reference, ArticleWith(box, scale: 0.7));

        Assert.InRange(lostByOmission, 0.2, 0.5);
        Assert.InRange(lostByResizing / lostByOmission, 0.05, 0.45);
    }

    [Fact]
    public void A_placeholder_box_earns_nothing_on_a_page_that_has_nothing_else()
    {
        using var box = DrawnPictures.Flat(Scalar.Blue, PictureArea.Width, PictureArea.Height);
        using var reference = ArticleWith(box);
        var onlyBox = DrawnPictures.Flat(Scalar.White, reference.Width, reference.Height);
        onlyBox.Pixels.Rectangle(PictureArea, Scalar.Blue, thickness: -1);

        Assert.InRange(Fidelity(reference, onlyBox), 0, 0.1);
    }

    [Fact]
    public void Repeated_filler_loses_to_a_clone_that_has_only_the_first_line()
    {
        using var reference = Article();
        var firstLine = DrawnPictures.Flat(Scalar.White, reference.Width, reference.Height);
        DrawnPictures.Write(firstLine.Pixels, Sentences[0], 30, 50);
        var filler = DrawnPictures.Flat(Scalar.White, reference.Width, reference.Height);
        for (var row = 0; row < 20; row++)
            DrawnPictures.Write(filler.Pixels, "news news news news news news news", 20, 40 + 20 * row);

        var ofFiller = Fidelity(reference, filler);

        Assert.InRange(ofFiller, 0, 0.05);
        Assert.InRange(Fidelity(reference, firstLine), 2 * ofFiller, 0.2);
    }

    [Theory]
    [InlineData(0, 1)]
    [InlineData(-1, 0)]
    public void A_part_that_moved_one_pixel_is_not_demanded_of_an_untidy_recording(int across, int down)
    {
        using var before = DrawnPictures.Page(page => DrawnPictures.Write(page, "Sticky note", 200, 200));
        using var after = DrawnPictures.Page(page => DrawnPictures.Write(page, "Sticky note", 200 + across, 200 + down));
        var options = new CompareOptions { PreviousReference = before, PreviousSubject = before };

        Assert.InRange(PageScores.Of(after, before, options).Interaction!.Value, 0, 0.25);
        Assert.Null(PageScores.Of(after, before, options with { IgnoreNudges = true }).Interaction);
    }

    [Fact]
    public void A_shape_that_moved_by_part_of_a_pixel_is_a_nudge_and_a_new_colour_is_not()
    {
        static Picture Rings(int quartersDown, Scalar colour)
        {
            using var large = DrawnPictures.Flat(Scalar.White, 640, 640);
            foreach (var radius in (int[])[16, 32, 48, 64])
                large.Pixels.Circle(320, 320 + quartersDown, radius, colour, thickness: 4);
            return new Picture(large.Pixels.Resize(new Size(160, 160), interpolation: InterpolationFlags.Area));
        }

        using Picture before = Rings(0, Scalar.Black),
            nudged = Rings(1, Scalar.Black),
            lighter = Rings(0, Scalar.Gray);
        var options = new CompareOptions
        {
            PreviousReference = before,
            PreviousSubject = before,
            IgnoreNudges = true,
        };

        Assert.NotNull(PageScores.Of(nudged, before, options with { IgnoreNudges = false }).Interaction);
        Assert.Null(PageScores.Of(nudged, before, options).Interaction);
        Assert.InRange(PageScores.Of(lighter, before, options).Interaction!.Value, 0, 0.25);
    }

    [Theory]
    [InlineData("Count: 8", false)]
    [InlineData("Count: 2", false)]
    [InlineData("Count: 3", true)]
    public void A_new_digit_or_underline_is_more_than_a_nudge(string text, bool underlined)
    {
        using var before = DrawnPictures.Page(page => DrawnPictures.Write(page, "Count: 3", 200, 200));
        using var after = DrawnPictures.Page(page => DrawnPictures.Write(page, text, 200, 200));
        if (underlined)
            after.Pixels.Line(200, 205, 260, 205, Scalar.Black);

        var scores = PageScores.Of(
            after,
            before,
            new()
            {
                PreviousReference = before,
                PreviousSubject = before,
                IgnoreNudges = true,
            }
        );

        Assert.InRange(scores.Interaction!.Value, 0, 0.25);
    }

    [Fact]
    public void Only_the_area_that_did_not_respond_is_named()
    {
        using var before = DrawnPictures.Page();
        using var subject = DrawnPictures.Page(page => DrawnPictures.Write(page, "Saved", 20, 220));
        using var after = new Picture(subject.Pixels.Clone());
        DrawnPictures.Write(after.Pixels, "Undo", 250, 200);

        var scores = PageScores.Of(after, subject, new() { PreviousReference = before, PreviousSubject = before });

        Assert.Equal(2, scores.ChangedAreas.Count);
        Assert.InRange(Assert.Single(scores.UnresponsiveAreas).Overlap(new Box(244, 183, 50, 24)), 0.6, 1);
    }

    /// <summary>Disposes of the subject.</summary>
    private static double Fidelity(Picture reference, Picture subject)
    {
        using (subject)
            return PageScores.Of(reference, subject, new CompareOptions()).Fidelity;
    }

    private static Picture Article(HersheyFonts font = HersheyFonts.HersheySimplex, double size = 0.5)
    {
        var page = DrawnPictures.Flat(Scalar.White, 800, 480);
        WriteSentences(page.Pixels, font, size);
        return page;
    }

    private static Picture ArticleWith(Picture picture, double scale = 1)
    {
        var page = Article();
        using var resized = picture.Pixels.Resize(default, scale, scale, InterpolationFlags.Area);
        using var place = new Mat(page.Pixels, new Rect(PictureArea.Location, resized.Size()));
        resized.CopyTo(place);
        return page;
    }

    private static void WriteSentences(Mat page, HersheyFonts font, double size)
    {
        foreach (var (row, sentence) in Sentences.Index())
            page.PutText(sentence, new Point(20, 40 + 48 * row), font, size, Scalar.Black, thickness: 1, LineTypes.AntiAlias);
    }
}
