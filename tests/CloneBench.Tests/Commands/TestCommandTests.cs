using CloneBench.Tests.Support;

namespace CloneBench.Tests.Commands;

public sealed class TestCommandTests : IDisposable
{
    private readonly TempFolder _temp = new();

    public TestCommandTests()
    {
        _temp.Write("original/index.html", "<h1>Welcome to the original</h1>");
        _temp.Write("blank/index.html", "");
    }

    public void Dispose() => _temp.Dispose();

    [Fact]
    public async Task A_pass_prints_a_table_and_the_report_with_progress_on_stderr()
    {
        await Engine.RecordAsync(_temp["original"], _temp["r"]);
        var screenplay = _temp.Write(
            "other.json",
            """{ "steps": [{ "type": "assert", "description": "[red]\u001b[2J<b>", "screenshot": "screenshots/0.png" }] }"""
        );

        var run = await Child
            .CloneBench("test", _temp["r"], _temp["original"], "-o", _temp["out"], "-s", screenplay, "--strict")
            .With("SITE_TEST_ARCHIVE_DIR", _temp["archive"])
            .RunAsync();

        var report = Assert.Single(Directory.GetDirectories(_temp["out"]));
        Assert.Matches(@"\n0 +pass +1\.000 +1\.000 +1\.000 +\[red\] \[2J<b>\n", run.Exited(0).StandardOutput);
        Assert.EndsWith($"Report: {report}\n", run.StandardOutput);
        Assert.Contains("1/1 ok", run.StandardError);
        Assert.True(File.Exists(Path.Combine(_temp["archive"], Path.GetFileName(report), "asserts/0/diff.png")));
    }

    [Fact]
    public async Task Several_recordings_give_a_json_array_and_one_failure_gives_exit_code_one()
    {
        await Engine.RecordAsync(_temp["blank"], _temp["all/a"]);
        await Engine.RecordAsync(_temp["original"], _temp["all/b"]);

        var run = await Child
            .CloneBench("test", _temp["all"], _temp["blank"], "-o", _temp["out"], "--json", "--min-score", "0,5")
            .With("LC_ALL", "de_DE.UTF-8")
            .RunAsync();

        var summaries = run.Exited(1).Json().EnumerateArray().ToList();
        Assert.Equal(
            ["a success", "b failure"],
            summaries.Select(summary => $"{summary.GetProperty("source_recording")} {summary.GetProperty("status")}")
        );
        Assert.Contains("below the minimum 0.5 ", summaries[1].GetProperty("failure_reason").GetString());
        Assert.Equal(
            Directory.GetDirectories(_temp["out"]).Order(),
            summaries.Select(summary => summary.GetProperty("report_path").GetString()).Order()
        );
    }

    [Fact]
    public async Task A_clone_that_is_down_gives_one_message_and_a_report_that_scores_zero()
    {
        var stopped = await TestSite.StartAsync("");
        await stopped.DisposeAsync();

        var run = (
            await Child.CloneBench("test", "recordings/chat", stopped.Url["http://".Length..], "-o", _temp["out"]).RunAsync()
        ).Exited(1);

        Assert.Single((run.StandardOutput + run.StandardError).Split('\n'), line =>
            line.StartsWith($"Cannot reach {stopped.Url}", StringComparison.Ordinal)
        );
        Assert.Contains(
            "\"score\": 0,",
            File.ReadAllText(Path.Combine(Assert.Single(Directory.GetDirectories(_temp["out"])), "summary.json"))
        );
    }

    [Theory]
    [InlineData("test recordings/none samples/chat/clone", "No recordings: recordings/none does not exist.")]
    [InlineData(
        "test recordings/chat samples/none",
        "\"samples/none\" is neither an http or https address nor a folder that exists."
    )]
    [InlineData("test recordings/chat samples/chat/clone --min-score 85", "--min-score must be a number from 0 to 1")]
    [InlineData("test recordings/chat samples/chat/clone -o LICENSE", "Cannot write LICENSE")]
    [InlineData("test recordings/chat", "The argument URL is missing.")]
    [InlineData("test recordings/chat samples/chat/clone -o ", "--output-dir is empty.")]
    [InlineData(
        "record samples/chat/clone -o artifacts/huge --script samples/chat/script.json --viewport 16384x16384 --scale 8",
        "outside the limits"
    )]
    [InlineData("approve", "The argument REPORT is missing.")]
    [InlineData("approve samples/chat", "No report in samples/chat")]
    [InlineData("test recordings/chat samples/chat/clone --assertion 10", "chat has no assertion 10. It has: 0, 1,")]
    [InlineData("test recordings/chat samples/chat/clone --serve true", "--serve needs an address to wait for")]
    [InlineData("tset", "Unknown command or argument \"tset\".")]
    public async Task Bad_input_gives_one_line_and_exit_code_two(string arguments, string message)
    {
        var run = (await Child.CloneBench(arguments.Split(' ')).RunAsync()).Exited(2);

        Assert.Contains(message, Assert.Single(run.StandardError.TrimEnd().Split('\n')));
        Assert.Empty(run.StandardOutput);
    }

    [Fact]
    public async Task A_browser_that_is_not_there_is_a_broken_set_up_and_leaves_no_report()
    {
        var run = await Child
            .CloneBench("test", "recordings/chat", _temp["blank"], "-o", _temp["out"])
            .With("CHROMIUM_PATH", _temp["none"])
            .RunAsync();

        Assert.Equal($"error: CHROMIUM_PATH is {_temp["none"]}, and there is no such file.\n", run.Exited(2).StandardError);
        Assert.Empty(Directory.GetDirectories(_temp["out"]));
    }
}
