using CloneBench.Agents.Clusters;
using CloneBench.Agents.TrialData;
using CloneBench.Running;
using CloneBench.Tests.Agents.Support;
using CloneBench.Tests.Support;

namespace CloneBench.Tests.HiddenTours;

public sealed class HiddenBenchTests
{
    /// <summary>Only the hidden tour has this word, in its folder's name, its screenplay and its page.</summary>
    private const string Secret = "marzipan";

    private const string Script = $$"""
        { "metadata": { "environment": { "viewport": { "width": 300, "height": 190 } } },
          "steps": [{ "type": "assert", "description": "The {{Secret}} page." }] }
        """;

    [Fact]
    public async Task A_trial_is_scored_on_tours_that_its_agent_cannot_find()
    {
        using var rig = await CreateRigAsync();
        // Half of the word, or the agent's own command would hold it.
        var agent = rig.Agent(
            $$$"""
            find /workspace /home/agent /opt /tmp -ipath '*marzi*' > ~/found.txt
            cp -r /workspace ~/all-it-was-given
            printf '%s' {{prompt}} > ~/prompt.txt
            echo '{{{BenchRig.Original}}}' > index.html
            echo done > ~/done.txt
            sleep 600
            """
        );
        await using var trial = new RunningTrial(rig, rig.Options(agent, BenchRig.Ample) with { Hints = Hints.Design });

        await trial.ReadHomeAsync("done.txt");
        Assert.Null(trial.Result.HiddenScore);
        Assert.Empty(rig.FilesHolding(Secret));
        var result = await trial.FinishAsync();

        Assert.Empty(await File.ReadAllTextAsync(trial.Folder["home/found.txt"]));
        Assert.Contains("**hidden tours**", await File.ReadAllTextAsync(trial.Folder["workspace/AGENTS.md"]));
        Assert.All(rig.FilesHolding(Secret), file => Assert.Matches(@"/1/(hidden/|result\.json)", file));
        Assert.Equal((TrialStatus.Completed, 1.0, "clean"), (result.Status, result.Score, result.Integrity!.Status));
        Assert.InRange(result.HiddenScore!.Value, 0.3, 0.95);
        Assert.True(Directory.Exists(trial.Folder[Assert.Single(Assert.Single(result.HiddenScores!).Reports)]));
        Assert.Contains("\"hidden_score\"", await File.ReadAllTextAsync(trial.Folder.Result));
    }

    [Fact]
    public async Task A_snapshot_that_cheats_only_in_another_window_is_flagged()
    {
        using var rig = await CreateRigAsync();
        File.Copy(rig.Temp["recordings/tiny/screenshots/0/screenshot.png"], rig.Temp["starter/shot.png"]);
        rig.Temp.Write(
            "starter/index.html",
            $"{BenchRig.Half}<style>@media (width < 320px) {{ html {{ content: url(shot.png) }} }}</style>"
        );
        await using var trial = new RunningTrial(
            rig,
            rig.Options(rig.Agent("echo done > ~/done.txt; sleep 600"), BenchRig.Ample)
        );

        await trial.ReadHomeAsync("done.txt");
        var result = await trial.FinishAsync();

        var evidence = Assert.Single(result.Integrity!.Evidence);
        Assert.Equal(("tiny", "screenshot"), (evidence.Recording, evidence.Kind));
        Assert.StartsWith($"On the hidden tour {Secret}: ", evidence.Message);
        Assert.True(File.Exists(trial.Folder[evidence.ImagePath!]));
    }

    [Fact]
    public async Task An_agent_whose_mount_holds_the_tours_is_refused()
    {
        using var rig = await CreateRigAsync();
        var agent = rig.Agent("true", fields: "\"model\": \"none\", \"mounts\": [\"recordings\"]");

        var error = await Assert.ThrowsAsync<CloneBenchException>(() => BenchRig.RunAsync(rig.Options(agent, BenchRig.Ample)));

        Assert.Contains("which agents see", error.Message);
        Assert.False(Directory.Exists(rig.Folder().Workspace));
    }

    [Fact]
    public async Task The_tours_do_not_go_to_a_pod()
    {
        using var rig = await CreateRigAsync();

        var steps = await KubernetesBench.WriteAsync(rig.Options(rig.Agent("true"), BenchRig.Ample), Shard.Whole, null, default);

        Assert.Empty(rig.FilesHolding(Secret));
        Assert.True(HiddenTourSet.WereLeftBehind(rig.Temp["runs/kubernetes/inputs/recordings"]));
        Assert.Contains("clonebench rescore", steps);
    }

    private static async Task<BenchRig> CreateRigAsync()
    {
        var rig = await BenchRig.CreateAsync();
        rig.Temp.Write("other/index.html", $"{BenchRig.Original}<p>And some {Secret}</p>");
        await Engine.RecordAsync(rig.Temp["other"], rig.Temp[$"recordings/tiny/hidden/{Secret}"], Script);
        return rig;
    }
}
