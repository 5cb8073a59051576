using CloneBench.Common;
using CloneBench.Common.Css;
using CloneBench.Findings.Matching;
using CloneBench.Imaging;
using OpenCvSharp;

namespace CloneBench.Integrity;

/// <summary>A place on the reference where text is drawn, in image pixels.</summary>
internal sealed record TextArea(Rect Area, string? Text);

/// <summary>Finds the texts that can be read in a reference screenshot.</summary>
internal static class ReferenceTexts
{
    private const int MaxTexts = 200;
    private const int LeastLetters = 3;

    /// <summary>The least that a text's colour differs from what lies behind it, in its most different channel.</summary>
    private const int LeastContrast = 40;

    /// <summary>
    /// The texts that the snapshot lists and the pixels show. A snapshot also lists texts that lie under a header, are cut
    /// off, or are only the name of an icon. Whatever is drawn in their boxes is not those texts.
    /// </summary>
    public static List<TextArea> Recorded(PageTree page, Picture reference, double scale)
    {
        bool IsCandidate(PagePart part) =>
            part
                is {
                    Kind: PagePartKind.Text,
                    Text.Length: >= 4,
                    Element.Covered: not true,
                    Shown: { Width: >= 20, Height: >= 8 }
                }
            && part["background-image"] == "none"
            // Only our own snapshots say what is in front, and a picture may have letters of its own.
            && (page.IsDetailed ? !part.IsLoose : !HasPictureAt(page, StartOf(part.Shown)));

        return
        [
            .. from part in Thinned([.. page.Pieces.Where(IsCandidate)])
            let area = BinaryMasks.PixelsOf(StartOf(part.Shown).Scale(scale), reference.Pixels.Size())
            where ShowsLetters(part, reference, area, scale)
            select new TextArea(area, part.Text),
        ];
    }

    /// <summary>What looks like a line of text, for a recording that cannot say.</summary>
    public static List<TextArea> Guessed(Picture reference, double scale)
    {
        using var edges = BinaryMasks.Grey(reference.Pixels);
        using var slopes = new Mat();
        Cv2.Sobel(edges, slopes, MatType.CV_16S, 1, 0);
        Cv2.ConvertScaleAbs(slopes, edges);
        Cv2.Threshold(edges, edges, 120, 255, ThresholdTypes.Binary);
        // This joins the strokes of a line into one bar.
        using var gap = Cv2.GetStructuringElement(MorphShapes.Rect, new Size((int)(9 * scale), 1));
        Cv2.MorphologyEx(edges, edges, MorphTypes.Close, gap);

        var lines =
            from outline in Cv2.FindContoursAsArray(edges, RetrievalModes.List, ContourApproximationModes.ApproxSimple)
            let bar = Cv2.BoundingRect(outline)
            where bar.Height / scale is >= 7 and <= 48 && bar.Width >= 2.5 * bar.Height
            where Cv2.ContourArea(outline) > 0.4 * bar.Width * bar.Height
            let start = new Box(bar.X, bar.Y, Math.Min(bar.Width, 160 * scale), bar.Height)
            select new TextArea(BinaryMasks.PixelsOf(start.Inflate(2), reference.Pixels.Size()), null);
        return Thinned([.. lines]);
    }

    /// <summary>Whether the original has a picture in much of a box.</summary>
    public static bool HasPictureAt(PageTree page, Box box) =>
        page.Pieces.Any(part => part.Shown.Intersect(box).Area >= 0.3 * box.Area && IsPicture(part));

    public static bool IsPicture(PagePart part) =>
        part.Element.Image is not null
        || part.Element.Role == "img"
        || part["background-image"].Contains("url(", StringComparison.Ordinal);

    /// <summary>Whether the area holds several shapes of the text's colour and height, and little else of that colour.</summary>
    private static bool ShowsLetters(PagePart text, Picture reference, Rect area, double scale)
    {
        if (area.Height == 0 || ComputedCss.Channels(text["color"]) is not [var red, var green, var blue, > 0])
            return false;
        using var crop = new Mat(reference.Pixels, area);
        using var ink = InkOf(crop, new Scalar(blue, green, red));
        if (ink is null)
            return false;

        var fontSize = (CssValue.Pixels(text["font-size"]) ?? 16) * scale;
        var shapes = Cv2.ConnectedComponentsEx(ink).Blobs.Skip(1).ToList();
        var letters = shapes.FindAll(shape => shape.Height >= 0.3 * fontSize && shape.Height <= 1.4 * fontSize);
        return letters.Count >= LeastLetters && letters.Sum(letter => letter.Area) >= 0.7 * shapes.Sum(shape => shape.Area);
    }

    /// <summary>A mask of the pixels that are nearer to the colour than the background is. Null if the two are alike.</summary>
    private static Mat? InkOf(Mat crop, Scalar colour)
    {
        using var difference = new Mat();
        Cv2.Absdiff(crop, colour, difference);
        using var byPixel = difference.Reshape(1, crop.Width * crop.Height);
        using var largestChannel = byPixel.Reduce(ReduceDimension.Column, ReduceTypes.Max, -1);
        largestChannel.GetArray(out byte[] distances);
        // Most of a text's box is background.
        var background = distances.Order().ElementAt(distances.Length * 2 / 3);
        if (background < LeastContrast)
            return null;
        using var distance = largestChannel.Reshape(1, crop.Height);
        return distance.Threshold(0.7 * background, 255, ThresholdTypes.BinaryInv);
    }

    /// <summary>The first words are enough, and they still fit where a picture was scaled a little.</summary>
    private static Box StartOf(Box text) => text with { Width = Math.Min(text.Width, 160), Height = Math.Min(text.Height, 48) };

    private static List<T> Thinned<T>(List<T> all) => [.. all.Where((_, index) => index % (1 + all.Count / MaxTexts) == 0)];
}
