using System.Collections.Concurrent;
using CliWrap;
using CloneBench.Agents.Host;
using CloneBench.Agents.TrialData;
using CloneBench.Tests.Agents.Support;
using CloneBench.Tests.Support;

namespace CloneBench.Tests.Clusters;

public sealed class SlurmTests(SlurmCluster slurm) : IClassFixture<SlurmCluster>
{
    [Fact]
    public async Task An_array_runs_each_trial_with_the_users_text_and_options_and_shows_the_key_to_the_agent_alone()
    {
        using var rig = await ClusterRig.CreateAsync();
        // Relative to the folder that the command is given in, and with what Slurm reads as a pattern.
        const string Output = "runs/100%j 'of' $it";
        string[] arguments =
        [
            "bench",
            "--on",
            "slurm",
            "--agent",
            rig.KeyedAgent("one"),
            rig.KeyedAgent("two"),
            "--recordings",
            "recordings",
            "--starter",
            "starter",
            "--budget",
            "3s",
            "--trials",
            "2",
            "--shard",
            "2/2",
            $"--goal={ClusterRig.Goal}",
            "-o",
            Output,
            "--sbatch",
            "--comment=a b",
            "--sbatch=--mem-per-cpu=1G",
        ];

        var keyless = await Bench(rig, arguments).RunAsync();
        var run = await Bench(rig, arguments, $"TEST_KEY={ClusterRig.Key}", "SQUEUE_STATES=all").RunAsync();

        Assert.Contains("There is no key for two. Set TEST_KEY.", keyless.Exited(2).StandardError);
        Assert.Contains("two/2: completed.", run.Exited(0).StandardError);
        var folders = TrialFolder.FindAll(rig.Temp[Output]);
        Assert.Equal([rig.Temp[$"{Output}/two/1"], rig.Temp[$"{Output}/two/2"]], folders.Select(folder => folder.Root));
        Assert.All(folders, folder =>
        {
            var result = TrialResult.Load(folder.Result);
            Assert.Equal((TrialStatus.Completed, ClusterRig.Goal), (result.Status, result.Conditions.Goal));
            Assert.Equal($"{ClusterRig.Key.Length}\n", File.ReadAllText(folder["workspace/key-length.txt"]));
        });

        var job = await slurm.AskAsync("scontrol", "show", "job", JobIn(run.StandardError));
        Assert.All(
            ["ArrayTaskId=2", "ArrayTaskId=4", "Comment=a b", "TimeLimit=00:31:00", "CPUs/Task=2", "MinMemoryCPU=1G"],
            part => Assert.Contains(part, job)
        );
        Assert.DoesNotContain(ClusterRig.Key, job + run.StandardOutput + run.StandardError);
        Assert.Empty(rig.FilesHolding(ClusterRig.Key));
        Assert.Empty(Directory.GetFiles(rig.Temp.Root, "ran", SearchOption.AllDirectories));

        var again = await Bench(rig, arguments).RunAsync();
        Assert.DoesNotContain("Submitted", again.Exited(0).StandardError);
        Assert.Contains("two/2: already complete.", again.StandardError);
    }

    [Fact]
    public async Task A_requeued_task_resumes_a_lost_command_finds_its_job_again_and_Ctrl_C_cancels_it()
    {
        using var rig = await ClusterRig.CreateAsync();
        var agent = rig.Agent("echo {{session}} > started.txt; sleep 300", "echo {{session}} > continued.txt; sleep 300");
        var command = Bench(rig, [.. rig.Arguments(agent), "--on", "slurm", "--trials", "2", "--parallel", "1"]);
        var said = new ConcurrentQueue<string>();
        Task UntilAsync(Func<bool> condition, Task running) =>
            BenchRig.UntilAsync(condition, running, () => string.Join('\n', said));
        using var kill = new CancellationTokenSource();
        using var interrupt = new CancellationTokenSource();

        var first = (command | (PipeTarget.Null, PipeTarget.ToDelegate(said.Enqueue))).ExecuteAsync(kill.Token).Task;
        await UntilAsync(
            () =>
                File.Exists(rig.Folder()["workspace/started.txt"])
                && said.Any(line => line.Contains("pending (JobArrayTaskLimit)")),
            first
        );
        var job = JobIn(string.Join('\n', said));
        await kill.CancelAsync();
        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => first);
        // Or it would take the place of the first.
        await slurm.AskAsync("scontrol", "hold", $"{job}_2");
        var startedAt = rig.Result()!.StartedAt;
        await slurm.AskAsync("scontrol", "requeue", $"{job}_1");

        var second = (command | (PipeTarget.Null, PipeTarget.ToDelegate(said.Enqueue)))
            .ExecuteAsync(CancellationToken.None, interrupt.Token)
            .Task;
        await UntilAsync(
            () =>
                File.Exists(rig.Folder()["workspace/continued.txt"])
                && said.Any(line => line.StartsWith("shell/1: resuming with", StringComparison.Ordinal)),
            second
        );
        Assert.True(rig.IsAgentAlive());
        await interrupt.CancelAsync();
        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => second);

        Assert.Contains(said, line => line.StartsWith($"Found Slurm job {job}.", StringComparison.Ordinal));
        Assert.Contains("The Slurm job is cancelled.", said);
        Assert.Equal("", await slurm.AskAsync("squeue", "--noheader", $"--jobs={job}"));
        Assert.False(rig.IsAgentAlive());
        Assert.Equal((TrialStatus.Interrupted, startedAt), (rig.Result()!.Status, rig.Result()!.StartedAt));
        Assert.Equal(
            File.ReadAllText(rig.Folder()["workspace/started.txt"]),
            File.ReadAllText(rig.Folder()["workspace/continued.txt"])
        );
        Assert.False(Directory.Exists(rig.Folder(trial: 2).Root));
    }

    [Fact]
    public async Task A_job_that_Slurm_refuses_or_that_someone_cancels_is_a_failure_with_its_cause()
    {
        using var rig = await ClusterRig.CreateAsync();
        string[] arguments = [.. rig.Arguments(rig.Agent("sleep 300")), "--on", "slurm"];
        var said = new ConcurrentQueue<string>();

        var refused = await Bench(rig, [.. arguments, "--sbatch=--partition=absent"]).RunAsync();
        var held = (Bench(rig, [.. arguments, "--sbatch=--hold"]) | (PipeTarget.Null, PipeTarget.ToDelegate(said.Enqueue)))
            .ExecuteAsync()
            .Task;
        await BenchRig.UntilAsync(
            () => said.Any(line => line.Contains("is pending (JobHeld")),
            held,
            () => string.Join('\n', said)
        );
        await slurm.AskAsync("scancel", JobIn(string.Join('\n', said)));

        Assert.Contains("invalid partition specified: absent", refused.Exited(2).StandardError);
        Assert.Equal(2, (await held).ExitCode);
        Assert.Contains(said, line =>
            line.Contains("shell/1: setup_error: Its task ended before the trial began. It has no log")
        );
    }

    private static string JobIn(string progress) => progress.Split("Submitted Slurm job ")[1].Split('.')[0];

    private Command Bench(BenchRig rig, string[] arguments, params string[] variables) =>
        slurm.Login(variables, [.. new SelfCommand(Child.CliPath).Words, .. arguments]).WithWorkingDirectory(rig.Temp.Root);
}
