using CloneBench.Common;
using CloneBench.Common.Css;

namespace CloneBench.Findings.Matching;

/// <summary>A piece of the reference and its twin in the clone. Differences are the clone's value less the reference's.</summary>
internal sealed class MatchedPair(PagePart expected, PagePart actual, MatchedPair? parent)
{
    /// <summary>How far along a long list a neighbour is looked for.</summary>
    private const int NeighbourRange = 24;

    private readonly int _place = parent?.Children.Count ?? 0;

    public PagePart Expected => expected;

    public PagePart Actual => actual;

    /// <summary>The nearest pair that holds this one on both pages.</summary>
    public MatchedPair? Parent => parent;

    public List<MatchedPair> Children { get; } = [];

    /// <summary>Whether its place is known and follows from its neighbours'.</summary>
    public bool IsInFlow => !IsLoose && !expected.IsOutOfFlow && !actual.IsOutOfFlow;

    public bool IsLoose => expected.IsLoose || actual.IsLoose;

    public bool HasInk => expected.HasInk || actual.HasInk;

    public bool IsText => actual.Kind == PagePartKind.Text;

    /// <summary>The part of the reference's piece that both screenshots show.</summary>
    public Box SharedPart => expected.Shown.Intersect(actual.Shown.Offset(-Shift(Axis.X), -Shift(Axis.Y)));

    /// <summary>Every pair by its piece in the clone, parents first.</summary>
    public static OrderedDictionary<PagePart, MatchedPair> AllIn(PageTree clone)
    {
        OrderedDictionary<PagePart, MatchedPair> pairs = [];
        foreach (var piece in clone.Pieces.Where(piece => piece.Twin is not null))
        {
            var holder = piece.Ancestors.FirstOrDefault(ancestor => ancestor.Twin?.Holds(piece.Twin!) == true);
            var pair = pairs[piece] = new MatchedPair(piece.Twin!, piece, holder is null ? null : pairs[holder]);
            pair.Parent?.Children.Add(pair);
        }

        return pairs;
    }

    public bool Differs(string property) => expected[property] != actual[property];

    // Loose text has only its element's box, which is laid over the other element's.
    public double Shift(Axis axis) =>
        IsLoose
            ? axis.Start(actual.Host.Bounds) - axis.Start(expected.Host.Bounds)
            : axis.Start(actual.Bounds) - axis.Start(expected.Bounds);

    public double Growth(Axis axis) => IsLoose ? 0 : axis.Length(actual.Bounds) - axis.Length(expected.Bounds);

    public bool Grew(Axis axis) => Axis.Matters(Growth(axis));

    /// <summary>Whether the font's size differs by this factor, so that a length in em would too.</summary>
    public bool ScalesWithFont(double expectedLength, double actualLength) =>
        Differs("font-size")
        && CssValue.Pixels(expected["font-size"]) is { } before and > 0
        && CssValue.Pixels(actual["font-size"]) is { } after
        && Math.Abs(expectedLength * after / before - actualLength) < 0.1;

    /// <summary>The room between one side and what is inside, on each page. Null if nothing inside has a known place.</summary>
    public (double Expected, double Actual)? Inset(int side)
    {
        var inside = Children.Where(child => child.IsInFlow).ToList();
        return inside.Count == 0
            ? null
            : (
                inside.Min(child => Outward(expected.Bounds, side) - Outward(child.Expected.Bounds, side)),
                inside.Min(child => Outward(actual.Bounds, side) - Outward(child.Actual.Bounds, side))
            );
    }

    /// <summary>The sibling that faces one side on the reference.</summary>
    public MatchedPair? Neighbour(int side)
    {
        var (across, opposite) = (Axis.OfSide(side).Other, (side + 2) % 4);
        var middle = (Outward(expected.Bounds, side) - Outward(expected.Bounds, opposite)) / 2;
        var beyond = (parent?.Children ?? [])
            .Skip(_place - NeighbourRange)
            .Take(2 * NeighbourRange)
            .Where(other => other != this && other.IsInFlow && -Outward(other.Expected.Bounds, opposite) >= middle);
        return beyond
            .Where(other =>
                across.IsX
                || (
                    across.Start(other.Expected.Bounds) < across.End(expected.Bounds)
                    && across.End(other.Expected.Bounds) > across.Start(expected.Bounds)
                )
            )
            .MaxBy(other => Outward(other.Expected.Bounds, opposite));
    }

    /// <summary>How much more room the clone has between one side and the neighbour there, or else the parent's edge.</summary>
    public double ExtraRoom(int side)
    {
        if (parent is null)
            return 0;
        if (IsInFlow && Neighbour(side) is { } neighbour)
            return -neighbour.OutwardShift((side + 2) % 4) - OutwardShift(side);
        // A margin at the edge of a plain parent shows outside that parent.
        return Touches(side) && !Axis.OfSide(side).IsX ? parent.ExtraRoom(side) : parent.OutwardShift(side) - OutwardShift(side);
    }

    /// <summary>
    /// As <see cref="ExtraRoom"/>, but between things that are drawn. The edge of a plain box can be anywhere without showing.
    /// </summary>
    public double ExtraVisibleRoom(int side)
    {
        if (InkAt(side) is not { } own)
            return ExtraRoom(side);
        var pair = this;
        for (; pair.Parent is { } outer; pair = outer)
        {
            if (pair.IsInFlow && pair.Neighbour(side)?.InkAt((side + 2) % 4) is { } facing)
                return -facing.OutwardShift((side + 2) % 4) - own.OutwardShift(side);
            if (outer.HasInk)
                return outer.OutwardShift(side) - own.OutwardShift(side);
        }

        return -own.OutwardShift(side);
    }

    /// <summary>Whether one side lies on the parent's, on both pages.</summary>
    public bool Touches(int side) =>
        parent is not null
        && !Axis.Matters(Outward(parent.Expected.Bounds, side) - Outward(expected.Bounds, side))
        && !Axis.Matters(Outward(parent.Actual.Bounds, side) - Outward(actual.Bounds, side));

    public IEnumerable<MatchedPair> AndAllInside()
    {
        var pending = new Stack<MatchedPair>([this]);
        while (pending.TryPop(out var pair))
        {
            yield return pair;
            pair.Children.ForEach(pending.Push);
        }
    }

    /// <summary>A side's position, growing away from the box.</summary>
    private static double Outward(Box box, int side) =>
        side switch
        {
            0 => -box.Y,
            1 => box.Right,
            2 => box.Bottom,
            _ => -box.X,
        };

    /// <summary>The drawn thing, this or one inside, that reaches furthest towards a side.</summary>
    private MatchedPair? InkAt(int side) =>
        HasInk
            ? this
            : Children
                .Where(child => child.IsInFlow)
                .Select(child => child.InkAt(side))
                .OfType<MatchedPair>()
                .MaxBy(ink => Outward(ink.Expected.Bounds, side));

    private double OutwardShift(int side) => Outward(actual.Bounds, side) - Outward(expected.Bounds, side);
}
