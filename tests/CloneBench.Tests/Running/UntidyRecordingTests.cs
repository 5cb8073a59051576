using System.Text.Json.Nodes;
using CloneBench.Results;
using CloneBench.Tests.Support;

namespace CloneBench.Tests.Running;

/// <summary>
/// Each test records what a person really did, and then keeps only what Cloning Bench would: sentences and screenshots.
/// </summary>
public sealed class UntidyRecordingTests : IDisposable
{
    private const string Nothing = """{ "do": "wait", "ms": 0 }""";
    private const string OpenMenu = """{ "do": "click", "target": { "text": "Account" } }""";
    private const string OpenHelp = """{ "do": "click", "target": { "text": "Help" } }""";
    private const string ScrollSidebar = """{ "do": "scroll", "target": { "selector": "#left a" }, "y": 431 }""";

    private static readonly string Page = Repository.PathOf("tests/CloneBench.Tests/Running/Pages/forum.html");

    private readonly TempFolder _temp = new();

    public void Dispose() => _temp.Dispose();

    [Fact]
    public async Task A_pane_that_no_step_scrolls_is_lined_up_and_one_warning_says_so()
    {
        var recording = await RecordAsync(
            ("Go to /.", Nothing),
            (null, ScrollSidebar),
            ("Click 'Account'.", $$"""{ "do": "scroll", "target": { "selector": "#left a" }, "y": 40 }, {{OpenMenu}}""")
        );

        var run = await Engine.TestAsync(recording, Page, _temp, new TestOptions { Strict = true });

        Assert.True(run.Passed, run.FailureReason);
        Assert.Contains("The pane at 0,40 was scrolled from 0 to 431 px", run.Log.Steps[2].Notes);
        Assert.Equal([null, true, true], run.Summary.Assertions.Select(assertion => assertion.PanesLinedUp));
        var warning = Assert.Single(run.Summary.Warnings!);
        Assert.Contains("A change that no step explains: screenshot 1.", warning);
        Assert.Contains("lined up with: screenshots 1, 2.", warning);
    }

    [Fact]
    public async Task A_sentence_that_names_a_pane_scrolls_that_pane_and_not_the_window()
    {
        await using var visit = await Visit.ToAsync(Page);
        async Task<string> TopsAfterAsync(string sentence)
        {
            await visit.PlayAsync($$"""{ "type": "action", "description": "{{sentence}}" }""");
            return await visit.ReadAsync("[left.scrollTop, scrollY, right.scrollTop]");
        }

        Assert.Equal("251,0,0", await TopsAfterAsync("Scroll down the left sidebar."));
        Assert.Equal("251,0,90", await TopsAfterAsync("Scroll the panel on the right down by 90 px."));
        Assert.Equal("0,0,90", await TopsAfterAsync("Scroll to the top of the 'Topics' sidebar."));

        await visit.ReadAsync("left.remove()");
        var step = await visit.PlayAsync("""{ "type": "action", "description": "Scroll down the left sidebar." }""");
        Assert.Contains(step.Events.Notes, note => note.Contains("no \"left sidebar\" on this page", StringComparison.Ordinal));
    }

    [Fact]
    public async Task A_run_of_references_that_lag_a_step_is_accepted_and_a_dead_clone_gains_nothing()
    {
        var recording = await RecordAsync(
            ("Go to /.", Nothing),
            ("Click 'Account'.", Nothing),
            ("Scroll down.", OpenMenu),
            ("Click 'Help'.", """{ "do": "scroll", "y": 555 }"""),
            ("Click 'Account'.", $"{OpenHelp}, {OpenMenu}")
        );

        var honest = await Engine.TestAsync(recording, Page, _temp, new TestOptions { Strict = true });
        var dead = await Engine.TestAsync(recording, CloneWith("<style>.popup { display: none !important }</style>"), _temp);

        Assert.True(honest.Passed, honest.FailureReason);
        var lagging = honest.Summary.Assertions.Where(assertion => assertion.ComparedState == ComparedState.BeforeStep);
        Assert.Equal([1, 3], lagging.Select(assertion => assertion.ScreenshotIndex));
        Assert.Contains("state before its last step", honest.Summary.Assertions[1].Reasoning);
        Assert.Contains("Taken before its step took effect: screenshots 1, 3.", Assert.Single(honest.Summary.Warnings!));
        Assert.InRange(dead.Assertions[2].Score, 0, 0.1);
        Assert.Matches(@"changed in the area \d+×\d+ at 4\d\d,\d+, where the clone did not respond", dead.Assertions[2].Failure);
    }

