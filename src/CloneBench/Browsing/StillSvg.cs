using System.Text;
using System.Text.Json;
using CloneBench.Common;
using Microsoft.Playwright;

namespace CloneBench.Browsing;

/// <summary>
/// Stops CSS animations inside SVG image files. No script reaches into an image, and the flag that stops GIFs and SMIL lets
/// these run, so a style sheet is added to such a file on its way to the page.
/// </summary>
internal static class StillSvg
{
    // Latin-1 maps bytes to characters and back unchanged, whatever the file's own encoding.
    private static readonly Encoding Bytes = Encoding.Latin1;
    private static readonly string Style = $"<style>{EmbeddedFiles.Library.Read("still-svg.css")}</style>";

    /// <summary>For the whole browser, so that a pop-up's first images are covered too.</summary>
    public static async Task WatchAsync(IBrowser browser)
    {
        var devTools = await browser.NewBrowserCDPSessionAsync();
        devTools.Event("Fetch.requestPaused").OnEvent += (_, paused) =>
            _ = AnswerAsync(devTools, paused!.Value).UnlessPageIsGone();
        await devTools.SendAsync(
            "Fetch.enable",
            new()
            {
                ["patterns"] = new[]
                {
                    new
                    {
                        urlPattern = "*svg*",
                        resourceType = "Image",
                        requestStage = "Response",
                    },
                },
            }
        );
    }

    /// <summary>The file as its server sent it.</summary>
    public static byte[] Original(byte[] file) =>
        file.AsSpan().IndexOf(Bytes.GetBytes(Style)) is >= 0 and var at
            ? [.. file.AsSpan(0, at), .. file.AsSpan(at + Style.Length)]
            : file;

    private static async Task<JsonElement?> AnswerAsync(ICDPSession devTools, JsonElement paused)
    {
        Dictionary<string, object> request = new() { ["requestId"] = paused.GetProperty("requestId").ToString() };
        var isWhole = paused.TryGetProperty("responseStatusCode", out var status) && status.GetInt32() == 200;
        var body = isWhole ? await devTools.SendAsync("Fetch.getResponseBody", request).UnlessPageIsGone() : null;
        var text = body is not { } sent
            ? ""
            : Bytes.GetString(
                sent.GetProperty("base64Encoded").GetBoolean()
                    ? sent.GetProperty("body").GetBytesFromBase64()
                    : Encoding.UTF8.GetBytes(sent.GetProperty("body").ToString())
            );
        var end = text.LastIndexOf("</svg>", StringComparison.Ordinal);
        if (end < 0 || !text.Contains("keyframes", StringComparison.Ordinal))
            return await devTools.SendAsync("Fetch.continueRequest", request);

        request["responseCode"] = 200;
        request["responseHeaders"] = paused
            .GetProperty("responseHeaders")
            .EnumerateArray()
            .Select(header => new
            {
                name = header.GetProperty("name").ToString(),
                value = header.GetProperty("value").ToString(),
            })
            .Where(header => header.name.ToLowerInvariant() is not ("content-length" or "content-encoding"))
            .ToArray();
        request["body"] = Convert.ToBase64String(Bytes.GetBytes(text.Insert(end, Style)));
        return await devTools.SendAsync("Fetch.fulfillRequest", request);
    }
}
