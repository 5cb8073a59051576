using CloneBench.Agents.Snapshots;
using CloneBench.Agents.Workspaces;
using CloneBench.Tests.Agents.Support;
using CloneBench.Tests.Support;

namespace CloneBench.Tests.Agents;

public sealed class WorkspaceTests
{
    [Fact]
    public async Task The_vite_starter_is_built_by_the_verifier_and_the_tuner_improves_it()
    {
        using var rig = await BenchRig.CreateAsync();
        SourceTree.BuiltInStarter().WriteTo(rig.Temp["vite"]);
        (
            await CliWrap
                .Cli.Wrap("npm")
                .WithArguments("ci --prefer-offline --ignore-scripts --no-audit")
                .WithWorkingDirectory(rig.Temp["vite"])
                .RunAsync()
        ).Exited(0);
        var agent = rig.Agent(
            $"echo 'export default () => <>{BenchRig.Draft}</>;' > src/App.jsx; echo 'body {{ margin: 8px; font: "
                + $"20px Arial }}' > src/style.css; clonebench agent tuner"
        );

        var result = await rig.RunUntilAsync(rig.Options(agent, BenchRig.Ample) with { Starter = rig.Temp["vite"] }, result =>
            result.Timeline.Count == 2
        );

        Assert.Equal((0, null), (Math.Round(result.Timeline[0].Score, 6), result.Timeline[0].Problem));
        Assert.True(result.Score > 0.95, rig.Story());
        Assert.True(result.Source is { ScriptLines: > 10, StyleLines: > 1 });
    }

    [Fact]
    public async Task The_agent_has_a_repository_and_its_tools_and_sees_nothing_of_the_user()
    {
        using var rig = await BenchRig.CreateAsync();
        var offline = new Offline(rig.Temp);
        File.Move(rig.Temp["starter/index.html"], rig.Temp["starter/page.html"]);
        rig.Temp.Write("user/.ssh/id", "private");
        rig.Temp.Write("own/agent.json", """{ "model": "none", "hosts": [], "start": ["sh", "{{agent_dir}}/look.sh"] }""");
        rig.Temp.Write(
            "own/look.sh",
            $"""
            exec > ~/seen.txt 2>&1
            [ "$(id -u)" != 0 ] && grep CapEff /proc/self/status
            git log --format=%s; git status --short
            for path in '{rig.Temp["user/.ssh"]}' '{rig.Temp["runs"]}' '{Repository.PathOf(
                "samples"
            )}'; do [ ! -e "$path" ] || echo "sees $path"; done
            for folder in / /usr /etc /opt/tools /opt/agent recordings; do [ ! -w $folder ] || echo "may write $folder"; done
            env | grep _API_KEY
            command -v site-test site-test-diff lookatdiff > /dev/null
            site-test-diff recordings/tiny/screenshots/0/screenshot.png recordings/tiny/screenshots/0/screenshot.png /tmp/diff.png --no-dynamic-detection | grep ssim
            grep '^## ' .agents/skills/assets/index.md
            lookatdiff --help | grep -c 'clonebench explain'
            agent-browser open file:///workspace/page.html > /dev/null && agent-browser snapshot -i
            touch ~/done; sleep 300
            """
        );

        var running = offline.CloneBenchAsync("sk-dummy-0123456789", rig.Arguments(rig.Temp["own"]));
        try
        {
            await BenchRig.UntilAsync(() => File.Exists(rig.Folder("own")["home/done"]), running, () => rig.Story("own"));
        }
        finally
        {
            await offline.SignalAsync("INT", running);
        }

        Assert.Matches(
            "^CapEff:\t0+\nStart from the starter\n  \"ssim_score\": 1,\n## tiny\n1\n- heading \"Hello there\".*\n$",
            File.ReadAllText(rig.Folder("own")["home/seen.txt"])
        );
    }

    [Fact]
    public async Task A_registry_that_is_down_leaves_the_last_snapshot_unscored_and_the_work_in_place()
    {
        using var rig = await BenchRig.CreateAsync();
        var offline = new Offline(rig.Temp);
        File.Delete(rig.Temp["starter/index.html"]);
        // Nothing listens on the namespace's own loopback there.
        rig.Temp.Write("user/.npmrc", "registry=http://127.0.0.1:8472/");
        var agent = rig.Agent(
            """echo '{ "scripts": { "build": "vite build" }, "dependencies": { "vite": "8" } }' > package.json; sleep 300"""
        );

        var run = await offline.CloneBenchAsync("", rig.Arguments(agent, budget: "4s"));

        Assert.Contains("npm cannot reach its registry (ECONNREFUSED)", run.Exited(2).StandardError);
        Assert.Equal((null, 1), (rig.Result()!.Score, rig.Result()!.Turns));
        Assert.True(File.Exists(rig.Folder()["workspace/package.json"]));
    }

    [Fact]
    public async Task Shims_start_our_commands_under_the_old_names_and_replace_no_other_program()
    {
        using var temp = new TempFolder();
        const string Image = "recordings/chat/screenshots/0/screenshot.png";

        var written = (await Child.CloneBench("shims", temp["bin"]).RunAsync()).Exited(0).StandardOutput.TrimEnd().Split('\n');
        var diff = await CliWrap
            .Cli.Wrap(temp["bin/site-test-diff"])
            .WithArguments([Image, Image, temp["a diff.png"]])
            .WithWorkingDirectory(Repository.Root)
            .RunAsync();

        Assert.Equal(["site-test", "site-test-diff", "lookatdiff", "extract-transcripts"], written.Select(Path.GetFileName));
        Assert.Equal(1, diff.Json().GetProperty("ssim_score").GetDouble());
        Assert.Equal(written, Shims.Write(temp["bin"], ["again"]));
        temp.Write("bin/lookatdiff", "#!/usr/bin/env python3");
        Assert.Contains(
            "is another program",
            Assert.Throws<CloneBenchException>(() => Shims.Write(temp["bin"], ["again"])).Message
        );
    }
}
