using System.Collections.Concurrent;
using System.Security.Cryptography;
using CloneBench.Browsing;
using Microsoft.Playwright;

namespace CloneBench.Capture;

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

    private readonly ConcurrentDictionary<string, Lazy<Task<Asset?>>> _loaded = new();
    private readonly ConcurrentDictionary<(IPage, string), bool> _inUse = new();

    /// <param name="context">The browser context to watch.</param>
    /// <param name="readsAtOnce">
    /// The browser drops bodies when it navigates, so a recorder reads each as it comes. A test seldom needs any, and reads
    /// those of the present page when it is asked.
    /// </param>
    public AssetCollector(IBrowserContext context, bool readsAtOnce = true)
    {
        context.RequestFinished += (sender, request) =>
        {
            if (
                request.ResourceType is not ("image" or "font" or "stylesheet" or "media")
                || RequestTracker.FrameOf(request) is not { } frame
            )
                return;
            var body = new Lazy<Task<Asset?>>(() => ReadAsync(request));
            body = _loaded.AddOrUpdate(request.Url, body, (_, known) => IsReadOrBeingRead(known) ? known : body);
            if (readsAtOnce)
                _ = body.Value;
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
        return [.. (await Task.WhenAll(urls.Select(url => _loaded[url].Value))).OfType<Asset>()];
    }

    private static bool IsReadOrBeingRead(Lazy<Task<Asset?>> body) =>
        body.IsValueCreated && body.Value is not { IsCompletedSuccessfully: true, Result: null };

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
