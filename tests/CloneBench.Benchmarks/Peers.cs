using System.Text.Json;
using CliWrap;
using CliWrap.Buffered;
using CloneBench.Browsing;
using CloneBench.Serving;

namespace CloneBench.Benchmarks;

/// <summary>The other programs that play a tour in a browser. Each method returns milliseconds.</summary>
internal static class Peers
{
    public const string PlaywrightTest = "Playwright Test";
    public const string Floor = "the floor";

    private static string Browser => Chromium.Locate() ?? throw new InvalidOperationException(Chromium.InstallAdvice);

    public static async Task<double> FloorAsync(Workbench bench, Site site)
    {
        var run = await Cli.Wrap("node")
            .WithArguments([bench.Peer("floor.js"), Browser, site.Url.AbsoluteUri])
            .ExecuteBufferedAsync();
        Proof.Require(run.StandardOutput.Contains("Took 10 screenshots."), $"The floor failed.\n{run.StandardError}");
        return run.RunTime.TotalMilliseconds;
    }

    /// <summary>Lets Playwright Test take its own references.</summary>
    public static async Task RecordPlaywrightTestAsync(Workbench bench, Workload workload, Site original) =>
        await PlaywrightCommand(bench, workload, original, "--update-snapshots").ExecuteBufferedAsync();

    public static async Task<double> PlaywrightTestAsync(Workbench bench, Workload workload, Site site, bool differs)
    {
        var run = await PlaywrightCommand(bench, workload, site)
            .WithValidation(CommandResultValidation.None)
            .ExecuteBufferedAsync();
        Proof.Require(
            run.ExitCode == (differs ? 1 : 0) && run.StandardOutput.Contains("Compared 10 screenshots."),
            $"Playwright Test did not end as expected.\n{run.StandardOutput}{run.StandardError}"
        );
        return run.RunTime.TotalMilliseconds;
    }

    private static Command PlaywrightCommand(Workbench bench, Workload workload, Site site, params string[] flags)
    {
        var race = new
        {
            recording = workload.Recording,
            url = site.Url,
            output = bench.Scratch($"playwright-{workload.Name}"),
            browser = Browser,
        };
        return Cli.Wrap("node")
            .WithArguments([bench.Peer("node_modules/@playwright/test/cli.js"), "test", workload.Spec, .. flags])
            .WithWorkingDirectory(bench.Peer("."))
            .WithEnvironmentVariables(variables => variables.Set("RACE", JsonSerializer.Serialize(race)));
    }
}
