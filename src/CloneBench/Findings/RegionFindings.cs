using CloneBench.Common;
using CloneBench.Findings.Faults;
using CloneBench.Findings.Matching;
using CloneBench.Findings.Pixels;
using CloneBench.Imaging;
using OpenCvSharp;

namespace CloneBench.Findings;

/// <summary>Findings for pixels that differ for no known reason, named by the clone's element there.</summary>
internal sealed class RegionFindings(ScreenshotPair screens, PageTree? clone)
{
    private const int MaxAreas = 30;
    private const int MaxFindings = 10;

    /// <summary>The claim of a region on the loss, where a finding with a name has 1.</summary>
    private const double Weight = 0.05;

    /// <summary>The least step in a channel that counts as a plain difference.</summary>
    private const int PlainStep = 16;

    /// <summary>One candidate for each kind of element on which pixels differ plainly outside the explained areas.</summary>
    /// <param name="explained">In CSS pixels.</param>
    /// <param name="leastArea">Smaller specks are left out.</param>
    public List<Candidate> Outside(IEnumerable<Box> explained, double leastArea)
    {
        using var mask = screens.Differing(PlainStep);
        BinaryMasks.Fill(
            mask,
            explained.Where(box => box.Area > 0).Distinct().Select(box => box.Inflate(3).Scale(screens.Scale)),
            0
        );
        var areas = BinaryMasks
            .Regions(mask, (int)(12 * screens.Scale))
            .Select(box => box.Scale(1 / screens.Scale))
            .Where(box => box.Area >= leastArea)
            .Take(MaxAreas);
        return [.. areas.GroupBy(KindOfElementAt).Take(MaxFindings).Select(alike => Describe([.. alike], mask))];
    }

    public Finding At(Box box, string complaint, int count = 1)
    {
        var part = clone?.ElementAt(box);
        var element = part is null ? null : FaultMessages.ElementOf(part, clone!, alwaysNamed: false);
        var selector = part?.Element.Selector;
        return new Finding
        {
            Kind = FindingKind.Region,
            Message = FaultMessages.Message(element, selector, count, part, complaint),
            Element = element,
            Selector = selector,
            Bounds = box,
            CloneBounds = box,
            Count = count > 1 ? count : null,
        };
    }

    /// <summary>Elements with the same classes most likely have the same fault.</summary>
    private object KindOfElementAt(Box area) =>
        clone?.ElementAt(area) switch
        {
            { Element.Handles.Classes.Count: > 0 } part => part.Signature,
            { Element.Tag: not ("html" or "body") } part => part,
            _ => area,
        };

    private Candidate Describe(List<Box> areas, Mat differing)
    {
        var count = areas.Select(area => clone?.ElementAt(area)).Distinct().Count();
        var complaint = $"pixels differ, {FaultMessages.Place(areas[0])}{ColoursIn(areas[0], differing)}";
        return new Candidate(At(areas[0], complaint, count), areas) { Weight = Weight };
    }

    /// <summary>
    /// The mean colours of the pixels that differ. Where something has only moved they are alike, and go unsaid.
    /// </summary>
    private string ColoursIn(Box box, Mat differing)
    {
        var area = BinaryMasks
            .PixelsOf(box.Scale(screens.Scale), screens.Reference.Pixels.Size())
            .Intersect(new Rect(default, screens.Subject.Pixels.Size()));
        if (area.Width <= 0 || area.Height <= 0)
            return "";
        using var mask = new Mat(differing, area);
        System.Numerics.Vector3 MeanOf(Picture picture)
        {
            using var crop = new Mat(picture.Pixels, area);
            var (blue, green, red, _) = Cv2.Mean(crop, mask);
            return new((float)red, (float)green, (float)blue);
        }

        var (expected, actual) = (MeanOf(screens.Reference), MeanOf(screens.Subject));
        if (PagePixels.Distance(expected, actual) < PlainStep)
        {
            return "";
        }

        var actualCss = ComputedCss.Readable(PagePixels.ToCss(actual));
        var expectedCss = ComputedCss.Readable(PagePixels.ToCss(expected));
        return $": on average {actualCss}, expected {expectedCss}";
    }
}
