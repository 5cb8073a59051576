using CliWrap;
using CliWrap.Buffered;
using CloneBench.Serving;

namespace CloneBench.Benchmarks;

/// <summary>What <c>dotnet test</c> costs beyond the run itself, beside a project with one empty xUnit test.</summary>
internal static class AdapterRace
{
    public static async IAsyncEnumerable<Figure> RunAsync(Workbench bench)
    {
        await using var original = await Site.OpenAsync(bench.Sample("original"), CancellationToken.None);
        var (visual, empty) = (bench.InCheckout("tests/CloneBench.Visual"), bench.Peer("empty-tests"));
        foreach (var project in new[] { visual, empty })
            await Cli.Wrap("dotnet").WithArguments(["build", project]).ExecuteBufferedAsync();

        async Task<double> DotnetTestAsync(string project, int tests)
        {
            var run = await Cli.Wrap("dotnet")
                .WithArguments(["test", project, "--no-build", "--tl:off"])
                .WithEnvironmentVariables(variables =>
                    variables
                        .Set("CLONEBENCH_URL", original.Url.AbsoluteUri)
                        .Set("CLONEBENCH_RECORDINGS", bench.Recording)
                        .Set("CLONEBENCH_REPORT_DIR", bench.Scratch("reports"))
                        .Set("CLONEBENCH_LOOPBACK_ONLY", "1")
                )
                .ExecuteBufferedAsync();
            Proof.Require(run.StandardOutput.Contains($"Passed: {tests, 5}"), $"Not {tests} passes.\n{run.StandardOutput}");
            return run.RunTime.TotalMilliseconds;
        }

        var (ours, theirs) = await Rounds.AlternateAsync(
            rounds: 3,
            async () => await DotnetTestAsync(visual, tests: 10) - await bench.TimeTestAsync(bench.Recording, original),
            () => DotnetTestAsync(empty, tests: 1)
        );
        yield return new("`dotnet test`, less `clonebench test`", "an empty project", ours, theirs, Target.AddsAtMost(1000));
    }
}
