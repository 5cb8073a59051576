using CloneBench.Recordings;
using CloneBench.Tests.Support;

namespace CloneBench.Tests.Replay;

public sealed class UploadTests : IDisposable
{
    private const string Show = """
        <p id=shown></p>
        <script>
          const show = async ([file]) => shown.textContent = [file.name, file.type, await file.text()];
          const pick = () => Object.assign(document.createElement('input'), { type: 'file', onchange: (e) => show(e.target.files) }).click();
        </script>
        """;

    private const string Field = "<label>Photo <input type=file onchange='show(files)'></label>";

    private readonly TempFolder _temp = new();

    public UploadTests()
    {
        Directory.CreateDirectory(_temp["script"]);
        File.WriteAllText(_temp["script/note.txt"], "Hello");
        File.WriteAllText(_temp["private.txt"], "Mine");
    }

    public void Dispose() => _temp.Dispose();

    [Theory]
    [InlineData(Field, """{ "label": "Photo" }""")]
    [InlineData("<label>Photo <input type=file hidden onchange='show(files)'></label>", """{ "text": "Photo" }""")]
    [InlineData("<input type=file hidden onchange='show(files)'>", """{ "selector": "input" }""")]
    [InlineData("<button onclick='setTimeout(pick, 100)'>Photo</button>", """{ "name": "Photo" }""")]
    [InlineData(
        "<div ondragover='return false' ondrop='show(event.dataTransfer.files); return false'>Photo</div>",
        """{ "text": "Photo" }"""
    )]
    public async Task The_page_gets_the_file(string html, string target)
    {
        await using var visit = await Visit.ToPageAsync(html + Show);

        var step = await visit.PlayAsync(UploadFile.LoadScript(Script(target, "note.txt")).Steps[0]);

        Assert.Null(step.Problem);
        await visit.Session.Page.GetByText("note.txt,text/plain,Hello").WaitForAsync();
    }

    [Fact]
    public async Task A_target_that_takes_no_file_fails_its_step()
    {
        await using var visit = await Visit.ToPageAsync("<button>Photo</button>");

        var step = await visit.PlayAsync(UploadFile.LoadScript(Script("""{ "name": "Photo" }""", "note.txt")).Steps[0]);

        Assert.Equal("button \"Photo\" is no file field, opens no file chooser and takes no dropped files.", step.Problem);
    }

    [Fact]
    public async Task The_recording_keeps_the_file_for_tests_and_updates()
    {
        await using var site = await TestSite.StartAsync(Field + Show);
        var script = Script("""{ "label": "Photo" }""", "note.txt");
        (await Child.CloneBench("record", site.Url, "-o", _temp["r"], "--script", script, "--once").RunAsync()).Exited(0);
        Directory.Delete(_temp["script"], recursive: true);

        (await Child.CloneBench("record", site.Url, "-o", _temp["r"], "--update", "--once").RunAsync()).Exited(0);
        var run = await Engine.TestAsync(_temp["r"], site.Url, _temp, new() { Strict = true });

        Assert.True(run.Passed, run.FailureReason);
        Assert.Contains("note.txt,text/plain,Hello", await File.ReadAllTextAsync(_temp["r/screenshots/0/dom.html"]));
    }

    [Theory]
    [InlineData("missing.txt", "does not exist")]
    [InlineData("../private.txt", "It lies outside")]
    [InlineData("link.txt", "It lies outside")]
    public void A_file_that_is_not_in_the_folder_of_the_script_is_refused(string path, string reason)
    {
        File.CreateSymbolicLink(_temp["script/link.txt"], _temp["private.txt"]);

        var error = Assert.Throws<CloneBenchException>(() => UploadFile.LoadScript(Script("""{ "label": "Photo" }""", path)));

        Assert.Contains($"step 1: cannot upload \"{path}\".", error.Message);
        Assert.Contains(reason, error.Message);
    }

    private string Script(string target, string file)
    {
        File.WriteAllText(
            _temp["script/script.json"],
            $$"""
            { "steps": [
              { "type": "action", "actions": [{ "do": "upload", "target": {{target}}, "files": ["{{file}}"] }] },
              { "type": "assert" }
            ] }
            """
        );
        return _temp["script/script.json"];
    }
}
