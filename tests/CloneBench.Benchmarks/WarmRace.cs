using System.Diagnostics;
using System.Text.Json;
using CliWrap.Buffered;
using CloneBench.Common;
using CloneBench.Serving;

namespace CloneBench.Benchmarks;

/// <summary>A further run in each of the three ways that keep a browser open, beside the floor.</summary>
internal static class WarmRace
{
    public static async IAsyncEnumerable<Figure> RunAsync(Workbench bench)
    {
        await using var original = await Site.OpenAsync(bench.Sample("original"), CancellationToken.None);
        await using var clone = await Site.OpenAsync(bench.Sample("clone"), CancellationToken.None);
        async Task<Figure> BesideFloorAsync(string work, Timed furtherRun)
        {
            await furtherRun();
            var (ours, floor) = await Rounds.AlternateAsync(rounds: 5, furtherRun, () => Peers.FloorAsync(bench, original));
            return new(work, Peers.Floor, ours, floor, Target.SlowerByAtMost(2));
        }

        var watched = bench.Scratch("watched");
        Disk.CopyFolder(bench.Sample("original"), watched);
        using (var watch = new Conversation(bench.CloneBench("test", bench.Recording, watched, "--watch")))
        {
            await watch.WaitForAsync("Report:");
            yield return await BesideFloorAsync("`--watch`, from a save to the scores", () => SaveAsync(watch, watched));
        }

        using (var mcp = new Conversation(bench.CloneBench("mcp")))
        {
            await IntroduceAsync(mcp);
            yield return await BesideFloorAsync("A further test over `mcp`", () => CallTestAsync(mcp, bench, original));
        }

        var socket = bench.Scratch("warm.sock");
        using var helper = new Conversation(bench.CloneBench("--be-warm-helper", socket));
        // A test that found no helper would start one that we could not end.
        for (var waited = Stopwatch.StartNew(); !File.Exists(socket); await Task.Delay(50))
            Proof.Require(waited.Elapsed.TotalSeconds < 30, "The warm helper did not start.");
        yield return await BesideFloorAsync("An agent's further `site-test`", () => SiteTestAsync(bench, socket, original));
        yield return await BesideFloorAsync("The same on a clone that differs", () => SiteTestAsync(bench, socket, clone));
    }

    private static async Task<double> SaveAsync(Conversation watch, string folder)
    {
        var time = Stopwatch.StartNew();
        await File.AppendAllTextAsync(Path.Combine(folder, "index.html"), "\n");
        await watch.WaitForAsync("No score changed");
        return time.Elapsed.TotalMilliseconds;
    }

    private static async Task IntroduceAsync(Conversation mcp)
    {
        var hello = new
        {
            protocolVersion = "2025-06-18",
            capabilities = new { },
            clientInfo = new { name = "benchmark", version = "1" },
        };
        await RequestAsync(mcp, "initialize", hello);
        await mcp.SayAsync("""{"jsonrpc":"2.0","method":"notifications/initialized"}""");
    }

    private static async Task<double> CallTestAsync(Conversation mcp, Workbench bench, Site site)
    {
        var time = Stopwatch.StartNew();
        var call = new { name = "test", arguments = new { url = site.Url, recording = bench.Recording } };
        var answer = await RequestAsync(mcp, "tools/call", call);
        Proof.Require(answer.Contains("1.000") && !answer.Contains("\"isError\":true"), $"The test over MCP failed: {answer}");
        return time.Elapsed.TotalMilliseconds;
    }

    private static async Task<string> RequestAsync(Conversation mcp, string method, object parameters)
    {
        var id = Guid.NewGuid().ToString();
        var request = new
        {
            jsonrpc = "2.0",
            id,
            method,
            @params = parameters,
        };
        await mcp.SayAsync(JsonSerializer.Serialize(request));
        return await mcp.WaitForAsync(id);
    }

    private static async Task<double> SiteTestAsync(Workbench bench, string socket, Site site)
    {
        var test = bench.Test(bench.Recording, site.Url.AbsoluteUri);
        var variables = new Dictionary<string, string?>(test.EnvironmentVariables) { ["CLONEBENCH_WARM_SOCKET"] = socket };
        return (await test.WithEnvironmentVariables(variables).ExecuteBufferedAsync()).RunTime.TotalMilliseconds;
    }
}
