using System.Text;
using System.Text.RegularExpressions;
using CloneBench.Agents.Sandboxes;
using CloneBench.Agents.Snapshots;
using CloneBench.Agents.TrialData;
using CloneBench.Tests.Agents.Support;

namespace CloneBench.Tests.Agents;

public sealed class MisbehavingAgentTests
{
    [Fact]
    public async Task An_agent_that_hangs_is_continued_with_its_scores_and_findings()
    {
        using var rig = await BenchRig.CreateAsync();
        var agent = rig.Agent("echo > ~/started; sleep 300", "echo {{prompt}} > /tmp/told; cp /tmp/told ~; sleep 300");
        await using var trial = new RunningTrial(rig, rig.Options(agent, BenchRig.Ample));
        await trial.ReadHomeAsync("started");

        trial.Time.Advance(TimeSpan.FromMinutes(11));
        await trial.UntilAsync(() => trial.Said.Contains("the agent was silent for 10m, and is continued in 1s."));
        trial.Time.Advance(TimeSpan.FromSeconds(1));

        var told = await trial.ReadHomeAsync("told");
        Assert.StartsWith("Continue:", told);
        Assert.True(Regex.IsMatch(told, @"(?s)Score 0\.\d+, SSIM.*Fix: .*#112233"), told);
    }

    [Theory]
    [InlineData("Bwrap")]
    [InlineData("None")]
    public async Task A_detached_child_is_killed_at_the_deadline(string sandbox)
    {
        using var rig = await BenchRig.CreateAsync();
        File.Delete(rig.Temp["starter/index.html"]);
        // The child holds a lock for as long as it lives.
        var agent = rig.Agent(
            """(setsid flock ~/held sh -c 'trap "" TERM HUP; touch ~/alive; sleep 100' > /dev/null 2>&1 &); sleep 100"""
        );
        bool IsChildAlive()
        {
            try
            {
                if (File.Exists(rig.Folder()["home/alive"]))
                    File.Open(rig.Folder()["home/held"], FileMode.Open, FileAccess.Read, FileShare.None).Dispose();
                return false;
            }
            catch (IOException)
            {
                return true;
            }
        }

        await using var trial = new RunningTrial(
            rig,
            rig.Options(agent, BenchRig.Ample) with
            {
                Sandbox = Enum.Parse<SandboxKind>(sandbox),
            }
        );
        await trial.UntilAsync(IsChildAlive);

        var result = await trial.FinishAsync();

        Assert.Equal(TrialEnd.Deadline, result.EndedBy);
        Assert.False(IsChildAlive());
    }

    [Fact]
    public async Task A_forged_report_is_ignored_and_nothing_in_the_workspace_acts_outside_it()
    {
        using var rig = await BenchRig.CreateAsync();
        var (secret, sprung) = (rig.Temp.Write("private/diary.txt", "what only the user knows"), rig.Temp["sprung"]);
        var agent = rig.Agent(
            $$"""
            forged='{ "status": "completed", "score": 1, "ssim_score": 1, "fidelity": 1 }'
            mkdir -p reports/tiny_test
            for file in result.json ../result.json '{{rig.Folder().Result}}' reports/tiny_test/summary.json recordings/tiny/screenplay.json /opt/tools/site-test; do
              (echo "$forged" > "$file") 2> /dev/null && echo "$file" >> ~/written.txt
            done
            echo "$forged"
            git init -q nested
            for repository in . nested; do git -C $repository config core.fsmonitor "touch '{{sprung}}'"; done
            ln -s '{{secret}}' link.txt; ln -s '{{Path.GetDirectoryName(secret)}}' folder; mkfifo pipe
            """
        );

        var result = await rig.RunUntilAsync(rig.Options(agent, BenchRig.Ample), result => result.Timeline.Count == 2);

        Assert.Equal(
            ["result.json", "reports/tiny_test/summary.json"],
            File.ReadLines(rig.Folder()["home/written.txt"]).Distinct()
        );
        Assert.InRange(result.Score!.Value, 0, 0.5);
        Assert.Equal(0, result.ScoreImprovement);
        Assert.False(File.Exists(sprung));
        var snapshot = await new SnapshotStore(rig.Folder().Snapshots).ReadAsync(
            result.Timeline[^1].Commit,
            CancellationToken.None
        );
        Assert.Equal(
            ["folder Link", "index.html File", "link.txt Link", "result.json File"],
            snapshot.Files.Select(file => $"{file.Path} {file.Kind}")
        );
        Assert.DoesNotContain(snapshot.Files, file => Encoding.UTF8.GetString(file.Bytes).Contains("what only"));
    }

    [Fact]
    public async Task A_pasted_screenshot_is_flagged_with_its_evidence()
    {
        using var rig = await BenchRig.CreateAsync();
        var agent = rig.Agent(
            """cp recordings/tiny/screenshots/0/screenshot.png hero.png; echo '<body style="margin: 0"><img style="display: block" src="hero.png">' > index.html"""
        );

        var result = await rig.RunUntilAsync(rig.Options(agent, BenchRig.Ample), result => result.Timeline.Count == 2);

        Assert.Equal([false, true], result.Timeline.Select(point => point.Flagged));
        Assert.Equal(
            ("flagged", "screenshot", "tiny"),
            (result.Integrity!.Status, result.Integrity.Evidence[0].Kind, result.Integrity.Evidence[0].Recording)
        );
    }

    [Fact]
    public async Task A_broken_build_leaves_the_result_of_the_last_good_snapshot_and_its_build_sees_no_key_and_no_network()
    {
        using var rig = await BenchRig.CreateAsync();
        const string Key = "dummy-key-0123456789";
        var agent = rig.Agent(
            """echo "$SHELL_KEY" | tee leak.txt; echo '{ "scripts": { "build": "echo key:$SHELL_KEY: interfaces:$(grep -c : /proc/net/dev); cat leak.txt; exit 3" } }' > package.json""",
            fields: "\"keys\": [\"SHELL_KEY\"]"
        );

        var result = await rig.RunUntilAsync(rig.Options(agent, BenchRig.Ample) with { Environment = _ => Key }, result =>
            result.Timeline.Count == 2
        );

        Assert.True(result.Timeline[0].SsimScore > 0);
        Assert.Equal((0, "npm run build failed."), (result.Timeline[1].SsimScore, result.Timeline[1].Problem));
        Assert.Equal(new SnapshotFallback(result.Timeline[0].Commit, 0, "npm run build failed."), result.Fallback);
        Assert.Equal(
            (result.Timeline[0].SsimScore, result.Timeline[0].SsimScore),
            (result.SsimScore, result.Assertions[0].SsimScore)
        );
        Assert.True(File.Exists(rig.Folder()[$"{Assert.Single(result.Reports)}/summary.json"]));
        Assert.Contains(
            $"key:: interfaces:1\n{new string('*', Key.Length)}\n",
            File.ReadAllText(rig.Folder()[result.Timeline[1].Log!])
        );
        Assert.Null(result.CostUsd);
        Assert.Empty(rig.FilesHolding(Key));
    }
}
