namespace CloneBench.Replay;

/// <summary>Turns the addresses in a screenplay into addresses on the site that is being replayed.</summary>
/// <param name="Site">The page to start on.</param>
/// <param name="SourceUrl">The address that was recorded, if the screenplay gives one.</param>
internal sealed record UrlMap(Uri Site, string? SourceUrl)
{
    private readonly Uri? _source = SourceUrl is null ? null : Serving.Site.ParseUrl(SourceUrl);

    public Uri Resolve(string url)
    {
        if (url is "/" or "")
            return Site;
        if (url.StartsWith("//", StringComparison.Ordinal) || url.Split('?')[0].Contains("://", StringComparison.Ordinal))
        {
            var absolute = new Uri(Site, url);
            if (_source is null || HostOf(absolute) != HostOf(_source))
                return absolute;
            if (absolute.PathAndQuery + absolute.Fragment == "/")
                return HasSourcesPaths && Site.AbsolutePath != "/" ? new Uri(Site, "/") : Site;
            url = "/" + absolute.PathAndQuery.TrimStart('/') + absolute.Fragment;
        }

        if (!url.StartsWith('/'))
            return new Uri(url[0] is '#' or '?' ? Site : new Uri(Site, BasePath), url);
        var isUnderBase = HasSourcesPaths || (url.Split('?', '#')[0] + "/").StartsWith(BasePath, StringComparison.Ordinal);
        return new Uri(Site, isUnderBase ? url : BasePath + url[1..]);
    }

    /// <summary>The text with the site's origin swapped for the recorded one, so that no passing port gets into a file.</summary>
    public string OnSource(string text) =>
        text.Replace(
            Site.GetLeftPart(UriPartial.Authority),
            (_source ?? Site).GetLeftPart(UriPartial.Authority),
            StringComparison.Ordinal
        );

    /// <summary>Whether the site starts at the path that was recorded, so that its other paths are the original's too.</summary>
    private bool HasSourcesPaths => Site.AbsolutePath == _source?.AbsolutePath;

    /// <summary>The folder that the site lives in, such as <c>/</c> or <c>/preview/12/</c>.</summary>
    private string BasePath =>
        Site.AbsolutePath switch
        {
            [.., '/'] path => path,
            var path when Path.HasExtension(path) => path[..(path.LastIndexOf('/') + 1)],
            // The same path as was recorded, such as /login, is a page to start on.
            var path when path == _source?.AbsolutePath => "/",
            var path => path + "/",
        };

    // http or https, with or without www: a site redirects between those.
    private static string HostOf(Uri url) =>
        url.Authority.StartsWith("www.", StringComparison.Ordinal) ? url.Authority[4..] : url.Authority;
}
