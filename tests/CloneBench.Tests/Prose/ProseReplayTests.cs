using System.Text.Json.Nodes;
using CloneBench.Common;
using CloneBench.Recordings;
using CloneBench.Replay;
using CloneBench.Tests.Support;

namespace CloneBench.Tests.Prose;

public sealed class ProseReplayTests(ProseReplayTests.BaseRecording recorded)
    : IClassFixture<ProseReplayTests.BaseRecording>,
        IDisposable
{
    /// <summary>Each sentence, and what was really done when the screenshots were taken.</summary>
    private static readonly (string Sentence, string Actions)[] Tour =
    [
        ("Go to https://mail.example and wait for it to load.", """{ "do": "goto", "url": "/" }"""),
        (
            "Click the 'Compose' button in the top right.",
            """{ "do": "click", "target": { "selector": "header > button:last-child" } }"""
        ),
        (
            "Dismiss the menu and hover over the bell icon.",
            """{ "do": "click", "x": 560, "y": 300 }, { "do": "hover", "target": { "selector": "#bell" } }"""
        ),
        ("Keep scrolling down the list.", """{ "do": "scroll", "y": 2000 }, { "do": "scroll", "y": 1333 }"""),
        ("Scroll back up to the 'Pricing' section.", """{ "do": "scroll", "y": 97 }"""),
        ("Click on the article titled 'Ten ways to…'.", """{ "do": "click", "target": { "selector": "article a" } }"""),
        ("Click 'Back to inbox' or go back.", """{ "do": "back" }"""),
        (
            "Type 'x' into the search box and press Enter.",
            """{ "do": "fill", "target": { "selector": "input" }, "value": "x" }, { "do": "press", "key": "Enter" }"""
        ),
        ("Click away to close it.", """{ "do": "click", "x": 560, "y": 300 }"""),
    ];

    private readonly TempFolder _temp = new();

    public void Dispose() => _temp.Dispose();

    [Fact]
    public async Task A_recording_in_cloning_benchs_form_replays_to_the_same_pixels()
    {
        var run = await Engine.TestAsync(recorded.Folder, BaseRecording.Page, _temp, new TestOptions { Strict = true });

        Assert.True(run.Passed, run.FailureReason);
        Assert.Equal(0, run.Summary.StepsSkipped);
        Assert.Contains("stopped at 1333 px, where the page best lines up", run.Log.Steps[6].Notes);
    }

    [Fact]
    public async Task On_a_rough_clone_a_scroll_finds_the_same_content_elsewhere()
    {
        var clone = _temp.Write(
            "clone/index.html",
            File.ReadAllText(BaseRecording.Page) + "<style>main { padding: 120px 30px 0 } a { color: #a11 }</style>"
        );
        var screenplay = ScreenplayReader.Load(Path.Combine(recorded.Folder, Screenplay.FileName));
        var folder = _temp.CopyFrom(recorded.Folder, "short");
        Json.Save(_temp["short/screenplay.json"], screenplay with { Steps = [screenplay.Steps[6], screenplay.Steps[7]] });

        var run = await Engine.TestAsync(folder, clone, _temp);

        Assert.Contains($"stopped at {1333 + 120} px", run.Log.Steps[0].Notes);
    }

    [Fact]
    public async Task A_sentence_that_is_not_understood_is_skipped_and_the_assertion_still_scored()
    {
        var folder = _temp.CopyFrom(recorded.Folder, "vague");
        _temp.Write(
            "vague/screenplay.json",
            """
            { "steps": [{ "type": "action", "description": "Play with the header." }, { "type": "assert", "screenshot": "screenshots/0/screenshot.png" }] }
            """
        );

        var run = await Engine.TestAsync(folder, BaseRecording.Page, _temp);

        Assert.Equal((StepStatus.Skipped, 1), (run.Log.Steps[0].Status, run.SsimScore));
        Assert.StartsWith("Did not understand \"Play with the header\".", Assert.Single(run.Summary.SkippedSteps).Reason);
    }

    [Fact]
    public async Task Twins_are_told_apart_by_their_neighbour_or_their_order_and_a_miss_is_no_guess()
    {
        await using var visit = await Visit.ToPageAsync(
            "<body onclick='document.title = event.target.id'>"
                + string.Concat(
                    new[] { "Ana", "Bo", "Cy" }.Select(name =>
                        $"<div><b>{name}</b><p>Hello<p><button id={name}>Reply</button></div>"
                    )
                )
        );
        async Task<string?> DoAsync(string sentence) =>
            (await visit.PlayAsync($$"""{ "type": "action", "description": "{{sentence}}" }""")).Problem
            ?? await visit.ReadAsync("document.title");

        Assert.Equal("Bo", await DoAsync("Click the 'Reply' button under 'Bo'."));
        Assert.Equal("Cy", await DoAsync("Click the last reply button."));
        Assert.StartsWith("Could not find button \"gear\". Nearest: button \"Reply\"", await DoAsync("Click the gear icon."));
    }

    [Fact]
    public async Task Dismissing_tries_escape_and_then_the_close_button()
    {
        await using var visit = await Visit.ToPageAsync(
            """
            <div id=b style='position: fixed; top: 20px'>Cookies <button onclick='b.remove()'>×</button></div>
            <dialog id=a>Welcome</dialog><script>a.showModal()</script>
            """
        );

        Assert.Contains("dismiss: closed by pressing Escape.", (await visit.DoAsync("""{ "do": "dismiss" }""")).Events.Notes);
        Assert.Contains("dismiss: closed by its close button.", (await visit.DoAsync("""{ "do": "dismiss" }""")).Events.Notes);
    }

    /// <summary>
    /// The tour, recorded with scrollbars and then cut down to what Cloning Bench stores: sentences and screenshots.
    /// </summary>
    public sealed class BaseRecording : IAsyncLifetime, IDisposable
    {
        private readonly TempFolder _temp = new();

        public static string Page => Repository.PathOf("tests/CloneBench.Tests/Fixtures/mail.html");

        public string Folder => _temp["1"];

        public async Task InitializeAsync()
        {
            var steps = Tour.Select(step =>
                $$"""{ "type": "action", "description": "{{step.Sentence}}", "actions": [{{step.Actions}}] }, { "type": "assert" }"""
            );
            await Engine.RecordAsync(
                Page,
                Folder,
                $$"""
                { "metadata": { "source_url": "https://mail.example", "environment": { "viewport": { "width": 640, "height": 400 }, "scrollbars": true } },
                  "steps": [{{string.Join(',', steps)}}] }
                """
            );
            var screenplay = JsonNode.Parse(File.ReadAllText(_temp["1/screenplay.json"]))!;
            screenplay["metadata"]!.AsObject().Remove("environment");
            foreach (var step in screenplay["steps"]!.AsArray())
                step!.AsObject().Remove("actions");
            _temp.Write("1/screenplay.json", screenplay.ToJsonString());
        }

        public Task DisposeAsync() => Task.CompletedTask;

        public void Dispose() => _temp.Dispose();
    }
}
