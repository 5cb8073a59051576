using CloneBench.Browsing;
using CloneBench.Tests.Recorder;
using CloneBench.Tests.Support;

namespace CloneBench.Tests.Capture;

public sealed class LostPageTests : IDisposable
{
    private readonly TempFolder _temp = new();

    public void Dispose() => _temp.Dispose();

    [Fact]
    public async Task A_clone_that_loops_reloads_or_crashes_fails_with_a_report_and_leaves_no_process()
    {
        _temp.Write("original/index.html", "<h1>Steady</h1>");
        await Recorded.FromAsync(_temp["original"], _temp["r"], """{ "type": "assert" }, { "type": "assert" }""", new());

        // Side by side, because the first has to sit out the whole limit.
        await Task.WhenAll(
            FailsAsync("loop", "for (;;);", "stopped responding"),
            FailsAsync("reload", "location.reload()", "reloads or redirects without end"),
            FailsAsync("crash", "for (const all = []; ; ) all.push(new Array(2e7).fill({}))", "tab crashed")
        );
    }

    /// <summary>The running processes that have one of these ids or are in a session that one of them leads.</summary>
    private static IEnumerable<string> Running(string[] ids) =>
        Directory
            .GetDirectories("/proc")
            .Select(StatusOf)
            .Where(status =>
                status[(status.LastIndexOf(')') + 1)..].Split(' ') is [_, not "Z", _, _, var session, ..]
                && (ids.Contains(session) || ids.Contains(status.Split(' ')[0]))
            );

    private static string StatusOf(string process)
    {
        try
        {
            return File.ReadAllText(Path.Combine(process, "stat"));
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            return "";
        }
    }

    private async Task FailsAsync(string name, string script, string cause)
    {
        _temp.Write($"{name}/site/index.html", $"<script>{script}</script>");
        // It notes the ids of the browser and the driver, and has a heap small enough to fill at once.
        var browser = _temp.Write(
            $"{name}/chromium",
            $"#!/bin/sh\necho $$ $PPID > \"$0.ids\"\nexec '{Chromium.Locate()}' --js-flags=--max-old-space-size=64 \"$@\""
        );
        await CliWrap.Cli.Wrap("chmod").WithArguments(["+x", browser]).ExecuteAsync();

        var run = await Child
            .CloneBench("test", _temp["r"], _temp[$"{name}/site"], "-o", _temp[$"{name}/out"], "--json")
            .With("CHROMIUM_PATH", browser)
            .RunAsync();

        Assert.Contains(cause, run.Exited(1).Json().GetProperty("failure_reason").GetString());
        Assert.True(File.Exists(Path.Combine(run.Json().GetProperty("report_path").GetString()!, "summary.json")));
        await Desktop.UntilAsync(() => !Running(File.ReadAllText($"{browser}.ids").Trim().Split(' ')).Any());
    }
}
