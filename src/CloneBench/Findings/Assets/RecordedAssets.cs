using CloneBench.Common;
using OpenCvSharp;

namespace CloneBench.Findings.Assets;

/// <summary>The pictures in a recording's assets folder. They are read when the first one is asked for.</summary>
internal sealed class RecordedAssets(string recordingFolder) : IDisposable
{
    /// <summary>The least likeness at which a screenshot is said to show an asset.</summary>
    public const double LeastLikeness = 0.9;

    private const int MaxFiles = 1000;

    private List<AssetPicture>? _pictures;

    public IReadOnlyList<AssetPicture> Pictures => _pictures ??= ReadPictures();

    /// <summary>
    /// The asset that a screenshot shows in a box, and where the whole of it lies. Of equals, the largest file wins.
    /// </summary>
    public (AssetPicture Picture, Box Placement)? ShownIn(Mat screenshot, Box box)
    {
        if (Math.Min(box.Width, box.Height) < 14)
            return null;
        var fits = (
            from picture in Pictures
            from placement in picture.Placements(box)
            let likeness = picture.LikenessIn(screenshot, placement, box)
            where likeness >= LeastLikeness
            orderby Math.Round(likeness, 2) descending, picture.Size.Width descending
            select (picture, placement)
        ).ToList();
        return fits.Count > 0 ? fits[0] : null;
    }

    public void Dispose() => _pictures?.ForEach(picture => picture.Dispose());

    private List<AssetPicture> ReadPictures()
    {
        var folder = Path.Combine(recordingFolder, "assets");
        var files = Directory.Exists(folder) ? Directory.GetFiles(folder).Order(StringComparer.Ordinal).Take(MaxFiles) : [];
        return [.. files.AsParallel().AsOrdered().Select(AssetPicture.Read).OfType<AssetPicture>()];
    }
}
