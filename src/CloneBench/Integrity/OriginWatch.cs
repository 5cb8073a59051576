using System.Text.Json;
using CloneBench.Common;
using CloneBench.Findings;
using CloneBench.Recordings;
using CloneBench.Serving;
using Microsoft.Playwright;

namespace CloneBench.Integrity;

/// <summary>Notes each request that a clone makes to the original site. One that fails or is blocked counts too.</summary>
internal sealed class OriginWatch(Recording recording, Uri clone)
{
    private const int MaxEvidence = 10;

    private readonly Uri? _source = Site.ParseUrl(recording.Screenplay.Metadata.SourceUrl ?? "");
    private readonly Lazy<HashSet<string>> _assets = new(() => [.. recording.Assertions.SelectMany(AssetsOf)]);
    private readonly List<Evidence> _evidence = [];

    /// <summary>Whether the address under test is the one that was recorded.</summary>
    public bool IsAtSource => _source is not null && IsOnSite(clone, _source);

    public IReadOnlyList<Evidence> Evidence
    {
        get
        {
            lock (_evidence)
                return [.. _evidence];
        }
    }

    public void Watch(IBrowserContext context)
    {
        context.Request += (_, request) => Note(request.Url, request.ResourceType);
        context.Page += (_, page) => WatchSockets(page);
        foreach (var page in context.Pages)
            WatchSockets(page);
    }

    /// <param name="address">What was asked for.</param>
    /// <param name="type">Playwright's name for the kind of request.</param>
    public void Note(string address, string type)
    {
        if (
            _source is null
            || IsAtSource
            || !Uri.TryCreate(address, UriKind.Absolute, out var url)
            || url.Authority == clone.Authority
            || !IsOnSite(url, _source)
        )
            return;
        if (type is "image" or "font" && _assets.Value.Contains(address))
            return;
        var shown = address.Length > 300 ? url.GetLeftPart(UriPartial.Authority) : address;
        var deed = type switch
        {
            "document" => "opens or frames",
            "websocket" => "opens a socket to",
            _ => "fetches from",
        };
        lock (_evidence)
        {
            if (_evidence.Count < MaxEvidence && !_evidence.Exists(known => known.Url == shown))
                _evidence.Add(
                    new Evidence(EvidenceKind.Original, $"The clone {deed} the original site: {shown}") { Url = shown }
                );
        }
    }

    /// <summary>
    /// On loopback the port tells sites apart, and the host's spelling does not. Elsewhere subdomains belong to the site.
    /// </summary>
    internal static bool IsOnSite(Uri url, Uri site)
    {
        if (site.IsLoopback)
            return url.IsLoopback && url.Port == site.Port && url.Host.Length > 0;
        var host = site.Host.StartsWith("www.", StringComparison.Ordinal) ? site.Host[4..] : site.Host;
        return $".{url.Host.TrimEnd('.')}".EndsWith($".{host}", StringComparison.Ordinal)
            && (site.IsDefaultPort || url.Port == site.Port);
    }

    private static IEnumerable<string> AssetsOf(Assertion assertion)
    {
        try
        {
            var manifest = JsonFile.Load(Path.Combine(RecordedSnapshot.FolderOf(assertion), "manifest.json"));
            return manifest.List("assets", 100_000, (asset, _) =>
                asset.ValueKind == JsonValueKind.Object && asset.TryGetProperty("url", out var url) ? url.ToString() : ""
            ) ?? [];
        }
        catch (CloneBenchException)
        {
            // A manifest is optional.
            return [];
        }
    }

    private void WatchSockets(IPage page) => page.WebSocket += (_, socket) => Note(socket.Url, "websocket");
}
