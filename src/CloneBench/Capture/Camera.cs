using System.Diagnostics;
using CloneBench.Browsing;
using CloneBench.Common;
using CloneBench.Recordings;

namespace CloneBench.Capture;

/// <summary>Looks at the page while it stands as the screenshot shows it. If the page then moves, it is called again.</summary>
internal delegate Task Inspection(byte[] png);

/// <summary>One screenshot to take.</summary>
internal sealed record CaptureRequest(bool FullPage, Inspection? Inspect)
{
    /// <summary>
    /// Whether the screenshot that was inspected last is the one hoped for. It is then taken without a second look.
    /// </summary>
    public Func<bool> IsAsExpected { get; init; } = () => false;

    /// <summary>How long to wait, in real time, for a page that is not as expected.</summary>
    public TimeSpan ExtraWait { get; init; }
}

/// <summary>The one capture path, for recording and for replay: settle, then shoot until two frames are the same.</summary>
internal sealed class Camera(BrowserSession session, Settler settler)
{
    private const int MinFramesCompared = 4;

    /// <summary>An extra wait is this many times as long while a request is still unanswered.</summary>
    private const int OverdueRequestFactor = 4;

    private static readonly TimeSpan StillLimit = TimeSpan.FromSeconds(2);

    /// <summary>Returns a PNG.</summary>
    public async Task<byte[]> CaptureAsync(CaptureRequest request, CancellationToken cancellation)
    {
        await settler.BeforeCaptureAsync(cancellation);
        var png = await TakeAsync(request, cancellation);

        var time = Stopwatch.StartNew();
        bool HasTimeLeft() => time.Elapsed < request.ExtraWait * (session.Requests.HasOverdue ? OverdueRequestFactor : 1);
        while (HasTimeLeft() && !request.IsAsExpected())
        {
            // A late font or background image changes pixels and nothing else, so a viewport is looked at again in any case.
            if (!await settler.WaitForChangeAsync(HasTimeLeft, cancellation) && request.FullPage)
                break;
            await settler.HoldAsync(cancellation);
            png = await TakeAsync(request, cancellation);
        }

        return png;
    }

    /// <summary>A PNG of the viewport with no time passing, to find one's way by. It is never scored.</summary>
    public async Task<byte[]> GlanceAsync(CancellationToken cancellation)
    {
        await settler.HoldAsync(cancellation);
        return await session.Tab.ShootAsync();
    }

    /// <summary>Shoots until the screenshot is as expected, or the next one is the same.</summary>
    public async Task<byte[]> StillFrameAsync(Func<Task<byte[]>> shoot, CaptureRequest request, CancellationToken cancellation)
    {
        var time = Stopwatch.StartNew();
        var frame = await shoot();
        for (var compared = 1; ; compared++)
        {
            await (request.Inspect?.Invoke(frame) ?? Task.CompletedTask);
            if (request.IsAsExpected() || (await shoot()).AsSpan().SequenceEqual(frame))
                return frame;
            if (compared >= MinFramesCompared && time.Elapsed > StillLimit)
            {
                session.Log.Note("The page never stood still, so this screenshot may differ from run to run. Mask what moves.");
                return frame;
            }

            await settler.HoldAsync(cancellation);
            frame = await shoot();
        }
    }

    private Task<byte[]> TakeAsync(CaptureRequest request, CancellationToken cancellation)
    {
        if (!request.FullPage)
            return StillFrameAsync(session.Tab.ShootAsync, request, cancellation);
        return session.Options.Environment.IsFirstCaptureVersion
            ? TakeBeyondViewportAsync(request, cancellation)
            : new FullPageCamera(session, settler, this).CaptureAsync(request.Inspect, cancellation);
    }

    /// <summary>A full page as capture version 1 took it: scrolled through once, then drawn in one piece.</summary>
    private async Task<byte[]> TakeBeyondViewportAsync(CaptureRequest request, CancellationToken cancellation)
    {
        Task<Box> ExtentAsync() => session.Page.MainFrame.CallAsync<Box>("extent");

        async Task ScrollAsync(double x, double y)
        {
            await session.Page.MainFrame.CallAsync("scrollWindow", new { x, y });
            await settler.AfterActionAsync(cancellation);
        }

        var maxHeight = (int)(Viewport.MaxSide / session.Options.Environment.DeviceScale);
        var start = await ExtentAsync();
        for (var y = 0; y < Math.Min(start.Height, maxHeight); y += session.Tab.Viewport.Height)
            await ScrollAsync(0, y);
        await ScrollAsync(0, 0);
        await settler.BeforeCaptureAsync(cancellation);

        var whole = await ExtentAsync();
        if (whole.Height > maxHeight)
            session.Log.Note($"The page is {whole.Height} px high, and only the first {maxHeight} were captured.");
        var area = new Box(0, 0, whole.Width, Math.Min(whole.Height, maxHeight));
        var png = await StillFrameAsync(() => session.Tab.ShootBeyondViewportAsync(area), request, cancellation);
        await ScrollAsync(start.X, start.Y);
        return png;
    }
}
