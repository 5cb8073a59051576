using System.Text.Json;
using CloneBench.Browsing;
using CloneBench.Common;
using Microsoft.Playwright;

namespace CloneBench.Integrity;

/// <summary>
/// DevTools connections to every process that draws part of a tab. What comes over them is out of reach of the page's
/// scripts, which could fool anything that runs beside them.
/// </summary>
internal sealed class RendererSessions(Tab tab, IReadOnlyList<ICDPSession> others) : IAsyncDisposable
{
    private static readonly Lazy<string> HideText = new(() => EmbeddedFiles.Library.Read("hide-text.js"));

    private IEnumerable<ICDPSession> All => others.Prepend(tab.DevTools);

    public static async Task<RendererSessions> OfAsync(Tab tab)
    {
        // The browser refuses a connection to a frame that shares its parent's process.
        var sessions = await Task.WhenAll(
            tab.Page.Frames.Where(frame => frame.ParentFrame is not null && Tab.HasDocument(frame))
                .Select(frame => tab.Page.Context.NewCDPSessionAsync(frame).UnlessPageIsGone())
        );
        return new RendererSessions(tab, [.. sessions.OfType<ICDPSession>()]);
    }

    public async Task<DrawnPage> ReadAsync()
    {
        var snapshots = await Task.WhenAll(
            All.Select(session =>
                session
                    .SendAsync("DOMSnapshot.captureSnapshot", new() { ["computedStyles"] = DrawnPage.ImageStyles })
                    .UnlessPageIsGone()
            )
        );
        return new DrawnPage(snapshots.OfType<JsonElement>());
    }

    /// <summary>A PNG of the page with all its live text transparent. The page is then as it was.</summary>
    public async Task<byte[]> ShootWithoutTextAsync(Box screen)
    {
        Dictionary<string, object> request = new() { ["format"] = "png", ["optimizeForSpeed"] = true };
        if (screen.Height > tab.Viewport.Height + 1)
        {
            request["captureBeyondViewport"] = true;
            request["clip"] = new
            {
                x = 0,
                y = 0,
                width = screen.Width,
                height = screen.Height,
                scale = 1,
            };
        }

        List<(ICDPSession Session, int World)> worlds = [];
        foreach (var session in All)
        {
            var tree = await session.SendAsync("Page.getFrameTree").UnlessPageIsGone();
            foreach (var frame in tree is null ? [] : FrameIds(tree.Value.GetProperty("frameTree")))
            {
                if (
                    await session
                        .SendAsync("Page.createIsolatedWorld", new() { ["frameId"] = frame, ["worldName"] = "clonebench" })
                        .UnlessPageIsGone() is
                    { } world
                )
                    worlds.Add((session, world.GetProperty("executionContextId").GetInt32()));
            }
        }

        Task SetHiddenAsync(bool hidden) =>
            Task.WhenAll(
                worlds.Select(world =>
                    world
                        .Session.SendAsync(
                            "Runtime.callFunctionOn",
                            new()
                            {
                                ["functionDeclaration"] = HideText.Value,
                                ["executionContextId"] = world.World,
                                ["arguments"] = new[] { new { value = hidden } },
                            }
                        )
                        .UnlessPageIsGone()
                )
            );

        try
        {
            await SetHiddenAsync(true);
            return (await tab.SendAsync("Page.captureScreenshot", request)).GetProperty("data").GetBytesFromBase64();
        }
        finally
        {
            await SetHiddenAsync(false);
        }
    }

    public async ValueTask DisposeAsync() =>
        await ((Task)Task.WhenAll(others.Select(session => session.DetachAsync()))).ConfigureAwait(
            ConfigureAwaitOptions.SuppressThrowing
        );

    private static IEnumerable<string> FrameIds(JsonElement tree) =>
        (tree.TryGetProperty("childFrames", out var children) ? children.EnumerateArray().SelectMany(FrameIds) : []).Prepend(
            tree.GetProperty("frame").GetProperty("id").GetString()!
        );
}
