using System.Text.Json;
using CliWrap;
using CliWrap.Buffered;
using CloneBench.Browsing;
using CloneBench.Serving;

namespace CloneBench.Benchmarks;

/// <summary>A whole recording from a cold start, beside Playwright Test on the same steps, server and browser.</summary>
internal static class RecordingRace
{
    private const int Assertions = 10;

    public static async IAsyncEnumerable<Figure> RunAsync(Workbench bench)
    {
        await using var original = await Site.OpenAsync(bench.Sample("original"), CancellationToken.None);
        await using var clone = await Site.OpenAsync(bench.Sample("clone"), CancellationToken.None);
        await PlaywrightTest(bench, original, "--update-snapshots").ExecuteBufferedAsync();

        foreach (
            var (site, work) in new[]
            {
                (clone, "A whole recording, on a clone that differs"),
                (original, "A whole recording, on a perfect copy"),
            }
        )
        {
            var (ours, theirs) = await Rounds.AlternateAsync(
                rounds: 3,
                () => OursAsync(bench, site),
                () => TheirsAsync(bench, site, differs: site == clone)
            );
            yield return new(work, "Playwright Test", ours, theirs, Target.AtLeast(1));
        }
    }

    private static async Task<double> OursAsync(Workbench bench, Site site) =>
        (await bench.Test(bench.Recording, site.Url.AbsoluteUri).ExecuteBufferedAsync()).RunTime.TotalMilliseconds;

    private static async Task<double> TheirsAsync(Workbench bench, Site site, bool differs)
    {
        var run = await PlaywrightTest(bench, site).WithValidation(CommandResultValidation.None).ExecuteBufferedAsync();
        Proof.Require(
            run.ExitCode == (differs ? 1 : 0) && run.StandardOutput.Contains($"Compared {Assertions} screenshots."),
            $"Playwright Test did not end as expected.\n{run.StandardOutput}{run.StandardError}"
        );
        return run.RunTime.TotalMilliseconds;
    }

    private static Command PlaywrightTest(Workbench bench, Site site, params string[] flags)
    {
        var race = new
        {
            recording = bench.Recording,
            url = site.Url,
            output = bench.Scratch("playwright"),
            browser = Chromium.Locate() ?? "",
        };
        return Cli.Wrap("node")
            .WithArguments([bench.Peer("node_modules/@playwright/test/cli.js"), "test", .. flags])
            .WithWorkingDirectory(bench.Peer("."))
            .WithEnvironmentVariables(variables => variables.Set("RACE", JsonSerializer.Serialize(race)));
    }
}
