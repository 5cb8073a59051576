using CloneBench.Common;
using CloneBench.Findings.Matching;
using OpenCvSharp;

namespace CloneBench.Findings.Pixels;

/// <summary>Looks for each of the clone's texts and pictures in the reference screenshot.</summary>
internal sealed class SightingSearch(PagePixels reference, PagePixels subject, ScreenshotPair screens)
{
    /// <summary>The likeness of a thing that is surely the same.</summary>
    public const double Certain = 0.96;

    /// <summary>The least likeness of a thing that counts as found.</summary>
    public const double Probable = 0.8;

    private const int MaxParts = 600;
    private const int MaxNearSearches = 120;
    private const int MaxFarSearches = 5;

    private static readonly Size Adjacent = new(1, 1);
    private static readonly Size Near = new(64, 80);
    private static readonly Size Far = new(400, 700);

    private readonly List<Sighting> _sightings = [];
    private readonly List<Point> _recentShifts = [default];
    private int _nearSearches;
    private int _farSearches;

    /// <summary>One sighting for each text and picture, in drawing order.</summary>
    public List<Sighting> Search(PageTree clone)
    {
        var parts = clone.Pieces.Where(part => part.Kind != PagePartKind.Box).OrderBy(part => !part.IsShown).Take(MaxParts);
        foreach (var part in parts.OrderBy(part => part.Order))
        {
            var sighting = new Sighting(part, SampleOf(part));
            if (sighting.Sample is { } sample)
                Look(sighting, sample);
            _sightings.Add(sighting);
        }

        PredictTheRest(_sightings);
        return _sightings;
    }

    /// <summary>Gives each thing that was not found the shift of the nearer of its found neighbours.</summary>
    public static void PredictTheRest(List<Sighting> sightings)
    {
        foreach (var (index, sighting) in sightings.Index().Where(entry => !entry.Item.IsFound))
        {
            Sighting?[] neighbours =
            [
                sightings.Take(index).LastOrDefault(other => other.IsFound),
                sightings.Skip(index).FirstOrDefault(other => other.IsFound),
            ];
            var box = sighting.Part.Bounds;
            var nearer = neighbours
                .OfType<Sighting>()
                .MinBy(other => Math.Abs(other.Part.Bounds.X - box.X) + 3 * Math.Abs(other.Part.Bounds.Y - box.Y));
            sighting.Shift = nearer?.Shift ?? default;
        }
    }

    private Rect? SampleOf(PagePart part)
    {
        if (!part.IsShown || part.Element.Covered == true || screens.Ignores(part.Shown))
            return null;
        var box = part switch
        {
            { Kind: PagePartKind.Picture } => Middle(part.Shown, 128, 96),
            { IsLoose: true } => TextInField(part),
            _ => part.Element.Sample?.Box ?? part.Shown,
        };
        var area = subject.AreaOf(
            (box with { Width = Math.Min(box.Width, 240) }).Intersect(part.Shown).Intersect(part.ClipOfOwnText)
        );
        return area.Height >= 0.6 * box.Height && subject.HasDetail(area) ? area : null;
    }

    private static Box Middle(Box box, double width, double height) =>
        box.Intersect(new Box(box.CentreX - width / 2, box.CentreY - height / 2, width, height));

    /// <summary>The page cannot say where a field draws its text, but the pixels can.</summary>
    private Box TextInField(PagePart field)
    {
        var inside = subject.AreaOf(field.Shown.Inflate(-4));
        if (!subject.HasDetail(inside))
            return default;
        using Mat crop = new(subject.Smooth, inside),
            ink = new();
        Cv2.Absdiff(crop, Cv2.Mean(crop), ink);
        Cv2.Threshold(ink, ink, 30, 255, ThresholdTypes.Binary);
        var text = Cv2.BoundingRect(ink) + inside.Location;
        return new Box(text.X, text.Y, text.Width, text.Height).Inflate(1);
    }

    private void Look(Sighting sighting, Rect sample)
    {
        var (shift, likeness) = AtRecentShifts(sample);
        if (likeness < Certain && _nearSearches++ < MaxNearSearches)
            (shift, likeness) = Better((shift, likeness), reference.Find(subject, sample, _recentShifts[0], Near));
        if (likeness < Probable && sample.Width >= 40 && _farSearches++ < MaxFarSearches)
            (shift, likeness) = Better((shift, likeness), reference.Find(subject, sample, default, Far));

        // A small shape fits in many places, so it must fit well unless it lies where its neighbours do.
        var isSmall = sample.Width < 24;
        var isWithNeighbours = _recentShifts.Exists(recent => recent.DistanceTo(shift) <= 8);
        var needed =
            isWithNeighbours ? Probable
            : isSmall ? Certain
            : 0.87;
        (sighting.Shift, sighting.Likeness) = (shift, likeness);
        sighting.IsFound = likeness >= needed && Claim(sighting, sample + shift);
        if (!sighting.IsFound)
            return;
        _recentShifts.Remove(shift);
        _recentShifts.Insert(0, shift);
    }

    /// <summary>A place further off has to fit clearly better.</summary>
    private static (Point, double) Better((Point Shift, double Likeness) known, (Point Shift, double Likeness) further) =>
        further.Likeness > known.Likeness + 0.02 ? further : known;

    private (Point Shift, double Likeness) AtRecentShifts(Rect sample)
    {
        List<Point> shifts = [.. _recentShifts.Take(3).Append(default).Distinct()];
        if (shifts.FindIndex(shift => subject.IsSameAs(reference, sample, shift)) is >= 0 and var same)
            return (shifts[same], 1);
        return shifts
            .Select(shift => reference.Find(subject, sample, shift, Adjacent))
            .Aggregate((best, next) => Better(best, next));
    }

    /// <summary>One place in the reference answers to one thing. A second thing that fits there is a copy too many.</summary>
    private bool Claim(Sighting sighting, Rect place)
    {
        var rival = _sightings.Find(other =>
            other.IsFound
            && (other.Sample!.Value + other.Shift).Intersect(place) is var shared
            && shared.Width * shared.Height > 0.6 * place.Width * place.Height
            && other.Part.Bounds.Intersect(sighting.Part.Bounds).Area == 0
        );
        if (rival is null)
            return true;
        var isBetter =
            sighting.Likeness > rival.Likeness + 0.02 || (sighting.Shift == default && sighting.Likeness >= rival.Likeness);
        rival.IsFound = !isBetter;
        return isBetter;
    }
}
