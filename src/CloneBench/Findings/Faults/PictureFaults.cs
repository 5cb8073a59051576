using CloneBench.Findings.Matching;

namespace CloneBench.Findings.Faults;

/// <summary>Images, icons and canvases that are there but show something else.</summary>
internal static class PictureFaults
{
    public static List<Fault> Find(MatchedPages inquiry, IReadOnlyList<Fault> known)
    {
        var spoilt = known
            .Where(fault => fault.Weight > 0)
            .SelectMany(fault => fault.Kind == FindingKind.Resized ? LayoutSideEffects.Traces(fault.At) : fault.Areas)
            .Where(area => area.Area > 0)
            .ToList();
        List<Fault> found = [];
        foreach (
            var pair in inquiry.Pairs.Values.Where(pair =>
                pair.Expected.Kind == PagePartKind.Picture || pair.Actual.Kind == PagePartKind.Picture
            )
        )
        {
            if (pair.SharedPart.Area < 16 || inquiry.Screens.Ignores(pair.SharedPart))
                continue;
            var (expected, actual) = (pair.Expected.Element, pair.Actual.Element);
            var isSameSort = expected.Tag == actual.Tag || (pair.Expected.IsGlyph && pair.Actual.IsGlyph);
            var isRenamed = inquiry.Expected.IsDetailed && isSameSort && expected.Image != actual.Image;
            // A picture that another fault tints or covers cannot be judged by its pixels until that is repaired.
            if (
                !ShowsAnother(pair, inquiry.Screens, isRenamed)
                || (!isRenamed && spoilt.Exists(area => area.Intersect(pair.Actual.Shown).Area > 0))
            )
                continue;
            var namesFiles = isRenamed && actual.Tag == "img";
            found.Add(
                new Fault(FindingKind.Region, pair)
                {
                    Property = namesFiles ? "src" : null,
                    ExpectedValue = namesFiles ? expected.Image : null,
                    ActualValue = namesFiles ? actual.Image : null,
                    Complaint = namesFiles
                        ? $"shows another picture: {actual.Image}, expected {expected.Image}"
                        : "shows another picture",
                    Areas = [pair.Expected.Shown, pair.Actual.Shown],
                    Pushes = Array.FindAll(Axis.Both, pair.Grew),
                    Weight = isRenamed ? 1 : 0.3,
                }
            );
        }

        return found;
    }

    // A file's name alone says little, because a clone may keep the same file under another.
    private static bool ShowsAnother(MatchedPair pair, ScreenshotPair screens, bool isRenamed)
    {
        var (expected, actual) = (pair.Expected, pair.Actual);
        if (isRenamed && expected.IsGlyph && actual.IsGlyph)
            return screens.LookDifferent(pair);
        if (pair.Grew(Axis.X) || pair.Grew(Axis.Y))
        {
            var areWhole = expected.Shown.Overlap(expected.Bounds) > 0.99 && actual.Shown.Overlap(actual.Bounds) > 0.99;
            return isRenamed && areWhole && screens.PlainlyDifferentShare(expected.Shown, actual.Shown) > 0.15;
        }

        var share = screens.PlainlyDifferentShare(pair.SharedPart, pair.Shift(Axis.X), pair.Shift(Axis.Y));
        return share
            > (
                expected.Bounds == actual.Bounds ? 0.001
                : isRenamed ? 0.02
                : 0.15
            );
    }
}
