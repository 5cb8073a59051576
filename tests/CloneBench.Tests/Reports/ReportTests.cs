using System.Text.RegularExpressions;
using CloneBench.Common;
using CloneBench.Recordings;
using CloneBench.Reports;
using CloneBench.Tests.Support;

namespace CloneBench.Tests.Reports;

public sealed partial class ReportTests : IDisposable
{
    private const string Script = """
        { "metadata": { "source_url": "https://chat.example:8443/", "environment": { "viewport": { "width": 400, "height": 300 } } }, "steps": [
          { "type": "assert", "description": "The inbox is shown." },
          { "type": "action", "description": "Open the menu.", "actions": [{ "do": "click", "target": { "role": "button", "name": "Menu" } }] },
          { "type": "assert", "description": "The menu is open." } ] }
        """;

    private readonly TempFolder _temp = new();

    public ReportTests()
    {
        _temp.Write(
            "original/index.html",
            "<h1>Inbox</h1><button onclick='m.hidden = false'>Menu</button><ul id=m hidden><li>Settings<li>Sign out</ul>"
        );
        _temp.Write("clone/index.html", "<h1>Inbox</h1><script>console.error('no menu yet'); fetch('/api')</script>");
    }

    public void Dispose() => _temp.Dispose();

    [Fact]
    public async Task A_failed_step_is_reported_and_later_failures_point_back_to_it()
    {
        await Engine.RecordAsync(_temp["original"], _temp["chat"], Script);

        var run = await Engine.TestAsync(_temp["chat"], _temp["clone"], _temp, new TestOptions { MinScore = 0.5 });

        Assert.Matches(@"^chat\.example_8443_\d{4}-\d\d-\d\d_\d\d-\d\d-\d\d_test$", Path.GetFileName(run.ReportPath));
        Assert.All(run.Assertions, assertion =>
            Assert.All([assertion.RecordingPath, assertion.SubjectPath, assertion.DiffPath], path =>
                Assert.True(File.Exists(path))
            )
        );
        Assert.Equal(
            File.ReadAllText(_temp["chat/screenplay.json"]),
            File.ReadAllText(Path.Combine(run.ReportPath, "screenplay.json"))
        );
        Assert.Equal(run.Assertions.Average(assertion => assertion.Score), run.Score);
        Assert.Matches(@"^Chromium \d+\.", run.Summary.Browser);
        string Read(string file) =>
            File.ReadAllText(Path.Combine(run.ReportPath, file))
                .Replace(run.Summary.Browser!, "Chromium", StringComparison.Ordinal);
        string Steady(string file) => Varying().Replace(Read(file), "0");
        await Verify(Steady("summary.json"), "json").UseTypeName("summary").UseMethodName("failed");
        await Verify(Steady("execution-log.json"), "json").UseTypeName("execution-log").UseMethodName("failed");
    }

    [Fact]
    public async Task A_failed_action_fails_the_next_assertions_test_even_if_its_screenshot_passes()
    {
        await Engine.RecordAsync(_temp["original"], _temp["chat"], Script);

        var run = await Engine.TestAsync(_temp["chat"], _temp["clone"], _temp, new TestOptions { MinScore = 0 });

        Assert.Equal((false, true, null), (run.Passed, run.Assertions[1].Passed, run.Assertions[0].Failure));
        Assert.StartsWith("Step 2 (\"Open the menu.\") failed: Could not find button \"Menu\".", run.Assertions[1].Failure);
    }

    [Fact]
    public async Task Each_threshold_can_fail_an_assertion_and_its_own_minimum_comes_first()
    {
        await Engine.RecordAsync(_temp["original"], _temp["plain"]);
        await Engine.RecordAsync(_temp["original"], _temp["own"], """{ "steps": [{ "type": "assert", "min_score": 1 }] }""");
        async Task<string?> FailureAsync(string recording, TestOptions options) =>
            (await Engine.TestAsync(_temp[recording], _temp["clone"], _temp, options with { MinScore = 0 }))
                .Assertions[0]
                .Failure;

        Assert.Null(await FailureAsync("plain", new()));
        Assert.Matches(@"SSIM 0\.\d+ is below the minimum 1\.", await FailureAsync("plain", new() { MinSsim = 1 }));
        Assert.Contains("strict mode allows none", await FailureAsync("plain", new() { Strict = true }));
        Assert.Contains("is below the minimum 1 ", await FailureAsync("own", new()));
    }

    [Fact]
    public async Task Another_browser_or_other_fonts_than_the_recordings_give_a_warning()
    {
        await Engine.RecordAsync(_temp["original"], _temp["r"]);
        var same = await Engine.TestAsync(_temp["r"], _temp["original"], _temp);
        var screenplay = ScreenplayReader.Load(_temp["r/screenplay.json"]);
        var elsewhere = screenplay.Metadata.Environment! with { BrowserVersion = "99.0.1.2", Fonts = "0123456789ab" };
        Json.Save(
            _temp["r/screenplay.json"],
            screenplay with
            {
                Metadata = screenplay.Metadata with { Environment = elsewhere },
            }
        );

        var other = await Engine.TestAsync(_temp["r"], _temp["original"], _temp);

        Assert.Null(same.Summary.Warnings);
        Assert.Collection(
            other.Summary.Warnings!,
            browser => Assert.Contains("Chromium 99.0.1.2", browser),
            fonts => Assert.Contains("fonts", fonts)
        );
    }

    [Fact]
    public void Runs_that_start_in_the_same_second_get_folders_of_their_own()
    {
        var recording = Recording.Load(RecordingLocation.Of(Repository.PathOf("recordings/chat")));

        var folders = Enumerable
            .Range(0, 20)
            .AsParallel()
            .Select(_ => ReportFolder.Create(_temp.Root, recording, new DateTime(2026, 3, 10)).Root);

        Assert.Equal(20, folders.Distinct().Count());
    }

    // Times, ports, and scores, which other tests check.
    [GeneratedRegex(
        @"\d{4}-\d\d-\d\dT[^""]*|(?<=127\.0\.0\.1:)\d+|(?<![\d.]|minimum )\d+\.\d+(?:E-\d+)?(?![\d.])|(?<=_seconds"": )\d+"
    )]
    private static partial Regex Varying();
}
