using System.Collections.Concurrent;
using System.Security.Cryptography;
using CloneBench.Browsing;
using Microsoft.Playwright;

namespace CloneBench.Authoring.Recorder;

internal sealed record Asset(string Url, byte[] Bytes)
{
    public string Hash { get; } = Convert.ToHexStringLower(SHA256.HashData(Bytes));
}

/// <summary>
/// Keeps the images, fonts, style sheets and media that a page loads. Scripts and data are not a clone's to reuse.
/// </summary>
internal sealed class AssetCollector
{
    private const int MaxAssetBytes = 25 << 20;

    private static readonly TimeSpan BodyLimit = TimeSpan.FromSeconds(5);

    private readonly ConcurrentDictionary<string, Task<Asset?>> _loaded = new();
    private readonly ConcurrentDictionary<(IPage, string), bool> _inUse = new();

    public AssetCollector(IBrowserContext context)
    {
        context.RequestFinished += (_, request) =>
        {
            if (
                request.ResourceType is not ("image" or "font" or "stylesheet" or "media")
                || RequestTracker.FrameOf(request) is not { } frame
            )
                return;
            // Now, because the browser drops bodies when it navigates.
            _loaded.AddOrUpdate(
                request.Url,
                _ => ReadAsync(request),
                (_, known) => known is { IsCompletedSuccessfully: true, Result: null } ? ReadAsync(request) : known
            );
            _inUse[(frame.Page, request.Url)] = true;
        };
        context.Response += (_, response) =>
        {
            if (
                !response.Request.IsNavigationRequest
                || RequestTracker.FrameOf(response.Request) is not { ParentFrame: null } frame
            )
                return;
            foreach (var used in _inUse.Keys.Where(used => used.Item1 == frame.Page))
                _inUse.TryRemove(used, out var _);
        };
    }

    /// <summary>What the page's present document has loaded, by address.</summary>
    public async Task<IReadOnlyList<Asset>> InUseAsync(IPage page)
    {
        var urls = _inUse.Keys.Where(used => used.Item1 == page).Select(used => used.Item2).Order(StringComparer.Ordinal);
        return [.. (await Task.WhenAll(urls.Select(url => _loaded[url]))).OfType<Asset>()];
    }

    private static async Task<Asset?> ReadAsync(IRequest request)
    {
        try
        {
            if (
                !request.Url.StartsWith("http", StringComparison.Ordinal)
                || await request.ResponseAsync() is not { Status: 200 or 206 or 304 } response
            )
                return null;
            var bytes = await response.BodyAsync().WaitAsync(BodyLimit);
            var isWhole =
                response.Status != 206
                || response.Headers.GetValueOrDefault("content-range")?.EndsWith($"/{bytes.Length}", StringComparison.Ordinal)
                    == true;
            return isWhole && bytes.Length is > 0 and <= MaxAssetBytes ? new Asset(request.Url, StillSvg.Original(bytes)) : null;
        }
        catch (Exception error) when (BrowserFault.Is(error))
        {
            return null;
        }
    }
}
