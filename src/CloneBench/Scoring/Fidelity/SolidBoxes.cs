using System.Numerics;
using CloneBench.Imaging;
using OpenCvSharp;

namespace CloneBench.Scoring.Fidelity;

/// <summary>
/// Finds and pairs boxes of one colour that stand out from the page and have nothing on them, such as the placeholders of a
/// mock-up. They are nobody's background, so they count as pictures.
/// </summary>
internal static class SolidBoxes
{
    private const int SmallestSide = 48;

    /// <summary>The step in one colour channel by which a box must stand out.</summary>
    private const int LeastContrast = 48;

    /// <summary>How far outside a box its surroundings are sampled, which passes over a border.</summary>
    private const int BorderWidth = 4;

    /// <summary>Two boxes that would leave each other less credit than this are different things.</summary>
    private const float LeastCredit = 0.45f;

    /// <summary>Only the largest boxes are paired, which bounds the work on a page full of them.</summary>
    private const int MostBoxes = 100;

    /// <summary>The share of a subject's box that must be empty. A neighbour that is out of place may cover the rest.</summary>
    private const float LeastEmptyShareInSubject = 0.7f;

    /// <summary>Largest first.</summary>
    public static List<Rect> FindIn(TiledImage image, float leastEmptyShare = 1)
    {
        var grid = image.Grid;
        using var emptyTiles = Mat.FromPixelData(
            grid.Rows,
            grid.Columns,
            MatType.CV_8UC1,
            image.Ink.Amount.Select(amount => amount == 0 ? (byte)1 : (byte)0).ToArray()
        );
        var boxes = ConnectedShapes
            .In(emptyTiles, least: 1)
            .Select(tiles => new Rect(
                tiles.X * TileGrid.Side,
                tiles.Y * TileGrid.Side,
                tiles.Width * TileGrid.Side,
                tiles.Height * TileGrid.Side
            ))
            .Where(core => EmptyShare(image, core) >= leastEmptyShare && !image.Ignored.Any(core.IntersectsWith))
            .Select(core => GrowToEdges(image, core))
            .Where(box => Math.Min(box.Width, box.Height) >= SmallestSide && StandsOut(image, box));
        return [.. boxes.Distinct().OrderByDescending(box => box.Width * box.Height).Take(MostBoxes)];
    }

    /// <summary>Pairs the reference's boxes with the subject's one to one, the most alike first.</summary>
    public static IEnumerable<(Rect Expected, Rect Actual, float Credit)> Pair(
        List<Rect> expected,
        TiledImage reference,
        TiledImage subject
    )
    {
        var actual = expected.Count == 0 ? [] : FindIn(subject, LeastEmptyShareInSubject);
        var candidates = expected.SelectMany(box =>
            actual.Select(other => (Expected: box, Actual: other, Credit: CreditOf(box, other)))
        );
        HashSet<Rect> found = [];
        HashSet<Rect> used = [];
        foreach (var pair in candidates.Where(pair => pair.Credit >= LeastCredit).OrderByDescending(pair => pair.Credit))
        {
            if (found.Contains(pair.Expected) || !used.Add(pair.Actual))
                continue;
            found.Add(pair.Expected);
            yield return pair;
        }

        float CreditOf(Rect box, Rect other)
        {
            var difference = ColourAt(reference, CentreOf(box)) - ColourAt(subject, CentreOf(other));
            var colour = 1 - CreditCurves.ColourError(difference);
            var closeness = CreditCurves.Closeness(PictureMatch.ShiftBetween(box, other));
            return CreditCurves.Combine(colour, closeness, CreditCurves.SizeAgreement(box.Size, other.Size));
        }
    }

    /// <summary>Whether the middle of an area has the same colour in both images, give or take a shade.</summary>
    public static bool HaveSameColour(TiledImage reference, TiledImage subject, Rect area) =>
        CreditCurves.ColourError(ColourAt(reference, CentreOf(area)) - ColourAt(subject, CentreOf(area))) < 0.3f;

    private static double EmptyShare(TiledImage image, Rect area) =>
        image.Grid.Under(area).Average(tile => image.Ink.Amount[tile] == 0 ? 1 : 0);

    /// <summary>Goes out from the middle of some empty tiles until the colour changes.</summary>
    private static Rect GrowToEdges(TiledImage image, Rect core)
    {
        var centre = CentreOf(core);
        int Reach(int across, int down)
        {
            var steps = 0;
            while (Contrast(image, centre, centre + new Point(across, down) * (steps + 1)) <= EdgeDetector.Unseen)
                steps++;
            return steps;
        }

        return image.Area.Contains(centre)
            ? Rect.FromLTRB(
                centre.X - Reach(-1, 0),
                centre.Y - Reach(0, -1),
                centre.X + Reach(1, 0) + 1,
                centre.Y + Reach(0, 1) + 1
            )
            : default;
    }

    /// <summary>A box may run off one side of the image. A band from side to side is a background.</summary>
    private static bool StandsOut(TiledImage image, Rect box)
    {
        var centre = CentreOf(box);
        Point[] outside =
        [
            new(box.Left - BorderWidth, centre.Y),
            new(box.Right + BorderWidth, centre.Y),
            new(centre.X, box.Top - BorderWidth),
            new(centre.X, box.Bottom + BorderWidth),
        ];
        return outside.Count(point => Contrast(image, centre, point) >= LeastContrast) >= 3;
    }

    /// <summary>The largest step in a colour channel between two pixels. Null if the second is outside the image.</summary>
    private static float? Contrast(TiledImage image, Point from, Point to)
    {
        if (!image.Area.Contains(to))
            return null;
        var step = Vector3.Abs(ColourAt(image, from) - ColourAt(image, to));
        return Math.Max(step.X, Math.Max(step.Y, step.Z));
    }

    private static Point CentreOf(Rect box) => new(box.X + box.Width / 2, box.Y + box.Height / 2);

    private static unsafe Vector3 ColourAt(TiledImage image, Point point)
    {
        var pixel = image.At(point.X, point.Y);
        return new Vector3(pixel[0], pixel[1], pixel[2]);
    }
}
