using CloneBench.Common;
using CloneBench.Findings.Matching;

namespace CloneBench.Findings.Pixels;

/// <summary>An edge of something in the clone that was found in the reference, along one axis.</summary>
/// <param name="Part">The text, picture or box.</param>
/// <param name="Axis">Across or down.</param>
/// <param name="IsEnd">Whether it is the right or bottom edge.</param>
/// <param name="Wanted">How far it has to move to the right or down.</param>
internal sealed record LayoutMark(PagePart Part, Axis Axis, bool IsEnd, int Wanted)
{
    public double Place => IsEnd ? Axis.End(Part.Bounds) : Axis.Start(Part.Bounds);

    /// <summary>How much it matters that it lands right.</summary>
    public double Weight => Part.Kind == PagePartKind.Box ? 0.5 : Math.Clamp(Math.Sqrt(Part.Shown.Area) / 30, 0.5, 3);

    /// <summary>Where it shows that the mark is out of place, on either screenshot.</summary>
    public Box Area
    {
        get
        {
            var shown = Part.Shown;
            var edge = Axis.IsX ? shown with { X = Place - 1, Width = 2 } : shown with { Y = Place - 1, Height = 2 };
            var own = Part.Kind == PagePartKind.Box ? edge : shown;
            return own.Union(Axis.IsX ? own.Offset(Wanted, 0) : own.Offset(0, Wanted));
        }
    }

    /// <summary>The marks of a page, in the order in which the layout places them.</summary>
    public static List<LayoutMark> AllIn(LocatedClone located, Axis axis)
    {
        var found = located.Sightings.Where(sighting => sighting.IsFound).ToDictionary(sighting => sighting.Part);
        List<LayoutMark> marks = [];
        void Visit(PagePart part)
        {
            if (found.TryGetValue(part, out var sighting))
            {
                marks.Add(new LayoutMark(part, axis, IsEnd: false, axis.IsX ? sighting.Shift.X : sighting.Shift.Y));
                return;
            }

            var sides = located.Boxes.GetValueOrDefault(part)?.Shifts;
            if (sides?[axis.StartSide] is { } start)
                marks.Add(new LayoutMark(part, axis, IsEnd: false, start));
            foreach (var child in InLayoutOrder(part.Children))
                Visit(child);
            if (sides?[axis.EndSide] is { } end)
                marks.Add(new LayoutMark(part, axis, IsEnd: true, end));
        }

        Visit(located.Tree.Root);
        return marks;
    }

    /// <summary>An element's own text is its first child in the tree, even where an icon is drawn before it.</summary>
    private static List<PagePart> InLayoutOrder(List<PagePart> children)
    {
        if (children is not [{ Kind: PagePartKind.Text } text, _, ..])
            return children;
        var before = children
            .Skip(1)
            .TakeWhile(child => child.Bounds.Right <= text.Bounds.X + 1 || child.Bounds.Bottom <= text.Bounds.Y + 1)
            .ToList();
        return [.. before, text, .. children.Skip(1 + before.Count)];
    }
}

/// <summary>A place where the room between two marks is wrong. What follows it is shifted as one.</summary>
/// <param name="Before">The last mark before it, if there is any.</param>
/// <param name="Shifted">The mark after it, and those that follow with the same shift.</param>
internal sealed record WrongGap(LayoutMark? Before, IReadOnlyList<LayoutMark> Shifted)
{
    public LayoutMark After => Shifted[0];

    /// <summary>How much room has to be added.</summary>
    public int Lacking => After.Wanted - (Before?.Wanted ?? 0);

    /// <summary>A pixel or two costs less of the score than a plain shift.</summary>
    public double Weight => Shifted.Sum(mark => mark.Weight) * Math.Min(4, Math.Abs(Lacking)) * (After.Wanted == 0 ? 0.1 : 1);

    public static IEnumerable<WrongGap> AllBetween(List<LayoutMark> marks)
    {
        foreach (var (index, mark) in marks.Index())
        {
            var before = index == 0 ? -1 : marks.FindLastIndex(index - 1, earlier => earlier.Place <= mark.Place + 1);
            var gap = new WrongGap(
                before < 0 ? null : marks[before],
                [.. marks.Skip(index).TakeWhile(later => later.Wanted == mark.Wanted)]
            );
            if (gap.Lacking != 0)
                yield return gap;
        }
    }
}
