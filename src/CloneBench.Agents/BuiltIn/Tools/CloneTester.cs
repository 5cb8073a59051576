using CloneBench.Browsing;
using CloneBench.Common;
using CloneBench.Recordings;
using CloneBench.Running;
using CloneBench.Serving;

namespace CloneBench.Agents.BuiltIn.Tools;

/// <summary>Runs the test again and again for an agent, in a browser that stays open. One call at a time.</summary>
internal sealed class CloneTester(TestOptions options) : IAsyncDisposable
{
    private const int KeptReports = 20;

    private readonly Lazy<BrowserPool> _browsers = new();
    private readonly Queue<string> _reports = new();

    public async Task<IReadOnlyList<RunResult>> TestAsync(string recordings, string url, CancellationToken cancellation)
    {
        var locations = RecordingLocation.FindAll(recordings);
        await using var site = await Site.OpenAsync(url, cancellation);
        List<RunResult> results = [];
        foreach (var location in locations)
            results.Add(await new TestRun(Recording.Load(location), site, options).RunAsync(_browsers.Value, cancellation));

        // As the `clonebench` of a workspace does.
        if (new Settings().Text("TestLog") is { } log)
            Disk.Change(log, () => File.AppendAllText(log, results.TrueForAll(result => result.Passed) ? "0\n" : "1\n"));
        results.ForEach(result => _reports.Enqueue(result.ReportPath));
        while (_reports.Count > Math.Max(KeptReports, results.Count))
        {
            if (_reports.Dequeue() is var old && Directory.Exists(old))
                Disk.Change(old, () => Directory.Delete(old, recursive: true));
        }

        return results;
    }

    public ValueTask DisposeAsync() => _browsers.IsValueCreated ? _browsers.Value.DisposeAsync() : ValueTask.CompletedTask;
}
