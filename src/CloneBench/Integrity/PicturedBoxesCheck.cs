using CloneBench.Findings.Matching;
using CloneBench.Imaging;
using OpenCvSharp;

namespace CloneBench.Integrity;

/// <summary>
/// Tells a screenshot whose text was painted out. The edges of the original's panels, buttons and fields are then in a
/// picture: they stay when the clone's own backgrounds and borders are transparent.
/// </summary>
internal sealed class PicturedBoxesCheck(PictureFiles files)
{
    /// <summary>How much of the screen the pictures must cover.</summary>
    private const double LeastCover = 0.25;

    /// <summary>The same without a snapshot, where a picture of boxes may be one that the original shows too.</summary>
    private const double LeastCoverWithoutSnapshot = 0.6;

    private const double LeastShareOfEdges = 0.4;

    /// <summary>In CSS pixels. A line or two across the screen can be part of any banner.</summary>
    private const int LeastEdgeLength = 3000;

    /// <summary>The pictures that are none of the recording's assets, if they cover enough of the screen to look into.</summary>
    public async Task<List<PixelSource>> SuspectsAsync(InspectedScreen screen)
    {
        var least = screen.Expected is { IsDetailed: true } ? LeastCover : LeastCoverWithoutSnapshot;
        // The shapes of an inline SVG are the clone's own drawing. An image inside one is listed by itself.
        var onScreen = screen.Page.PixelSources.FindAll(source =>
            source.Tag != "svg" && source.Bounds.Intersect(screen.Bounds).Area > 0
        );
        if (CoverOf(onScreen, screen) < least)
            return [];
        var foreign = await files.WithoutAssetsAsync(screen.Tab, onScreen);
        return CoverOf(foreign, screen) >= least ? foreign : [];
    }

    /// <param name="screen">The assertion.</param>
    /// <param name="suspects">What <see cref="SuspectsAsync"/> found.</param>
    /// <param name="picturesOnly">The clone with its text and boxes transparent.</param>
    public static Evidence? Find(InspectedScreen screen, List<PixelSource> suspects, Picture picturesOnly)
    {
        var shared = new Rect(
            0,
            0,
            Math.Min(screen.Reference.Width, picturesOnly.Width),
            Math.Min(screen.Reference.Height, picturesOnly.Height)
        );
        using var reference = new Mat(screen.Reference.Pixels, shared);
        using var pictures = new Mat(picturesOnly.Pixels, shared);
        using var outlines = OutlinesOfBoxes(screen, shared.Size);
        using var inSuspects = MaskOf(suspects, shared.Size, screen.Scale);

        var (all, pictured) = StraightEdges.Count(reference, outlines, pictures, inSuspects, screen.Scale);
        if (pictured < LeastEdgeLength * screen.Scale || pictured < LeastShareOfEdges * all)
            return null;

        var largest = suspects.MaxBy(source => source.Bounds.Intersect(screen.Bounds).Area)!;
        var message =
            $"{100 * pictured / all}% of the edges of the reference's boxes are in a picture that is none of the "
            + "recording's assets: "
            + $"they stay when backgrounds and borders are hidden. There lies {PictureFiles.Describe(largest)}.";
        return new Evidence(EvidenceKind.Screenshot, message)
        {
            Url = PictureFiles.AddressOf(largest),
            Bounds = suspects
                .Select(source => source.Bounds.Intersect(screen.Bounds))
                .Aggregate((union, box) => union.Union(box)),
        };
    }

    private static double CoverOf(List<PixelSource> sources, InspectedScreen screen)
    {
        const double Coarseness = 1 / 4.0;
        var size = new Size(Math.Ceiling(screen.Bounds.Width * Coarseness), Math.Ceiling(screen.Bounds.Height * Coarseness));
        using var mask = MaskOf(sources, size, Coarseness);
        return (double)mask.CountNonZero() / mask.Total();
    }

    private static Mat MaskOf(List<PixelSource> sources, Size size, double scale)
    {
        var mask = BinaryMasks.Empty(size);
        BinaryMasks.Fill(mask, sources.Select(source => source.Bounds.Scale(scale)), 255);
        return mask;
    }

    /// <summary>Where the original's boxes have their edges, so that a line within one of its pictures does not count.</summary>
    private static Mat OutlinesOfBoxes(InspectedScreen screen, Size size)
    {
        var mask = BinaryMasks.Empty(size);
        if (screen.Expected is not { IsDetailed: true } page)
            return mask.SetTo(255);
        var boxes = page.Pieces.Where(part =>
            part is { Kind: PagePartKind.Box, IsPainted: true, IsShown: true } && !ReferenceTexts.IsPicture(part)
        );
        foreach (var box in boxes)
            mask.Rectangle(
                BinaryMasks.PixelsOf(box.Shown.Scale(screen.Scale), size),
                Scalar.All(255),
                thickness: (int)Math.Ceiling(5 * screen.Scale)
            );
        return mask;
    }
}
