using System.IO.Compression;
using System.Threading.Channels;
using System.Xml.Linq;
using CliWrap;
using CloneBench.Tests.Support;

namespace CloneBench.Tests.Commands;

/// <summary>The test command in a project that has a clonebench.json and one recording.</summary>
public sealed class DailyLoopTests : IAsyncLifetime, IDisposable
{
    private readonly TempFolder _temp = new();

    public Task InitializeAsync()
    {
        _temp.Write("clonebench.json", """{ "url": "site" }""");
        _temp.Write("site/index.html", TabsSite.Html());
        return TabsSite.CopyRecordingAsync(_temp, "recordings/tabs");
    }

    public Task DisposeAsync() => Task.CompletedTask;

    public void Dispose() => _temp.Dispose();

    [Fact]
    public async Task A_flag_wins_over_a_variable_and_a_variable_over_the_file()
    {
        _temp.Write("clonebench.json", """{ "url": "site", "min_score": 0.1, "min_ssim": 0.97, "strict": true }""");
        _temp.Write("other/index.html", TabsSite.Html(TabsSite.OtherDrafts));

        var run = await InProject("test", "--json", "--min-score", "0.93", "--strict", "false")
            .With("CLONEBENCH_URL", "other")
            .With("CLONEBENCH_MIN_SCORE", "0.2")
            .RunAsync();

        var reasoning = run.Exited(1).Json().GetProperty("assertions")[1].GetProperty("reasoning").GetString();
        Assert.Matches(@"below the minimum 0\.93 .*SSIM 0\.\d+ is below the minimum 0\.97\.", reasoning);
        Assert.DoesNotContain("strict", reasoning);
    }

    [Fact]
    public async Task One_assertion_is_played_only_as_far_as_it_must_and_scores_as_in_a_whole_run()
    {
        await using var site = await TestSite.StartAsync(TabsSite.Html(TabsSite.UsualDrafts.Replace("#036", "#c60")));

        var run = await InProject("test", site.Url, "--assertion", "1", "--json", "--min-score", "0").RunAsync();

        Assert.DoesNotContain("/trash-opened", site.Requests);
        var only = Assert.Single(run.Exited(0).Json().GetProperty("assertions").EnumerateArray());
        var whole = (await Engine.TestAsync(_temp["recordings/tabs"], site.Url, _temp)).Assertions[1];
        Assert.InRange(whole.Interaction!.Value, 0.01, 0.99);
        Assert.Equal(
            (whole.Score, whole.Interaction),
            (only.GetProperty("score").GetDouble(), only.GetProperty("interaction").GetDouble())
        );
    }

    [Fact]
    public async Task A_zip_is_tested_and_junit_has_a_case_for_each_assertion_and_each_broken_recording()
    {
        var screenplay = File.ReadAllText(_temp["recordings/tabs/screenplay.json"]);
        _temp.Write("recordings/tabs/screenplay.json", screenplay.Replace("The inbox is shown.", @"<b>&\u0001]]>"));
        _temp.Write("recordings/broken/screenplay.json", "{");
        await ZipFile.CreateFromDirectoryAsync(_temp["recordings"], _temp["tours.zip"]);
        _temp.Write("site/index.html", TabsSite.Html(TabsSite.OtherDrafts));

        var run = await InProject("test", "tours.zip", "--junit", "out/junit.xml")
            .With("CLONEBENCH_CACHE_DIR", _temp["cache"])
            .RunAsync();

        Assert.Matches(@"\n +FAIL( +0\.\d{3}){4} +Mean of tabs\n", run.Exited(2).StandardOutput);
        var root = XDocument.Load(_temp["out/junit.xml"]).Root!;
        var cases = root.Descendants("testcase").ToDictionary(test => (string)test.Attribute("name")!);
        Assert.Equal((4, 1), ((int)root.Attribute("tests")!, (int)root.Attribute("errors")!));
        Assert.Contains("not valid JSON", cases["broken: the recording can be run"].Element("error")!.Value);
        Assert.Null(cases["tabs 00: <b>& ]]>"].Element("failure"));
        var failed = cases["tabs 01: The drafts are shown."];
        Assert.Contains("is below the minimum", failed.Element("failure")!.Value);
        Assert.True(File.Exists(_temp[failed.Element("system-out")!.Value.Split("[[ATTACHMENT|")[1].Split("]]")[0]]));
    }

    [Fact]
    public async Task A_server_that_fails_shows_its_output_and_leaves_an_error_in_junit()
    {
        var run = await InProject("test", $"127.0.0.1:{FreePort.Find()}", "--junit", "junit.xml")
            .With("CLONEBENCH_SERVE", "echo one; echo two; false")
            .RunAsync();

        Assert.EndsWith("answered. Its last output:\n  one\n  two\n", run.Exited(2).StandardError);
        Assert.Contains("two", Assert.Single(XDocument.Load(_temp["junit.xml"]).Descendants("error")).Value);
    }

    [Fact]
    public async Task Watch_tests_after_each_change_in_one_browser_and_says_what_fell_and_rose()
    {
        // The two streams are read apart, because a later line of one may arrive before an earlier line of the other.
        var results = Channel.CreateUnbounded<string>();
        var progress = Channel.CreateUnbounded<string>();
        using var limit = new CancellationTokenSource(TimeSpan.FromMinutes(4));
        using var interrupt = new CancellationTokenSource();
        List<string> seen = [];
        async Task<string> NextAsync(Channel<string> lines, string text)
        {
            do seen.Add(await lines.Reader.ReadAsync(limit.Token));
            while (!seen[^1].Contains(text, StringComparison.Ordinal));
            return seen[^1];
        }

        // The page counts its visits in the browser's storage, which would show in a context that is not clean.
        const string Counter = "<script>if (localStorage.seen) document.write('<h1>Again</h1>'); localStorage.seen = 1</script>";
        _temp.Write("site/index.html", TabsSite.Html() + Counter);
        var watching = InProject("test", "--watch", "--verbose", "-o", "site/reports")
            .WithStandardOutputPipe(LinesTo(results))
            .WithStandardErrorPipe(LinesTo(progress))
            .ExecuteAsync(limit.Token, interrupt.Token);

        await NextAsync(progress, "Watching ");
        _temp.Write("site/index.html", TabsSite.Html(TabsSite.OtherDrafts) + Counter);
        Assert.Matches(@"fell  1\.000 → 0\.\d+  tabs 01: The drafts are shown\.  \(now FAILS\)", await NextAsync(results, "→"));
        await NextAsync(progress, "Watching ");
        _temp.Write("site/index.html", TabsSite.Html() + Counter);
        Assert.Matches(
            @"rose  0\.\d+ → 1\.000  tabs 01: The drafts are shown\.  \(now passes\)",
            await NextAsync(results, "rose")
        );
        await NextAsync(progress, "Watching ");
        await interrupt.CancelAsync();

        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => watching.Task);
        Assert.Single(seen, line => line.Contains("Starting ") && line.Contains(" fonts"));
        Assert.DoesNotContain(seen, line => line.StartsWith("Changed: ", StringComparison.Ordinal) && line.Contains("reports"));
    }

    private static PipeTarget LinesTo(Channel<string> lines) =>
        PipeTarget.ToDelegate(line => lines.Writer.TryWrite(line), System.Text.Encoding.UTF8);

    private Command InProject(params string[] arguments) => Child.CloneBench(arguments).WithWorkingDirectory(_temp.Root);
}
