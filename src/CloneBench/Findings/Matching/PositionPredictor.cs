using CloneBench.Common;

namespace CloneBench.Findings.Matching;

/// <summary>Says where a piece should be on the other page, from where the matched pieces around it went.</summary>
internal sealed class PositionPredictor
{
    private readonly Dictionary<PagePart, (double X, double Y)> _shifts = [];

    public PositionPredictor(PageTree expected, PageTree actual)
    {
        Add(expected);
        Add(actual);
    }

    /// <summary>
    /// How far two pieces are from one place in their matched parents. The only candidates there count as near.
    /// </summary>
    public static double DistanceInParent(PagePart expected, PagePart actual)
    {
        static PagePart Holder(PagePart piece) => piece.Parent!.Twin is null ? Holder(piece.Parent) : piece.Parent;

        var (ours, theirs) = (Holder(expected), Holder(actual));
        if (ours.Twin != theirs)
            return double.PositiveInfinity;
        double Along(Axis axis)
        {
            var (start, end) = (
                axis.Start(theirs.Bounds) - axis.Start(ours.Bounds),
                axis.End(theirs.Bounds) - axis.End(ours.Bounds)
            );
            return Math.Min(
                Apart(axis, expected, actual, (start + end) / 2),
                Math.Min(Apart(axis, expected, actual, start), Apart(axis, expected, actual, end))
            );
        }

        return (Along(Axis.X) + Along(Axis.Y)) / (ours.Last - ours.Order < 12 ? 4 : 1);
    }

    /// <summary>How far the piece's surroundings lie to the right and down on the other page.</summary>
    public (double X, double Y) ShiftOf(PagePart piece) => _shifts.GetValueOrDefault(piece);

    /// <summary>How far two pieces are from where each page's guide puts the other.</summary>
    public double Distance(PagePart expected, PagePart actual)
    {
        var (forth, back) = (ShiftOf(expected), ShiftOf(actual));
        var first = Apart(Axis.X, expected, actual, forth.X) + Apart(Axis.Y, expected, actual, forth.Y);
        var second = Apart(Axis.X, expected, actual, -back.X) + Apart(Axis.Y, expected, actual, -back.Y);
        return 0.75 * Math.Min(first, second) + 0.25 * Math.Max(first, second);
    }

    /// <summary>By starts, middles or ends, whichever agree best: a thing of another size keeps one of them.</summary>
    private static double Apart(Axis axis, PagePart expected, PagePart actual, double shift)
    {
        var (one, other) = Comparable(expected, actual);
        var (start, end) = (axis.Start(other) - axis.Start(one) - shift, axis.End(other) - axis.End(one) - shift);
        return Math.Min(Math.Abs(start + end) / 2, Math.Min(Math.Abs(start), Math.Abs(end)));
    }

    private static (Box, Box) Comparable(PagePart one, PagePart other) =>
        one.IsLoose || other.IsLoose ? (one.Host.Bounds, other.Host.Bounds) : (one.Bounds, other.Bounds);

    private void Add(PageTree scene)
    {
        var anchors = scene.Pieces.Where(piece => piece is { Twin: not null, Children.Count: 0, Parent: not null }).ToList();
        var next = 0;
        foreach (var piece in scene.Pieces.Where(piece => piece.Twin is null && anchors.Count > 0))
        {
            while (next < anchors.Count && anchors[next].Order < piece.Order)
                next++;
            var guide = anchors[Math.Max(0, next - 3)..Math.Min(anchors.Count, next + 3)]
                .MinBy(anchor =>
                    (
                        piece.Ancestors.TakeWhile(ancestor => !ancestor.Holds(anchor)).Count(),
                        Math.Abs(anchor.Bounds.X - piece.Bounds.X) + 3 * Math.Abs(anchor.Bounds.Y - piece.Bounds.Y)
                    )
                )!;
            var (here, there) = Comparable(guide, guide.Twin!);
            _shifts[piece] = (there.X - here.X, there.Y - here.Y);
        }
    }
}
