using System.Security.Cryptography;
using System.Text.Json;
using CloneBench.Authoring.Recorder;
using CloneBench.Common;
using CloneBench.Recordings;
using CloneBench.Tests.Support;

namespace CloneBench.Tests.Recorder;

public sealed class ScriptRecorderTests : IDisposable
{
    private const string Script = """
        { "metadata": { "source_url": "https://shop.example/", "environment": { "viewport": { "width": 500, "height": 300 } } }, "steps": [
          { "type": "assert", "description": "Before", "mask": [".price"] },
          { "type": "action", "description": "Buy", "actions": [{ "do": "click", "target": { "selector": "#buy" } }] },
          { "type": "assert", "description": "After" } ] }
        """;

    private readonly TempFolder _temp = new();

    public ScriptRecorderTests()
    {
        _temp.Write("site/a.svg", "<svg xmlns='http://www.w3.org/2000/svg' width='9' height='9'/>");
        File.Copy(_temp["site/a.svg"], _temp["site/twin.svg"]);
        _temp.Write(
            "site/index.html",
            """
            <!doctype html><h2 id=h style="color: #007a5a">Bob's shop</h2><img src=a.svg alt=Logo><img src=twin.svg alt="">
            <button id=buy style="position: absolute; left: 20px; top: 100px; width: 90px; height: 30px" onclick="h.textContent = 'Thanks'">Buy now</button>
            <b class=price style="position: absolute; inset: 5px auto auto 300px; width: 40px; height: 20px">9</b>
            <div><template shadowrootmode=open><i>In shadow</i></template></div><p style="margin-top: 900px">Far below</p>
            """
        );
    }

    public void Dispose() => _temp.Dispose();

    [Fact]
    public async Task A_recording_has_every_file_from_the_moment_of_its_screenshot()
    {
        await Engine.RecordAsync(_temp["site"], _temp["r"], Script);

        Assert.Contains("<template shadowrootmode=\"open\"><i>In shadow</i>", Read("screenshots/0/dom.html"));
        Assert.Contains(">Thanks</h2>", Read("screenshots/1/dom.html"));
        Assert.Matches(@"\n  \[\d+\] heading 'Bob's shop' level: 2\n", Read("screenshots/0/viewport/axtree.txt"));
        foreach (var file in new[] { "axtree.txt", "styles.json" })
        {
            Assert.Contains("Far below", Read($"screenshots/1/full/{file}"));
            Assert.DoesNotContain("Far below", Read($"screenshots/1/viewport/{file}"));
        }

        var heading = Parse("screenshots/1/viewport/styles.json")
            .GetProperty("elements")
            .EnumerateArray()
            .Single(e => e.GetProperty("role").ValueEquals("heading"));
        Assert.Equal(("Thanks", "#h"), (heading.GetProperty("name").GetString(), heading.GetProperty("selector").GetString()));
        Assert.Equal("rgb(0, 122, 90)", heading.GetProperty("styles").GetProperty("color").GetString());
        Assert.Equal(
            [0, 1],
            Parse("markers.json").GetProperty("markers").EnumerateArray().Select(marker => marker.GetProperty("index").GetInt32())
        );

        var hash = Convert.ToHexStringLower(SHA256.HashData(File.ReadAllBytes(_temp["site/a.svg"])));
        Assert.Equal(hash, Path.GetFileName(Assert.Single(Directory.GetFiles(_temp["r/assets"]))));
        Assert.Equal(
            [$"https://shop.example/a.svg {hash}", $"https://shop.example/twin.svg {hash}"],
            Parse("screenshots/1/manifest.json")
                .GetProperty("assets")
                .EnumerateArray()
                .Select(asset => $"{asset.GetProperty("url")} {asset.GetProperty("hash")}")
        );

        var steps = ScreenplayReader.Load(_temp["r/screenplay.json"]).Steps;
        Assert.Equal(new Box(296, 1, 48, 28), Assert.Single(steps[0].Mask!).Box);
        Assert.Equal(
            new Target
            {
                Role = "button",
                Name = "Buy now",
                Text = "Buy now",
                Selector = "#buy",
                Bounds = new Box(20, 100, 90, 30),
            },
            steps[1].Actions![0].Target
        );
    }

    [Fact]
    public async Task A_script_that_fails_names_its_step_and_leaves_nothing()
    {
        var error = await Assert.ThrowsAsync<CloneBenchException>(() =>
            Engine.RecordAsync(_temp["site"], _temp["r"], Script.Replace("#buy", "#gone"))
        );

        Assert.StartsWith("script.json, step 2: Could not find element #gone. Nearest: button \"Buy now\"", error.Message);
        Assert.False(Path.Exists(_temp["r"]));
    }

    [Fact]
    public async Task A_recording_is_replaced_only_by_an_update_that_succeeds()
    {
        await Engine.RecordAsync(_temp["site"], _temp["r"], Script);
        var before = Read("screenplay.json");
        _temp.Write("r/notes.md", "mine");

        var refused = await Assert.ThrowsAsync<CloneBenchException>(() => Engine.RecordAsync(_temp["site"], _temp["r"]));
        await Assert.ThrowsAsync<CloneBenchException>(() => UpdateAsync(Script.Replace("#buy", "#gone")));
        Assert.Contains("--update", refused.Message);
        Assert.Equal(before, Read("screenplay.json"));

        await UpdateAsync(Engine.OneLook);
        Assert.Equal(["0"], Directory.GetDirectories(_temp["r/screenshots"]).Select(Path.GetFileName));
        Assert.Equal("mine", Read("notes.md"));
        Assert.Empty(Directory.GetDirectories(_temp["r"], ".*"));
    }

    [Fact]
    public async Task An_interrupted_recording_keeps_its_assertions_so_far()
    {
        using var interrupt = new CancellationTokenSource();
        var recorder = new ScriptRecorder(_temp["site"], _temp["r"], Engine.Script(Script), "script.json")
        {
            StepDone = _ => interrupt.Cancel(),
        };

        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => recorder.RecordAsync(Engine.Browsers, interrupt.Token));

        Assert.Equal("Before", Assert.Single(Recording.Load(RecordingLocation.Of(_temp["r"])).Assertions).Step.Description);
    }

    private Task<Screenplay> UpdateAsync(string script) =>
        new ScriptRecorder(_temp["site"], _temp["r"], Engine.Script(script), "script.json") { Update = true }.RecordAsync(
            Engine.Browsers,
            CancellationToken.None
        );

    private string Read(string file) => File.ReadAllText(_temp[$"r/{file}"]);

    private JsonElement Parse(string file) => JsonElement.Parse(Read(file));
}
