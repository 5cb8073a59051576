using System.Collections.Concurrent;
using CloneBench.Browsing;
using Deque.AxeCore.Playwright;
using Microsoft.Playwright;

namespace CloneBench.Tests.Support;

/// <summary>One of the pages that we write, open in a plain browser as a reader would have it.</summary>
internal sealed class OpenPage(IPage page) : IAsyncDisposable
{
    public IPage Page => page;

    /// <summary>Script errors, files that did not load, and requests to any other origin.</summary>
    public ConcurrentQueue<string> Faults { get; } = new();

    /// <summary>Opens a file or an address.</summary>
    public static async Task<OpenPage> FromAsync(string pathOrUrl, int width = 1440, int height = 900, bool dark = false)
    {
        var url = new Uri(pathOrUrl);
        var browser = await Engine.Browsers.GetAsync(default(LaunchKind));
        var open = new OpenPage(
            await browser.NewPageAsync(
                new()
                {
                    ViewportSize = new() { Width = width, Height = height },
                    ColorScheme = dark ? ColorScheme.Dark : ColorScheme.Light,
                    Permissions = ["clipboard-read", "clipboard-write"],
                }
            )
        );
        open.Page.PageError += (_, error) => open.Faults.Enqueue(error);
        open.Page.Console += (_, message) => open.NoteIf(message.Type == "error", message.Text);
        open.Page.Request += (_, request) =>
            open.NoteIf(!request.Url.StartsWith(url.GetLeftPart(UriPartial.Authority), StringComparison.Ordinal), request.Url);
        await open.Page.GotoAsync(url.AbsoluteUri);
        return open;
    }

    /// <summary>Checks that axe finds nothing, that nothing sticks out sideways, and that there was no fault.</summary>
    public async Task AssertSoundAsync()
    {
        Assert.Empty(Faults);
        Assert.True(
            await page.EvaluateAsync<bool>("document.documentElement.scrollWidth <= innerWidth"),
            "The page scrolls sideways."
        );
        var violations = (await page.RunAxe())
            .Violations.SelectMany(rule => rule.Nodes.Select(node => $"{rule.Id}: {node.Html}"))
            .ToList();
        Assert.True(violations.Count == 0, string.Join('\n', violations));
    }

    public async ValueTask DisposeAsync() => await page.CloseAsync();

    private void NoteIf(bool isFault, string text)
    {
        if (isFault)
            Faults.Enqueue(text);
    }
}
