using CloneBench.Common;
using Microsoft.Playwright;

namespace CloneBench.Browsing;

/// <summary>One of our scripts threw inside a page. That is a bug of ours, so the step fails and says so.</summary>
/// <param name="function">The exposed function that was called.</param>
/// <param name="url">The frame's address.</param>
/// <param name="stack">What was thrown: a message, and then where.</param>
internal sealed class PageScriptException(string function, string url, string stack)
    : PlaywrightException(Describe(function, url, stack))
{
    // Reports show the first line alone.
    private static string Describe(string function, string url, string stack)
    {
        var cause = PlainText.Shorten(stack.Split('\n')[0], 300);
        return $"CloneBench's script \"{function}\" failed on {PlainText.Shorten(url, 200)} ({cause}). "
            + "This is a bug in CloneBench, unless the page has replaced built-in objects. Please report it, "
            + $"with the output of --verbose.\n{stack}";
    }
}
