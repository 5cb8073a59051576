using System.Numerics;
using CloneBench.Common;
using CloneBench.Findings.Matching;
using OpenCvSharp;

namespace CloneBench.Findings.Pixels;

/// <summary>One side of a box on a screenshot, read across at several points along it.</summary>
/// <param name="Pixels">The screenshot.</param>
/// <param name="Box">The box.</param>
/// <param name="Side">An index into top, right, bottom, left.</param>
internal readonly record struct BoxSide(PagePixels Pixels, Box Box, int Side)
{
    public const int Points = 7;

    /// <summary>The colour at a depth, where 0 is the box's outermost pixel and -1 the first outside it.</summary>
    public Vector3 this[int point, int depth]
    {
        get
        {
            // The points keep away from the corners, which may be round.
            var shown = Box.Intersect(Pixels.Screen);
            var share = 0.25 + 0.5 * point / (Points - 1);
            var (x, y) = ((int)(shown.X + share * shown.Width), (int)(shown.Y + share * shown.Height));
            return Side switch
            {
                0 => Pixels[x, Snap(Box.Y) + depth],
                1 => Pixels[Snap(Box.Right) - 1 - depth, y],
                2 => Pixels[x, Snap(Box.Bottom) - 1 - depth],
                _ => Pixels[Snap(Box.X) + depth, y],
            };
        }
    }

    /// <summary>Whether the colour changes at the side, nearly all along it.</summary>
    public bool IsVisible
    {
        get
        {
            var flat = 0;
            for (var point = 0; point < Points && flat < 2; point++)
                flat += PagePixels.Distance(this[point, 0], this[point, -1]) < 3 ? 1 : 0;
            return flat < 2;
        }
    }

    /// <summary>The pixel boundary on which the browser draws an edge.</summary>
    public static int Snap(double place) => (int)Math.Floor(place + 0.5);

    /// <summary>The middle one of the colours at a depth.</summary>
    public Vector3 ColourAt(int depth)
    {
        var side = this;
        return Enumerable
            .Range(0, Points)
            .Select(point => side[point, depth])
            .OrderBy(colour => colour.X + colour.Y + colour.Z)
            .ElementAt(Points / 2);
    }

    /// <summary>How unlike two sides look from one depth to another, from 0 to 255. A few odd points do not count.</summary>
    public float DistanceFrom(BoxSide other, int from = -2, int to = 1)
    {
        Span<float> distances = stackalloc float[Points];
        for (var point = 0; point < Points; point++)
        {
            for (var depth = from; depth <= to; depth++)
                distances[point] += PagePixels.Distance(this[point, depth], other[point, depth]);
        }

        distances.Sort();
        return distances[Points / 2] / (to - from + 1);
    }

    /// <summary>The same side, this far to the right or down.</summary>
    public BoxSide Moved(int shift) => this with { Box = Side % 2 == 1 ? Box.Offset(shift, 0) : Box.Offset(0, shift) };
}

/// <summary>Where the reference has the sides of one of the clone's boxes.</summary>
/// <param name="Part">The box or picture.</param>
/// <param name="Shifts">
/// For top, right, bottom and left, how far down or to the right. Null for a side that was not found.
/// </param>
/// <param name="OnReference">The box by the sides that were found, and otherwise by where its contents went.</param>
internal sealed record BoxEdges(PagePart Part, int?[] Shifts, Box OnReference)
{
    private const int Reach = 64;

    /// <summary>The distance up to which two sides look the same.</summary>
    private const float Same = 1.5f;

    /// <param name="part">A box or picture of the clone.</param>
    /// <param name="first">How far the first thing in it has moved.</param>
    /// <param name="last">How far the last thing in it has moved.</param>
    /// <param name="subject">The clone's screenshot.</param>
    /// <param name="reference">The reference screenshot.</param>
    public static BoxEdges Find(PagePart part, Point first, Point last, PagePixels subject, PagePixels reference)
    {
        var box = part.Bounds;
        int? FindSide(int side)
        {
            var own = new BoxSide(subject, box, side);
            if (!part.HasInk || !IsSideShown(part, side) || !own.IsVisible)
                return null;
            var isAcross = side % 2 == 1;
            var theirs = new BoxSide(reference, isAcross ? box.Offset(0, first.Y) : box.Offset(first.X, 0), side);
            var (start, end) = isAcross ? (first.X, last.X) : (first.Y, last.Y);
            return FindShift(own, theirs, side is 0 or 3 ? [start, 0] : [end, start, 0]);
        }

        int?[] shifts = [FindSide(0), FindSide(1), FindSide(2), FindSide(3)];
        var (top, left) = (shifts[0] ?? first.Y, shifts[3] ?? first.X);
        var (bottom, right) = (shifts[2] ?? top, shifts[1] ?? left);
        return new BoxEdges(
            part,
            shifts,
            new Box(box.X + left, box.Y + top, Math.Max(1, box.Width + right - left), Math.Max(1, box.Height + bottom - top))
        );
    }

    /// <summary>Whether the side is neither cut off nor off the screen.</summary>
    public static bool IsSideShown(PagePart part, int side)
    {
        var axis = Axis.OfSide(side);
        var cut =
            side == axis.StartSide
                ? axis.Start(part.Shown) - axis.Start(part.Bounds)
                : axis.End(part.Bounds) - axis.End(part.Shown);
        return part.IsShown && cut < 0.5;
    }

    private static int? FindShift(BoxSide own, BoxSide theirs, int[] likely)
    {
        if (Array.FindIndex(likely, shift => own.DistanceFrom(theirs.Moved(shift)) <= Same) is >= 0 and var same)
            return likely[same];

        // An edge in the likely place may have the wrong colour. One further off must look much the same.
        var (best, lowestCost) = ((int?)null, 40f);
        for (var shift = likely[0] - Reach; shift <= likely[0] + Reach; shift++)
        {
            var there = theirs.Moved(shift);
            if (!there.IsVisible)
                continue;
            var (distance, away) = (own.DistanceFrom(there), likely.Min(place => Math.Abs(place - shift)));
            var cost = away == 0 ? Math.Min(distance, 6) : distance + 0.25f * away;
            if (cost < lowestCost && (away <= 3 || distance < 20))
                (best, lowestCost) = (shift, cost);
        }

        return best;
    }
}