    [Fact]
    public async Task An_early_screenshot_may_show_a_hover_if_the_next_confirms_what_the_step_brings()
    {
        const string Opens = """
            <style>h3:hover { background: #cde }</style>
            <script>document.querySelector('h3').onclick = () => (document.querySelector('main').innerHTML = NEXT)</script>
            """;
        var original = CloneWith(Opens.Replace("NEXT", "words(3, 90)", StringComparison.Ordinal));
        var recording = await RecordExactlyAsync(
            original,
            ("Go to /.", Nothing),
            ("Click '0 otter maple harbour'.", """{ "do": "hover", "target": { "selector": "h3" } }"""),
            ("Click 'Account'.", """{ "do": "click", "target": { "selector": "h3" } }""")
        );
        LeaveOnlySentences(recording);

        var honest = await Engine.TestAsync(recording, original, _temp);
        var broken = await Engine.TestAsync(recording, CloneWith(Opens.Replace("NEXT", "''", StringComparison.Ordinal)), _temp);

        Assert.True(honest.Passed, honest.FailureReason);
        Assert.Equal(ComparedState.BeforeStep, honest.Summary.Assertions[2].ComparedState);
        Assert.InRange(broken.Assertions[1].Score, 0, 0.3);
    }

    [Fact]
    public async Task Scrolling_does_not_stand_in_for_a_control_that_pushes_content_down()
    {
        var recording = await RecordAsync(
            ("Scroll down.", """{ "do": "scroll", "y": 300 }"""),
            ("Click 'Show replies'.", """{ "do": "click", "target": { "text": "Show replies" } }""")
        );

        var run = await Engine.TestAsync(recording, CloneWith("<style>#replies { display: none !important }</style>"), _temp);

        Assert.Null(run.Summary.Assertions[1].PanesLinedUp);
        Assert.InRange(run.Assertions[1].Score, 0, 0.3);
    }

    [Fact]
    public async Task A_column_that_sits_a_pixel_off_is_demanded_only_by_exact_steps()
    {
        var jitters = CloneWith("<script>onclick = () => (right.style.translate = '0 1px')</script>");
        var exact = await RecordExactlyAsync(jitters, ("Go to /.", Nothing), ("Click 'Account'.", OpenMenu));
        var demanded = await Engine.TestAsync(exact, Page, _temp);
        LeaveOnlySentences(exact);

        var forgiven = await Engine.TestAsync(exact, Page, _temp);

        Assert.InRange(demanded.Assertions[1].Interaction!.Value, 0, 0.7);
        Assert.Null(demanded.Summary.Assertions[1].ComparedState);
        Assert.InRange(forgiven.Assertions[1].Interaction!.Value, 0.97, 1);
    }

    [Fact]
    public async Task The_warning_names_stale_snapshots_and_pictures_that_have_no_asset()
    {
        var withVideo = CloneWith(
            """
            <canvas id=frame width=20 height=15 style='position: fixed; left: 200px; top: 200px; width: 200px'></canvas>
            <script>
              for (let i = 0, pen = frame.getContext('2d'); i < 300; i++) {
                pen.fillStyle = `hsl(${(i * i * 37) % 360} 60% ${20 + ((i * i * 7) % 61)}%)`;
                pen.fillRect(i % 20, Math.floor(i / 20), 1, 1);
              }
            </script>
            """
        );
        var recording = await RecordExactlyAsync(withVideo, ("Go to /.", Nothing));
        LeaveOnlySentences(recording);
        File.WriteAllText(Path.Combine(recording, "screenshots/0/full/styles.json"), """{ "elements": [] }""");
        File.Delete(Path.Combine(recording, "screenshots/0/viewport/styles.json"));

        var run = await Engine.TestAsync(recording, withVideo, _temp);

        var warning = Assert.Single(run.Summary.Warnings!);
        Assert.Contains("so trust the pixels: screenshot 0.", warning);
        Assert.EndsWith("such as a video's frame: screenshot 0.", warning);
    }

    /// <summary>Takes away the environment, the actions, and the steps that had no sentence.</summary>
    private static void LeaveOnlySentences(string recording)
    {
        var path = Path.Combine(recording, "screenplay.json");
        var screenplay = JsonNode.Parse(File.ReadAllText(path))!;
        screenplay["metadata"]!.AsObject().Remove("environment");
        var steps = screenplay["steps"]!.AsArray();
        steps.RemoveAll(step => (string?)step!["description"] == "Untold.");
        foreach (var step in steps)
            step!.AsObject().Remove("actions");
        File.WriteAllText(path, screenplay.ToJsonString());
    }

    private string CloneWith(string html) => _temp.Write($"{Guid.NewGuid():N}/index.html", File.ReadAllText(Page) + html);

    private async Task<string> RecordAsync(params (string? Sentence, string Actions)[] tour)
    {
        var folder = await RecordExactlyAsync(Page, tour);
        LeaveOnlySentences(folder);
        return folder;
    }

    private Task<string> RecordExactlyAsync(string page, params (string? Sentence, string Actions)[] tour)
    {
        var steps = tour.Select(step =>
            $$"""
                { "type": "action", "description": "{{step.Sentence ?? "Untold."}}", "actions": [{{step.Actions}}] },
                { "type": "assert" }
                """
        );
        return Engine.RecordAsync(
            page,
            _temp["recording"],
            $$"""
            { "metadata": { "environment": { "viewport": { "width": 640, "height": 400 }, "scrollbars": true } },
              "steps": [{{string.Join(',', steps)}}] }
            """
        );
    }
}
