using CloneBench.Agents.TrialData;
using CloneBench.Tests.Support;

namespace CloneBench.Tests.Agents;

/// <summary>Its budget is time on the clock, so it gets the machine to itself.</summary>
[CollectionDefinition(nameof(TunerTests), DisableParallelization = true)]
[Collection(nameof(TunerTests))]
public sealed class TunerTests
{
    [Fact]
    public async Task The_tuner_raises_the_draft_by_a_tenth_in_45_seconds_with_no_key()
    {
        using var temp = new TempFolder();

        var run = await Child
            .CloneBench(
                "bench",
                "--agent",
                "tuner",
                "--recordings",
                "recordings/chat",
                "--starter",
                "samples/chat/draft",
                "--budget",
                "45s",
                "-o",
                temp["runs"]
            )
            .RunAsync();

        run.Exited(0);
        var trial = new TrialFolder(temp["runs/tuner/1"]);
        var result = TrialResult.Load(trial.Result);
        Assert.True(result.ScoreImprovement >= 0.1, File.ReadAllText(trial.AgentLog));
        Assert.Equal((ModelSource.None, "clean", 0), (result.ModelSource, result.Integrity!.Status, result.CostUsd));
        Assert.Equal((10, 9), (result.Assertions.Count, result.Source!.AssetsUsed));
        Assert.True(File.Exists(trial[$"{Assert.Single(result.Reports)}/summary.json"]));
        Assert.All(result.Timeline, point => Assert.True(File.Exists(trial[$"{point.Screenshots}/9.png"])));
        Assert.All(result.Assertions, assertion => Assert.True(File.Exists(trial[assertion.Reference])));
    }
}
