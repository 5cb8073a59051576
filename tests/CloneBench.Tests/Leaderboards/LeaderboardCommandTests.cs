using System.Text.Json;
using CloneBench.Agents.Leaderboards;
using CloneBench.Tests.Support;
using static CloneBench.Tests.Leaderboards.MadeUpRun;

namespace CloneBench.Tests.Leaderboards;

public sealed class LeaderboardCommandTests : IDisposable
{
    private readonly TempFolder _temp = new();

    [Fact]
    public async Task It_merges_runs_into_every_format_and_the_job_summary_and_gates_on_the_mean()
    {
        new MadeUpRun(_temp["one"]).Save(Result("good", 1, 0.9));
        new MadeUpRun(_temp["two"]).Save(Result("poor", 1, 0.4) with { Model = "a|b\u001b[2J" });

        var result = await Child
            .CloneBench("leaderboard", _temp["one"], _temp["two"], "-o", _temp["out"], "--fail-under", "0.5")
            .With("GITHUB_STEP_SUMMARY", _temp["summary.md"])
            .RunAsync();

        Assert.EndsWith("poor: the mean score 0.400 is under --fail-under 0.5.", result.Exited(1).StandardError.Trim());
        Assert.DoesNotContain("good", result.StandardError);
        Assert.Matches(@"\n2 +poor +a\|b \[2J +1 +0\.400 ", result.StandardOutput);
        Assert.Contains(@"| 2 | poor | a\|b \[2J | 1 | 0.400 |", File.ReadAllText(_temp["out/leaderboard.md"]));
        Assert.StartsWith(File.ReadAllText(_temp["out/leaderboard.md"]), File.ReadAllText(_temp["summary.md"]));
        Assert.Contains("❌ poor", File.ReadAllText(_temp["summary.md"]));
        Assert.Equal(
            ["standing", "ranked", "ranked", "blank_page"],
            File.ReadLines(_temp["out/leaderboard.csv"]).Select(line => line.Split(',')[1])
        );
        var json = JsonElement.Parse(File.ReadAllText(_temp["out/leaderboard.json"]));
        Assert.Equal(
            0.9,
            json.GetProperty("groups")[0].GetProperty("ranking")[0].GetProperty("figures").GetProperty("score").GetDouble()
        );
    }

    [Fact]
    public async Task An_unreadable_result_is_an_error_once_the_rest_are_written()
    {
        new MadeUpRun(_temp["runs"]).Save(Result("good", 1, 0.9));
        _temp.Write("runs/cut/1/result.json", "{ \"agent\": ");

        var result = await Child.CloneBench("leaderboard", _temp["runs"], "-o", _temp["out"]).RunAsync();

        Assert.Contains("error: runs/cut/1/result.json is not a trial's result", result.Exited(2).StandardError);
        Assert.Contains("| 1 | good |", File.ReadAllText(_temp["out/leaderboard.md"]));
    }

    [Fact]
    public async Task A_folder_without_trials_is_refused_and_nothing_is_written()
    {
        var result = await Child.CloneBench("leaderboard", _temp.Root, "-o", _temp["out"]).RunAsync();

        Assert.Contains("There is no trial's result.json", result.Exited(2).StandardError);
        Assert.False(Directory.Exists(_temp["out"]));
    }

    [Fact]
    public async Task Somebody_elses_page_is_not_overwritten()
    {
        var page = _temp.Write("site/index.html", "mine");

        await Assert.ThrowsAsync<CloneBenchException>(() =>
            new BoardFolder(_temp["site"]).WriteAsync([_temp.Root], CancellationToken.None)
        );

        Assert.Equal("mine", File.ReadAllText(page));
    }

    [Fact]
    public async Task Only_pictures_inside_a_trial_are_copied_and_a_second_run_clears_those_it_no_longer_shows()
    {
        var (run, folder) = (new MadeUpRun(_temp["runs"], assertions: 1), new BoardFolder(_temp["out"]));
        var trial = run.Add("a", 1, 0.9, 1, hours: 0.5);
        await Task.WhenAll(
            Enumerable.Range(0, 2).Select(_ => Task.Run(() => folder.WriteAsync([_temp["runs"]], CancellationToken.None)))
        );
        Assert.NotEmpty(Directory.GetFiles(_temp["out/pictures"]));
        var mine = _temp.Write("out/pictures/mine.gif", "");

        _temp.CopyFrom(_temp["runs/a/1/checks/0"], "private");
        _temp.Write("runs/a/1/recordings/chat/0.png", "not a picture");
        run.Save(
            trial with
            {
                Timeline =
                [
                    Point(0, 0) with
                    {
                        Screenshots = "../../../private",
                    },
                    Point(60, 0) with
                    {
                        Screenshots = _temp["private"],
                    },
                ],
            }
        );
        await folder.WriteAsync([_temp["runs"]], CancellationToken.None);

        Assert.Equal([mine], Directory.GetFiles(_temp["out/pictures"]));
    }

    public void Dispose() => _temp.Dispose();
}
