using System.Globalization;
using System.Net;
using System.Net.Sockets;
using CliWrap;
using CloneBench.Recordings;
using CloneBench.Tests.Support;

namespace CloneBench.Tests.Recorder;

/// <summary>The real applications of samples/suite, run by the script that users run.</summary>
public sealed class SuiteTests : IDisposable
{
    private readonly TempFolder _temp = new();

    /// <summary>Those that need nothing from conda-forge. ./build.sh test installs them.</summary>
    public static TheoryData<string> FromNpmOrNuGet => [.. Apps.Where(app => !NeedsConda(app))];

    private static IEnumerable<string> Apps =>
        Directory.GetDirectories(Repository.PathOf("samples/suite")).Select(folder => Path.GetFileName(folder)).Order();

    public void Dispose() => _temp.Dispose();

    // With one visit nothing is found to vary, so no mask but the tour's own can hide a wrong picture.
    [Theory]
    [MemberData(nameof(FromNpmOrNuGet))]
    public async Task An_application_passes_a_strict_test_against_its_own_recording(string app)
    {
        var result = await Suite(app, "--once", "--hidden", "0", "--check", "1", "--output-dir", _temp["suite"]).RunAsync();

        Assert.Matches($@"\| {app} \| \d+ \| [\d.]+% \| 1 of 1 \|", result.Exited(0).StandardOutput);
        // A click that is lost every time would pass too. Each assertion of a tour follows a change that shows.
        var references = Recording
            .Load(RecordingLocation.Of(_temp[$"suite/{app}"]))
            .Assertions.Select(a => File.ReadAllBytes(a.ImagePath))
            .ToList();
        Assert.All(references.Zip(references.Skip(1)), pair => Assert.False(pair.First.AsSpan().SequenceEqual(pair.Second)));
        if (app == "blazor")
            Assert.Contains(
                "Current count: 1",
                await File.ReadAllTextAsync(_temp["suite/blazor/screenshots/1/viewport/styles.json"])
            );
    }

    [Fact]
    public void Every_tour_has_eight_assertions_or_more()
    {
        static int AssertionsOf(string app) =>
            UploadFile
                .LoadScript(Repository.PathOf($"samples/suite/{app}/tour.json"))
                .Steps.Count(step => step.Type == StepType.Assert);

        Assert.All(Apps, app => Assert.InRange(AssertionsOf(app), 8, 20));
    }

    [Fact]
    public async Task An_application_from_conda_forge_says_what_it_needs()
    {
        // Only the tools that the script uses before it installs anything.
        Directory.CreateDirectory(_temp["bin"]);
        foreach (var tool in (string[])["bash", "dirname", "head"])
            File.CreateSymbolicLink(_temp[$"bin/{tool}"], $"/usr/bin/{tool}");

        var result = await Suite("gitea").With("PATH", _temp["bin"]).With("CLONEBENCH_SUITE_DIR", _temp["apps"]).RunAsync();

        Assert.Contains("gitea needs gitea=1.25.5 from conda-forge. Put micromamba", result.Exited(2).StandardError);
    }

    private static bool NeedsConda(string app) =>
        File.ReadAllText(Repository.PathOf($"samples/suite/{app}/app.sh")).Contains("conda_package=", StringComparison.Ordinal);

    private static Command Suite(params string[] arguments) =>
        CliWrap
            .Cli.Wrap(Repository.PathOf("scripts/suite.sh"))
            .WithArguments(arguments)
            .WithValidation(CommandResultValidation.None)
            .With("CLONEBENCH_COMMAND", Path.ChangeExtension(Child.CliPath, null))
            .With("CLONEBENCH_SUITE_PORT", FreePort().ToString(CultureInfo.InvariantCulture));

    private static int FreePort()
    {
        using var listener = new TcpListener(IPAddress.Loopback, 0);
        listener.Start();
        return ((IPEndPoint)listener.LocalEndpoint).Port;
    }
}
