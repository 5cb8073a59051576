using CloneBench.Browsing;
using CloneBench.Capture;
using CloneBench.Common;
using CloneBench.Findings.Faults;
using CloneBench.Recordings;

namespace CloneBench.Integrity;

/// <summary>Knows a clone's pictures by their hash: as assets of the recording, as its screenshots, or as neither.</summary>
internal sealed class PictureFiles(Recording recording)
{
    private const int LongestAddress = 200;

    private readonly Lazy<HashSet<string>> _screenshots = new(() =>
        [.. recording.Assertions.Select(assertion => PageSource.HashOf(File.ReadAllBytes(assertion.ImagePath)))]
    );

    private readonly Dictionary<string, string?> _hashes = [];

    /// <summary>Its address, with a long data URL cut short.</summary>
    public static string? AddressOf(PixelSource? source) =>
        source?.Url is { Length: > LongestAddress } url ? PlainText.Shorten(url, 60) : source?.Url;

    public static string Describe(PixelSource source) =>
        $"<{source.Tag}>{(source.Url is null ? "" : $" with {AddressOf(source)}")}, {FaultMessages.Place(source.Bounds)}";

    /// <summary>Those that do not show a file from the recording's assets.</summary>
    public async Task<List<PixelSource>> WithoutAssetsAsync(Tab tab, IEnumerable<PixelSource> sources)
    {
        List<PixelSource> others = [];
        foreach (var source in sources)
        {
            if (await HashOfAsync(tab, source) is not { } hash || !File.Exists(Path.Combine(recording.Folder, "assets", hash)))
                others.Add(source);
        }

        return others;
    }

    public async Task<bool> IsScreenshotAsync(Tab tab, PixelSource source) =>
        await HashOfAsync(tab, source) is { } hash && _screenshots.Value.Contains(hash);

    private async Task<string?> HashOfAsync(Tab tab, PixelSource source)
    {
        if (source.Url is not { } url)
            return null;
        if (!_hashes.TryGetValue(url, out var hash))
            _hashes[url] = hash = await PageSource.ReadAsync(tab, source.FrameId, url) is { } bytes
                ? PageSource.HashOf(bytes)
                : null;
        return hash;
    }
}
