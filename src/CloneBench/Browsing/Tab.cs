using System.Text.Json;
using CloneBench.Common;
using CloneBench.Recordings;
using Microsoft.Playwright;

namespace CloneBench.Browsing;

/// <summary>A frame and where its document lies in the tab's viewport.</summary>
internal sealed record PlacedFrame(IFrame Frame, double X, double Y);

/// <summary>A page with a DevTools connection of its own.</summary>
internal sealed class Tab(IPage page, ICDPSession devTools, BrowserEnvironment environment)
{
    public IPage Page => page;

    public ICDPSession DevTools => devTools;

    public Viewport Viewport { get; private set; } = environment.Viewport;

    public static async Task<Tab> AttachAsync(IPage page, BrowserEnvironment environment)
    {
        var tab = new Tab(page, await page.Context.NewCDPSessionAsync(page), environment);
        await Task.WhenAll(tab.DevTools.SendAsync("Page.enable"), tab.EmulateAsync());
        if (!environment.IsFirstCaptureVersion)
            await tab.MoveFromUnderPointerAsync();
        return tab;
    }

    public async Task<JsonElement> SendAsync(string method, Dictionary<string, object>? arguments = null) =>
        await devTools.SendAsync(method, arguments) ?? default;

    public async Task ResizeAsync(Viewport viewport)
    {
        viewport.RequireWithinLimits(environment.DeviceScale);
        Viewport = viewport;
        await page.SetViewportSizeAsync(viewport.Width, viewport.Height);
        await EmulateAsync();
    }

    /// <summary>
    /// A headless browser has a pointer of its own at the screen's top left corner, and now and then tells the page that lies
    /// under it. With the window moved aside, nothing is hovered until a step moves the mouse.
    /// </summary>
    private async Task MoveFromUnderPointerAsync()
    {
        var browser = (await SendAsync("Browser.getVersion")).GetProperty("userAgent").GetString();
        if (browser?.Contains("Headless", StringComparison.Ordinal) != true)
            return;
        var window = (await SendAsync("Browser.getWindowForTarget")).GetProperty("windowId").GetInt32();
        await SendAsync("Browser.setWindowBounds", new() { ["windowId"] = window, ["bounds"] = new { left = 50, top = 50 } });
        // A pop-up has its page before we have the tab, so it may be hovered already.
        if (page.Url != "about:blank")
            await page.Mouse.MoveAsync(-1, -1);
    }

    /// <summary>Returns once the page and its frames have been drawn as they are now.</summary>
    public Task DrawAsync() => SendAsync("Page.captureScreenshot", new() { ["format"] = "jpeg", ["quality"] = 0 });

    /// <summary>The main frame, then every visible frame in it.</summary>
    public async Task<IReadOnlyList<PlacedFrame>> FramesAsync()
    {
        List<PlacedFrame> placed = [new(page.MainFrame, 0, 0)];
        for (var next = 0; next < placed.Count; next++)
        {
            var parent = placed[next];
            foreach (var child in parent.Frame.ChildFrames.Where(HasDocument).ToList())
            {
                if (await ContentsOfAsync(child, parent.Frame).UnlessPageIsGone() is { } box)
                    placed.Add(new(child, parent.X + box.X, parent.Y + box.Y));
            }
        }

        return placed;
    }

    /// <summary>A call into a lazy iframe that has not begun to load would wait until it does.</summary>
    public static bool HasDocument(IFrame frame) => !frame.IsDetached && frame.Url.Length > 0;

    private static async Task<Box?> ContentsOfAsync(IFrame child, IFrame parent)
    {
        await using var element = await child.FrameElementAsync();
        return await parent.CallAsync<Box?>("frameContents", element);
    }

    // A screenshot uses the device settings of the connection that takes it, not those of Playwright's.
    private Task<JsonElement> EmulateAsync() =>
        SendAsync(
            "Emulation.setDeviceMetricsOverride",
            new()
            {
                ["width"] = Viewport.Width,
                ["height"] = Viewport.Height,
                ["screenWidth"] = Viewport.Width,
                ["screenHeight"] = Viewport.Height,
                ["deviceScaleFactor"] = environment.DeviceScale,
                ["mobile"] = environment.Mobile,
            }
        );
}
