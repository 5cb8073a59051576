using CloneBench.Common;
using CloneBench.Imaging;
using OpenCvSharp;

namespace CloneBench.Findings.Assets;

/// <summary>A picture among a recording's assets, shrunk for comparing.</summary>
/// <param name="Path">From the recording's folder, such as <c>assets/1f3a…</c>.</param>
/// <param name="Size">Its size in the file.</param>
/// <param name="Thumbnail">The picture on white.</param>
internal sealed record AssetPicture(string Path, Size Size, Mat Thumbnail) : IDisposable
{
    private const int MaxThumbnailSide = 320;

    /// <summary>Null for a file that is no picture, or is too small to be told from others.</summary>
    public static AssetPicture? Read(string file)
    {
        const int MaxBytes = 20 << 20;
        if (new FileInfo(file) is not { Length: > 0 and <= MaxBytes, LinkTarget: null })
            return null;
        try
        {
            using var picture = Picture.Decode(Disk.ReadBytes(file, MaxBytes), file);
            if (Math.Min(picture.Width, picture.Height) < 12)
                return null;
            var factor = Math.Min(1, (double)MaxThumbnailSide / Math.Max(picture.Width, picture.Height));
            var size = new Size(Math.Max(1, picture.Width * factor), Math.Max(1, picture.Height * factor));
            var thumbnail = picture.Pixels.Resize(size, interpolation: InterpolationFlags.Area);
            return new AssetPicture($"assets/{System.IO.Path.GetFileName(file)}", picture.Pixels.Size(), thumbnail);
        }
        catch (CloneBenchException)
        {
            // Scripts, style sheets and fonts lie among the pictures, and no file has an ending to tell them by.
            return null;
        }
    }

    /// <summary>Where the whole picture lies when it fills a box, and when it fits inside it.</summary>
    public IEnumerable<Box> Placements(Box box)
    {
        var (across, down) = (box.Width / Size.Width, box.Height / Size.Height);
        double[] factors = Math.Abs(across / down - 1) < 0.05 ? [across] : [Math.Max(across, down), Math.Min(across, down)];
        return factors.Select(factor => new Box(
            box.CentreX - factor * Size.Width / 2,
            box.CentreY - factor * Size.Height / 2,
            factor * Size.Width,
            factor * Size.Height
        ));
    }

    /// <summary>
    /// How like this picture a screenshot looks, from 0 to 1, if the picture is placed so and shows within a box.
    /// </summary>
    public double LikenessIn(Mat screenshot, Box placement, Box box)
    {
        var shown = placement.Intersect(box).Intersect(new Box(0, 0, screenshot.Width, screenshot.Height));
        if (Math.Min(shown.Width, shown.Height) < 12)
            return 0;
        // The corners may be round, and the edges may have a frame.
        var middle = new Box(
            shown.X + 0.14 * shown.Width,
            shown.Y + 0.14 * shown.Height,
            0.72 * shown.Width,
            0.72 * shown.Height
        );
        var area = BinaryMasks.PixelsOf(middle, screenshot.Size());
        var inThumbnail = new Box(area.X - placement.X, area.Y - placement.Y, area.Width, area.Height).Scale(
            Thumbnail.Width / placement.Width
        );
        var ownArea = BinaryMasks.PixelsOf(inThumbnail, Thumbnail.Size());
        if (Math.Min(ownArea.Width, ownArea.Height) < 4)
            return 0;
        using Mat seen = Shrunk(screenshot, area),
            own = Shrunk(Thumbnail, ownArea),
            likeness = new();
        Cv2.MeanStdDev(own, out _, out var spread);
        if (spread.Val0 + spread.Val1 + spread.Val2 < 15 || Cv2.Norm(seen, own, NormTypes.L1) > 45 * 3 * own.Total())
            return 0;
        Cv2.MatchTemplate(seen, own, likeness, TemplateMatchModes.CCoeffNormed);
        return likeness.At<float>(0, 0);
    }

    public void Dispose() => Thumbnail.Dispose();

    private static Mat Shrunk(Mat picture, Rect area)
    {
        using var crop = new Mat(picture, area);
        // Averaging is slow on a large area, and every few pixels are enough.
        using var sampled = crop.Resize(
            new Size(Math.Min(area.Width, 64), Math.Min(area.Height, 64)),
            interpolation: InterpolationFlags.Nearest
        );
        return sampled.Resize(new Size(8, 8), interpolation: InterpolationFlags.Area);
    }
}
