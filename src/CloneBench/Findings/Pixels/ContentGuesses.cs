using CloneBench.Common;
using CloneBench.Findings.Assets;
using CloneBench.Findings.Faults;
using CloneBench.Findings.Matching;
using CloneBench.Imaging;
using OpenCvSharp;

namespace CloneBench.Findings.Pixels;

/// <summary>Things that only one screenshot shows, and texts and pictures that show something else.</summary>
internal sealed class ContentGuesses(LocatedClone located, RecordedAssets assets)
{
    private const int MaxOfEachKind = 8;

    /// <summary>Less ink than this is a sliver of something else, and no element of its own.</summary>
    private const double LeastMissingArea = 30;

    /// <summary>Smaller pictures are most often icons, which nobody would look for among the assets.</summary>
    private const double LeastPhotoArea = 100 * 100;

    private readonly PagePixels _reference = located.Pixels.Reference;
    private readonly PagePixels _subject = located.Pixels.Subject;

    public List<Candidate> Find()
    {
        var unclaimed = UnclaimedInk();
        var lost = located
            .Sightings.Where(sighting => sighting is { IsFound: false, Sample: not null } && IsOnReferenceScreen(sighting))
            .ToList();
        var changed = lost.FindAll(sighting => unclaimed.Exists(region => Shares(region, sighting.OnReference)));
        changed.AddRange(
            located.Sightings.Where(text =>
                text is { IsFound: true, IsText: true, Font: null }
                && (unclaimed.Exists(region => Continues(region, text)) || HasOtherWords(text))
            )
        );
        var missing = unclaimed.Where(region =>
            !changed.Exists(sighting => Shares(region, sighting.OnReference) || Continues(region, sighting))
            && !IsNearlyThere(region)
        );

        return
        [
            .. changed
                .Where(sighting => !MayHaveWrongFont(sighting))
                .OrderByDescending(sighting => sighting.Part.Shown.Area)
                .Take(MaxOfEachKind)
                .Select(sighting => Changed(sighting, unclaimed)),
            .. missing.Where(region => region.Area >= LeastMissingArea).Take(MaxOfEachKind).Select(Missing),
            .. lost.Except(changed)
                .Where(sighting => !MayHaveWrongFont(sighting))
                .Select(sighting => OutermostWithNothingFound(sighting.Part))
                .Distinct()
                .Take(MaxOfEachKind)
                .Select(Extra),
        ];
    }

    /// <summary>Whether a finding of content accounts for a gap, so that no margin should make up for it.</summary>
    public static bool Explains(Finding finding, WrongGap gap)
    {
        var (axis, before, after) = (gap.After.Axis, gap.Before, gap.After);
        var isExtra = finding.Kind == FindingKind.Extra;
        var box = isExtra ? finding.CloneBounds : finding.Bounds;
        var from = before is null ? 0 : before.Place + (isExtra ? 0 : before.Wanted);
        var to = after.Place + (isExtra ? 0 : after.Wanted);
        var holder = after
            .Part.Ancestors.First(outer => outer.Parent is null || (before is not null && outer.Holds(before.Part)))
            .Bounds;
        var liesBetween =
            axis.Start(box) >= from - 3
            && axis.End(box) <= to + 3
            && box.Intersect(holder.Inflate(Math.Abs(gap.Lacking))).Area > 0;
        var isInLine = !axis.IsX || (box.Y < after.Part.Bounds.Bottom && box.Bottom > after.Part.Bounds.Y);
        return liesBetween
            && isInLine
            && finding.Kind switch
            {
                FindingKind.Text => axis.IsX,
                FindingKind.Extra => -gap.Lacking >= 0.7 * axis.Length(box),
                FindingKind.Missing => gap.Lacking >= 0.7 * axis.Length(box),
                _ => false,
            };
    }

    /// <summary>Whether most texts in its font should have another. Its words cannot be judged until that is repaired.</summary>
    private bool MayHaveWrongFont(Sighting text)
    {
        var alike = located
            .Sightings.Where(other =>
                other is { IsText: true, IsFound: true } && TextFont.Of(other.Part) == TextFont.Of(text.Part)
            )
            .ToList();
        return text.IsText && 2 * alike.Count(other => other.Font is not null) > alike.Count;
    }

