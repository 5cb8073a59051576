using CloneBench.Common;
using Microsoft.Playwright;

namespace CloneBench.Browsing;

/// <summary>The errors that Playwright raises when a page does not do as asked.</summary>
internal static class BrowserFault
{
    public static bool Is(Exception error) => error is PlaywrightException or TimeoutException;

    /// <summary>The cause, without the call log that follows it.</summary>
    public static string Describe(Exception error) => error.Message.Split('\n')[0].Trim().TrimEnd('.');

    /// <summary>
    /// Gives the default where a frame navigated or went away during the call. A fault in our own script is still thrown.
    /// </summary>
    public static async Task<T?> UnlessPageIsGone<T>(this Task<T> call)
    {
        try
        {
            return await call;
        }
        catch (PlaywrightException error) when (error is not PageScriptException)
        {
            VerboseLog.Write($"A call found its page gone: {Describe(error)}");
            return default;
        }
    }
}

/// <summary>The site is down, or its page hangs or has crashed, so that no later step can run either.</summary>
internal sealed class PageLostException(string message) : Exception(message);
