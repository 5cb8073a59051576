using System.Text.Json;
using CloneBench.Imaging;
using CloneBench.Tests.Support;

namespace CloneBench.Tests.Adapter;

public sealed class ChatSampleTests : IDisposable
{
    private readonly TestProject _project = new();

    public void Dispose() => _project.Dispose();

    [Fact]
    public async Task The_original_has_an_ssim_of_one_against_its_own_recording()
    {
        (await _project.RunAsync("recordings/chat", "samples/chat/original")).Exited(0);

        Assert.Equal(10, _project.Results().Count(result => result.Passed));
        Assert.Equal(1.0, Summary().GetProperty("ssim_score").GetDouble());
    }

    [Fact]
    public async Task With_no_settings_the_bundled_clone_passes_and_its_images_are_attached()
    {
        (await _project.DotnetTest().RunAsync()).Exited(0);

        var results = _project.Results();
        Assert.Equal(10, results.Count(result => result.Passed));
        Assert.InRange(Summary().GetProperty("ssim_score").GetDouble(), 0.9, 0.9999);
        Assert.All(results, result =>
            Assert.Equal(["diff.png", "recording.png", "subject.png"], result.Attachments.Select(Path.GetFileName).Order())
        );
        using var attached = Picture.Load(results[0].Attachments[0]);
        Assert.Equal(1280, attached.Width);
    }

    [Fact]
    public async Task The_draft_fails_with_the_score_the_threshold_and_the_diff()
    {
        (await _project.RunAsync("recordings/chat", "samples/chat/draft")).Exited(1);

        var menu = Assert.Single(_project.Results(), result => result.Name == "chat 06: The workspace menu is open.");
        Assert.False(menu.Passed);
        Assert.Matches(@"^Score 0\.[0-4]\d\d is below the minimum 0\.85 ", menu.Message);
        Assert.Contains($"Diff: {Path.Combine(_project.Reports[0], "asserts/6/diff.png")}", menu.Message);
    }

    // There being one report also shows that the recording was replayed once.
    private JsonElement Summary() =>
        JsonElement.Parse(File.ReadAllText(Path.Combine(Assert.Single(_project.Reports), "summary.json")));
}
