using CloneBench.Browsing;
using CloneBench.Common;

namespace CloneBench.Capture;

/// <summary>What capturing asks of a tab.</summary>
internal static class TabCapture
{
    /// <summary>Calls a page script's function in every frame at once. The main frame's answer is the first.</summary>
    public static Task<T?[]> CallInEachFrameAsync<T>(this Tab tab, string function, object? argument = null)
    {
        var frames = tab.Page.Frames.ToList().Where(Tab.HasDocument);
        return Task.WhenAll(frames.Select(frame => frame.CallAsync<T>(function, argument).UnlessPageIsGone()));
    }

    /// <summary>A PNG of the viewport. Playwright's own screenshot would wait for fonts without a limit.</summary>
    public static Task<byte[]> ShootAsync(this Tab tab) => ShootAsync(tab, []);

    /// <summary>
    /// A PNG of a part of the page. The browser resizes the page for it, and leaves blank what draws only in view.
    /// </summary>
    public static Task<byte[]> ShootBeyondViewportAsync(this Tab tab, Box area)
    {
        var clip = new
        {
            x = area.X,
            y = area.Y,
            width = area.Width,
            height = area.Height,
            scale = 1,
        };
        return ShootAsync(tab, new() { ["captureBeyondViewport"] = true, ["clip"] = clip });
    }

    private static async Task<byte[]> ShootAsync(Tab tab, Dictionary<string, object> request)
    {
        request["format"] = "png";
        request["optimizeForSpeed"] = true;
        return (await tab.SendAsync("Page.captureScreenshot", request)).GetProperty("data").GetBytesFromBase64();
    }
}