    /// <summary>Whether the clone draws the same shape within a few pixels. Then it is out of place, and not missing.</summary>
    private bool IsNearlyThere(Box region)
    {
        var area = _reference.AreaOf(region.Inflate(2));
        return _reference.HasDetail(area)
            && _subject.Find(_reference, area, default, new Size(3, 3)).Likeness >= SightingSearch.Probable;
    }

    private bool IsOnReferenceScreen(Sighting sighting) =>
        new Rect(default, _reference.Size).Contains(sighting.Sample!.Value + sighting.Shift);

    private static bool Shares(Box one, Box other) => one.Intersect(other).Area > 0.3 * Math.Min(one.Area, other.Area);

    /// <summary>Whether the ink goes on where a line of text ends, or comes just before it.</summary>
    private static bool Continues(Box ink, Sighting text)
    {
        var line = text.OnReference;
        return text.IsText
            && ink.Y >= line.Y - 2
            && ink.Bottom <= line.Bottom + 2
            && ink.Right > line.X - 3
            && ink.X < line.Right + 6;
    }

    /// <summary>A text is found by its first words. This looks at the rest, a few letters at a time.</summary>
    private bool HasOtherWords(Sighting text)
    {
        const int Width = 20,
            MaxPieces = 100;
        var area = _subject.AreaOf(text.Part.Shown.Intersect(text.Part.ClipOfOwnText));
        if (text.Part.IsLoose || _subject.IsSameAs(_reference, area, text.Shift))
            return false;
        var height = text.Sample!.Value.Height;
        var pieces =
            from row in Enumerable.Range(0, area.Height / height)
            from column in Enumerable.Range(0, (area.Width + Width / 2) / (Width / 2))
            select new Rect(
                Math.Max(area.X, Math.Min(area.X + column * Width / 2, area.Right - Width)),
                area.Y + row * height,
                Math.Min(Width, area.Width),
                height
            );
        return pieces
            .Take(MaxPieces)
            .Where(piece => _subject.HasDetail(piece) && new Rect(default, _reference.Size).Contains(piece + text.Shift))
            .Any(piece => _reference.Find(_subject, piece, text.Shift, new Size(3, 1)).Likeness < 0.55);
    }

    /// <summary>The groups of edges in the reference that nothing in the clone accounts for, largest first.</summary>
    private List<Box> UnclaimedInk()
    {
        using var square = Cv2.GetStructuringElement(MorphShapes.Rect, new Size(3, 3));
        using var ink = _reference.Smooth.MorphologyEx(MorphTypes.Gradient, square);
        Cv2.Threshold(ink, ink, 12, 255, ThresholdTypes.Binary);

        // Pseudo-elements are not listed, but they move with their neighbours.
        var usualShifts = located
            .Sightings.Where(sighting => sighting.IsFound)
            .CountBy(sighting => sighting.Shift)
            .OrderByDescending(entry => entry.Value)
            .Select(entry => entry.Key)
            .Prepend(default)
            .Distinct()
            .Take(4);
        foreach (var shift in usualShifts)
            EraseWhereEqual(ink, shift);
        BinaryMasks.Fill(ink, ClaimedAreas().Concat(located.Pixels.Screens.Ignored), 0);
        return [.. BinaryMasks.Regions(ink, 10).Where(region => region.Area >= 12 && Math.Min(region.Width, region.Height) >= 2)];
    }

    private void EraseWhereEqual(Mat ink, Point shift)
    {
        var shared = new Rect(shift, _subject.Size).Intersect(new Rect(default, _reference.Size));
        if (shared.Width <= 0 || shared.Height <= 0)
            return;
        using Mat theirs = new(_reference.Colours, shared),
            ours = new(_subject.Colours, shared - shift),
            part = new(ink, shared);
        using var differing = BinaryMasks.Differing(theirs, ours, 24);
        Cv2.BitwiseAnd(part, differing, part);
    }

