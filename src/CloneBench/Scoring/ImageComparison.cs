using CloneBench.Common;
using CloneBench.Imaging;

namespace CloneBench.Scoring;

/// <summary>
/// The scores of a subject against a reference, and where they differ. It outlives the pictures it was made from.
/// </summary>
internal sealed class ImageComparison : IDisposable
{
    /// <summary>Raised whenever the same images would get another score.</summary>
    public const int ScoringVersion = 2;

    private readonly PixelDifference pixels;
    private readonly PageScores scores;

    private ImageComparison(Picture reference, Picture subject, CompareOptions options)
    {
        var overlap = new PictureOverlap(reference, subject);
        SizeMismatch = !overlap.IsWhole;

        var (byPixel, asPages) = (default(PixelDifference), default(PageScores));
        Parallel.Invoke(
            () => asPages = new PageScores(reference, subject, overlap.Canvas, overlap.AreIdentical, options),
            () => byPixel = new PixelDifference(overlap, options)
        );
        (pixels, scores) = (byPixel!, asPages!);
    }

    /// <summary>Cloning Bench's SSIM. When sizes differ, pixels that only one image has count as 0.</summary>
    public double Ssim => pixels.Ssim;

    public double Fidelity => scores.Fidelity;

    /// <summary>Null without a previous reference, or when nothing changed since it.</summary>
    public double? Interaction => scores.Interaction;

    public double Score => scores.Score;

    /// <summary>Where the reference differs from the previous one, in CSS pixels, largest first.</summary>
    public IReadOnlyList<Box> ChangedAreas => scores.ChangedAreas;

    /// <summary>Where the reference changed and the subject did not, in CSS pixels, largest first.</summary>
    public IReadOnlyList<Box> UnresponsiveAreas => scores.UnresponsiveAreas;

    public bool SizeMismatch { get; }

    public int RedPixels => pixels.RedPixels;

    /// <summary>The red pixels in groups, the group with most first.</summary>
    public IReadOnlyList<Box> DifferentRegions => pixels.Regions;

    /// <summary>Large enough for both images, and disposed with this comparison.</summary>
    public Picture Overlay => pixels.Overlay;

    public static ImageComparison Of(Picture reference, Picture subject, CompareOptions? options = null) =>
        new(reference, subject, options ?? new CompareOptions());

    /// <summary>
    /// The part of 1 - <see cref="Score"/> that is lost in a box of image pixels: roughly what repairing it would win.
    /// Missing and moved content is charged where the reference has it, and added content where the subject has it.
    /// </summary>
    public double LossIn(Box box) => scores.LossIn(box);

    public void Dispose() => pixels.Dispose();
}
