using System.Numerics;
using CloneBench.Common;
using CloneBench.Findings.Faults;
using CloneBench.Findings.Matching;

namespace CloneBench.Findings.Pixels;

/// <summary>Boxes that the reference shows with another background, border, corners or shadow.</summary>
internal sealed class PaintGuesses(LocatedClone located)
{
    private const int MaxBorderWidth = 8;
    private const int ShadowReach = 32;

    private readonly PagePixels _subject = located.Pixels.Subject;
    private readonly PagePixels _reference = located.Pixels.Reference;

    public List<StyleGuess> Find()
    {
        List<StyleGuess> guesses = [];
        foreach (var edges in located.Boxes.Values.Where(Differs))
        {
            var corners = CornerRadii
                .ToTry(edges, located.Pixels)
                .Select(radius => OnOutline(edges, "border-radius", ComputedCss.Length(radius), 1 + radius / 3));
            StyleGuess?[] own = [Background(edges), Border(edges), .. corners, Shadow(edges)];
            guesses.AddRange(own.OfType<StyleGuess>().Where(guess => !guesses.Exists(earlier => Covers(earlier, guess))));
        }

        return guesses;
    }

    /// <summary>Whether an element further out has been given the same repair for the same pixels.</summary>
    private static bool Covers(StyleGuess outer, StyleGuess inner) =>
        outer.Property == inner.Property
        && outer.Expected == inner.Expected
        && outer.Target.Holds(inner.Target)
        && !inner.Target.IsPainted;

    private bool Differs(BoxEdges edges) =>
        edges.Part.Shown is { Width: >= 4, Height: >= 4 }
        && !_subject.IsSameAs(_reference, _subject.AreaOf(edges.Part.Shown.Inflate(4)), default);

    private (BoxSide Own, BoxSide Theirs) SidesOf(BoxEdges edges, int side) =>
        (new BoxSide(_subject, edges.Part.Bounds, side), new BoxSide(_reference, edges.OnReference, side));

    private static StyleGuess OnOutline(BoxEdges edges, string property, string value, double thickness) =>
        new(edges.Part, property, value, edges.OnReference) { Areas = [.. PaintFaults.Outline(edges.Part, thickness)] };

    private StyleGuess? Background(BoxEdges edges)
    {
        const int Grid = 9;
        var part = edges.Part;
        var isCanvas = part.Element.Tag is "body" or "html";
        if (part.Kind == PagePartKind.Picture || (isCanvas && part.Element.Tag == "html" && !part.IsPainted))
            return null;
        var area = isCanvas ? _subject.Screen : part.Shown;
        var (right, down) = isCanvas
            ? (0, 0)
            : (BoxSide.Snap(edges.OnReference.X - part.Bounds.X), BoxSide.Snap(edges.OnReference.Y - part.Bounds.Y));
        var covers = located
            .Tree.Within(part)
            .Skip(1)
            .Where(inner =>
                inner.Kind == PagePartKind.Picture || (inner.IsPainted && !ComputedCss.IsTransparent(inner["background-color"]))
            )
            .ToList();
        var samples = (
            from column in Enumerable.Range(0, Grid)
            from row in Enumerable.Range(0, Grid)
            let x = (int)(area.X + area.Width * (column + 0.5) / Grid)
            let y = (int)(area.Y + area.Height * (row + 0.5) / Grid)
            where !covers.Exists(cover => cover.Shown.Intersect(new Box(x, y, 1, 1)).Area > 0)
            select (Own: _subject[x, y], Theirs: _reference[x + right, y + down])
        ).ToList();
        if (samples.Count < 4)
            return null;

        var ((own, theirs), count) = samples.CountBy(sample => sample).MaxBy(entry => entry.Value);
        var isStillThere = samples.Count(sample => sample.Theirs == own) > 0.1 * samples.Count;
        if (own == theirs || count < 0.45 * samples.Count || (isStillThere && !part.IsPainted))
            return null;
        return new StyleGuess(part, "background-color", PagePixels.ToCss(theirs), edges.OnReference) { Areas = [area] };
    }

