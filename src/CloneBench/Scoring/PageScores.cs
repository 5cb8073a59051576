using CloneBench.Common;
using CloneBench.Imaging;
using CloneBench.Scoring.Fidelity;
using CloneBench.Scoring.Interaction;
using OpenCvSharp;

namespace CloneBench.Scoring;

/// <summary>
/// Fidelity and interaction, which judge two pictures as pages: in CSS pixels, and without their ignored regions.
/// </summary>
internal sealed class PageScores
{
    private readonly TileGrid grid;
    private readonly double scale;
    private readonly List<Rect> ignored;

    /// <summary>What each tile costs the lower of the two scores, and the part of the tile that is to blame.</summary>
    private readonly (double Loss, Rect Place)[] losses;

    /// <param name="reference">The original's screenshot.</param>
    /// <param name="subject">The clone's screenshot.</param>
    /// <param name="canvas">The smallest size that holds both.</param>
    /// <param name="identical">Whether they are known to have the same pixels, which saves the search.</param>
    /// <param name="options">The masks and the previous screenshots.</param>
    public PageScores(Picture reference, Picture subject, Size canvas, bool identical, CompareOptions options)
    {
        scale = Math.Max(1, options.DeviceScale);
        grid = TileGrid.Covering(TiledImage.SizeOf(canvas, scale));
        ignored = [.. options.Ignored.Select(PixelsOf).Where(HasArea)];
        foreach (var flagged in options.Flagged.Select(PixelsOf))
            ignored = [.. ignored.SelectMany(area => Without(area, flagged)).Where(HasArea)];

        using var expected = Tiled(reference);
        using var actual = Tiled(subject);
        var fidelity = identical ? null : new FidelityMap(expected, actual);
        var lost = fidelity?.Losses() ?? new double[grid.Count];
        Fidelity = ScoreAfter(lost);

        using var expectedBefore = options.PreviousReference is null ? null : Tiled(options.PreviousReference);
        var change = expectedBefore is null ? null : new PageChange(expectedBefore, expected, options.IgnoreNudges);
        ChangedAreas = [.. change?.Areas.Select(BoxOf) ?? []];
        if (change is { Areas.Count: > 0 })
        {
            using var actualBefore = options.PreviousSubject is null ? null : Tiled(options.PreviousSubject);
            var interaction = fidelity is null ? null : new InteractionScore(change, actualBefore, actual, fidelity);
            Interaction = interaction is null ? 1 : ScoreAfter(interaction.Losses);
            UnresponsiveAreas = [.. interaction?.UnresponsiveAreas.Select(BoxOf) ?? []];
            if (interaction is not null && Interaction < Fidelity)
            {
                // Only what interaction takes beyond fidelity is added, so that faults elsewhere keep their order.
                var share = (Fidelity - Interaction.Value) / (1 - Interaction.Value);
                lost = [.. lost.Zip(interaction.Losses, (anywhere, inChange) => anywhere + share * inChange)];
            }
        }

        losses = [.. lost.Select((loss, tile) => loss > 0 ? (loss, expected.DifferenceFrom(actual, tile)) : default)];
    }

    public double Fidelity { get; }

    /// <summary>Null without a previous reference, or when nothing changed since it.</summary>
    public double? Interaction { get; }

    /// <summary>The lower of the two.</summary>
    public double Score => Math.Min(Fidelity, Interaction ?? 1);

    /// <summary>Where the reference differs from the previous one, in CSS pixels, largest first.</summary>
    public IReadOnlyList<Box> ChangedAreas { get; }

    /// <summary>Those of <see cref="ChangedAreas"/> where the subject did not respond.</summary>
    public IReadOnlyList<Box> UnresponsiveAreas { get; } = [];

    public static PageScores Of(Picture reference, Picture subject, CompareOptions options)
    {
        var overlap = new PictureOverlap(reference, subject);
        return new PageScores(reference, subject, overlap.Canvas, overlap.AreIdentical, options);
    }

    /// <summary>Where a screenshot shows photos or videos, in CSS pixels.</summary>
    public static List<Box> PhotosIn(Picture screenshot, double deviceScale)
    {
        var scale = Math.Max(1, deviceScale);
        var grid = TileGrid.Covering(TiledImage.SizeOf(screenshot.Pixels.Size(), scale));
        using var image = new TiledImage(screenshot.Pixels, grid, scale, ignored: []);
        return PictureFinder.Photos(image).ConvertAll(BoxOf);
    }

    /// <summary>The part of 1 - <see cref="Score"/> that is lost in a box of image pixels.</summary>
    public double LossIn(Box box)
    {
        var area = box.Scale(1 / scale);
        double sum = 0;
        foreach (var tile in grid.Under(PixelsOf(box)))
        {
            var (loss, place) = losses[tile];
            if (loss > 0)
                sum += loss * area.Intersect(BoxOf(place)).Area / BoxOf(place).Area;
        }

        return sum;
    }

    /// <summary>Rounded, or a page that loses everything would score the rounding error of the sum.</summary>
    private static double ScoreAfter(double[] losses)
    {
        var score = Math.Round(1 - losses.Sum(), 12);
        return score <= 0 ? 0 : Math.Min(1, score);
    }

    private static bool HasArea(Rect area) => area is { Width: > 0, Height: > 0 };

    private static Box BoxOf(Rect area) => new(area.X, area.Y, area.Width, area.Height);

    /// <summary>The parts of an area that are above, left of, right of and below a hole. Some may be empty.</summary>
    private static Rect[] Without(Rect area, Rect hole)
    {
        var cut = area.Intersect(hole);
        if (!HasArea(cut))
            return [area];
        return
        [
            Rect.FromLTRB(area.Left, area.Top, area.Right, cut.Top),
            Rect.FromLTRB(area.Left, cut.Top, cut.Left, cut.Bottom),
            Rect.FromLTRB(cut.Right, cut.Top, area.Right, cut.Bottom),
            Rect.FromLTRB(area.Left, cut.Bottom, area.Right, area.Bottom),
        ];
    }

    private TiledImage Tiled(Picture picture) => new(picture.Pixels, grid, scale, ignored);

    /// <summary>From a box of image pixels to the CSS pixels that it touches.</summary>
    private Rect PixelsOf(Box box) => BinaryMasks.PixelsOf(box.Scale(1 / scale), grid.Size);
}
