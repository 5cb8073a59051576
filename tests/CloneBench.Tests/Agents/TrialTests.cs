using CloneBench.Agents.TrialData;
using CloneBench.Tests.Agents.Support;
using CloneBench.Tests.Support;

namespace CloneBench.Tests.Agents;

public sealed class TrialTests
{
    private const string Spender = """
        while true; do
          echo '{ "source": "agent", "model": "scripted", "tokens": { "input": 1000000 } }' >> ~/.clonebench-home/session.jsonl
          sleep 1
        done
        """;

    [Fact]
    public async Task After_a_kill_the_same_command_resumes_with_the_time_left_and_then_has_nothing_to_do()
    {
        using var rig = await BenchRig.WithoutAPageAsync();
        var offline = new Offline(rig.Temp);
        var arguments = rig.Arguments(
            rig.Agent("echo {{session}} > started.txt; sleep 300", "echo {{session}} > continued.txt; sleep 300")
        );
        var first = offline.CloneBenchAsync("", arguments);
        await BenchRig.UntilAsync(
            () => TrialProgress.Read(rig.Folder())?.ElapsedSeconds >= 2 && File.Exists(rig.Folder()["workspace/started.txt"]),
            first,
            () => rig.Story()
        );

        var rival = await Child.CloneBench(arguments).RunAsync();
        await offline.SignalAsync("KILL", first);

        Assert.Contains("another process is running it", rival.Exited(0).StandardError);
        await BenchRig.UntilAsync(() => !rig.IsAgentAlive(), Task.Delay(5000), () => "The agent outlived us.");
        Assert.Equal(TrialStatus.Interrupted, rig.Result()!.Status);
        Assert.Contains(
            "holds a trial with another --goal",
            (await Child.CloneBench([.. arguments, "--goal", "Other"]).RunAsync()).Exited(2).StandardError
        );

        rig.Leave(TimeSpan.FromSeconds(4));
        var resumed = Child.CloneBench(arguments).RunAsync();
        await rig.SeeItStopOnTimeAsync(() => rig.IsAgentAlive(), resumed);
        Assert.Contains("resuming with 4s left", (await resumed).Exited(0).StandardError);
        Assert.Equal(
            (TrialStatus.Completed, BenchRig.Ample.TotalSeconds, 2),
            (rig.Result()!.Status, rig.Result()!.ElapsedSeconds, rig.Result()!.Turns)
        );
        Assert.Equal(
            File.ReadAllText(rig.Folder()["workspace/started.txt"]),
            File.ReadAllText(rig.Folder()["workspace/continued.txt"])
        );

        var finished = File.ReadAllText(rig.Folder().Result);
        Assert.Contains("already complete", (await Child.CloneBench(arguments).RunAsync()).Exited(0).StandardError);
        Assert.Equal(finished, File.ReadAllText(rig.Folder().Result));
    }

    [Fact]
    public async Task Trials_run_side_by_side_on_ports_of_their_own_and_a_later_run_branches_from_a_snapshot()
    {
        using var rig = await BenchRig.WithoutAPageAsync();
        var options = rig.Options(rig.Agent("echo $PORT > port.txt; sleep 300"), BenchRig.Ample) with
        {
            Trials = 2,
            Parallel = 2,
        };
        bool HasWrittenItsPort(int trial) =>
            new FileInfo(rig.Folder(trial: trial)["workspace/port.txt"]) is { Exists: true, Length: > 0 };

        await using var trials = new RunningTrial(rig, options);
        await trials.UntilAsync(() => HasWrittenItsPort(1) && HasWrittenItsPort(2));
        await trials.FinishAsync();

        var results = (await trials.Ended).Select(outcome => outcome.Result!).ToList();
        Assert.True(results.Max(result => result.StartedAt) < results.Min(result => result.CompletedAt));
        var ports = results.ConvertAll(result => File.ReadAllText(rig.Folder(trial: result.Trial)["workspace/port.txt"]));
        Assert.NotEqual(ports[0], ports[1]);
        Assert.Equal(0, results[0].BlankPage!.Score, 6);
        Assert.InRange(results[0].BlankPage!.SsimScore, 0.1, 0.9);

        var commit = results[1].Timeline[^1].Commit;
        var heir = rig.Options(rig.Agent("sleep 300", name: "heir"), BenchRig.Ample);
        var branch = await rig.RunUntilAsync(heir with { Starter = null, From = $"{rig.Temp["runs"]}@{commit[..7]}" }, result =>
            result.Turns == 1
        );
        Assert.Equal($"shell/2@{commit}", branch.Conditions.From);
        Assert.Equal(ports[1], File.ReadAllText(rig.Folder("heir")["workspace/port.txt"]));
    }

