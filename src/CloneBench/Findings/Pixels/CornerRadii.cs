using System.Numerics;
using CloneBench.Common;
using CloneBench.Findings.Matching;

namespace CloneBench.Findings.Pixels;

/// <summary>How round the reference shows the corners of one of the clone's boxes.</summary>
internal static class CornerRadii
{
    /// <summary>What is tried on a square box whose corners cannot be measured.</summary>
    private const double UsualRadius = 8;

    /// <summary>None if the corners look right.</summary>
    public static IEnumerable<double> ToTry(BoxEdges edges, PixelPair pixels)
    {
        List<double> radii = Measure(edges, pixels) is { } measured ? [measured] : [];
        // A corner cannot be measured at the screen's edge, and is measured wrongly inside a ring or a thin border.
        if (edges.Part.IsPainted && DiffersOnlyAtCorners(edges.Part.Bounds, pixels))
        {
            var own = ComputedCss.Lengths(edges.Part["border-radius"].Split('/')[0])[0];
            radii.AddRange(own > 0 ? [0, Math.Round(0.4 * own)] : [UsualRadius]);
        }

        return radii.Distinct();
    }

    private static double? Measure(BoxEdges edges, PixelPair pixels)
    {
        // Each corner lies between one side and the next.
        var radii = Enumerable
            .Range(0, 4)
            .Where(side => edges.Shifts[side] is not null && edges.Shifts[(side + 1) % 4] is not null)
            .Select(side =>
                (
                    Own: RadiusAt(pixels.Subject, edges.Part.Bounds, side),
                    Theirs: RadiusAt(pixels.Reference, edges.OnReference, side)
                )
            )
            .Where(radius => Math.Abs(radius.Own - radius.Theirs) >= 1.5)
            .OrderBy(radius => radius.Theirs)
            .ToList();
        if (radii.Count == 0)
            return null;
        // The measure runs up to a pixel high, and large radii are nearly always even.
        var measured = radii[radii.Count / 2].Theirs;
        return measured < 7 ? Math.Round(measured) : 2 * Math.Floor(measured / 2 + 0.25);
    }

    private static bool DiffersOnlyAtCorners(Box box, PixelPair pixels)
    {
        bool DiffersAround(double x, double y) =>
            new Box(x - 2, y - 2, 4, 4).Intersect(pixels.Subject.Screen) is { Area: > 0 } spot && pixels.Screens.Differ(spot);

        (double X, double Y)[] corners = [(box.X, box.Y), (box.Right, box.Y), (box.X, box.Bottom), (box.Right, box.Bottom)];
        (double X, double Y)[] longSides =
            box.Width >= box.Height
                ? [(box.CentreX, box.Y), (box.CentreX, box.Bottom)]
                : [(box.X, box.CentreY), (box.Right, box.CentreY)];
        return corners.Count(corner => DiffersAround(corner.X, corner.Y)) >= 2
            && !longSides.Any(middle => DiffersAround(middle.X, middle.Y));
    }

    /// <summary>Measures the area that the corner after a side leaves out, which is (1 - π/4) r².</summary>
    private static double RadiusAt(PagePixels pixels, Box box, int side)
    {
        var (isRight, isBottom) = (side is 0 or 1, side is 1 or 2);
        var (x, stepX) = isRight ? (BoxSide.Snap(box.Right) - 1, -1) : (BoxSide.Snap(box.X), 1);
        var (y, stepY) = isBottom ? (BoxSide.Snap(box.Bottom) - 1, -1) : (BoxSide.Snap(box.Y), 1);
        var edge = new BoxSide(pixels, box, isRight ? 1 : 3).ColourAt(0);
        var reach = (int)Math.Min(48, Math.Min(box.Width, box.Height) / 2);

        double leftOut = 0;
        for (var row = 0; row < reach; row++)
        {
            var outside = pixels[x - stepX, y + row * stepY];
            var contrast = edge - outside;
            if (contrast.LengthSquared() < 9)
                continue;
            for (var (column, inside) = (0, 0f); column < reach && inside < 0.5; column++)
            {
                inside = Math.Clamp(
                    Vector3.Dot(pixels[x + column * stepX, y + row * stepY] - outside, contrast) / contrast.LengthSquared(),
                    0,
                    1
                );
                leftOut += 1 - inside;
            }
        }

        return Math.Sqrt(leftOut / (1 - Math.PI / 4));
    }
}
