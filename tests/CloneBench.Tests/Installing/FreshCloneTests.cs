using CliWrap;
using CloneBench.Tests.Support;

namespace CloneBench.Tests.Installing;

public class FreshCloneTests
{
    [Fact]
    public async Task A_fresh_clone_runs_the_demo_as_an_ordinary_user()
    {
        using var temp = new TempFolder();
        var git = CliWrap.Cli.Wrap("git").WithValidation(CommandResultValidation.None);
        (await git.WithArguments(["clone", "--quiet", "--no-hardlinks", Repository.Root, temp["checkout"]]).RunAsync()).Exited(0);

        // Root's package cache lies where no one else may go, so it is mounted beside the checkout. That saves the download.
        var demo = Environment.IsPrivilegedProcess
            ? Unshared.Shell(
                """
                chown -R 65534:65534 "$1"; mkdir "$1/cache"; mount --bind -o ro "$2" "$1/cache"
                NUGET_FALLBACK_PACKAGES="$1/cache" exec setpriv --reuid=65534 --regid=65534 --clear-groups ./build.sh demo
                """,
                temp.Root,
                Repository.NuGetCache
            )
            : git.WithTargetFile(temp["checkout/build.sh"])
                .WithArguments("demo")
                .With("NUGET_FALLBACK_PACKAGES", Repository.NuGetCache);
        var run = await demo.WithWorkingDirectory(temp["checkout"])
            .With("HOME", temp.Root)
            .With("DOTNET_CLI_HOME", temp.Root)
            .With("NuGetAudit", "false")
            .With("UseSharedCompilation", "false")
            .With("MSBUILDDISABLENODEREUSE", "1")
            .RunAsync();

        var lines = run.Exited(0).StandardOutput.TrimEnd().Split('\n');
        Assert.Contains(lines, line =>
            line.Contains("pass", StringComparison.Ordinal) && line.EndsWith("Mean of chat", StringComparison.Ordinal)
        );
        Assert.StartsWith($"Report: {temp["checkout/reports"]}", lines[^1]);
        Assert.True(File.Exists(Path.Combine(lines[^1]["Report: ".Length..], "asserts/0/diff.png")));
    }
}