    private StyleGuess? Border(BoxEdges edges)
    {
        var part = edges.Part;
        var (widths, colours) = (ComputedCss.Lengths(part["border-width"]), ComputedCss.Sides(part["border-color"]));
        string Own(int side) => widths[side] == 0 ? "none" : $"{ComputedCss.Length(widths[side])} solid {colours[side]}";

        var wrong = new SortedDictionary<int, string>();
        foreach (
            var side in Enumerable
                .Range(0, 4)
                .Where(side => BoxEdges.IsSideShown(part, side) && (part.IsPainted || part.Bounds.Width >= 24))
        )
        {
            var (own, theirs) = SidesOf(edges, side);
            if (
                own.DistanceFrom(theirs, from: 0, to: Math.Max(0, (int)widths[side] - 1)) < 3
                && BorderOf(own) == BorderOf(theirs)
            )
                continue;
            var border = BorderOf(theirs);
            // A line that the clone draws too belongs to some other element.
            if (border != Own(side) && (widths[side] > 0 || (border != "none" && BorderOf(own) == "none" && !HasLineNear(own))))
                wrong[side] = border;
        }

        if (wrong.Count == 0)
            return null;
        var (first, value) = wrong.First();
        var isAllRound = wrong.Count >= 3 && wrong.Values.Distinct().Count() == 1;
        var guess = OnOutline(edges, isAllRound ? "border" : $"border-{ComputedCss.SideNames[first]}", value, MaxBorderWidth);
        return guess with
        {
            Actual = Own(first),
            Repair = isAllRound
                ? guess.Repair
                : [.. wrong.Select(entry => ($"border-{ComputedCss.SideNames[entry.Key]}", entry.Value))],
            Pushes = true,
        };
    }

    private static bool HasLineNear(BoxSide side) => Enumerable.Range(-3, 7).Any(shift => BorderOf(side.Moved(shift)) != "none");

    /// <summary>A border shows as a band of one colour that is unlike both what is outside and what is inside.</summary>
    private static string BorderOf(BoxSide side)
    {
        if (!side.IsVisible)
            return "none";
        var colour = side.ColourAt(0);
        var width = Enumerable
            .Range(1, MaxBorderWidth)
            .FirstOrDefault(depth => PagePixels.Distance(side.ColourAt(depth), colour) >= 3);
        var isEven =
            Enumerable.Range(0, BoxSide.Points).Count(point => PagePixels.Distance(side[point, 0], colour) < 3)
            >= BoxSide.Points - 1;
        var isBand = width > 0 && isEven && PagePixels.Distance(side.ColourAt(width), side.ColourAt(width + 1)) < 3;
        return isBand ? $"{ComputedCss.Length(width)} solid {PagePixels.ToCss(colour)}" : "none";
    }

    private StyleGuess? Shadow(BoxEdges edges)
    {
        var part = edges.Part;
        var sides = Enumerable.Range(0, 4).Where(side => BoxEdges.IsSideShown(part, side)).ToList();
        if (!(part.IsPainted || edges.Shifts.Any(shift => shift is not null)) || sides.Count == 0)
            return null;
        var differing = sides.Count(side =>
            SidesOf(edges, side) is var (own, theirs) && own.DistanceFrom(theirs, from: -4, to: -1) >= 2
        );
        var fades = Enumerable
            .Range(0, 4)
            .Select(side => sides.Contains(side) ? FadeOutside(SidesOf(edges, side).Theirs) : default)
            .ToList();
        var hasShadow = part["box-shadow"] != "none";
        if (differing == 0 || (!hasShadow && fades.TrueForAll(fade => fade.Length < 2)))
            return null;
        if (fades.TrueForAll(fade => fade.Length < 2))
            return OnOutline(edges, "box-shadow", "none", ShadowReach);

        // A blur is half as dark at the shadow's own edge as inside it, and its last quarter is too faint to see.
        var beside = fades[1].Length >= fades[3].Length ? fades[1] : fades[3];
        var across = beside.Length > 0 ? beside : fades.MaxBy(fade => fade.Length);
        var down = sides.Contains(2) ? Math.Max(0, fades[2].Length - across.Length) : 0;
        var alpha = Math.Clamp(2.2 * across.Darkness, 0.02, 1);
        var shadow = FormattableString.Invariant($"0 {down}px {Math.Round(across.Length * 1.3)}px rgba(0, 0, 0, {alpha:0.##})");
        return OnOutline(edges, "box-shadow", shadow, ShadowReach);
    }

    /// <summary>
    /// For how many pixels it grows steadily lighter outside a side, and by what share it is darker at the start.
    /// </summary>
    private static (int Length, double Darkness) FadeOutside(BoxSide side)
    {
        float Lightness(int distance) => Vector3.Dot(side.ColourAt(-distance), Vector3.One) / 3;

        var (start, lightest, length, steps) = (Lightness(1), Lightness(1), 0, 0);
        for (var distance = 2; distance <= ShadowReach && distance <= length + 5; distance++)
        {
            var lightness = Lightness(distance);
            if (lightness < lightest - 1 || lightness > lightest + 40)
                break;
            if (lightness > lightest)
                (lightest, length, steps) = (lightness, distance - 1, steps + 1);
        }

        return steps < 2 ? default : (length, 1 - start / lightest);
    }
}
