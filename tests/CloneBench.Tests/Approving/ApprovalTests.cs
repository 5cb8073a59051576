using CloneBench.Authoring.Approving;
using CloneBench.Recordings;
using CloneBench.Running;
using CloneBench.Serving;
using CloneBench.Tests.Recorder;
using CloneBench.Tests.Support;
using CloneBench.Xunit;
using Microsoft.AspNetCore.Http;
using static Microsoft.Playwright.Assertions;

namespace CloneBench.Tests.Approving;

public sealed class ApprovalTests : IDisposable
{
    private readonly TempFolder _temp = new();

    private string RecordingFolder => _temp["recordings/tabs"];

    public void Dispose() => _temp.Dispose();

    [Fact]
    public async Task The_command_replaces_only_the_failed_screenshot_and_its_snapshot_with_no_site()
    {
        _temp.Write("site/dot.svg", "<svg xmlns='http://www.w3.org/2000/svg' width='9' height='9'><circle r='9'/></svg>");
        var report = await ChangeTheDraftsAsync(TabsSite.OtherDrafts + "<img src=dot.svg>");
        Directory.Move(_temp["site"], _temp["moved"]);
        var stamps = new FileStamps(RecordingFolder);

        var run = (await Child.CloneBench("approve", report.ReportPath, "--assertion", "1").RunAsync()).Exited(0);

        Assert.Equal("Approved tabs 01: The drafts are shown.\n", run.StandardOutput);
        Assert.Contains("screenshots/1/screenshot.png", stamps.Touched());
        Assert.All(stamps.Touched(), file => Assert.Matches("^(screenshots/1|assets)/", file));
        var recorded = new Recorded(RecordingFolder, []);
        Assert.Contains("screenshots/1/viewport/styles.json", recorded.FilesWith("Nothing is left"));
        Assert.Contains(recorded.FilesWith("<circle"), file => file.StartsWith("assets/", StringComparison.Ordinal));
        Assert.Empty(recorded.FilesWith("127.0.0.1"));
        Assert.True((await TestAsync(_temp["moved"])).Passed);
    }

    [Fact]
    public async Task The_report_page_offers_a_command_that_a_shell_runs()
    {
        var report = await ChangeTheDraftsAsync(TabsSite.OtherDrafts);
        await using var open = await OpenPage.FromAsync(Path.Combine(report.ReportPath, "index.html"));

        await open.Page.Locator("#approve button").First.ClickAsync();
        await Expect(open.Page.Locator("#approve button").First).ToHaveTextAsync("Copied");
        var command = await open.Page.EvaluateAsync<string>("navigator.clipboard.readText()");
        await open.AssertSoundAsync();
        await open.Page.Keyboard.PressAsync("ArrowLeft");

        await Expect(open.Page.Locator("#approve")).ToBeHiddenAsync();
        var echo = await Child
            .Dotnet("-c", $"clonebench() {{ printf '%s|' \"$@\"; }}; {command}")
            .WithTargetFile("sh")
            .RunAsync();
        Assert.Equal($"approve|{report.ReportPath}|--assertion|1|", echo.StandardOutput);
    }

    [Fact]
    public async Task Approving_twice_changes_nothing_and_an_older_report_is_refused()
    {
        var older = await ChangeTheDraftsAsync("<h2 style='background: #0a0; padding: 40px'>Older</h2>");
        _temp.Write("site/index.html", TabsSite.Html(TabsSite.OtherDrafts));
        var newer = await TestAsync(_temp["site"]);
        Assert.Equal([newer.ReportPath], ReportApprover.FindReports(_temp["reports"]));
        Approve(newer.ReportPath);
        var stamps = new FileStamps(RecordingFolder);

        var again = Approve(newer.ReportPath);
        var refusal = Assert.Throws<CloneBenchException>(() => Approve(older.ReportPath));

        Assert.Contains("Nothing to change: tabs 01: The drafts are shown.", again.Lines);
        Assert.EndsWith("is not the reference that this report was made with. Run the test again.", refusal.Message);
        Assert.Empty(stamps.Touched());
    }

    [Fact]
    public async Task A_report_from_another_machine_finds_its_recording_by_name()
    {
        var report = await ChangeTheDraftsAsync(TabsSite.OtherDrafts);
        var downloaded = _temp.CopyFrom(report.ReportPath, "downloads/artifact/deep/report");

        Assert.Contains("Approved tabs 01: The drafts are shown.", Approve(downloaded).Lines);
    }

    [Fact]
    public async Task A_screenshot_after_an_action_that_failed_is_held_back()
    {
        await TabsSite.CopyRecordingAsync(_temp, "recordings/tabs");
        _temp.Write("site/index.html", "<h1>Error 500</h1>");
        var report = await TestAsync(_temp["site"]);

        var approval = Approve(report.ReportPath);

        Assert.Equal(["Approved tabs 00: The inbox is shown."], approval.Lines);
        Assert.Equal(2, approval.HeldBack.Count(line => line.Contains("Step 2 (\"Open drafts.\") was not done")));
    }

    [Fact]
    public async Task A_mask_follows_its_element_to_where_the_clone_has_it()
    {
        static string Page(int top, string colour) =>
            $"<h1>News</h1><div id=ad style='position: absolute; top: {top}px; width: 200px; height: 40px; background: "
            + $"{colour}'></div>";
        await RecordAsync(Page(80, "red"), """{ "steps": [{ "type": "assert", "mask": ["#ad"] }] }""");
        _temp.Write("site/index.html", Page(300, "red"));

        Approve((await TestAsync(_temp["site"])).ReportPath);

        _temp.Write("site/index.html", Page(300, "blue"));
        Assert.True((await TestAsync(_temp["site"])).Passed);
        Assert.Equal(296, Assert.Single(new Recorded(RecordingFolder, []).Assertions[0].Mask!).Y);
    }

