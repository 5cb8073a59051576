using CloneBench.Running;
using CloneBench.Tests.Support;
using CsCheck;

namespace CloneBench.Tests.Running;

public class PipelineTests
{
    [Fact]
    public void Shards_hold_each_item_once_and_differ_in_size_by_at_most_one()
    {
        foreach (var (items, count) in Gen.Int[0, 40].Select(Gen.Int[1, 12]).Cases(100))
        {
            var shards = Enumerable
                .Range(1, count)
                .Select(number => Shard.Parse($"{number}/{count}").Of(Enumerable.Range(0, items)))
                .ToList();
            Assert.Equal(Enumerable.Range(0, items), shards.SelectMany(shard => shard).Order());
            Assert.InRange(shards.Max(shard => shard.Count) - shards.Min(shard => shard.Count), 0, 1);
        }
    }

    [Theory]
    [InlineData("0/2")]
    [InlineData("3/2")]
    [InlineData("2")]
    [InlineData("a/b")]
    public void A_shard_outside_its_range_is_refused(string text) =>
        Assert.Contains("such as 2/4", Assert.Throws<CloneBenchException>(() => Shard.Parse(text)).Message);

    [Fact]
    public async Task A_shard_runs_its_own_recordings_writes_a_job_summary_and_is_gated_by_its_mean()
    {
        using var temp = new TempFolder();
        const string Script = """
            { "metadata": { "environment": { "viewport": { "width": 300, "height": 200 } } },
              "steps": [{ "type": "assert", "description": "A | <b>b</b> [c](https://x.example) @team" }] }
            """;
        await Engine.RecordAsync(temp.Write("original/index.html", "<h1>Inbox</h1><p>No mail"), temp["recordings/a"], Script);
        temp.CopyFrom(temp["recordings/a"], "recordings/b");
        var clone = temp.Write("clone/index.html", "<h1>Inbox</h1><p style='color: red'>No mail");
        string[] test = ["test", temp["recordings"], clone, "-o", temp["reports"], "--min-score", "0", "--json", "--shard"];

        var gated = (
            await Child
                .CloneBench([.. test, "2/2", "--fail-under", "1"])
                .With("GITHUB_STEP_SUMMARY", temp["summary.md"])
                .RunAsync()
        ).Exited(1);
        (await Child.CloneBench([.. test, "1/2", "--fail-under", "0.2"]).RunAsync()).Exited(0);
        var idle = (await Child.CloneBench([.. test, "3/3", "--fail-under", "1"]).RunAsync()).Exited(0);

        Assert.Equal("b", Assert.Single(gated.Json().EnumerateArray()).GetProperty("source_recording").GetString());
        Assert.Contains("is under --fail-under 1", gated.StandardError);
        Assert.Equal(0, idle.Json().GetArrayLength());
        var summary = File.ReadAllText(temp["summary.md"]);
        Assert.Contains(@"| A \| \<b\>b\</b\> \[c\](https\://x.example) \@team |", summary);
        Assert.Contains("color is #ff0000", summary);
    }
}
