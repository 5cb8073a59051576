using System.Text.RegularExpressions;
using CloneBench.Browsing;
using Microsoft.Playwright;

namespace CloneBench.Replay;

/// <summary>Opens addresses and goes back, and tells a site that is down from a page that is wrong.</summary>
internal sealed partial class Navigator(BrowserSession session, UrlMap urls)
{
    private const int AnswerLimitSeconds = 15;
    private const string StartTheSite = "Start the site, or correct the URL.";

    /// <summary>Whether a page of the site has been opened.</summary>
    public bool HasStarted { get; private set; }

    public async Task GotoAsync(string address)
    {
        var url = urls.Resolve(address);
        if (await TryOpenAsync(url) is { } problem)
        {
            var message = $"Cannot reach {url}: {problem}";
            throw url.Authority == urls.Site.Authority ? new PageLostException(message) : new StepFailedException(message);
        }

        HasStarted = true;
    }

    public async Task BackAsync()
    {
        var history = await session.Tab.SendAsync("Page.getNavigationHistory");
        var before = history.GetProperty("currentIndex").GetInt32() - 1;
        if (before >= 0 && history.GetProperty("entries")[before].GetProperty("url").GetString() != "about:blank")
            await session.Page.GoBackAsync(new() { WaitUntil = WaitUntilState.Commit, Timeout = AnswerLimitSeconds * 1000 });
        else if (session.Tabs.Count > 1)
            await session.Page.CloseAsync();
        else
            throw new StepFailedException("There is no earlier page to go back to.");
    }

    /// <summary>Says what went wrong and what to do, or null if a page came.</summary>
    private async Task<string?> TryOpenAsync(Uri url)
    {
        try
        {
            // The load event may never come. The settler does the waiting.
            var response = await session.Page.GotoAsync(
                url.AbsoluteUri,
                new() { WaitUntil = WaitUntilState.Commit, Timeout = AnswerLimitSeconds * 1000 }
            );
            if (response?.Status is 502 or 503 or 504 && !HasStarted)
                return $"it answers HTTP {response.Status}. {StartTheSite}";
            if (response?.Status >= 400)
                session.Log.Note($"{url} answered HTTP {response.Status}.");
            return null;
        }
        catch (TimeoutException)
        {
            return $"no answer in {AnswerLimitSeconds} s. {StartTheSite}";
        }
        catch (PlaywrightException error) when (NetworkError().Match(error.Message) is { Success: true } code)
        {
            return code.Value switch
            {
                "ERR_CONNECTION_REFUSED" => $"the connection was refused. {StartTheSite}",
                "ERR_NAME_NOT_RESOLVED" => $"the host name is unknown. {StartTheSite}",
                "ERR_INVALID_AUTH_CREDENTIALS" => "it answers HTTP 401. Log in with user:password@host in the URL.",
                var certificate when certificate.StartsWith("ERR_CERT_", StringComparison.Ordinal) =>
                    $"its certificate is not trusted ({certificate}). To accept it anyway, give --insecure.",
                "ERR_HTTP_RESPONSE_CODE_FAILURE" when !HasStarted && session.Log.ErrorPage is { } errorPage =>
                    $"it gave no page. {errorPage}",
                "ERR_ABORTED" or "ERR_HTTP_RESPONSE_CODE_FAILURE" when HasStarted => throw new StepFailedException(
                    $"{url} gave no page ({code.Value})."
                ),
                var other => $"the browser reports {other}. {StartTheSite}",
            };
        }
    }

    [GeneratedRegex("(?<=net::)ERR_[A-Z_]+")]
    private static partial Regex NetworkError();
}
