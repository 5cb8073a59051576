using CloneBench.Authoring.Compiling;
using CloneBench.Authoring.Llm;
using CloneBench.Common;
using CloneBench.Recordings;
using CloneBench.Tests.Support;
using static CloneBench.Tests.Support.ScriptedModel;

namespace CloneBench.Tests.Prose;

public sealed class CompileTests : IDisposable
{
    private const string Prose = """
        { "version": 1, "metadata": { "owner": "kept" }, "steps": [
          { "type": "assert", "description": "Before.", "screenshot": "screenshots/0.png" },
          { "type": "action", "description": "Click the 'Compose' button.", "reference": { "start_secs": 1.5 } },
          // The hard one.
          { "type": "action", "description": "Bring up the thing by the name." },
          { "type": "assert", "description": "After.", "screenshot": "screenshots/1.png" } ] }
        """;

    private const string Click = """
        { "reason": "A menu opened.", "actions": [{ "do": "click", "url": null, "value": null, "key": null, "direction": null,
          "target": { "role": "button", "name": "Menu", "bounds": { "x": 1, "y": 2, "width": 30, "height": 20 } } }] }
        """;

    private readonly TempFolder _temp = new();

    public CompileTests()
    {
        _temp.Write("r/screenplay.json", Prose);
        Directory.CreateDirectory(_temp["r/screenshots"]);
        foreach (var n in new[] { 0, 1 })
            File.Copy(Repository.PathOf($"recordings/chat/screenshots/{n}/screenshot.png"), _temp[$"r/screenshots/{n}.png"]);
    }

    private Screenplay Compiled => ScreenplayReader.Load(_temp["r/screenplay.json"]);

    public void Dispose() => _temp.Dispose();

    [Fact]
    public async Task Rules_compile_what_they_can_then_a_model_does_the_rest_and_only_once()
    {
        await using var model = await StartAsync(Says(Click));

        var plain = (await Child.CloneBench("compile", _temp["r"]).RunAsync()).Exited(0);
        (await model.Serve(Child.CloneBench("compile", _temp["r"])).RunAsync()).Exited(0);

        var steps = Compiled.Steps;
        Assert.Contains("1 by rules, 0 by the model, 1 left as prose", plain.StandardOutput);
        Assert.Empty(await CompileAsync(model));
        Assert.Equal(2, Parts(Assert.Single(model.Requests), "image_url").Count);
        Assert.Equal([null, ActionAuthor.Rules, ActionAuthor.Model, null], steps.Select(step => step.ActionsBy));
        Assert.Equal(
            new Target
            {
                Role = "button",
                Name = "Menu",
                Bounds = new Box(1, 2, 30, 20),
            },
            steps[2].Actions![0].Target
        );
        Assert.Equal(("Click the 'Compose' button.", 1.5), (steps[1].Description, steps[1].Reference!.StartSecs));
        Assert.Equal("kept", Compiled.Metadata.Others!["owner"].GetString());
        Assert.Equal(Prose, File.ReadAllText(_temp["r/screenplay.json.orig"]));
    }

    [Theory]
    [InlineData("""{ "reason": "Nothing changed.", "actions": [] }""", "could not tell: Nothing changed.")]
    [InlineData("""{ "actions": [{ "do": "goto", "url": "//elsewhere.example/" }] }""", "leave the site")]
    [InlineData("""{ "actions": [{ "do": "click", "target": null }] }""", "not valid")]
    public async Task A_step_stays_prose_when_the_models_actions_cannot_be_used(string reply, string reason)
    {
        await using var model = await StartAsync(Says(reply));

        Assert.Contains(reason, (await CompileAsync(model))[1].Reason);
        Assert.Null(Compiled.Steps[2].Actions);
    }

    [Fact]
    public async Task Steps_before_a_models_failure_are_kept()
    {
        await using var model = await StartAsync(Fails(401, "No."));

        await Assert.ThrowsAsync<CloneBenchException>(() => CompileAsync(model));

        Assert.Equal(ActionAuthor.Rules, Compiled.Steps[1].ActionsBy);
    }

    private async Task<List<CompiledStep>> CompileAsync(ScriptedModel model)
    {
        List<CompiledStep> steps = [];
        var compiler = new ScreenplayCompiler(Recording.Load(RecordingLocation.Of(_temp["r"])), new ModelClient(model.Endpoint));
        await compiler.CompileAsync(steps.Add, CancellationToken.None);
        return steps;
    }
}
