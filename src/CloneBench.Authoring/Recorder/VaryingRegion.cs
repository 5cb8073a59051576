using CloneBench.Capture;
using CloneBench.Common;
using CloneBench.Imaging;
using CloneBench.Recordings;
using OpenCvSharp;

namespace CloneBench.Authoring.Recorder;

/// <summary>Something that differed between two visits, as varying.js describes it on the later one.</summary>
internal sealed record VaryingRegion(Box Box, string? Label, RegionContent? Holds, string? FontSize, bool ChangedByAction)
{
    private const int LeastStep = 3;
    private const int MaxGroups = 100;

    /// <summary>Where two screenshots differ, in CSS pixels, with the words of a line as one group.</summary>
    public static IReadOnlyList<Box> ChangesBetween(Picture first, Picture second, double deviceScale)
    {
        var shared = new Rect(0, 0, Math.Min(first.Width, second.Width), Math.Min(first.Height, second.Height));
        using Mat one = new(first.Pixels, shared),
            other = new(second.Pixels, shared),
            changed = BinaryMasks.Differing(one, other, LeastStep);
        for (var gap = 8 * deviceScale; ; gap *= 2)
        {
            if (BinaryMasks.Regions(changed, (int)gap) is { Count: <= MaxGroups } groups)
                return [.. groups.Select(group => group.Scale(1 / deviceScale))];
        }
    }

    /// <summary>Regions in whole pixels, from the top. Those that overlap become one, named after the largest.</summary>
    /// <param name="variations">What the second visit found.</param>
    /// <param name="firstVisit">The elements of the first. A clone is held only to what both visits had.</param>
    /// <param name="deviceScale">Image pixels per CSS pixel.</param>
    public static IReadOnlyList<Region> ToRegions(
        IEnumerable<VaryingRegion> variations,
        IReadOnlyList<PageElement> firstVisit,
        double deviceScale
    )
    {
        List<VaryingRegion> apart = [];
        foreach (var variation in variations.OrderByDescending(variation => variation.Box.Area))
        {
            var joined = variation;
            while (apart.Find(other => other.Box.Intersect(joined.Box).Area > 0) is { } other)
            {
                apart.Remove(other);
                joined = other with
                {
                    Box = other.Box.Union(joined.Box),
                    ChangedByAction = other.ChangedByAction || joined.ChangedByAction,
                };
            }

            apart.Add(joined);
        }

        return
        [
            .. apart
                .OrderBy(variation => variation.Box.Y)
                .ThenBy(variation => variation.Box.X)
                .Select(variation => new Region
                {
                    Box = Whole(Region.Around(variation.Box, deviceScale)),
                    Label = variation.Label,
                    ChangedByAction = variation.ChangedByAction ? true : null,
                    Holds =
                        variation.Holds is { } holds && firstVisit.Any(variation.IsLike)
                            ? holds with
                            {
                                Bounds = Rounded(holds.Bounds),
                            }
                            : null,
                }),
        ];
    }

    private static Box Whole(Box box)
    {
        var (x, y) = (Math.Max(0, Math.Floor(box.X)), Math.Max(0, Math.Floor(box.Y)));
        return new Box(x, y, Math.Ceiling(box.Right) - x, Math.Ceiling(box.Bottom) - y);
    }

    private static Box Rounded(Box box) =>
        new(Math.Round(box.X), Math.Round(box.Y), Math.Round(box.Width), Math.Round(box.Height));

    private bool IsLike(PageElement element) =>
        Holds switch
        {
            // Transparent, or cut off by an ancestor.
            _ when element.Clip?.Intersect(element.Bounds).Area == 0 => false,
            (ContentKind.Text, var line) => element.Text is not null
                && element.Bounds.Intersect(line).Area > 0
                && element.Styles.GetValueOrDefault("fontSize") == FontSize,
            (_, var box) => element.Bounds.Overlap(box) > 0.98,
            null => false,
        };
}