    [Fact]
    public async Task Snapshots_are_taken_while_the_agent_works()
    {
        using var rig = await BenchRig.WithoutAPageAsync();
        var options = rig.Options(rig.Agent("while true; do date +%N > now.txt; sleep 1; done"), BenchRig.Ample) with
        {
            Interval = TimeSpan.FromSeconds(1),
        };

        var result = await rig.RunUntilAsync(options, result => result.Timeline.Count >= 3);

        Assert.Equal(1, result.Turns);
        Assert.Distinct(result.Timeline.Select(point => point.Commit));
    }

    [Fact]
    public async Task An_agent_is_stopped_at_its_cost_limit_which_needs_a_price()
    {
        using var rig = await BenchRig.WithoutAPageAsync();
        var options = rig.Options(
            rig.Agent(Spender, fields: "\"model\": \"scripted\", \"transcript\": \"clonebench\""),
            BenchRig.Ample
        ) with
        {
            MaxCost = 3,
        };

        var unpriced = await BenchRig.RunAsync(options);
        var priced = await BenchRig.RunAsync(
            options with
            {
                Prices = rig.Temp.Write("prices.json", """{ "prices": [{ "model": "scripted", "input": 2, "output": 2 }] }"""),
            }
        );

        Assert.Contains("the price of scripted is unknown", unpriced.Error);
        Assert.Equal((TrialStatus.Completed, TrialEnd.MaxCost), (priced.Status, priced.EndedBy));
        Assert.InRange(priced.CostUsd!.Value, 4, 14);
        Assert.False(rig.IsAgentAlive());
    }

    [Theory]
    [InlineData(
        """{ "start": ["no-such-cli"], "install": "npm i -g it" }""",
        "no-such-cli is not on PATH. Install it with: npm i -g it"
    )]
    [InlineData("""{ "start": ["sh"], "keys": ["A_KEY", "B_KEY"] }""", "There is no key. Set A_KEY or B_KEY.")]
    [InlineData("""{ "start": "no-such-cli --go" }""", "no-such-cli: not found")]
    [InlineData("""{ "start": ["./no-such-cli"], "hosts": [] }""", "no-such-cli: not found")]
    [InlineData("""{ "start": "echo unknown flag; exit 2" }""", "shell does not start: unknown flag")]
    public async Task An_agent_that_cannot_start_is_a_setup_error_with_no_score_and_the_next_run_begins_afresh(
        string file,
        string error
    )
    {
        using var rig = await BenchRig.WithoutAPageAsync();

        await using var first = new RunningTrial(rig, rig.Options(rig.Temp.Write("shell.json", file), BenchRig.Ample));
        await first.HurryUntilAsync(() => first.Ended.IsCompleted);
        var (broken, json) = (first.Result, File.ReadAllText(rig.Folder().Result));
        await using var second = new RunningTrial(rig, rig.Options(rig.Agent("echo > ~/started; sleep 300"), BenchRig.Ample));
        await second.ReadHomeAsync("started");
        var mended = await second.FinishAsync();

        Assert.Equal(TrialStatus.SetupError, broken.Status);
        Assert.Contains(error, broken.Error);
        Assert.DoesNotContain("\n  \"score\"", json);
        Assert.Equal((TrialStatus.Completed, 1, null), (mended.Status, mended.Turns, mended.Error));
    }

    [Theory]
    [InlineData("--agent claud --budget 1h", "Unknown agent \"claud\". Did you mean \"claude\"?")]
    [InlineData("--agent tuner --budget 90", "--budget must be a time")]
    [InlineData("--agent tuner --budget 1h --sandbox bwarp", "Did you mean \"bwrap\"?")]
    [InlineData("--agent tuner --budget 1h --network opne", "Did you mean \"open\"?")]
    [InlineData("--agent tuner --budget 1h --from runs", "--from takes RUN@COMMIT")]
    public async Task Bad_input_gives_one_line_and_makes_no_results(string arguments, string message)
    {
        using var temp = new TempFolder();

        var run = await Child
            .CloneBench(["bench", .. arguments.Split(' '), "--recordings", "recordings/chat", "-o", temp["runs"]])
            .RunAsync();

        Assert.Contains(message, Assert.Single(run.Exited(2).StandardError.TrimEnd().Split('\n')));
        Assert.False(Directory.Exists(temp["runs"]));
    }
}
