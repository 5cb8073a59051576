using System.Text.RegularExpressions;
using CloneBench.Agents.Clusters;
using CloneBench.Agents.Host;
using CloneBench.Agents.TrialData;
using CloneBench.Common;
using CloneBench.Tests.Support;

namespace CloneBench.Tests.Clusters;

public sealed partial class PlacementTests
{
    [Fact]
    public async Task Shards_share_the_trials_out_and_one_may_be_empty()
    {
        using var rig = await ClusterRig.CreateAsync();
        // Without its key a trial ends at once, and leaves a result.
        string[] arguments = [.. rig.Arguments(rig.KeyedAgent("one")), "--agent", rig.KeyedAgent("two"), "--trials", "2"];
        IEnumerable<string> Begun() =>
            TrialFolder.FindAll(rig.Temp["runs"]).Select(folder => Path.GetRelativePath(rig.Temp["runs"], folder.Root));

        (await Child.CloneBench([.. arguments, "--shard", "5/5"]).RunAsync()).Exited(0);
        Assert.Empty(Begun());
        (await Child.CloneBench([.. arguments, "--shard", "1/3"]).RunAsync()).Exited(2);
        Assert.Equal(["one/1", "two/2"], Begun());
    }

    [Fact]
    public async Task A_task_gets_every_flag_that_says_what_to_run()
    {
        string[] keptBySubmitter =
        [
            "--help",
            "--on",
            "--sbatch",
            "--shard",
            "--parallel",
            "--watch",
            "--fail-under",
            "--verbose",
        ];
        var options = new BenchOptions(["a"], "r", TimeSpan.FromSeconds(1.5), "o")
        {
            Models = ["m"],
            Efforts = ["low"],
            Starter = "s",
            From = "f",
            Goal = "g",
            Hints = Hints.Design,
            MaxCost = 0.00001,
            Prices = "p",
            Memory = ByteSizes.Gigabyte,
            AllowedHosts = [HostRule.Parse("example.com", "--allow-host")],
        };

        var help = (await Child.CloneBench("bench", "--help").RunAsync()).Exited(0).StandardOutput;
        var passed = ClusterTask
            .Arguments(options)
            .Skip(1)
            .Select(word => word.Split('=', 2))
            .ToDictionary(pair => pair[0], pair => pair[1]);

        Assert.Equal(
            Flag().Matches(help).Select(match => match.Groups[1].Value).Except(keptBySubmitter).Order(),
            passed.Keys.Order()
        );
        Assert.Equal((options.Budget, "0.00001"), (Durations.Parse(passed["--budget"], ""), passed["--max-cost"]));
    }

    [Theory]
    [InlineData("short", "one long option each time")]
    [InlineData("-p short", "one long option each time")]
    [InlineData("--partition short", "one long option each time")]
    [InlineData("--array=1-9", "cannot set --array")]
    [InlineData("--export=NONE", "cannot set --export")]
    public void An_sbatch_option_that_would_break_the_array_is_refused(string option, string advice) =>
        Assert.Contains(advice, Assert.Throws<CloneBenchException>(() => SbatchOptions.Check(["--exclusive", option])).Message);

    [Theory]
    [InlineData("--on slrum", "Did you mean \"slurm\"?")]
    [InlineData("--sbatch=--hold", "--sbatch goes with --on slurm.")]
    [InlineData("--on kubernetes --sandbox docker", "A pod has no Docker.")]
    [InlineData("--on kubernetes --shard 2/2", "holds no trial")]
    public async Task Flags_that_do_not_fit_are_refused(string flags, string advice)
    {
        var run = await Child.CloneBench(["bench", "--agent", "claude", "--budget", "1m", .. flags.Split(' ')]).RunAsync();

        Assert.Contains(advice, run.Exited(2).StandardError);
    }

    [GeneratedRegex(@"^  (?:-\S, )*(--[a-z-]+)", RegexOptions.Multiline)]
    private static partial Regex Flag();
}