    private IEnumerable<Box> ClaimedAreas()
    {
        foreach (var sighting in located.Sightings.Where(sighting => sighting.IsFound || !sighting.Part.IsShown))
        {
            var box = sighting.OnReference;
            // In another font a text has another size, and may wrap in another way.
            var growth = sighting.Font is { } font ? 1.3 * Math.Max(1, font.Size / TextFont.Of(sighting.Part).Size) : 1;
            yield return (box with { Width = box.Width * growth, Height = box.Height * growth }).Inflate(
                sighting.Font is null ? 1 : 4
            );
        }

        foreach (
            var edges in located.Boxes.Values.Where(edges => edges.Part.IsPainted && edges.Shifts.Any(shift => shift is not null))
        )
        {
            var (box, thickness) = (edges.OnReference, 3 + ComputedCss.Lengths(edges.Part["border-width"]).Max());
            foreach (var side in box.Sides())
                yield return side.Inflate(thickness);
        }
    }

    private PagePart OutermostWithNothingFound(PagePart part) =>
        part.Ancestors.TakeWhile(outer =>
                outer.Element.Tag is not ("body" or "html") && !located.SightingsIn(outer).Any(sighting => sighting.IsFound)
            )
            .TakeWhile(outer => located.Boxes.GetValueOrDefault(outer)?.Shifts.Count(shift => shift is not null) is not 4)
            .LastOrDefault()
        ?? part;

    private Candidate Changed(Sighting sighting, List<Box> unclaimed)
    {
        var part = sighting.Part;
        if (sighting.IsText)
        {
            var place = unclaimed
                .Where(region => Shares(region, sighting.OnReference) || Continues(region, sighting))
                .Aggregate(sighting.OnReference, (all, region) => all.Union(region));
            var text = Describe(
                FindingKind.Text,
                part,
                place,
                $"the reference has other words here than {FaultMessages.Quote(part.Text)}, or breaks its lines elsewhere"
            );
            return new Candidate(text with { Actual = part.Text }, [part.Shown, place]) { Weight = 0.7 };
        }

        var box = located.Boxes.GetValueOrDefault(part)?.OnReference ?? sighting.OnReference;
        var asset = assets.ShownIn(_reference.Colours, box)?.Picture.Path;
        var advice =
            asset is not null ? $": this one is {asset}"
            : box.Area >= LeastPhotoArea ? ", for which no asset was found"
            : "";
        var picture = Describe(FindingKind.Region, part, box, $"shows another picture{advice}");
        return new Candidate(picture with { Property = asset is null ? null : "src", Expected = asset }, [part.Shown, box])
        {
            Weight = 0.5,
        };
    }

    private Candidate Missing(Box region)
    {
        var holder = located
            .Boxes.Values.Where(edges => edges.OnReference.Inflate(2).Intersect(region).Area >= 0.9 * region.Area)
            .MinBy(edges => (edges.OnReference.Area, -edges.Part.Order))
            ?.Part
            ?? located.Tree.Root;
        var asset = assets.ShownIn(_reference.Colours, region)?.Picture.Path;
        var what = asset is null ? "something" : $"the picture {asset}";
        var finding = Describe(FindingKind.Missing, holder, region, $"lacks {what}, expected {FaultMessages.Place(region)}");
        return new Candidate(finding with { CloneBounds = region, Expected = asset }, [region]) { Weight = 0.7 };
    }

    private Candidate Extra(PagePart part)
    {
        var shift = located.SightingsIn(part).First().Shift;
        var finding = Describe(
            FindingKind.Extra,
            part,
            part.Bounds.Offset(shift.X, shift.Y),
            $"not in the reference, {FaultMessages.Place(part.Bounds)}"
        );
        return new Candidate(finding, [part.Shown]) { Weight = 0.7 };
    }

    private Finding Describe(FindingKind kind, PagePart part, Box onReference, string complaint)
    {
        var element = FaultMessages.ElementOf(part.Host, located.Tree, alwaysNamed: kind == FindingKind.Extra);
        return new Finding
        {
            Kind = kind,
            Message = FaultMessages.Message(element, part.Element.Selector, 1, part, complaint),
            Element = element,
            Selector = part.Element.Selector,
            Bounds = onReference,
            CloneBounds = part.Bounds,
        };
    }
}
