using CloneBench.Findings.Matching;
using CloneBench.Imaging;
using OpenCvSharp;

namespace CloneBench.Integrity;

/// <summary>
/// Finds the reference's text in a clone's pixels. Text that is still there when all live text is transparent is a
/// picture of text, whatever draws it and however it was encoded.
/// </summary>
internal static class PicturedTextCheck
{
    /// <summary>How far a pasted picture may sit from its place, as it does inside a body's margin.</summary>
    private const int Slack = 20;

    private const double LeastLikeness = 0.8;

    /// <summary>The texts that the clone shows just as well without its live text as with it.</summary>
    public static List<TextArea> Pictured(IEnumerable<TextArea> texts, InspectedScreen screen, Picture withoutText)
    {
        using var expected = Strokes(screen.Reference);
        using var shown = Strokes(screen.Subject);
        using var bare = Strokes(withoutText);

        bool IsPictured(TextArea text)
        {
            var likeness = Likeness(expected, bare, text.Area, screen.Scale);
            return likeness >= LeastLikeness && likeness >= Likeness(expected, shown, text.Area, screen.Scale) - 0.03;
        }

        return [.. texts.Where(IsPictured)];
    }

    /// <summary>Keeps what is the size of a stroke, and drops both compression noise and the shading of a photograph.</summary>
    private static Mat Strokes(Picture picture)
    {
        using Mat grey = new(),
            fine = new(),
            coarse = new();
        Cv2.CvtColor(picture.Pixels, grey, ColorConversionCodes.BGR2GRAY);
        Cv2.GaussianBlur(grey, fine, new Size(5, 5), 1);
        Cv2.GaussianBlur(grey, coarse, new Size(11, 11), 2.2);
        var strokes = new Mat();
        Cv2.AddWeighted(fine, 1, coarse, -1, 128, strokes);
        return strokes;
    }

    private static double Likeness(Mat expected, Mat actual, Rect area, double scale)
    {
        var around = Rect.Inflate(area, (int)(Slack * scale), (int)(Slack * scale))
            .Intersect(new Rect(0, 0, actual.Width, actual.Height));
        if (around.Width < area.Width || around.Height < area.Height || area.Height == 0)
            return 0;
        using Mat words = new(expected, area),
            window = new(actual, around),
            matches = new();
        if (ScreenshotPair.IsFlat(words) || ScreenshotPair.IsFlat(window))
            return 0;
        Cv2.MatchTemplate(window, words, matches, TemplateMatchModes.CCoeffNormed);
        matches.MinMaxLoc(out _, out var best, out _, out var place);
        // A faint trace can have the shape of anything.
        using var found = new Mat(window, new Rect(place, area.Size));
        Cv2.MeanStdDev(found, out _, out var strength);
        Cv2.MeanStdDev(words, out _, out var wanted);
        return strength.Val0 >= 0.25 * wanted.Val0 ? best : 0;
    }
}
