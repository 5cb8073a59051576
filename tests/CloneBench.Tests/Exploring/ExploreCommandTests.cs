using CloneBench.Recordings;
using CloneBench.Tests.Support;

namespace CloneBench.Tests.Exploring;

public class ExploreCommandTests
{
    [Fact]
    public async Task The_recordings_it_makes_of_sb_admin_pass_against_that_site()
    {
        using var temp = new TempFolder();
        var site = RealSites.Admin(temp, "site");

        var explored = (
            await Child.CloneBench("explore", site, "-o", temp["out"], "--max-states", "3", "--budget", "10m").RunAsync()
        ).Exited(0);
        var run = await Engine.TestAsync(
            Assert.Single(RecordingLocation.FindAll(temp["out/recordings"])).Folder,
            site,
            temp,
            new() { Strict = true }
        );

        Assert.Contains("Stopped at --max-states", explored.StandardOutput, StringComparison.Ordinal);
        Assert.Equal([true, true, true], run.Assertions.Select(assertion => assertion.Passed));
    }

    [Theory]
    [InlineData("--max-states", "0")]
    [InlineData("--budget", "soon")]
    public async Task A_limit_that_makes_no_sense_is_named(string option, string value)
    {
        using var temp = new TempFolder();

        var result = (
            await Child.CloneBench("explore", "samples/toolshed/original", "-o", temp["out"], option, value).RunAsync()
        ).Exited(2);

        Assert.StartsWith($"error: {option} must be", result.StandardError, StringComparison.Ordinal);
        Assert.False(Directory.Exists(temp["out"]));
    }
}
