using CloneBench.Common;
using CloneBench.Imaging;
using OpenCvSharp;

namespace CloneBench.Replay;

/// <summary>Where a pane's part of a screenshot has edges: a small picture by which scroll positions are compared.</summary>
internal static class PaneEdges
{
    /// <summary>Rows keep their height, so a position is exact to a pixel. Columns are merged for speed.</summary>
    public const int Columns = 128;

    /// <summary>The fewest rows that two screenshots must share for one to be seen as the other scrolled.</summary>
    private const int LeastSharedRows = 64;

    /// <summary>Whether a pane, in CSS pixels, is large enough to compare and lies within a screenshot.</summary>
    public static bool CanBeRead(Picture screenshot, Box pane, double scale) =>
        Math.Min(pane.Width, pane.Height) >= 8
        && pane.Right * scale <= screenshot.Width + 1
        && pane.Bottom * scale <= screenshot.Height + 1;

    public static Mat Of(Picture screenshot, Box pane, double scale)
    {
        var box = pane.Scale(scale).Intersect(new Box(0, 0, screenshot.Width, screenshot.Height));
        using Mat part = new(screenshot.Pixels, new Rect((int)box.X, (int)box.Y, (int)box.Width, (int)box.Height)),
            grey = new(),
            slopes = new();
        Cv2.CvtColor(part, grey, ColorConversionCodes.BGR2GRAY);
        Cv2.MorphologyEx(grey, slopes, MorphTypes.Gradient, element: null);
        slopes.ConvertTo(slopes, MatType.CV_32FC1);
        var edges = new Mat();
        Cv2.Resize(slopes, edges, new Size(Columns, (int)pane.Height), interpolation: InterpolationFlags.Area);
        return edges;
    }

    /// <summary>From 0 for the same edges to 1 for none in common.</summary>
    public static double ChangedShare(Mat first, Mat second)
    {
        var all = Cv2.Sum(first).Val0 + Cv2.Sum(second).Val0;
        return all > 0 ? Cv2.Norm(first, second, NormTypes.L1) / all : 0;
    }

    /// <summary>Whether what changed between two screenshots is the same content, further up or down.</summary>
    public static bool ShowScroll(Mat first, Mat second)
    {
        // Sticky parts are in the same place in both, and would hide that the rest has moved.
        using Mat sticky = new(),
            before = new(),
            after = new();
        Cv2.Min(first, second, sticky);
        Cv2.Subtract(first, sticky, before);
        Cv2.Subtract(second, sticky, after);
        var leastInk = 0.05 * (Cv2.Sum(before).Val0 + Cv2.Sum(after).Val0);

        bool IsRaisedBy(Mat low, Mat high, int distance)
        {
            using Mat lower = low.RowRange(distance, low.Rows),
                upper = high.RowRange(0, high.Rows - distance);
            return ChangedShare(lower, upper) < 0.4 && Cv2.Sum(lower).Val0 > leastInk;
        }

        return Enumerable
            .Range(1, Math.Max(0, first.Rows - LeastSharedRows))
            .Any(distance => IsRaisedBy(before, after, distance) || IsRaisedBy(after, before, distance));
    }
}
