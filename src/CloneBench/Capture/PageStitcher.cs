using CloneBench.Common;
using CloneBench.Imaging;
using OpenCvSharp;

namespace CloneBench.Capture;

/// <summary>
/// Joins the screens of a scrolled window or pane into one picture. A pane is unrolled where it stands: what is beside it
/// is continued in its own colour, and what is below it moves down. All measures are image pixels.
/// </summary>
internal sealed class PageStitcher : IDisposable
{
    private readonly Mat _first;
    private readonly Rect _port;
    private readonly int _margin;

    /// <summary>The picture down to the end of the scrolled content.</summary>
    private readonly Mat _page;

    /// <summary>The first row that no screen has shown.</summary>
    private int _shownUntil;

    /// <summary>The first row that the next screen may replace, because it was near the last one's edge.</summary>
    private int _finalUntil;

    /// <param name="first">The first screen. It must outlive the stitcher.</param>
    /// <param name="port">The part of a screen that scrolls.</param>
    /// <param name="range">How far it scrolls.</param>
    /// <param name="margin">How many rows at the port's bottom are better taken from the next screen.</param>
    public PageStitcher(Picture first, Box port, int range, int margin)
    {
        (_first, _margin) = (first.Pixels, margin);
        var rounded = Rect.FromLTRB(Round(port.X), Round(port.Y), Round(port.Right), Round(port.Bottom));
        _port = rounded.Intersect(new Rect(0, 0, first.Width, first.Height));
        _page = new Mat(_port.Bottom + range, first.Width, MatType.CV_8UC3);
        CopyArea(_first, new Rect(0, 0, first.Width, _port.Bottom), _page, toRow: 0);
        (_shownUntil, _finalUntil) = (_port.Bottom, _port.Bottom - margin);
        if (range > 0 && _port.Width < first.Width)
            ContinueSides();
    }

    /// <summary>The rows at the end that no screen has shown.</summary>
    public int MissingRows => _page.Height - _shownUntil;

    /// <summary>Adds a screen that was scrolled down by <paramref name="top"/>.</summary>
    public void Add(Picture screen, int top)
    {
        var from = Math.Max(_finalUntil, _port.Top + top);
        var until = Math.Min(_page.Height, _port.Bottom + top);
        if (until <= from)
            return;
        CopyArea(screen.Pixels, new Rect(_port.X, from - top, _port.Width, until - from), _page, from);
        (_shownUntil, _finalUntil) = (until, until - _margin);
    }

    /// <summary>Gives the PNG.</summary>
    /// <param name="pinned">Parts of the first screen that show what later screens hide.</param>
    /// <param name="cropToPort">Whether to leave out what is around the port, which for a window is its scrollbars.</param>
    public byte[] Finish(IEnumerable<Box> pinned, bool cropToPort)
    {
        foreach (var box in pinned)
        {
            var area = BinaryMasks.PixelsOf(box, new Size(_first.Width, _port.Bottom));
            CopyArea(_first, area, _page, area.Y);
        }

        var (left, width) = cropToPort ? (_port.X, _port.Width) : (0, _first.Width);
        using var content = new Mat(_page, new Rect(left, 0, width, _shownUntil));
        using var whole = new Mat(_shownUntil + (cropToPort ? 0 : _first.Height - _port.Bottom), width, MatType.CV_8UC3);
        CopyArea(content, new Rect(0, 0, width, _shownUntil), whole, toRow: 0);
        CopyArea(_first, new Rect(0, _port.Bottom, width, whole.Height - _shownUntil), whole, _shownUntil);
        return FastPng.Encode(whole);
    }

    public void Dispose() => _page.Dispose();

    private static int Round(double value) => (int)Math.Round(value);

    private static void CopyArea(Mat source, Rect area, Mat target, int toRow)
    {
        if (area.Width <= 0 || area.Height <= 0)
            return;
        using Mat from = new(source, area),
            to = new(target, area with { Y = toRow });
        from.CopyTo(to);
    }

    /// <summary>
    /// Fills the added rows with each column's median colour beside the port, which is its background or its border.
    /// </summary>
    private void ContinueSides()
    {
        using Mat beside = _first.RowRange(_port.Top, _port.Bottom),
            samples = beside.Reshape(1),
            sorted = new();
        Cv2.Sort(samples, sorted, SortFlags.EveryColumn);
        using Mat median = sorted.Row(sorted.Rows / 2),
            colours = median.Reshape(3),
            added = _page.RowRange(_port.Bottom, _page.Height);
        Cv2.Repeat(colours, added.Rows, 1, added);
    }
}
