using CloneBench.Browsing;
using CloneBench.Recordings;
using CloneBench.Tests.Support;

namespace CloneBench.Tests.Capture;

/// <summary>
/// A page that goes away is ordinary. A script of ours that throws is a bug, and must not pass for an empty page.
/// </summary>
public sealed class PageScriptFaultTests
{
    private const string Scripts = "expose({ broken: () => null.length, endless: () => new Promise(() => {}) });";

    [Fact]
    public async Task A_script_that_throws_is_reported_as_our_bug()
    {
        await using var session = await OpenAsync();

        var error = await Assert.ThrowsAsync<PageScriptException>(() =>
            session.Page.MainFrame.CallAsync<int?>("broken").UnlessPageIsGone()
        );

        Assert.Matches("script \"broken\" failed .*TypeError.* a bug in CloneBench", BrowserFault.Describe(error));
    }

    [Fact]
    public async Task A_call_whose_page_closes_gives_nothing()
    {
        await using var session = await OpenAsync();
        var call = session.Page.MainFrame.CallAsync<int?>("endless").UnlessPageIsGone();

        await session.Page.CloseAsync();

        Assert.Null(await call);
    }

    [Fact]
    public async Task Verbose_says_on_stderr_what_is_played_and_leaves_the_json_alone()
    {
        using var temp = new TempFolder();
        temp.Write("site/index.html", "<h1>Hello</h1>");
        await Engine.RecordAsync(temp["site"], temp["recording"]);

        var run = (
            await Child.CloneBench("test", "recording", "site", "--json", "--verbose").WithWorkingDirectory(temp.Root).RunAsync()
        ).Exited(0);

        Assert.Matches(@"\[ *[0-9.]+\] Step 1: The page is shown\.", run.StandardError);
        Assert.Equal("success", run.Json().GetProperty("status").GetString());
    }

    private static Task<BrowserSession> OpenAsync() =>
        BrowserSession.OpenAsync(
            Engine.Browsers,
            new(new BrowserEnvironment()) { ExtraScripts = Scripts },
            CancellationToken.None
        );
}
