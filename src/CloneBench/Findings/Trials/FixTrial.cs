using CloneBench.Common;
using CloneBench.Findings.Faults;
using CloneBench.Findings.Matching;
using CloneBench.Imaging;
using OpenCvSharp;

namespace CloneBench.Findings.Trials;

/// <summary>One fix, and a screenshot of the page with it. Fixes that act in different places share a screenshot.</summary>
/// <param name="Candidate">The finding whose fix was tried.</param>
/// <param name="Png">The screenshot.</param>
/// <param name="Cells">The cells of the <see cref="ErrorGrid"/> in which the screenshot shows this fix and no other.</param>
/// <param name="Errors">The screenshot's error in every cell.</param>
internal sealed record FixTrial(Candidate Candidate, byte[] Png, IReadOnlySet<int> Cells, float[] Errors)
{
    public required FixPreview Preview { get; init; }

    /// <summary>Whether the screenshot's size is this fix's doing. It is true for at most one fix of each screenshot.</summary>
    public bool SetsSize { get; init; }

    /// <summary>The clone's screenshot as it would be with this fix alone.</summary>
    public Picture Alone(ScreenshotPair screens, ErrorGrid grid)
    {
        var shot = Picture.Decode(Png, "The screenshot of a fix");
        if (SetsSize)
        {
            CopyCells(screens.Subject, shot, grid.AllCells.Except(Cells).Select(grid.BoxOf), screens.Scale);
            return shot;
        }

        using (shot)
        {
            var alone = new Picture(screens.Subject.Pixels.Clone());
            CopyCells(shot, alone, Cells.Select(grid.BoxOf), screens.Scale);
            return alone;
        }
    }

    private static void CopyCells(Picture from, Picture to, IEnumerable<Box> cells, double scale)
    {
        var shared = new Rect(0, 0, Math.Min(from.Width, to.Width), Math.Min(from.Height, to.Height));
        using Mat mask = BinaryMasks.Empty(shared.Size),
            source = new(from.Pixels, shared),
            target = new(to.Pixels, shared);
        BinaryMasks.Fill(mask, cells.Select(cell => cell.Scale(scale)), 255);
        source.CopyTo(target, mask);
    }
}
