using CloneBench.Common;
using OpenCvSharp;
using OpenCvSharp.Features2D;

namespace CloneBench.Findings.Assets;

/// <summary>
/// Finds large pictures in a screenshot by their distinctive points (SIFT). That works at any size, and where a picture is
/// cropped, half off the screen or has text over it.
/// </summary>
internal sealed class AssetFeatureSearch(IEnumerable<AssetPicture> pictures) : IDisposable
{
    private const int LeastSide = 100;
    private const int LeastAgreeingPoints = 8;

    /// <summary>So many agree only on the same picture, even where a shade over it has changed its colours.</summary>
    private const int CertainAgreeingPoints = 20;

    private readonly List<(AssetPicture Picture, Features Features)> _assets =
    [
        .. pictures
            .Where(picture => Math.Min(picture.Size.Width, picture.Size.Height) >= LeastSide)
            .Select(picture => (picture, Features.Of(picture.Thumbnail, mask: null, most: 150))),
    ];

    /// <summary>Each picture that the screenshot shows, and where the whole of it lies.</summary>
    public List<(AssetPicture Picture, Box Placement)> FindIn(Mat screenshot)
    {
        using var photographic = PhotographicAreas(screenshot);
        using var seen = Features.Of(screenshot, photographic, most: 1500);
        List<(AssetPicture, Box)> found = [];
        foreach (var (picture, own) in _assets.Where(_ => seen.Points.Length >= LeastAgreeingPoints))
        {
            if (Place(picture, own, seen) is not var (placement, core, points))
                continue;
            if (points >= CertainAgreeingPoints || picture.LikenessIn(screenshot, placement, core) >= 0.7)
                found.Add((picture, placement));
        }

        return found;
    }

    public void Dispose() => _assets.ForEach(asset => asset.Features.Dispose());

    /// <summary>
    /// Where few pixels equal their neighbours. Text has most of a page's corners, and would crowd out the rest.
    /// </summary>
    private static Mat PhotographicAreas(Mat screenshot)
    {
        using var square = Cv2.GetStructuringElement(MorphShapes.Rect, new Size(2, 2));
        using var grey = screenshot.CvtColor(ColorConversionCodes.BGR2GRAY);
        using var varying = grey.MorphologyEx(MorphTypes.Gradient, square);
        Cv2.Threshold(varying, varying, 0, 255, ThresholdTypes.Binary);
        Cv2.Blur(varying, varying, new Size(31, 31));
        return varying.Threshold(0.55 * 255, 255, ThresholdTypes.Binary);
    }

    /// <summary>The picture's box, the box around the points that agree on it, and their number.</summary>
    private static (Box Placement, Box Core, int Points)? Place(AssetPicture picture, Features own, Features seen)
    {
        if (own.Points.Length < LeastAgreeingPoints)
            return null;
        using var matcher = new BFMatcher(NormTypes.L2);
        var matches = matcher
            .KnnMatch(own.Descriptors, seen.Descriptors, k: 2)
            .Where(nearest => nearest is [var first, var second] && first.Distance < 0.75 * second.Distance)
            .Select(nearest => nearest[0])
            .ToList();
        if (matches.Count < LeastAgreeingPoints)
            return null;

        var onScreen = matches.ConvertAll(match => seen.Points[match.TrainIdx].Pt);
        using InputArray from = InputArray.Create(matches.Select(match => own.Points[match.QueryIdx].Pt)),
            to = InputArray.Create(onScreen);
        using Mat agrees = new();
        using var transform = Cv2.EstimateAffinePartial2D(from, to, agrees);
        if (transform is null || transform.Empty() || Cv2.CountNonZero(agrees) < LeastAgreeingPoints)
            return null;
        var (factor, rotation) = (transform.At<double>(0, 0), transform.At<double>(1, 0));
        if (factor < 0.05 || Math.Abs(rotation) > 0.03 * factor)
            return null;
        var core = Cv2.BoundingRect(onScreen.Where((_, index) => agrees.At<byte>(index) > 0));
        var placement = new Box(
            transform.At<double>(0, 2),
            transform.At<double>(1, 2),
            factor * picture.Thumbnail.Width,
            factor * picture.Thumbnail.Height
        );
        return (placement, new Box(core.X, core.Y, core.Width, core.Height), Cv2.CountNonZero(agrees));
    }

    private sealed record Features(KeyPoint[] Points, Mat Descriptors) : IDisposable
    {
        public static Features Of(Mat picture, Mat? mask, int most)
        {
            // The limit is applied before the mask, so it is left to this method.
            using var sift = SIFT.Create();
            KeyPoint[] points = [.. sift.Detect(picture, mask).OrderByDescending(point => point.Response).Take(most)];
            var descriptors = new Mat();
            if (points.Length > 0)
                sift.Compute(picture, ref points, descriptors);
            return new Features(points, descriptors);
        }

        public void Dispose() => Descriptors.Dispose();
    }
}
