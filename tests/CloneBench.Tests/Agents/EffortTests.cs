using CloneBench.Agents.Snapshots;
using CloneBench.Agents.TrialData;
using CloneBench.Tests.Agents.Support;

namespace CloneBench.Tests.Agents;

public sealed class EffortTests
{
    [Fact]
    public void A_level_for_one_agent_beats_the_level_for_all_and_an_agent_that_takes_none_has_none() =>
        Assert.Equal(
            ["high", "low", null],
            Plan(["claude", "codex", "tuner"], "codex=low", "High").Select(trial => trial.Effort)
        );

    [Theory]
    [InlineData("hihg", "Unknown effort \"hihg\". Did you mean \"high\"?")]
    [InlineData("codx=low", "names the agent \"codx\"")]
    [InlineData("gemini=low", "cannot be passed to gemini")]
    public void An_effort_that_would_not_reach_a_model_is_refused(string effort, string message) =>
        Assert.Contains(message, Assert.Throws<CloneBenchException>(() => Plan(["codex", "gemini"], effort)).Message);

    [Fact]
    public async Task The_effort_reaches_the_agents_command_and_the_conditions()
    {
        using var rig = await BenchRig.CreateAsync();
        File.Delete(rig.Temp["starter/index.html"]);
        var agent = rig.Agent("echo > told.txt", fields: """ "model": "none", "effort": ["--think", "{{effort}}"] """);

        var result = await rig.RunUntilAsync(rig.Options(agent, BenchRig.Ample) with { Efforts = ["high"] }, result =>
            result.Timeline.Count == 2
        );

        Assert.Equal("high", result.Conditions.Effort);
        var snapshot = await new SnapshotStore(rig.Folder().Snapshots).ReadAsync(
            result.Timeline[1].Commit,
            CancellationToken.None
        );
        Assert.Equal("--think high\n"u8.ToArray(), snapshot.Find("told.txt"));
    }

    private static IReadOnlyList<Trial> Plan(string[] agents, params string[] efforts) =>
        Trial.Plan(new BenchOptions(agents, "recordings", TimeSpan.FromHours(1), "runs") { Efforts = efforts });
}
