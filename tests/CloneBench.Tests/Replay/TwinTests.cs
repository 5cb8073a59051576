using CloneBench.Browsing;
using CloneBench.Common;
using CloneBench.Recordings;
using CloneBench.Replay;
using CloneBench.Reports;
using CloneBench.Tests.Support;

namespace CloneBench.Tests.Replay;

/// <summary>A control is recorded among its like, and looked for in a clone whose list lies one row lower.</summary>
public class TwinTests
{
    private const string Style = """
        <style>body { line-height: 40px } li, tr { height: 40px; list-style: none } i { display: inline-block; cursor: pointer }
        input, i, .icon { width: 24px; height: 24px; vertical-align: middle }</style>
        <script>onclick = ({ target }) => document.title = target.dataset.row</script>
        """;

    private const string Lower = "<div style='height: 40px'></div>";
    private const string TickBoxRow = "<li><input type=checkbox data-row='$'><span>$</span></li>";

    private static readonly string[] Fruit = ["Apple pie", "Apple", "Cherries"];

    [Theory]
    [InlineData(TickBoxRow, """{ "role": "checkbox", "near": "Apple" }""", "Apple")]
    [InlineData(TickBoxRow, """{ "role": "checkbox", "nth": 2 }""", "Apple")]
    [InlineData("<input type=checkbox data-row='$'> $<br>", """{ "role": "checkbox", "near": "Apple" }""", "Apple")]
    [InlineData(
        "<li>12 <b>$</b> In stock <button data-row='$'>Edit</button></li>",
        """{ "selector": "[data-row=Apple]" }""",
        "Apple"
    )]
    [InlineData(
        "<li>$ <button class=icon><b></b></button> <button class=icon data-row='$'></button></li>",
        """{ "selector": "[data-row=Apple]" }""",
        "Apple"
    )]
    [InlineData("<li>$ <i data-row='$'></i></li>", """{ "selector": "[data-row=Apple]" }""", "Apple")]
    [InlineData("<li><button data-row='$'>Add</button></li>", """{ "selector": "[data-row=Apple]" }""", null)]
    public async Task The_same_row_is_used_on_the_clone(string row, string target, string? near)
    {
        var recorded = await RecordClickAsync(ListOf(row, Fruit), target);
        await using var clone = await Visit.ToPageAsync(Lower + ListOf(row, Fruit));

        var step = await clone.DoAsync(Json.Format(recorded));

        Assert.Equal((near, near is null ? 2 : null), (recorded.Target!.Near, recorded.Target.Nth));
        Assert.Equal("Apple", await clone.ReadAsync("document.title"));
        Assert.DoesNotContain(ActionPerformer.GuessRemark, step.Events.Notes[0]);
    }

    [Fact]
    public async Task A_control_without_twins_is_recorded_without_a_neighbour()
    {
        var recorded = await RecordClickAsync("<p>Fruit <button>Save</button> <button>Undo</button>", """{ "name": "Save" }""");

        Assert.Equal((null, null), (recorded.Target!.Near, recorded.Target.Nth));
    }

    [Fact]
    public async Task The_summary_shows_a_guess_and_every_step_that_failed()
    {
        using var temp = new TempFolder();
        await using var original = await TestSite.StartAsync(
            ListOf(TickBoxRow, Fruit) + "<br><br><br><button>Save</button> <button>Send</button>"
        );
        await using var clone = await TestSite.StartAsync(ListOf(TickBoxRow, ["Figs", "Pears", "Plums"]));
        var recording = await Engine.RecordAsync(
            original.Url,
            temp["recording"],
            """
            { "steps": [
              { "type": "action", "description": "Tick.", "actions": [{ "do": "check", "target": { "role": "checkbox", "near": "Apple" } }] },
              { "type": "action", "description": "Save.", "actions": [{ "do": "click", "target": { "name": "Save" } }] },
              { "type": "action", "description": "Send.", "actions": [{ "do": "click", "target": { "name": "Send" } }] },
              { "type": "assert" }
            ] }
            """
        );

        var run = await Engine.TestAsync(recording, clone.Url, temp);

        Assert.Equal([0], run.Summary.Guesses!.Select(guess => guess.Index));
        Assert.Equal([1, 2], run.Summary.FailedSteps!.Select(step => step.Index));
        var text = ScoreTable.ToText(run);
        Assert.Contains("Step 1 (\"Tick.\") was a guess: check: checkbox near \"Apple\" matched by position", text);
        Assert.Contains("Step 2 (\"Save.\") failed: Could not find button \"Save\"", text);
        Assert.Contains("Step 3 (\"Send.\") failed: Could not find button \"Send\"", text);
    }

    private static string ListOf(string row, string[] names) =>
        $"{Style}<div>{string.Concat(names.Select(name => row.Replace("$", name, StringComparison.Ordinal)))}</div>";

    private static async Task<StepAction> RecordClickAsync(string html, string target)
    {
        await using var site = await TestSite.StartAsync(html);
        var options = new SessionOptions(new BrowserEnvironment { Viewport = new(640, 400) });
        await using var session = await BrowserSession.OpenAsync(Engine.Browsers, options, CancellationToken.None);
        var replayer = new Replayer(session, new ReplayOptions(new UrlMap(new Uri(site.Url), null)) { OnOriginal = true });
        var script = Engine.Script(
            $$"""{ "steps": [{ "type": "action", "actions": [{ "do": "click", "target": {{target}} }] }] }"""
        );
        var played = await replayer.PlayAsync(0, script.Steps[0], CancellationToken.None);
        Assert.Null(played.Problem);
        return played.Step.Actions![0];
    }
}
