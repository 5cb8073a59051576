using System.Formats.Tar;
using System.IO.Compression;
using CloneBench.Agents.Host;
using CloneBench.Agents.Running;
using CloneBench.Agents.Sandboxes;
using CloneBench.Agents.TrialData;
using CloneBench.Common;
using CloneBench.Scoring;
using CloneBench.Tests.Agents.Support;
using CloneBench.Tests.Support;

namespace CloneBench.Tests.Leaderboards;

/// <summary>The stored run is a real one, which the first release made with scoring version 1.</summary>
public sealed class RescoreTests : IDisposable
{
    private readonly TempFolder _temp = new();

    public RescoreTests()
    {
        _temp.CopyFrom(Repository.PathOf("tests/CloneBench.Tests/Fixtures/format-1"), "");
        using var run = new GZipStream(File.OpenRead(_temp["runs.tar.gz"]), CompressionMode.Decompress);
        TarFile.ExtractToDirectory(run, _temp.Root, overwriteFiles: false);
    }

    private TrialFolder Stored => new(_temp["runs/tuner/1"]);

    public void Dispose() => _temp.Dispose();

    [Fact]
    public async Task A_moved_trial_gets_new_scores_and_a_hidden_one_and_keeps_its_old_result_whole()
    {
        var (oldText, old) = (File.ReadAllText(Stored.Result), TrialResult.Load(Stored.Result));
        Directory.Move(Stored.Root, _temp["runs/moved"]);
        var moved = new TrialFolder(_temp["runs/moved"]);
        _temp.CopyFrom(moved["recordings/recording"], "recording/hidden/1");
        _temp.Write("runs/leaderboard/leaderboard.json", "{}");

        var run = (await Child.CloneBench("rescore", _temp["runs"], "--recordings", _temp["recording"]).RunAsync()).Exited(0);

        var result = TrialResult.Load(moved.Result);
        Assert.Equal((ImageComparison.ScoringVersion, TrialStatus.Completed), (result.ScoringVersion, result.Status));
        Assert.Equal(
            old.Timeline.Select(point => (point.Commit, point.ElapsedSeconds)),
            result.Timeline.Select(point => (point.Commit, point.ElapsedSeconds))
        );
        Assert.NotEqual(old.Timeline[0].Score, result.Timeline[0].Score);
        Assert.InRange(result.Score!.Value, 0.9, 1);
        Assert.Equal(result.Score.Value, result.HiddenScore!.Value, tolerance: 1e-6);
        Assert.StartsWith("Chromium ", result.Browser);
        Assert.Equal(oldText, File.ReadAllText(moved["result.v1.json"]));
        Assert.Equal(("result.v1.json", 1), (result.EarlierResults![0].Path, result.EarlierResults[0].ScoringVersion));
        Assert.All(old.Reports.Concat(result.Reports), report => Assert.True(File.Exists(moved[$"{report}/summary.json"])));
        Assert.Empty(old.Reports.Intersect(result.Reports));
        Assert.Matches(@"runs/moved +1 → \d+ +1\.000 → .* – → .* result\.v1\.json", run.StandardOutput);
        Assert.Contains("Ranked by the hidden score", File.ReadAllText(_temp["runs/leaderboard/leaderboard.md"]));

        var again = (await Child.CloneBench("rescore", _temp["runs"], "--outdated").RunAsync()).Exited(0);
        Assert.Contains("already has today's scoring version", again.StandardError);
    }

    [Theory]
    [InlineData("snapshots.git", "snapshots.git is missing")]
    [InlineData("recordings", "Give the very same ones with --recordings")]
    [InlineData("recordings/recording/screenshots/0/full", "no longer those that the trial ran on")]
    public async Task A_trial_that_has_lost_a_part_keeps_its_result(string part, string advice)
    {
        var before = File.ReadAllText(Stored.Result);
        Directory.Delete(Stored[part], recursive: true);
        var rescorer = new TrialRescorer(Stored, new(SandboxKind.Bwrap, new SelfCommand(Child.CliPath)), _ => { });

        var error = await Assert.ThrowsAsync<CloneBenchException>(() => rescorer.RescoreAsync(CancellationToken.None));

        Assert.Contains(advice, error.Message);
        Assert.Equal(before, File.ReadAllText(Stored.Result));
    }

    [Fact]
    public async Task A_trial_that_another_process_runs_is_left_alone()
    {
        using var held = Stored.TryLock();

        var run = await Child.CloneBench("rescore", _temp["runs"]).RunAsync();

        Assert.Contains("runs/tuner/1 keeps its result. Another process is running it.", run.Exited(2).StandardError);
    }

    [Fact]
    public async Task A_resumed_trial_has_no_score_of_the_older_version_left()
    {
        const double OldScore = 0.123;
        using var rig = await BenchRig.CreateAsync();
        var options = rig.Options(rig.Agent("sleep 1000"), BenchRig.Ample);
        var begun = await rig.RunUntilAsync(options, result => result is { Turns: > 0, Timeline.Count: > 0 });
        var aged = begun with { ScoringVersion = 1, Timeline = [begun.Timeline[0] with { Score = OldScore }] };
        Json.Save(rig.Folder().Result, aged);
        // The older version's verdict on the same files must not be used again either.
        File.WriteAllText(rig.Folder()[$"checks/{begun.Timeline[0].Commit[..12]}/check.json"], "not for this version");
        rig.Leave(TimeSpan.FromSeconds(1));

        var result = await BenchRig.RunAsync(options);

        Assert.Equal((TrialStatus.Completed, ImageComparison.ScoringVersion), (result.Status, result.ScoringVersion));
        Assert.All(result.Timeline, point => Assert.Equal(begun.Timeline[0].Score, point.Score));
        Assert.Equal(OldScore, TrialResult.Load(rig.Folder()["result.v1.json"]).Score);
    }
}
