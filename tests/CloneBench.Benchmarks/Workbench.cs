using System.Text.Json;
using CliWrap;
using CliWrap.Buffered;
using CloneBench.Serving;

namespace CloneBench.Benchmarks;

/// <summary>A reference screenshot, a clone's, and the SSIM that <c>clonebench test</c> gave them.</summary>
internal sealed record Pair(string Reference, string Subject, double Ssim);

/// <summary>The programs under measurement, their inputs, and a folder for what they write.</summary>
/// <param name="checkout">The repository's root.</param>
/// <param name="tool">The path of CloneBench.Cli.dll.</param>
internal sealed class Workbench(string checkout, string tool) : IDisposable
{
    /// <summary>Debian's own, which is the one that sees python3-skimage and python3-opencv.</summary>
    public const string Python = "/usr/bin/python3";

    private readonly DirectoryInfo scratch = Directory.CreateTempSubdirectory("clonebench-bench-");
    private List<Pair>? pairs;

    public string Recording => InCheckout("recordings/chat");

    public string Sample(string name) => InCheckout($"samples/chat/{name}");

    public string Peer(string file) => InCheckout($"tests/CloneBench.Benchmarks/peers/{file}");

    public string Scratch(string name) => Path.Combine(scratch.FullName, name);

    public Command Diff(Pair pair, string overlay) =>
        CloneBench("diff", pair.Reference, pair.Subject, overlay, "--no-dynamic-detection");

    public Command Test(string recording, string url) => CloneBench("test", recording, url, "--json");

    /// <summary>The milliseconds of a test that has to pass.</summary>
    public async Task<double> TimeTestAsync(string recording, Site site) =>
        (await Test(recording, site.Url.AbsoluteUri).ExecuteBufferedAsync()).RunTime.TotalMilliseconds;

    public Command CloneBench(params string[] arguments) =>
        Cli.Wrap("dotnet")
            .WithArguments([tool, .. arguments])
            .WithEnvironmentVariables(variables =>
                variables.Set("CLONEBENCH_LOOPBACK_ONLY", "1").Set("CLONEBENCH_REPORT_DIR", Scratch("reports"))
            );

    public string InCheckout(string relative) => Path.GetFullPath(Path.Combine(checkout, relative));

    /// <summary>Each of the recording's screenshots, beside the close clone's and the rough draft's in turn.</summary>
    public async Task<IReadOnlyList<Pair>> PairsAsync()
    {
        if (pairs is null)
        {
            var (close, rough) = (await CaptureAsync("clone"), await CaptureAsync("draft"));
            pairs = [.. close.Select((pair, index) => index % 2 == 0 ? pair : rough[index])];
        }

        return pairs;
    }

    public void Dispose() => scratch.Delete(recursive: true);

    private async Task<List<Pair>> CaptureAsync(string sample)
    {
        var run = await Test(Recording, Sample(sample)).WithValidation(CommandResultValidation.None).ExecuteBufferedAsync();
        if (run.ExitCode > 1)
            throw new InvalidOperationException(run.StandardError);
        var report = JsonElement.Parse(run.StandardOutput).GetProperty("report_path").GetString()!;
        var steps = JsonElement.Parse(File.ReadAllText(Path.Combine(report, "execution-log.json"))).GetProperty("steps");
        return
        [
            .. from step in steps.EnumerateArray()
            where step.TryGetProperty("assertion", out _)
            let assertion = step.GetProperty("assertion")
            select new Pair(
                PathIn(assertion, "recording_path"),
                PathIn(assertion, "subject_path"),
                assertion.GetProperty("ssim_score").GetDouble()
            ),
        ];

        string PathIn(JsonElement assertion, string field) => Path.Combine(report, assertion.GetProperty(field).GetString()!);
    }
}
