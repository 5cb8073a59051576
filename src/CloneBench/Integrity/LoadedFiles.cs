using System.Collections.Concurrent;
using CloneBench.Browsing;
using CloneBench.Common;
using Microsoft.Playwright;

namespace CloneBench.Integrity;

/// <param name="Url">Where it came from.</param>
/// <param name="Text">Its contents.</param>
internal sealed record LoadedFile(string Url, string Text);

/// <summary>The documents, scripts and data that a clone has loaded. Their contents are read only when a check asks.</summary>
internal sealed class LoadedFiles
{
    private const long MaxCharacters = 128 << 20;

    private static readonly TimeSpan ReadLimit = TimeSpan.FromSeconds(10);

    private readonly ConcurrentQueue<IRequest> _unread = [];
    private readonly HashSet<LoadedFile> _read = [];

    public void Watch(IBrowserContext context) =>
        context.RequestFinished += (_, request) =>
        {
            if (request.ResourceType is "document" or "script" or "xhr" or "fetch")
                _unread.Enqueue(request);
        };

    /// <summary>All so far, but for those that the browser dropped when it left their page.</summary>
    public async Task<IReadOnlyCollection<LoadedFile>> ReadAsync()
    {
        var room = MaxCharacters - _read.Sum(file => (long)file.Text.Length);
        while (room > 0 && _unread.TryDequeue(out var request))
        {
            if (await TextOfAsync(request) is { } text && _read.Add(new LoadedFile(request.Url, text)))
                room -= text.Length;
        }

        return _read;
    }

    private static async Task<string?> TextOfAsync(IRequest request)
    {
        try
        {
            return await request.ResponseAsync() is { Ok: true } response
                ? await response.TextAsync().WaitAsync(ReadLimit)
                : null;
        }
        catch (Exception error) when (BrowserFault.Is(error))
        {
            VerboseLog.Write($"The browser no longer has {new Uri(request.Url).AbsolutePath}, so it is not checked.");
            return null;
        }
    }
}
