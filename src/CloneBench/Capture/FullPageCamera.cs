using CloneBench.Browsing;
using CloneBench.Common;
using CloneBench.Imaging;
using CloneBench.Recordings;
using Microsoft.Playwright;

namespace CloneBench.Capture;

/// <summary>The window or pane that a full-page capture scrolls, in the CSS pixels of its frame.</summary>
/// <param name="IsWindow">False for a pane.</param>
/// <param name="Port">The part of the viewport that shows its content.</param>
/// <param name="Top">How far it is scrolled down.</param>
/// <param name="Range">How far it can be.</param>
/// <param name="Zoom">Below 1 where a phone shrinks a page that was not made for it.</param>
/// <param name="DomChanges">How many changes the frame's DOM has had so far.</param>
internal sealed record ScrollView(bool IsWindow, Box Port, double Top, double Range, double Zoom, long DomChanges);

/// <summary>
/// Takes a full page by scrolling, so that the page notices nothing else and whatever draws only in view is drawn.
/// It goes down twice: first for lazy content to load and take its size, then for the screenshots.
/// </summary>
internal sealed class FullPageCamera(BrowserSession session, Settler settler, Camera camera)
{
    /// <summary>A window that overflows by less is not what scrolls, if a frame in it does. full-page.js has the same.</summary>
    private const double LeastWindowScroll = 50;

    private PlacedFrame _frame = new(session.Page.MainFrame, 0, 0);

    private double DeviceScale => session.Options.Environment.DeviceScale;

    /// <summary>Returns a PNG. <paramref name="inspect"/> finds the page scrolled to its top.</summary>
    public async Task<byte[]> CaptureAsync(Inspection? inspect, CancellationToken cancellation)
    {
        var view = await FindScrollViewAsync();
        if (view.Range < 1)
            return await camera.StillFrameAsync(session.Tab.ShootAsync, new(FullPage: false, inspect), cancellation);

        return await settler.WithCountdownsFrozenAsync(loopsToo: false, async () =>
        {
            await _frame.Frame.CallAsync("beginScrollTour");
            var png = await ShootScreensAsync(await LoadScreensAsync(cancellation), cancellation);
            await ScrollToAsync(0, cancellation);
            await (inspect?.Invoke(png) ?? Task.CompletedTask);
            await _frame.Frame.CallAsync("endScrollTour");
            await settler.ReactAsync(cancellation);
            return png;
        });
    }

    /// <summary>The window, else the app's main pane, else what scrolls in a frame that fills most of the screen.</summary>
    private async Task<ScrollView> FindScrollViewAsync()
    {
        var main = await ReadAsync("findScrollView");
        if (!main.IsWindow || main.Range >= LeastWindowScroll)
            return main;

        foreach (var placed in (await session.Tab.FramesAsync()).Skip(1))
        {
            var view = await placed.Frame.CallAsync<ScrollView>("findScrollView").UnlessPageIsGone();
            var port = view?.Port.Offset(placed.X, placed.Y) ?? default;
            var fillsScreen = port.Area >= main.Port.Area / 2 && port.Y >= 0 && port.Bottom <= main.Port.Bottom + 1;
            if (view is { Range: >= 1 } && fillsScreen)
            {
                _frame = placed;
                return view;
            }
        }

        return main;
    }

    /// <summary>Scrolls to the end, and gives the view there.</summary>
    private async Task<ScrollView> LoadScreensAsync(CancellationToken cancellation)
    {
        var view = await ScrollToAsync(0, cancellation);
        while (view.Top < Math.Min(view.Range, MaxRange(view)) - 1)
        {
            var before = view;
            view = await ScrollToAsync(before.Top + before.Port.Height, cancellation);
            // A page that adds more whenever its end is reached is a feed, and is not chased.
            var isFeed = view.Top >= before.Range - 1 && view.DomChanges != before.DomChanges;
            if (isFeed || view.Top <= before.Top)
                break;
        }

        await settler.AfterScrollingAsync(cancellation);
        return await ReadAsync("readScrollView");
    }

