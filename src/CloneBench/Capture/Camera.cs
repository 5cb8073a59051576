using System.Diagnostics;
using CloneBench.Browsing;
using CloneBench.Common;
using CloneBench.Recordings;

namespace CloneBench.Capture;

/// <summary>Looks at the page while it stands as the screenshot shows it. If the page then moves, it is called again.</summary>
internal delegate Task Inspection(byte[] png);

/// <summary>The one capture path, for recording and for replay: settle, then shoot until two frames are the same.</summary>
internal sealed class Camera(BrowserSession session, Settler settler)
{
    private const int MinFramesCompared = 4;

    private static readonly TimeSpan StillLimit = TimeSpan.FromSeconds(2);

    /// <summary>Returns a PNG.</summary>
    public async Task<byte[]> CaptureAsync(bool fullPage, Inspection? inspect, CancellationToken cancellation)
    {
        await settler.BeforeCaptureAsync(cancellation);
        if (!fullPage)
            return await StillFrameAsync(clip: null, inspect, cancellation);

        var start = await ExtentAsync();
        await VisitWholePageAsync(start.Height, cancellation);
        var whole = await ExtentAsync();
        if (whole.Height > MaxHeight)
            session.Log.Note($"The page is {whole.Height} px high, and only the first {MaxHeight} were captured.");
        var png = await StillFrameAsync(new Box(0, 0, whole.Width, Math.Min(whole.Height, MaxHeight)), inspect, cancellation);
        await ScrollAsync(start.X, start.Y, cancellation);
        return png;
    }

    /// <summary>A PNG of the viewport with no time passing, to find one's way by. It is never scored.</summary>
    public async Task<byte[]> GlanceAsync(CancellationToken cancellation)
    {
        await settler.HoldAsync(cancellation);
        return await ShootAsync(clip: null);
    }

    private int MaxHeight => (int)(Viewport.MaxSide / session.Options.Environment.DeviceScale);

    // Lazy images and reveal-on-scroll sections wait until they have been in view. A feed without end is not chased.
    private async Task VisitWholePageAsync(double height, CancellationToken cancellation)
    {
        var screen = session.Tab.Viewport.Height;
        for (var y = 0; y < Math.Min(height, MaxHeight); y += screen)
            await ScrollAsync(0, y, cancellation);
        await ScrollAsync(0, 0, cancellation);
        await settler.BeforeCaptureAsync(cancellation);
    }

    private async Task ScrollAsync(double x, double y, CancellationToken cancellation)
    {
        await session.Page.MainFrame.CallAsync("scrollWindow", new { x, y });
        await settler.AfterActionAsync(cancellation);
    }

    private Task<Box> ExtentAsync() => session.Page.MainFrame.CallAsync<Box>("extent");

    private async Task<byte[]> StillFrameAsync(Box? clip, Inspection? inspect, CancellationToken cancellation)
    {
        var time = Stopwatch.StartNew();
        var frame = await ShootAsync(clip);
        for (var compared = 1; ; compared++)
        {
            await (inspect?.Invoke(frame) ?? Task.CompletedTask);
            var next = await ShootAsync(clip);
            if (next.AsSpan().SequenceEqual(frame))
                return frame;
            if (compared >= MinFramesCompared && time.Elapsed > StillLimit)
            {
                session.Log.Note("The page never stood still, so this screenshot may differ from run to run. Mask what moves.");
                return frame;
            }

            await settler.HoldAsync(cancellation);
            frame = await ShootAsync(clip);
        }
    }

    // Playwright's own screenshot waits for fonts without a limit.
    private async Task<byte[]> ShootAsync(Box? clip)
    {
        Dictionary<string, object> request = new() { ["format"] = "png", ["optimizeForSpeed"] = true };
        if (clip is { } box)
        {
            request["captureBeyondViewport"] = true;
            request["clip"] = new
            {
                x = box.X,
                y = box.Y,
                width = box.Width,
                height = box.Height,
                scale = 1,
            };
        }

        return (await session.Tab.SendAsync("Page.captureScreenshot", request)).GetProperty("data").GetBytesFromBase64();
    }
}