    [Fact]
    public async Task A_token_reaches_neither_the_snapshot_nor_the_approved_picture()
    {
        var token = "k7Qp2xv9Lm4Zr8Tw1Yb6";
        await RecordAsync("<h1>Account</h1>", Engine.OneLook);
        await using var site = await TestSite.StartAsync("");
        site.Route("/", http =>
        {
            http.Response.Cookies.Append("session", token, new CookieOptions { HttpOnly = true });
            http.Response.ContentType = "text/html";
            return http.Response.WriteAsync($"<h1 data-id={token}>Your keys</h1><p>{token}</p>");
        });
        var report = await TestAsync(site.Url);

        var approval = Approve(report.ReportPath);

        var recorded = new Recorded(RecordingFolder, []);
        Assert.Contains("screenshots/0/dom.html", recorded.FilesWith("Your keys"));
        Assert.Empty(recorded.FilesWith(token));
        Assert.Empty(new Recorded(Path.Combine(report.ReportPath, "asserts"), []).FilesWith(token));
        Assert.Contains(approval.Lines, line => line.Contains("painted over"));
        var covered = Assert.Single(recorded.Assertions[0].DynamicRegions!).Box!.Value.Inflate(-5);
        using var picture = CloneBench.Imaging.Picture.Load(Path.Combine(RecordingFolder, "screenshots/0/screenshot.png"));
        using var crop = picture.Pixels[new OpenCvSharp.Rect((int)covered.X, (int)covered.Y + 1, 200, (int)covered.Height)];
        Assert.Equal(128, crop.Mean().Val0);
        token = "a1Bc2De3Fg4Hi5Jk6Lm7";
        Assert.True((await TestAsync(site.Url)).Passed);
    }

    [Fact]
    public async Task A_recording_and_a_report_of_the_first_release_keep_their_capture_version()
    {
        var report = await ChangeTheDraftsAsync(TabsSite.OtherDrafts, captureVersion: 1);
        // Reports of that release have neither of these.
        Directory.Delete(Path.Combine(report.ReportPath, "asserts/1/snapshot"), recursive: true);
        File.Delete(Path.Combine(report.ReportPath, "origin.json"));
        var stamps = new FileStamps(RecordingFolder);

        var approval = Approve(report.ReportPath, only: 1);

        Assert.Contains(approval.Lines, line => line.Contains("holds no snapshot"));
        Assert.DoesNotContain("screenplay.json", stamps.Touched());
        Assert.False(File.Exists(Path.Combine(RecordingFolder, "screenshots/1/full/styles.json")));
        Assert.True((await TestAsync(_temp["site"])).Passed);
    }

    [Fact]
    public void VisualAssert_without_a_reference_writes_what_it_saw_for_approve()
    {
        var options = new TestOptions { ReportDirectory = _temp["reports"], Strict = true };
        var png = File.ReadAllBytes(Repository.PathOf("recordings/chat/screenshots/0/screenshot.png"));
        var reference = _temp["references/home.png"];

        var failure = Assert.Throws<CloneBenchException>(() => VisualAssert.Matches(reference, png, options));

        var report = Assert.Single(Directory.GetDirectories(_temp["reports"]));
        Assert.EndsWith($"copy it to {reference}, or run: clonebench approve '{report}'", failure.Message);
        Assert.False(File.Exists(reference));
        Approve(report);
        VisualAssert.Matches(reference, png, options);
    }

    [Fact]
    public void A_reference_that_the_build_copied_is_approved_at_its_source()
    {
        _temp.Write("Tests.csproj", "");
        var source = _temp.Write("references/home.png", "");

        Assert.Equal(source, BuildOutput.SourceOf(_temp.Write("bin/Debug/net10.0/references/home.png", "")));
    }

    private async Task RecordAsync(string html, string script)
    {
        _temp.Write("site/index.html", html);
        await Engine.RecordAsync(_temp["site"], RecordingFolder, script);
    }

    private async Task<RunResult> ChangeTheDraftsAsync(string drafts, int? captureVersion = null)
    {
        await TabsSite.CopyRecordingAsync(_temp, "recordings/tabs");
        if (captureVersion is not null)
        {
            var screenplay = System.Text.Json.Nodes.JsonNode.Parse(File.ReadAllText(_temp["recordings/tabs/screenplay.json"]))!;
            screenplay["metadata"]!["environment"]!["capture_version"] = captureVersion;
            _temp.Write("recordings/tabs/screenplay.json", screenplay.ToJsonString());
        }

        _temp.Write("site/index.html", TabsSite.Html(drafts));
        var report = await TestAsync(_temp["site"]);
        Assert.False(report.Assertions[1].Passed);
        return report;
    }

    private async Task<RunResult> TestAsync(string url)
    {
        await using var site = await Site.OpenAsync(url, CancellationToken.None);
        var options = new TestOptions { ReportDirectory = _temp["reports"], Strict = true };
        var run = new TestRun(Recording.Load(RecordingLocation.Of(RecordingFolder)), site, options) { CanBeApproved = true };
        return await run.RunAsync(Engine.Browsers, CancellationToken.None);
    }

    private Approval Approve(string report, int? only = null)
    {
        var approver = new ReportApprover(_temp["recordings"])
        {
            Assertions = only is { } number ? new HashSet<int> { number } : null,
        };
        var approval = approver.Plan(report);
        approval.Apply();
        return approval;
    }
}
