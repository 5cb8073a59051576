using System.Globalization;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using CliWrap;
using CliWrap.Buffered;
using CloneBench.Agents.Clusters;
using CloneBench.Agents.Host;
using CloneBench.Agents.Leaderboards;
using CloneBench.Agents.Sandboxes;
using CloneBench.Agents.TrialData;
using CloneBench.Running;
using CloneBench.Tests.Agents.Support;
using CloneBench.Tests.Support;

namespace CloneBench.Tests.Clusters;

public sealed partial class KubernetesTests
{
    [Fact]
    public async Task The_manifests_meet_the_schema_which_a_misspelt_field_or_a_wrong_value_does_not()
    {
        using var rig = await ClusterRig.CreateAsync();
        foreach (var sandbox in new[] { SandboxKind.None, SandboxKind.Bwrap })
        {
            var options = rig.Options(rig.KeyedAgent("one"), TimeSpan.FromHours(6)) with
            {
                Sandbox = sandbox,
                Trials = 3,
                Memory = 16 * ByteSizes.Gigabyte,
                Output = rig.Temp[$"runs/{sandbox}"],
            };
            await KubernetesBench.WriteAsync(options, Shard.Whole, atOnce: 2, CancellationToken.None);
        }

        var files = Directory
            .GetDirectories(rig.Temp["runs"])
            .SelectMany(run => Directory.GetFiles(Path.Combine(run, "kubernetes")))
            .ToList();
        var job = File.ReadAllText(rig.Temp["runs/None/kubernetes/job.json"]);
        var spoilt = rig.Temp.Write("spoilt.json", job.Replace("\"readOnly\"", "\"readonly\"").Replace("\"Never\"", "\"never\""));

        Assert.Equal(8, files.Count);
        Assert.Equal(
            "spoilt.json: /spec/template/spec/restartPolicy fails enum\nspoilt.json: "
                + "/spec/template/spec/containers/0/volumeMounts/0/readonly is unknown\n",
            await ClusterRig.JudgeAsync("manifest.cjs", [.. files, spoilt])
        );
        var spec = JsonNode.Parse(job)!["spec"]!;
        Assert.Equal(("Indexed", 3, 2), ((string?)spec["completionMode"], (int?)spec["completions"], (int?)spec["parallelism"]));
        Assert.Equal(TimeSpan.FromHours(7.5).TotalSeconds, (double?)spec["template"]!["spec"]!["activeDeadlineSeconds"]);
        Assert.Contains("\"memory\": \"18Gi\"", job);
        Assert.Contains("\"storage\": \"36Gi\"", File.ReadAllText(rig.Temp["runs/None/kubernetes/volume.json"]));
        Assert.DoesNotContain("Unconfined", job);
        Assert.Contains("Unconfined", File.ReadAllText(rig.Temp["runs/Bwrap/kubernetes/job.json"]));
    }

    [Fact]
    public async Task A_pods_command_runs_its_own_trial_from_the_gathered_inputs_alone_and_a_later_Job_branches_from_it()
    {
        using var rig = await ClusterRig.CreateAsync();
        var prices = rig.Temp.Write("prices.json", """{ "prices": [] }""");
        string[] common =
        [
            "bench",
            "--on",
            "kubernetes",
            "--recordings",
            rig.Temp["recordings/tiny"],
            "--budget",
            "3s",
            $"--goal={ClusterRig.Goal}",
            "--prices",
            prices,
        ];
        var folderAgent = Path.GetDirectoryName(
            rig.Temp.Write("own/agent.json", """{ "model": "none", "start": "cp {{agent_dir}}/part.txt .; sleep 300" }""")
        )!;
        rig.Temp.Write("own/part.txt", "from the agent's folder");

        var written = await Child
            .CloneBench([
                .. common,
                "--agent",
                "claude",
                rig.KeyedAgent("two"),
                "--trials",
                "2",
                "--shard",
                "2/2",
                "--starter",
                rig.Temp["starter"],
                "-o",
                rig.Temp["runs"],
            ])
            .With("TEST_KEY", ClusterRig.Key)
            .RunAsync();

        var folder = await FollowStepsAsync(rig, written, "runs", index: 1);
        Assert.Contains("read the real keys of all of the Job's agents", written.StandardError);
        Assert.Empty(rig.FilesHolding(ClusterRig.Key));
        var result = TrialResult.Load(folder.Result);
        Assert.Equal(("two", 2, TrialStatus.Completed), (result.Agent, result.Trial, result.Status));
        Assert.Equal($"{ClusterRig.Key.Length}\n", File.ReadAllText(folder["workspace/key-length.txt"]));
        // The conditions are those of a run on this machine, so the two can be ranked together.
        var here = rig.Options(rig.Temp["two.json"], TimeSpan.FromSeconds(3)) with
        {
            Goal = ClusterRig.Goal,
            Sandbox = SandboxKind.None,
        };
        Assert.Equivalent(
            (await BenchInputs.LoadAsync(here, CancellationToken.None)).Opening(Trial.Plan(here)[0]).Conditions,
            result.Conditions,
            strict: true
        );

        written = await Child
            .CloneBench([
                .. common,
                "--agent",
                folderAgent,
                "--from",
                $"{folder.Root}@{result.Timeline[^1].Commit[..8]}",
                "-o",
                rig.Temp["next"],
            ])
            .RunAsync();
        var heir = await FollowStepsAsync(rig, written, "next", index: 0);
        Assert.True(File.Exists(heir["workspace/key-length.txt"]));
        Assert.Equal("from the agent's folder", File.ReadAllText(heir["workspace/part.txt"]));
    }

