using System.Diagnostics;
using CloneBench.Common;
using Microsoft.Playwright;

namespace CloneBench.Capture;

/// <summary>Captures a page that someone else's test opened. Its clock is theirs, and the page is left as it was found.</summary>
internal static class ExternalPageCapture
{
    private static readonly TimeSpan Limit = TimeSpan.FromSeconds(5);

    public static async Task<byte[]> CaptureAsync(IPage page, CancellationToken cancellation)
    {
        Task<byte[]> ShootAsync() =>
            page.ScreenshotAsync(new() { Animations = ScreenshotAnimations.Disabled, Caret = ScreenshotCaret.Hide })
                .WaitAsync(cancellation);

        Task images = page.EvaluateAsync(EmbeddedFiles.Library.Read("visible-images.js")).WaitAsync(Limit, cancellation);
        await images.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);

        var (time, frame) = (Stopwatch.StartNew(), await ShootAsync());
        while (true)
        {
            var next = await ShootAsync();
            if (next.AsSpan().SequenceEqual(frame) || time.Elapsed > Limit)
                return next;
            frame = next;
        }
    }
}
