using CloneBench.Common;
using CloneBench.Findings;
using CloneBench.Findings.Matching;
using CloneBench.Imaging;
using OpenCvSharp;

namespace CloneBench.Integrity;

/// <summary>A place on the reference where text is drawn, in image pixels.</summary>
internal sealed record TextArea(Rect Area, string? Text);

/// <summary>
/// Finds the reference's text in a clone's pixels. Text that is still there when all live text is transparent is a
/// picture of text, whatever draws it and however it was encoded.
/// </summary>
internal static class PicturedTextCheck
{
    private const int MaxInscriptions = 200;

    /// <summary>How far a pasted picture may sit from its place, as it does inside a body's margin.</summary>
    private const int Slack = 20;

    private const double LeastLikeness = 0.8;

    /// <summary>The texts that the recording says were live, and plain to see.</summary>
    public static List<TextArea> Recorded(PageTree scene, Picture reference, double scale) =>
        Thinned(
            scene
                .Pieces.Where(piece =>
                    piece
                        is {
                            Kind: PagePartKind.Text,
                            Text.Length: >= 4,
                            Element.Covered: not true,
                            Shown: { Width: >= 20, Height: >= 8 }
                        }
                    && !ComputedCss.IsTransparent(piece["color"])
                    && piece["background-image"] == "none"
                    && (scene.IsDetailed ? !piece.IsLoose : SnapshotCheck.ShowsText(piece, reference, scale))
                )
                .Select(piece => new TextArea(
                    BinaryMasks.PixelsOf(Start(piece.Shown).Scale(scale), reference.Pixels.Size()),
                    piece.Text
                ))
        );

    /// <summary>What looks like a line of text, for a recording that cannot say.</summary>
    public static List<TextArea> Guessed(Picture reference, double scale)
    {
        using Mat grey = new(),
            edges = new();
        Cv2.CvtColor(reference.Pixels, grey, ColorConversionCodes.BGR2GRAY);
        Cv2.Sobel(grey, edges, MatType.CV_16S, 1, 0);
        Cv2.ConvertScaleAbs(edges, edges);
        Cv2.Threshold(edges, edges, 120, 255, ThresholdTypes.Binary);
        using var bar = Cv2.GetStructuringElement(MorphShapes.Rect, new Size((int)(9 * scale), 1));
        Cv2.MorphologyEx(edges, edges, MorphTypes.Close, bar);
        return Thinned(
            Cv2.FindContoursAsArray(edges, RetrievalModes.List, ContourApproximationModes.ApproxSimple)
                .Select(outline => (Rect: Cv2.BoundingRect(outline), Filled: Cv2.ContourArea(outline)))
                .Where(blob =>
                    blob.Rect.Height / scale is >= 7 and <= 48
                    && blob.Rect.Width >= 2.5 * blob.Rect.Height
                    && blob.Filled > 0.4 * blob.Rect.Width * blob.Rect.Height
                )
                .Select(blob => new Box(blob.Rect.X, blob.Rect.Y, Math.Min(blob.Rect.Width, 160 * scale), blob.Rect.Height))
                .Select(box => new TextArea(BinaryMasks.PixelsOf(box.Inflate(2), reference.Pixels.Size()), null))
        );
    }

    /// <summary>The inscriptions that the clone shows just as well without its live text as with it.</summary>
    public static List<TextArea> Pictured(
        IEnumerable<TextArea> inscriptions,
        Picture reference,
        Picture subject,
        Picture withoutText,
        double scale
    )
    {
        using Mat expected = Strokes(reference),
            shown = Strokes(subject),
            bare = Strokes(withoutText);
        return
        [
            .. inscriptions.Where(inscription =>
                Likeness(expected, bare, inscription.Area, scale) is var likeness and >= LeastLikeness
                && likeness >= Likeness(expected, shown, inscription.Area, scale) - 0.03
            ),
        ];
    }

    /// <summary>The first words are enough, and they still fit where a picture was scaled a little.</summary>
    private static Box Start(Box text) => text with { Width = Math.Min(text.Width, 160), Height = Math.Min(text.Height, 48) };

    private static List<TextArea> Thinned(IEnumerable<TextArea> inscriptions)
    {
        var all = inscriptions.ToList();
        return [.. all.Where((_, index) => index % (1 + all.Count / MaxInscriptions) == 0)];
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
