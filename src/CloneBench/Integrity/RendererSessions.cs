using System.Text.Json;
using CloneBench.Browsing;
using CloneBench.Common;
using Microsoft.Playwright;

namespace CloneBench.Integrity;

/// <summary>What is made transparent for a screenshot.</summary>
internal enum HiddenPaint
{
    Nothing,

    /// <summary>All live text.</summary>
    Text,

    /// <summary>Background colours, borders and shadows too, so that only pictures are left.</summary>
    TextAndBoxes,
}

/// <summary>
/// DevTools connections to every process that draws part of a tab. What comes over them is out of reach of the page's
/// scripts, which could fool anything that runs beside them.
/// </summary>
internal sealed class RendererSessions(Tab tab, IReadOnlyList<ICDPSession> others) : IAsyncDisposable
{
    private static readonly Lazy<string> HidePaint = new(() => EmbeddedFiles.Library.Read("hide-paint.js"));

    private IEnumerable<ICDPSession> All => others.Prepend(tab.DevTools);

    public static async Task<RendererSessions> OfAsync(Tab tab)
    {
        var frames = tab.Page.Frames.Where(frame => frame.ParentFrame is not null && Tab.HasDocument(frame));
        // The browser refuses a connection to a frame that shares its parent's process.
        var sessions = await Task.WhenAll(frames.Select(frame => tab.Page.Context.NewCDPSessionAsync(frame).UnlessPageIsGone()));
        return new RendererSessions(tab, [.. sessions.OfType<ICDPSession>()]);
    }

    public async Task<DrawnPage> ReadAsync()
    {
        Dictionary<string, object> request = new() { ["computedStyles"] = DomSnapshotReader.StyleNames };
        var snapshots = await Task.WhenAll(
            All.Select(session => session.SendAsync("DOMSnapshot.captureSnapshot", request).UnlessPageIsGone())
        );
        return new DrawnPage([.. snapshots.OfType<JsonElement>().SelectMany(DomSnapshotReader.Read)]);
    }

    /// <summary>A PNG of the page with some of its paint transparent. The page is then as it was.</summary>
    public async Task<byte[]> ShootWithoutAsync(HiddenPaint hidden, Box screen)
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

        var worlds = await CreateWorldsAsync();
        try
        {
            await Task.WhenAll(worlds.Select(world => HideAsync(world, hidden)));
            return (await tab.SendAsync("Page.captureScreenshot", request)).GetProperty("data").GetBytesFromBase64();
        }
        finally
        {
            await Task.WhenAll(worlds.Select(world => HideAsync(world, HiddenPaint.Nothing)));
        }
    }

    public async ValueTask DisposeAsync()
    {
        Task detaching = Task.WhenAll(others.Select(session => session.DetachAsync()));
        await detaching.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
    }

    private async Task HideAsync(World world, HiddenPaint hidden)
    {
        Dictionary<string, object> call = new()
        {
            ["functionDeclaration"] = HidePaint.Value,
            ["executionContextId"] = world.Id,
            ["arguments"] = new[] { new { value = Json.NameOf(hidden) } },
        };
        var answer = await world.Session.SendAsync("Runtime.callFunctionOn", call).UnlessPageIsGone();
        // Text that was not hidden would look like a picture of text, and an honest clone would be flagged.
        if (answer is { } outcome && outcome.TryGetProperty("exceptionDetails", out var details))
        {
            var thrown = details.GetProperty("exception").GetProperty("description").GetString();
            throw new PageScriptException("hidePaint", tab.Page.Url, thrown ?? "");
        }
    }

    private static IEnumerable<string> FrameIds(JsonElement tree)
    {
        var below = tree.TryGetProperty("childFrames", out var children) ? children.EnumerateArray().SelectMany(FrameIds) : [];
        return below.Prepend(tree.GetProperty("frame").GetProperty("id").GetString()!);
    }

    private async Task<List<World>> CreateWorldsAsync()
    {
        List<World> worlds = [];
        foreach (var session in All)
        {
            var tree = await session.SendAsync("Page.getFrameTree").UnlessPageIsGone();
            foreach (var frame in tree is null ? [] : FrameIds(tree.Value.GetProperty("frameTree")))
            {
                Dictionary<string, object> request = new() { ["frameId"] = frame, ["worldName"] = "clonebench" };
                if (await session.SendAsync("Page.createIsolatedWorld", request).UnlessPageIsGone() is { } world)
                    worlds.Add(new World(session, world.GetProperty("executionContextId").GetInt32()));
            }
        }

        return worlds;
    }

    /// <summary>A place to run a script in one frame, where the frame's own scripts cannot reach it.</summary>
    private sealed record World(ICDPSession Session, int Id);
}
