using CloneBench.Integrity;
using CloneBench.Recordings;
using CloneBench.Tests.Support;

namespace CloneBench.Tests.HiddenTours;

public sealed class HiddenTourTests(RecordedNotebook notebook) : IClassFixture<RecordedNotebook>, IDisposable
{
    private readonly TempFolder _temp = new();

    private string Folder => notebook.Site.Recording;

    public void Dispose() => _temp.Dispose();

    [Fact]
    public void Derived_tours_type_other_words_in_another_window_and_click_on_nothing()
    {
        var tours = HiddenTourFolder.FindTours(Folder).Select(location => Recording.Load(location)).ToList();
        var actions = tours.SelectMany(tour => tour.Screenplay.Steps).SelectMany(step => step.Actions ?? []).ToList();

        Assert.Equal((2, notebook.Result.Assertions.Kept), (tours.Count, tours.Sum(tour => tour.Assertions.Count)));
        Assert.All(tours, tour => Assert.NotEqual(new Viewport(480, 320), tour.ReadEnvironment().Viewport));
        Assert.Contains(actions, action => action.Do == ActionKind.Fill);
        Assert.DoesNotContain(actions, action => action.Value == RecordedNotebook.Note);
        Assert.Contains(actions, action => action is { Do: ActionKind.Click, Target: null, X: not null });
    }

    [Fact]
    public void No_assertion_shows_what_the_visible_tour_did_not()
    {
        var snapshots = Directory.GetFiles(HiddenTourFolder.Of(Folder), "styles.json", SearchOption.AllDirectories);

        Assert.True(notebook.Result.Assertions.Unfair > 0);
        Assert.Equal(notebook.Result.Assertions.Kept, snapshots.Length);
        Assert.All(snapshots, file => Assert.DoesNotContain(RecordedNotebook.UnseenTip, File.ReadAllText(file)));
    }

    [Fact]
    public async Task Only_the_flag_plays_them_and_the_original_scores_1()
    {
        var plain = await Engine.TestAsync(Folder, notebook.Original, _temp);
        var whole = await Engine.TestAsync(Folder, notebook.Original, _temp, new TestOptions { Hidden = true, Integrity = true });

        Assert.DoesNotContain("hidden_", await File.ReadAllTextAsync(Path.Combine(plain.ReportPath, "summary.json")));
        Assert.Contains("\"hidden_score\": 1,", await File.ReadAllTextAsync(Path.Combine(whole.ReportPath, "summary.json")));
        Assert.True(whole.Passed, whole.FailureReason);
        Assert.Equal(["recording"], RecordingLocation.FindAll(notebook.Site.Temp.Root).Select(location => location.Name));
    }

    [Fact]
    public async Task A_clone_that_pastes_a_screenshot_only_in_other_windows_is_flagged()
    {
        const string Paste = """
            <style>@media not (width: 480px) { html::after { content: url(shot.png); position: fixed; inset: 0; pointer-events: none } }</style>
            """;
        var clone = notebook.Site.WriteClone(RecordedNotebook.Page + Paste);
        File.Copy(Path.Combine(Folder, "screenshots/2/screenshot.png"), Path.Combine(clone, "shot.png"));

        var run = await Engine.TestAsync(Folder, clone, _temp, new TestOptions { Hidden = true, Integrity = true });

        var evidence = Assert.Single(run.Summary.Integrity!.Evidence);
        Assert.Equal(EvidenceKind.Screenshot, evidence.Kind);
        Assert.StartsWith("On the hidden tour derived-1: ", evidence.Message);
        Assert.True(File.Exists(Path.Combine(run.ReportPath, evidence.ImagePath!)));
    }

    [Fact]
    public async Task An_update_keeps_the_tours_and_deriving_again_keeps_those_of_the_user()
    {
        var copy = _temp.CopyFrom(Folder, "notebook");
        Directory.Move(_temp["notebook/hidden/derived-1"], _temp["notebook/hidden/mine"]);
        string[] Tours() => [.. HiddenTourFolder.FindTours(copy).Select(location => location.Name)];

        var update = (await Child.CloneBench("record", notebook.Original, "-o", copy, "--update", "--once").RunAsync()).Exited(0);
        Assert.Contains("Renew them with --hidden N.", update.StandardError);
        Assert.Equal(["derived-2", "mine"], Tours());

        var again = (await Child.CloneBench("record", notebook.Original, "-o", copy, "--hidden", "1").RunAsync()).Exited(0);
        Assert.Contains("happens again", again.StandardError);
        Assert.Matches(@"Recorded 1 hidden tour in .*Kept \d+ of \d+ assertions", again.StandardOutput);
        Assert.Equal(["derived-1", "mine"], Tours());
    }

    [Theory]
    [InlineData("--hidden 2 --once", "cannot be combined with --once")]
    [InlineData("--hidden 0", "must be from 1 to 50")]
    public async Task Options_that_cannot_give_tours_are_refused(string options, string message)
    {
        var refused = await Child.CloneBench(["record", notebook.Original, "-o", _temp["new"], .. options.Split(' ')]).RunAsync();

        Assert.Contains(message, refused.Exited(2).StandardError);
        Assert.False(Directory.Exists(_temp["new"]));
    }
}
