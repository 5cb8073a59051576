using CloneBench.Common;
using Microsoft.Playwright;

namespace CloneBench.Browsing;

/// <summary>
/// Knows whether the page that is showing came with an error status. That alone fails nothing, since a tour may visit a 404 page
/// on purpose, but it is the likeliest cause of whatever else goes wrong there.
/// </summary>
internal sealed class ErrorPageWatch
{
    private volatile IResponse? _document;

    public ErrorPageWatch(IBrowserContext context) =>
        context.Page += (_, page) =>
            page.Response += (_, response) =>
            {
                if (response.Request.IsNavigationRequest && response.Frame == page.MainFrame)
                    _document = response;
            };

    /// <summary>A sentence that names the address and the status, or null if the page came normally.</summary>
    public string? Current =>
        _document is { Status: >= 400, Frame.Page.IsClosed: false } document ? Describe(document.Url, document.Status) : null;

    private static string Describe(string url, int status)
    {
        var advice = status switch
        {
            401 => " Log in with user:password@host in the URL, or with --storage-state.",
            403 => " If it needs a log-in, give --storage-state.",
            404 => " Check the address.",
            >= 500 => " See the server's log.",
            _ => "",
        };
        return $"The page {PlainText.Shorten(url, 200)} answered HTTP {status}.{advice}";
    }
}