    /// <summary>
    /// Runs one pod between the printed commands that copy in and out, with a folder for the volume. Returns the fetched
    /// trial.
    /// </summary>
    private static async Task<TrialFolder> FollowStepsAsync(BenchRig rig, BufferedCommandResult written, string output, int index)
    {
        const string Kubectl =
            """kubectl() { [[ $1 == exec ]] || return 0; until [[ $1 == -- ]]; do shift; done; shift; "${@/#\/mnt\/volume/$VOLUME}"; }""";
        var volume = Directory.CreateDirectory(rig.Temp[$"volumes/{output}"]).FullName;
        var steps = written.Exited(0).StandardOutput.Split('\n');
        var wait = Array.FindIndex(steps, line => line.StartsWith("# When", StringComparison.Ordinal));
        async Task ShellAsync(IEnumerable<string> lines) =>
            (
                await CliWrap
                    .Cli.Wrap("bash")
                    .WithArguments(["-eo", "pipefail", "-c", string.Join('\n', [Kubectl, "clonebench() { :; }", .. lines])])
                    .WithValidation(CommandResultValidation.None)
                    .With("VOLUME", volume)
                    .RunAsync()
            ).Exited(0);

        await ShellAsync(steps[..wait]);
        (await RunPodAsync(rig, rig.Temp[$"{output}/kubernetes/job.json"], volume, index)).Exited(0);
        await ShellAsync(steps[wait..]);
        return Assert.Single(TrialSearch.Of([rig.Temp[output]]).Trials).Folder;
    }

    /// <summary>
    /// Does what the kubelet documents with the container's variables, mounts and command, in a sandbox that hides the rig.
    /// </summary>
    private static Task<BufferedCommandResult> RunPodAsync(BenchRig rig, string job, string volume, int index)
    {
        var container = JsonNode.Parse(File.ReadAllText(job))!["spec"]!["template"]!["spec"]!["containers"]![0]!;
        var variables = container["env"]!
            .AsArray()
            .ToDictionary(
                variable => (string)variable!["name"]!,
                variable =>
                    variable!["valueFrom"]!["secretKeyRef"] is null
                        ? index.ToString(CultureInfo.InvariantCulture)
                        : ClusterRig.Key
            );
        string Expand(JsonNode? text) =>
            Reference()
                .Replace((string)text!, match =>
                    match.Value == "$$" ? "$" : variables.GetValueOrDefault(match.Groups[1].Value, match.Value)
                );

        var mounts = container["volumeMounts"]!
            .AsArray()
            .Where(mount => (string?)mount!["name"] == "files")
            .SelectMany(mount =>
                new[]
                {
                    (bool?)mount!["readOnly"] == true ? "--ro-bind" : "--bind",
                    Directory.CreateDirectory($"{volume}/{Expand(mount["subPath"] ?? mount["subPathExpr"])}").FullName,
                    (string)mount["mountPath"]!,
                }
            );
        var launcher = rig.Temp.Write(
            "bin/clonebench",
            $"#!/bin/sh\nexec {Posix.Quote(new SelfCommand(Child.CliPath).Words)} \"$@\"\n"
        );
        if (!OperatingSystem.IsWindows())
            File.SetUnixFileMode(launcher, Posix.Executable);
        return CliWrap
            .Cli.Wrap("bwrap")
            .WithArguments([
                "--dev-bind",
                "/",
                "/",
                "--unshare-net",
                "--tmpfs",
                "/mnt",
                .. mounts,
                "--ro-bind",
                rig.Temp["bin"],
                "/mnt/bin",
                "--tmpfs",
                rig.Temp.Root,
                "--chdir",
                "/mnt",
                "env",
                "-i",
                $"PATH=/mnt/bin:{Environment.GetEnvironmentVariable("PATH")}",
                "HOME=/mnt",
                "LANG=C.UTF-8",
                "CLONEBENCH_LOOPBACK_ONLY=1",
                .. variables.Select(variable => $"{variable.Key}={variable.Value}"),
                .. container["command"]!.AsArray().Concat(container["args"]!.AsArray()).Select(Expand),
            ])
            .WithValidation(CommandResultValidation.None)
            .RunAsync();
    }

    [GeneratedRegex(@"\$\$|\$\((\w+)\)")]
    private static partial Regex Reference();
}
