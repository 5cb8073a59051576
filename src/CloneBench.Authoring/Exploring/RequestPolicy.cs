using System.Net;

namespace CloneBench.Authoring.Exploring;

/// <summary>What becomes of a request.</summary>
internal enum RequestDecision
{
    Read,
    Write,

    /// <summary>A write that is not allowed.</summary>
    Withheld,

    /// <summary>A write that is allowed, but not while other moves are running.</summary>
    Postponed,

    /// <summary>It would log out or delete.</summary>
    Destructive,
    OffSite,
}

internal enum RequestKind
{
    /// <summary>A tab's document.</summary>
    Page,

    /// <summary>A script's own request, or a frame's document.</summary>
    Data,
    Asset,
}

/// <summary>Where the explorer may go and what it may send.</summary>
internal sealed record RequestPolicy(Uri Site, bool AllowWrites, Func<Uri, bool> IsLoopback)
{
    /// <summary>For a folder, which is served on another port each time.</summary>
    public bool AnyPort { get; init; }

    /// <summary>By the address alone: a name that only resolves to this machine may stand for a tunnel to another.</summary>
    public static bool NamesLoopback(Uri url) =>
        IPAddress.TryParse(url.DnsSafeHost, out var address)
            ? IPAddress.IsLoopback(address)
            : url.Host == "localhost" || url.Host.EndsWith(".localhost", StringComparison.Ordinal);

    /// <summary>The site's origin, and the ones that sites redirect to by adding https or www.</summary>
    public bool IsOnSite(Uri url) =>
        url.Scheme is "http" or "https"
        && BareHost(url) == BareHost(Site)
        && (AnyPort || url.Port == Site.Port || (url.IsDefaultPort && Site.IsDefaultPort));

    public bool IsOnSite(string address) => Uri.TryCreate(address, UriKind.Absolute, out var url) && IsOnSite(url);

    public bool MayWriteTo(Uri url) => AllowWrites || (IsLoopback(Site) && IsLoopback(url));

    public RequestDecision Judge(string method, Uri url, RequestKind kind, string? body) =>
        method switch
        {
            _ when kind == RequestKind.Page && !IsOnSite(url) => RequestDecision.OffSite,
            "DELETE" => RequestDecision.Destructive,
            _ when kind != RequestKind.Asset && url.PathAndQuery != Site.PathAndQuery && DestructiveWords.AreIn(url) =>
                RequestDecision.Destructive,
            "GET" or "HEAD" => RequestDecision.Read,
            _ when DestructiveWords.AreInBody(body) => RequestDecision.Destructive,
            _ => MayWriteTo(url) ? RequestDecision.Write : RequestDecision.Withheld,
        };

    /// <summary>Takes the site's origin out of the addresses in a text, so that it reads the same on any port.</summary>
    public string Shorten(string text) =>
        text.Replace(Site.GetLeftPart(UriPartial.Authority) + "/", "/", StringComparison.Ordinal);

    private static string BareHost(Uri url) => url.Host.StartsWith("www.", StringComparison.Ordinal) ? url.Host[4..] : url.Host;
}
