using CloneBench.Common;
using CloneBench.Running;
using CloneBench.Tests.Support;

namespace CloneBench.Tests.Running;

[Trait("Tier", "Quick")]
public sealed class ProjectFileTests : IDisposable
{
    private readonly TempFolder _temp = new();

    public void Dispose() => _temp.Dispose();

    [Fact]
    public void Paths_start_at_the_files_folder_however_it_was_saved()
    {
        Directory.CreateDirectory(_temp["src/deep"]);
        const string Text = "// Ours\r\n{ \"URL\": \"dist\", \"recordings\": \"tests\\\\tours\", \"minScore\": \"0.9\", }";
        File.WriteAllText(_temp["clonebench.json"], Text, System.Text.Encoding.Unicode);

        var settings = ProjectFile.ReadNearest(_temp["src/deep"]);

        Assert.Equal((_temp["dist"], _temp["tests/tours"]), (settings.Text("Url"), settings.RecordingsPath()));
        Assert.Equal((_temp["reports"], 0.9), (settings.ReportsPath(), settings.ReadTestOptions().MinScore));
    }

    [Fact]
    public void A_file_outside_the_repository_is_not_read()
    {
        _temp.Write("clonebench.json", """{ "serve": "anything" }""");
        _temp.Write("repository/.git/HEAD", "");

        Assert.Null(ProjectFile.ReadNearest(_temp["repository"]).Text("Serve"));
    }

    [Fact]
    public void Options_in_code_win_only_where_they_are_set()
    {
        var settings = Read("""{ "confine": true, "strict": true, "min_score": 0.5 }""");

        var options = settings.ReadTestOptions(new TestOptions { MinScore = 0.85, Strict = false });

        Assert.Equal((true, false, 0.85), (options.Confine, options.Strict, options.MinScore));
    }

    [Fact]
    public void A_null_threshold_is_not_the_users_own()
    {
        var options = Read("""{ "min_score": null }""").ReadTestOptions();

        Assert.Equal((0.85, null), (options.MinScore, options.OwnMinScore));
    }

    [Theory]
    [InlineData("http://localhost:5173/shop", true)]
    [InlineData("localhost:4000", false)]
    [InlineData("https://preview.example", false)]
    [InlineData(".", false)]
    public void The_files_command_starts_only_the_files_site(string url, bool starts)
    {
        var command = Read("""{ "url": "localhost:5173", "serve": "npm run dev" }""").ReadServeCommand(url, "/elsewhere");

        Assert.Equal(starts ? _temp.Root : null, command?.Folder);
    }

    [Theory]
    [InlineData("""{ "min_scor": 1 }""", "unknown key \"min_scor\". Did you mean \"min_score\"?")]
    [InlineData("""{ "min_score": 85 }""", "\"min_score\" must be from 0 to 1, but is 85.")]
    [InlineData("""{ "serve": ["npm", "start"] }""", "\"serve\" must be text, but is a list.")]
    [InlineData("""{ "url": """, "not valid JSON")]
    public void A_mistake_names_the_file_and_the_key(string text, string message)
    {
        var error = Assert.Throws<CloneBenchException>(() => Read(text));

        Assert.StartsWith(_temp["clonebench.json"], error.Message);
        Assert.Contains(message, error.Message);
    }

    [Fact]
    public async Task A_recording_that_is_not_found_from_code_says_where_it_was_looked_for()
    {
        var error = await Assert.ThrowsAsync<CloneBenchException>(() =>
            VisualTest.RunAsync("recordings/none", "samples/chat/clone")
        );

        Assert.EndsWith($"looked for in {AppContext.BaseDirectory.TrimEnd('/')} and in each folder above it.", error.Message);
    }

    private Settings Read(string text)
    {
        _temp.Write("clonebench.json", text);
        return ProjectFile.ReadNearest(_temp.Root);
    }
}
