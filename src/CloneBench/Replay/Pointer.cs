using CloneBench.Browsing;
using CloneBench.Capture;
using CloneBench.Common;
using Microsoft.Playwright;

namespace CloneBench.Replay;

internal readonly record struct PointerPosition(double X, double Y);

/// <summary>The mouse, and on a phone the finger.</summary>
internal sealed class Pointer(BrowserSession session, Settler settler)
{
    private const int DragSteps = 8;
    private const int DoubleClickGapMs = 80;

    /// <summary>
    /// Scrolls the element into view if need be, and gives the spot to point at: its middle, or an offset from its corner.
    /// </summary>
    public async Task<PointerPosition> AimAsync(
        FoundElement element,
        double? offsetX,
        double? offsetY,
        CancellationToken cancellation
    )
    {
        if (await element.Frame.CallAsync<bool>("reveal", element.Index))
            await settler.CatchUpAsync(cancellation);
        var spot = await LocateAsync(element, offsetX, offsetY);
        if (element.Frame.ParentFrame is null)
            return spot;

        // A frame cannot tell whether the page around it shows the element.
        if (!await session.Page.MainFrame.CallAsync<bool>("showsFrameAt", spot))
        {
            await element.Frame.CallAsync("centre", element.Index);
            await settler.CatchUpAsync(cancellation);
        }

        // The browser sends input to a frame of another process by where it last drew that frame.
        await session.Tab.DrawAsync();
        return await LocateAsync(element, offsetX, offsetY);
    }

    public Task MoveAsync(PointerPosition spot) => session.Page.Mouse.MoveAsync((float)spot.X, (float)spot.Y);

    public Task ClickAsync(PointerPosition spot, MouseButton button = MouseButton.Left, int count = 1)
    {
        var environment = session.Options.Environment;
        if (environment.Mobile && button == MouseButton.Left && count == 1)
            return session.Page.Touchscreen.TapAsync((float)spot.X, (float)spot.Y);
        if (count == 2 && !environment.IsFirstCaptureVersion)
            return DoubleClickAsync(spot, button);
        return session.Page.Mouse.ClickAsync((float)spot.X, (float)spot.Y, new() { Button = button, ClickCount = count });
    }

    /// <summary>
    /// Presses at one spot and lets go at the one that <paramref name="findEnd"/> gives while the button is down.
    /// </summary>
    public async Task DragAsync(PointerPosition start, Func<Task<PointerPosition>> findEnd, CancellationToken cancellation)
    {
        await MoveAsync(start);
        await session.Page.Mouse.DownAsync();
        try
        {
            var end = await findEnd();
            for (var step = 1; step <= DragSteps; step++)
            {
                await MoveAsync(
                    new(
                        double.Lerp(start.X, end.X, (double)step / DragSteps),
                        double.Lerp(start.Y, end.Y, (double)step / DragSteps)
                    )
                );
                // Drag libraries follow the pointer on timers and animation frames.
                await settler.AdvanceAsync(50, cancellation);
            }

            // A drop needs a dragover on the element that it lands on.
            await MoveAsync(end);
        }
        finally
        {
            await session.Page.Mouse.UpAsync();
        }
    }

    // Some pages tell a double click by the time between two clicks.
    private async Task DoubleClickAsync(PointerPosition spot, MouseButton button)
    {
        await session.Page.Mouse.ClickAsync((float)spot.X, (float)spot.Y, new() { Button = button });
        await settler.SkipAsync(DoubleClickGapMs);
        await session.Page.Mouse.DownAsync(new() { Button = button, ClickCount = 2 });
        await session.Page.Mouse.UpAsync(new() { Button = button, ClickCount = 2 });
    }

    private async Task<PointerPosition> LocateAsync(FoundElement element, double? offsetX, double? offsetY)
    {
        var aim = await element.Frame.CallAsync<Aim>("aimAt", element.Index);
        var frame = (await session.Tab.FramesAsync()).FirstOrDefault(placed => placed.Frame == element.Frame);
        if (aim is null || frame is null)
            throw new TargetGoneException(element.Target);
        return new(frame.X + (aim.Box.X + offsetX ?? aim.X), frame.Y + (aim.Box.Y + offsetY ?? aim.Y));
    }

    private sealed record Aim(Box Box, double X, double Y);
}