    private async Task<byte[]> ShootScreensAsync(ScrollView atEnd, CancellationToken cancellation)
    {
        var first = await ScrollToAsync(0, cancellation);
        var range = Math.Min(first.Range, MaxRange(first));
        if (range < first.Range)
        {
            var (whole, kept) = (first.Range + first.Port.Height, range + first.Port.Height);
            session.Log.Note($"The page is {whole:0} px high, and only the first {kept:0} were captured.");
        }

        // A page that changes as it is scrolled may hide what is near the screen's edges, so only the middle third is used.
        var followsScrolling = first.DomChanges != atEnd.DomChanges;
        var margin = followsScrolling ? Math.Floor(first.Port.Height / 3) : 0;
        var scale = DeviceScale * first.Zoom;
        var stride = StrideUpTo(first.Port.Height - 2 * margin - 1, scale);

        var pinned = await _frame.Frame.CallAsync<Box[]>("prepareScreen", true) ?? [];
        using var firstScreen = await ShootAsync(cancellation);
        var port = first.Port.Offset(_frame.X, _frame.Y).Scale(scale);
        using var stitcher = new PageStitcher(firstScreen, port, (int)Math.Round(range * scale), (int)(margin * scale));

        for (var top = first.Top; top < range - 0.5; )
        {
            var view = await ScrollToAsync(Math.Min(top + stride, range), cancellation);
            if (view.Top <= top)
                break;
            top = view.Top;
            await _frame.Frame.CallAsync("prepareScreen", false);
            using var screen = await ShootAsync(cancellation);
            stitcher.Add(screen, (int)Math.Round(top * scale));
        }

        if (stitcher.MissingRows > scale)
            session.Log.Note(
                $"The last {stitcher.MissingRows / scale:0} px of the page could not be scrolled to, and are left out."
            );
        var isWholeWindow = first.IsWindow && _frame.Frame.ParentFrame is null;
        return stitcher.Finish(pinned.Select(box => box.Offset(_frame.X, _frame.Y).Scale(scale)), cropToPort: isWholeWindow);
    }

    /// <summary>
    /// A page scrolls by whole CSS pixels. Screens fit together best where that is a whole number of image pixels too.
    /// </summary>
    private static int StrideUpTo(double longest, double scale)
    {
        static double Fraction(double pixels) => Math.Round(Math.Abs(pixels - Math.Round(pixels)), 2);

        var strides = Enumerable.Range(0, 20).Select(less => Math.Max(1, (int)longest - less));
        return strides.MinBy(stride => Fraction(stride * scale));
    }

    /// <summary>How far down the capture may go before the picture is too large.</summary>
    private double MaxRange(ScrollView view)
    {
        var screen = session.Tab.Viewport;
        var maxRows = Math.Min(Viewport.MaxSide, Picture.MaxPixels / Math.Ceiling(screen.Width * DeviceScale));
        return Math.Max(0, Math.Floor((maxRows / DeviceScale - screen.Height) / view.Zoom));
    }

    private async Task<ScrollView> ScrollToAsync(double top, CancellationToken cancellation)
    {
        await _frame.Frame.CallAsync("scrollTourTo", top);
        await settler.ReactAsync(cancellation);
        return await ReadAsync("readScrollView");
    }

    private async Task<ScrollView> ReadAsync(string function) =>
        await _frame.Frame.CallAsync<ScrollView>(function)
        ?? throw new PlaywrightException("The page opened another document while it was being scrolled");

    // Only a frame is drawn apart from its page, and so may be late.
    private async Task<Picture> ShootAsync(CancellationToken cancellation)
    {
        await settler.HoldAsync(cancellation);
        var png =
            session.Page.Frames.Count > 1
                ? await camera.StillFrameAsync(session.Tab.ShootAsync, new(FullPage: false, Inspect: null), cancellation)
                : await session.Tab.ShootAsync();
        return Picture.Decode(png, "The screenshot");
    }
}
