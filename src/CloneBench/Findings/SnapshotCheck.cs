using CloneBench.Findings.Matching;
using CloneBench.Imaging;
using OpenCvSharp;

namespace CloneBench.Findings;

/// <summary>Tells whether a snapshot was taken at the moment of a screenshot. Cloning Bench's often were not.</summary>
internal static class SnapshotCheck
{
    private const double LeastAgreement = 0.85;
    private const int MaxSamples = 300;

    /// <summary>Each text should have ink of its colour in its box and none across the box's top and bottom.</summary>
    public static bool Agrees(PageTree page, Picture screenshot, double scale)
    {
        var samples = SampleTexts(page);
        return samples.Count > 0 && samples.Count(text => ShowsText(text, screenshot, scale)) >= LeastAgreement * samples.Count;
    }

    /// <summary>Our own snapshots are taken with their screenshots, but someone may have replaced the screenshot since.</summary>
    public static bool IsPlainlyStale(PageTree page, Picture screenshot, double scale)
    {
        var samples = SampleTexts(page).FindAll(text => text.Element.Covered != true);
        return samples.Count >= 3 && samples.Count(text => ShowsText(text, screenshot, scale)) < 0.3 * samples.Count;
    }

    private static List<PagePart> SampleTexts(PageTree page)
    {
        var texts = page
            .Pieces.Where(part =>
                part.Kind == PagePartKind.Text && part.Shown.Area > 0.99 * part.Bounds.Area && part.Bounds.Height >= 8
            )
            .ToList();
        return [.. texts.Where((_, index) => index % (1 + texts.Count / MaxSamples) == 0)];
    }

    public static bool ShowsText(PagePart text, Picture screenshot, double scale)
    {
        var area = BinaryMasks.PixelsOf(text.Shown.Scale(scale), screenshot.Pixels.Size());
        if (area.Height < 4)
            return false;
        using Mat crop = new(screenshot.Pixels, area),
            ink = new();
        if (ComputedCss.Channels(text["color"]) is not [var red, var green, var blue, 1])
            return !ScreenshotPair.IsFlat(crop);

        // Thin strokes never reach their full colour.
        const int Slack = 70;
        Cv2.InRange(
            crop,
            new Scalar(blue - Slack, green - Slack, red - Slack),
            new Scalar(blue + Slack, green + Slack, red + Slack),
            ink
        );
        var share = Cv2.CountNonZero(ink) / ((double)area.Width * area.Height);
        // A name that only screen readers get belongs to an icon, which passes in the same way.
        return share is > 0 and < 0.7 && !IsCut(ink, 0) && !IsCut(ink, area.Height - 1);
    }

    /// <summary>Whether strokes cross the row. A border or an underline along it is one long stroke.</summary>
    private static bool IsCut(Mat ink, int y)
    {
        var (strokes, width) = (0, ink.Width);
        for (var x = 1; x < width; x++)
            strokes += ink.At<byte>(y, x) > ink.At<byte>(y, x - 1) ? 1 : 0;
        return strokes > 4;
    }
}
