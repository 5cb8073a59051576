using CloneBench.Browsing;
using CloneBench.Imaging;
using CloneBench.Tests.Support;
using CloneBench.Xunit;

namespace CloneBench.Tests.ForTestWriters;

public sealed class VisualAssertTests : IDisposable
{
    private static readonly string First = Repository.PathOf("recordings/chat/screenshots/0/screenshot.png");
    private static readonly string Other = Repository.PathOf("recordings/chat/screenshots/7/screenshot.png");

    private readonly TempFolder _temp = new();

    public void Dispose() => _temp.Dispose();

    [Fact]
    public async Task A_playwright_page_is_checked_once_its_slow_image_has_come()
    {
        await using var site = await TestSite.StartAsync(
            "<body style='margin: 0; overflow: hidden'><img src=/late.png width=1280 height=720>"
        );
        site.Bytes("/late.png", "image/png", File.ReadAllBytes(First), delay: TimeSpan.FromMilliseconds(700));
        await using var context = await (await Engine.Browsers.GetAsync(new LaunchKind(Scrollbars: false))).NewContextAsync();
        var page = await context.NewPageAsync();
        await page.GotoAsync(site.Url, new() { WaitUntil = Microsoft.Playwright.WaitUntilState.DOMContentLoaded });
        var options = new TestOptions { ReportDirectory = _temp.Root, Strict = true };

        await VisualAssert.MatchesAsync(First, page, options);
        await Assert.ThrowsAsync<VisualAssertException>(() => VisualAssert.MatchesAsync(Other, page, options));
    }

    [Fact]
    public void An_image_that_differs_fails_with_the_score_the_threshold_and_a_diff()
    {
        var options = new TestOptions { ReportDirectory = _temp.Root, MinScore = 0.9 };

        VisualAssert.Matches("recordings/chat/screenshots/0/screenshot.png", File.ReadAllBytes(First), options);
        var failure = Assert.Throws<VisualAssertException>(() => VisualAssert.FileMatches(First, Other, options));

        Assert.Matches(@"^Score 0\.\d+ is below the minimum 0\.9 ", failure.Message);
        Assert.EndsWith(
            $"Diff: {Assert.Single(Directory.GetFiles(_temp.Root, "diff.png", SearchOption.AllDirectories))}",
            failure.Message
        );
    }

    [Fact]
    public async Task Verify_accepts_a_near_copy_and_leaves_a_diff_beside_one_that_is_not()
    {
        File.Copy(First, _temp["home.verified.png"]);
        using var near = Picture.Load(First);
        near.Pixels.Set(300, 600, new OpenCvSharp.Vec3b(0, 0, 0));
        near.Save(_temp["near.png"]);
        Task VerifyAsync(string path) =>
            VerifyFile(path)
                .UseCloneBench()
                .UseDirectory(_temp.Root)
                .UseFileName("home")
                .DisableDiff()
                .DisableRequireUniquePrefix();

        var failure = await Assert.ThrowsAnyAsync<Exception>(() => VerifyAsync(Other));
        Assert.Contains("is below the minimum 0.85", failure.Message);
        Assert.True(File.Exists(_temp["home.received.png"]) && File.Exists(_temp["home.diff.png"]));

        await VerifyAsync(_temp["near.png"]);
        Assert.False(File.Exists(_temp["home.diff.png"]));
    }
}
