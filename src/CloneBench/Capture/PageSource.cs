using System.Security.Cryptography;
using System.Text;
using System.Text.Json;
using CloneBench.Browsing;

namespace CloneBench.Capture;

/// <summary>The files that a page was made from, as the browser received them.</summary>
internal static class PageSource
{
    /// <summary>
    /// One hash of the document and its scripts. A recording holds neither, so a page with the recorded hash is the
    /// original itself and not something made from the recording.
    /// </summary>
    public static async Task<string> HashAsync(Tab tab)
    {
        var tree = (await tab.SendAsync("Page.getResourceTree")).GetProperty("frameTree");
        var frame = tree.GetProperty("frame");
        var scripts = tree.GetProperty("resources")
            .EnumerateArray()
            .Where(resource => resource.GetProperty("type").ValueEquals("Script"));
        var files = await Task.WhenAll(
            scripts
                .Append(frame)
                .Select(file => ReadAsync(tab, frame.GetProperty("id").GetString()!, file.GetProperty("url").GetString()!))
        );
        var hashes = files.Select(bytes => HashOf(bytes ?? [])).Order(StringComparer.Ordinal);
        return HashOf(Encoding.ASCII.GetBytes(string.Concat(hashes)));
    }

    public static async Task<string> DocumentAsync(Tab tab)
    {
        var frame = (await tab.SendAsync("Page.getFrameTree")).GetProperty("frameTree").GetProperty("frame");
        return Encoding.UTF8.GetString(
            await ReadAsync(tab, frame.GetProperty("id").GetString()!, frame.GetProperty("url").GetString()!) ?? []
        );
    }

    /// <summary>Null if the browser no longer has the file.</summary>
    public static async Task<byte[]?> ReadAsync(Tab tab, string frameId, string url)
    {
        var file = await tab.SendAsync("Page.getResourceContent", new() { ["frameId"] = frameId, ["url"] = url })
            .UnlessPageIsGone();
        if (file.ValueKind != JsonValueKind.Object)
            return null;
        var content = file.GetProperty("content");
        return file.GetProperty("base64Encoded").GetBoolean()
            ? content.GetBytesFromBase64()
            : Encoding.UTF8.GetBytes(content.GetString()!);
    }

    public static string HashOf(byte[] bytes) => Convert.ToHexStringLower(SHA256.HashData(bytes));
}
