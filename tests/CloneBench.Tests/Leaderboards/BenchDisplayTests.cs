using CloneBench.Tests.Agents.Support;
using CloneBench.Tests.Support;

namespace CloneBench.Tests.Leaderboards;

public sealed class BenchDisplayTests
{
    [Fact]
    public async Task Bench_shows_its_progress_and_ends_with_a_leaderboard_a_job_summary_and_the_gate()
    {
        using var rig = await BenchRig.CreateAsync();
        var temp = rig.Temp;
        string[] arguments =
        [
            "bench",
            "--agent",
            rig.Agent("sleep 300"),
            "--recordings",
            temp["recordings"],
            "--starter",
            temp["starter"],
            "--budget",
            "3s",
            "-o",
            temp["runs"],
        ];

        var logged = await Child
            .CloneBench([.. arguments, "--watch", "--fail-under", "0.99"])
            .With("GITHUB_STEP_SUMMARY", temp["summary.md"])
            .RunAsync();

        Assert.Matches(@"shell: the mean score 0\.\d+ is under --fail-under 0\.99\.", logged.Exited(1).StandardError);
        Assert.Matches(@"shell/1: \w+, \ds left, score \S+, cost \S+, last output ", logged.StandardError);
        Assert.Contains("Watch at http://127.0.0.1:", logged.StandardError);
        Assert.DoesNotContain('\u001b', logged.StandardError);
        Assert.Contains(temp["runs/leaderboard/index.html"], logged.StandardOutput);
        Assert.Contains("| 1 | shell | no model | 1 |", File.ReadAllText(temp["summary.md"]));
        Assert.Single(Directory.GetFiles(temp["runs/leaderboard/pictures"], "*.gif"));

        // Again in a terminal, beside another run's trial that would not pass.
        new MadeUpRun(temp["runs"]).Save(MadeUpRun.Flagged(MadeUpRun.Result("other", 1, 1), "Pasted."));
        var line = string.Join(
            ' ',
            ((string[])["dotnet", Child.CliPath, .. arguments, "--fail-under", "0"]).Select(word => $"'{word}'")
        );
        var drawn = await CliWrap
            .Cli.Wrap("script")
            .WithArguments(["-qec", $"stty cols 120 rows 30; {line}", "/dev/null"])
            .WithValidation(CliWrap.CommandResultValidation.None)
            .With("TERM", "xterm")
            .With("CI", null)
            .RunAsync();

        Assert.Matches("Time left.*Score.*Cost.*Last output", drawn.Exited(0).StandardOutput);
        Assert.Contains("other/1, flagged", drawn.StandardOutput);
    }
}
