using System.Globalization;
using System.Net;
using System.Net.Sockets;
using System.Text.RegularExpressions;
using CliWrap;
using CloneBench.Common;
using CloneBench.Imaging;
using CloneBench.Tests.Recorder;
using CloneBench.Tests.Support;
using OpenCvSharp;
using Xunit.Abstractions;

namespace CloneBench.Tests.Capture;

public sealed partial class SteadinessTests(ITestOutputHelper output) : IDisposable
{
    private const string Tour = """
        { "type": "assert", "description": "Everything moves." },
        { "type": "assert", "description": "A dialog follows a confirmation.", "actions": [{ "do": "click", "target": { "text": "Remove" } }] },
        { "type": "assert", "description": "A pop-up is in front.", "actions": [{ "do": "press", "key": "Escape" }, { "do": "click", "target": { "text": "Help" } }] },
        { "type": "assert", "description": "The lazy image has come.", "actions": [{ "do": "back" }, { "do": "scroll", "y": 9000 }] }
        """;

    private readonly TempFolder _temp = new();

    public void Dispose() => _temp.Dispose();

    /// <summary>STEADY_REPLAYS sets how many. No region is ignored, so every pixel counts.</summary>
    [Fact]
    public async Task A_page_with_everything_that_flakes_passes_every_strict_replay_on_vites_dev_server()
    {
        var replays = int.Parse(Environment.GetEnvironmentVariable("STEADY_REPLAYS") ?? "2", CultureInfo.InvariantCulture);
        var site = _temp.CopyFrom(Repository.PathOf("tests/CloneBench.Tests/Capture/restless"), "site");
        await Task.WhenAll(FilmAsync(_temp["site/moving.gif"]), FilmAsync(_temp["site/moving.webm"]));
        var address = new TaskCompletionSource<string>();
        using var stop = new CancellationTokenSource();
        Task vite = CliWrap
            .Cli.Wrap("node")
            .WithArguments([Path.Combine(Repository.NpmPackage("vite"), "bin/vite.js")])
            .WithWorkingDirectory(site)
            .With("NO_COLOR", "1")
            .With("JQUERY", Repository.NpmPackage("jquery"))
            .WithStandardOutputPipe(
                PipeTarget.ToDelegate(line =>
                    _ = LocalAddress().Match(line) is { Success: true } url && address.TrySetResult(url.Value)
                )
            )
            .ExecuteAsync(stop.Token);
        try
        {
            await await Task.WhenAny(address.Task, vite);
            var recorded = await Recorded.FromAsync(await address.Task, _temp["r"], Tour, new() { Video = true });
            Assert.All(["3 orders", "Polled", "Streamed", "/@vite/client"], text =>
                Assert.Contains("screenshots/0/dom.html", recorded.FilesWith(text))
            );
            Assert.Equal(
                File.ReadAllText(_temp["site/moving.svg"]),
                File.ReadAllText(Path.Combine(recorded.Folder, Assert.Single(recorded.FilesWith("@keyframes fade"))))
            );

            var runs = new RunResult[replays];
            await Parallel.ForAsync(0, replays, new ParallelOptions { MaxDegreeOfParallelism = 4 }, async (n, _) =>
                runs[n] = await Engine.TestAsync(recorded.Folder, await address.Task, _temp, new() { Strict = true })
            );

            output.WriteLine(
                $"{runs.Count(run => run.Passed)} of {replays} passed, "
                    + $"and {runs.Count(run => run.SsimScore == 1)} had an SSIM of exactly 1."
            );
            foreach (var failed in runs.Where(run => !run.Passed))
            {
                var kept = Repository.PathOf($"artifacts/unsteady/{Path.GetFileName(failed.ReportPath)}");
                Disk.CopyFolder(failed.ReportPath, kept);
                output.WriteLine($"Report: {kept}");
            }

            Assert.All(runs, run => Assert.True(run.Passed, run.FailureReason));
        }
        finally
        {
            await stop.CancelAsync();
            await vite.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing | ConfigureAwaitOptions.ContinueOnCapturedContext);
        }
    }

    [Theory]
    [InlineData("moving.gif", "<img src=moving.gif>")]
    [InlineData("moving.webm", "<video src=moving.webm autoplay muted></video>")]
    public async Task A_gif_or_a_video_shows_its_first_frame_however_long_it_has_been_there(string file, string html)
    {
        _temp.Write("site/index.html", html);
        await FilmAsync(_temp[$"site/{file}"], "color=red:s=140x50:d=2,drawbox=c=lime:t=fill:enable='eq(n,0)'");
        await using var visit = await Visit.ToAsync(_temp["site"]);

        await visit.DoAsync("""{ "do": "wait", "seconds": 0.5 }""");

        using Picture picture = await visit.PictureAsync();
        Assert.True(
            picture.Pixels.At<Vec3b>(30, 30) is { Item1: > 200, Item2: < 50 },
            $"The colour is {picture.Pixels.At<Vec3b>(30, 30)}."
        );
    }

    [Theory]
    [InlineData("127.0.0.1")]
    [InlineData("::1")]
    public async Task Localhost_reaches_a_server_that_binds_only_one_address_family(string address)
    {
        using var listener = new TcpListener(IPAddress.Parse(address), 0);
        listener.Start();
        await using var visit = await Visit.ToAsync($"localhost:{((IPEndPoint)listener.LocalEndpoint).Port}");

        var colour = visit.ColourAtAsync(5, 5);
        using var client = await listener.AcceptSocketAsync().WaitAsync(TimeSpan.FromSeconds(30));
        await client.ReceiveAsync(new byte[4096]);
        await client.SendAsync("HTTP/1.0 200 OK\r\nContent-Type: text/html\r\n\r\n<body bgcolor=lime>"u8.ToArray());
        client.Shutdown(SocketShutdown.Send);

        Assert.Equal("#00ff00", await colour);
    }

    [Fact]
    public async Task Another_browser_or_other_fonts_than_the_recordings_are_warned_of()
    {
        _temp.Write("site/index.html", "<h1>Steady</h1>");
        var recorded = await Recorded.FromAsync(_temp["site"], _temp["r"], """{ "type": "assert" }""", new());
        var (screenplay, about) = (recorded.Screenplay, recorded.Screenplay.Metadata);
        Json.Save(
            _temp["r/screenplay.json"],
            screenplay with
            {
                Metadata = about with { Environment = about.Environment! with { BrowserVersion = "99.0", Fonts = "other" } },
            }
        );

        var summary = File.ReadAllText(
            Path.Combine((await Engine.TestAsync(_temp["r"], _temp["site"], _temp)).ReportPath, "summary.json")
        );

        Assert.Contains("made in Chromium 99.0", summary);
        Assert.Contains("default fonts are not the recording's", summary);
    }

    private static async Task FilmAsync(string path, string source = "testsrc=s=140x50:d=2") =>
        await CliWrap
            .Cli.Wrap("ffmpeg")
            .WithArguments(["-nostdin", "-v", "error", "-f", "lavfi", "-i", source, path])
            .ExecuteAsync();

    [GeneratedRegex("http://localhost:[0-9]+/")]
    private static partial Regex LocalAddress();
}
