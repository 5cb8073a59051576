using CloneBench.Tests.Support;

namespace CloneBench.Tests.Adapter;

public sealed class AdapterTests : IDisposable
{
    private readonly TestProject _project = new();

    public void Dispose() => _project.Dispose();

    [Fact]
    public async Task Listing_names_each_assertion_follows_the_filter_and_replays_nothing()
    {
        var listed = (
            await _project.DotnetTest("--list-tests", "--filter", "Recording=chat&(Assertion=0|DisplayName~menu)").RunAsync()
        ).Exited(0);

        var names = listed
            .StandardOutput.Split('\n', StringSplitOptions.TrimEntries)
            .Where(line => line.StartsWith("chat ", StringComparison.Ordinal));
        Assert.Equal(["chat 00: The general channel is shown.", "chat 06: The workspace menu is open."], names);
        Assert.Empty(_project.Reports);
    }

    [Fact]
    public async Task A_filter_chooses_tests_a_variable_beats_a_parameter_and_a_broken_recording_fails_alone()
    {
        var temp = _project.Temp;
        temp.Write("original/index.html", "<h1>Welcome to the original</h1>");
        temp.Write("clone/index.html", "<p>Nothing like it</p>");
        await Engine.RecordAsync(temp["original"], temp["recordings/good"]);
        temp.CopyFrom(temp["recordings/good"], "recordings/unchosen");
        temp.Write("recordings/broken/screenplay.json", """{ "steps": [{ "type": "action", "actions": [{ "do": "clik" }] }] }""");
        var settings = temp.Write(
            "run.runsettings",
            $"""
            <RunSettings><TestRunParameters>
              <Parameter name="Url" value="{temp["clone"]}" /> <Parameter name="Recordings" value="{temp["recordings"]}" />
              <Parameter name="MinScore" value="0.99" />
            </TestRunParameters></RunSettings>
            """
        );

        (
            await _project
                .DotnetTest("--settings", settings, "--filter", "Recording!=unchosen")
                .With("CLONEBENCH_MIN_SCORE", "0")
                .RunAsync()
        ).Exited(1);

        var results = _project.Results();
        Assert.Equal(
            [("broken: the recording can be read", false), ("good 00: The page is shown.", true)],
            results.Select(result => (result.Name, result.Passed))
        );
        Assert.EndsWith("screenplay.json, step 1: unknown action \"clik\". Did you mean \"click\"?", results[0].Message);
        Assert.Single(_project.Reports);
    }

    [Fact]
    public async Task Finding_no_recordings_fails_the_run()
    {
        (await _project.RunAsync(_project.Temp.Root, "samples/chat/clone")).Exited(1);

        Assert.StartsWith($"No recordings in {_project.Temp.Root}", Assert.Single(_project.Results()).Message);
    }

    [Fact]
    public async Task A_clone_that_is_down_fails_every_test_and_is_explained_once()
    {
        var stopped = await TestSite.StartAsync("");
        await stopped.DisposeAsync();

        (await _project.RunAsync("recordings/chat", stopped.Url)).Exited(1);

        var results = _project.Results();
        Assert.Equal(10, results.Count(result => !result.Passed));
        Assert.Single(results, result => result.Message.Contains($"Cannot reach {stopped.Url}: the connection was refused."));
    }
}
