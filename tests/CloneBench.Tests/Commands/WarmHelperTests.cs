using System.Diagnostics;
using System.Text.RegularExpressions;
using CliWrap;
using CloneBench.Tests.Support;

namespace CloneBench.Tests.Commands;

/// <summary>
/// An agent's repeated <c>site-test</c>. TrialTests and SandboxTests hold that a sandbox ends all that was started in it.
/// </summary>
public sealed class WarmHelperTests(WarmHelperTests.Workspace workspace) : IClassFixture<WarmHelperTests.Workspace>
{
    [Fact]
    public async Task A_further_run_starts_no_browser_and_finds_nothing_of_the_run_before()
    {
        var run = await workspace.Test("--strict", "--verbose", "--json").RunAsync();

        Assert.Equal(1, run.Exited(0).Json().GetProperty("score").GetDouble());
        Assert.Contains("Step 1:", run.StandardError);
        Assert.DoesNotContain("Chromium", run.StandardError);
    }

    [Fact]
    public async Task Each_run_has_its_callers_variables_folder_and_exit_code()
    {
        var refused = await workspace.Test().With("CLONEBENCH_MIN_SCORE", "many").RunAsync();
        var elsewhere = await workspace.Test().WithWorkingDirectory(workspace.Temp["site"]).RunAsync();

        Assert.Contains("CLONEBENCH_MIN_SCORE must be a number", refused.Exited(2).StandardError);
        Assert.DoesNotContain("CLONEBENCH_MIN_SCORE", elsewhere.Exited(2).StandardError);
    }

    [Fact]
    public async Task A_run_that_needs_another_browser_does_not_get_the_helpers()
    {
        var run = await workspace.Test().With("CHROMIUM_PATH", "/no/browser").RunAsync();

        Assert.Contains("CHROMIUM_PATH is /no/browser", run.Exited(2).StandardError);
    }

    /// <summary>A recording of a page that remembers a visit, and a helper that has tested it once.</summary>
    public sealed class Workspace : IAsyncLifetime
    {
        internal TempFolder Temp { get; } = new();

        private TestSite _site = null!;

        public async Task InitializeAsync()
        {
            Directory.CreateDirectory(Temp["site"]);
            _site = await TestSite.StartAsync(
                "<h1></h1><script>document.querySelector('h1').append(localStorage.seen ?? 'First visit'); "
                    + "localStorage.seen = 'Again'</script>"
            );
            await Engine.RecordAsync(_site.Url, Temp["recording"]);
            Assert.Contains("Chromium", (await Test("--verbose").RunAsync()).Exited(0).StandardError);
        }

        public async Task DisposeAsync()
        {
            // The helper is the one that holds the lock file beside the socket.
            var inode = (
                await CliWrap.Cli.Wrap("stat").WithArguments(["-c", "%i", Temp["socket.lock"]]).RunAsync()
            ).StandardOutput.Trim();
            var holder = Regex.Match(await File.ReadAllTextAsync("/proc/locks"), $@"WRITE +(\d+) \S+:{inode} ");
            using var helper = Process.GetProcessById(
                int.Parse(holder.Groups[1].Value, System.Globalization.CultureInfo.InvariantCulture)
            );
            helper.Kill(entireProcessTree: true);
            await _site.DisposeAsync();
            Temp.Dispose();
        }

        internal Command Test(params string[] flags) =>
            Child
                .CloneBench(["test", "recording", _site.Url, .. flags])
                .WithWorkingDirectory(Temp.Root)
                .With("CLONEBENCH_WARM_SOCKET", Temp["socket"]);
    }
}
