using CloneBench.Browsing;
using CloneBench.Findings.Matching;
using OpenCvSharp;

namespace CloneBench.Findings.Pixels;

/// <summary>The clone's elements, and where the reference screenshot shows each. All guesses from pixels start here.</summary>
internal sealed class LocatedClone
{
    private const int MaxBoxes = 500;

    private LocatedClone(PageTree tree, PixelPair pixels, List<Sighting> sightings)
    {
        (Tree, Pixels, Sightings) = (tree, pixels, sightings);
        var found = sightings.FindAll(sighting => sighting.IsFound);
        var boxes = tree
            .Pieces.Skip(1)
            .Where(part =>
                part.Kind != PagePartKind.Text
                && part.Shown is { Width: >= 1, Height: >= 1 }
                && !pixels.Screens.Ignores(part.Shown)
            )
            .OrderByDescending(part => part.HasInk)
            .Take(MaxBoxes)
            .OrderBy(part => part.Order);
        foreach (var part in boxes)
        {
            var (first, last) = ShiftsAround(part, found);
            Boxes[part] = BoxEdges.Find(part, first, last, pixels.Subject, pixels.Reference);
        }
    }

    public PageTree Tree { get; }

    public PixelPair Pixels { get; }

    /// <summary>The texts and pictures, in drawing order.</summary>
    public IReadOnlyList<Sighting> Sightings { get; }

    /// <summary>The boxes and pictures that are on the screen, in drawing order.</summary>
    public OrderedDictionary<PagePart, BoxEdges> Boxes { get; } = [];

    public static async Task<LocatedClone> FindAsync(Tab tab, PageTree clone, PixelPair pixels)
    {
        var sightings = new SightingSearch(pixels.Reference, pixels.Subject, pixels.Screens).Search(clone);
        await FontSearch.SearchAsync(tab, sightings, pixels.Reference);
        return new LocatedClone(clone, pixels, sightings);
    }

    public IEnumerable<Sighting> SightingsIn(PagePart part) => Sightings.Where(sighting => part.Holds(sighting.Part));

    /// <summary>How far the first and the last thing in a box have moved, or else the nearest thing outside it.</summary>
    private static (Point First, Point Last) ShiftsAround(PagePart part, List<Sighting> found)
    {
        if (found.Find(sighting => part.Holds(sighting.Part)) is { } first)
            return (first.Shift, found.FindLast(sighting => part.Holds(sighting.Part))!.Shift);
        var nearest = found.MinBy(sighting =>
            Math.Abs(sighting.Part.Bounds.X - part.Bounds.X) + 3 * Math.Abs(sighting.Part.Bounds.Y - part.Bounds.Y)
        );
        return (nearest?.Shift ?? default, nearest?.Shift ?? default);
    }
}
