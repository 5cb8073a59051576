using CloneBench.Authoring.Recorder;
using CloneBench.Browsing;
using CloneBench.Common;
using CloneBench.Recordings;
using CloneBench.Running;
using CloneBench.Serving;

namespace CloneBench.Tests.Support;

/// <summary>Records and tests inside the test process, in one browser that all tests share.</summary>
internal static class Engine
{
    /// <summary>A script that takes one screenshot of the front page.</summary>
    public const string OneLook = """{ "steps": [{ "type": "assert", "description": "The page is shown." }] }""";

    private static readonly Lazy<BrowserPool> Pool = new(() => new BrowserPool());

    /// <summary>It ends with the process, when the driver's input closes.</summary>
    public static BrowserPool Browsers => Pool.Value;

    public static Screenplay Script(string json) => ScreenplayReader.Read(JsonFile.Parse(json, "script.json"));

    /// <summary>Records a script, given as JSON, and returns the folder.</summary>
    public static async Task<string> RecordAsync(string url, string folder, string script = OneLook)
    {
        await new ScriptRecorder(url, folder, Script(script), "script.json").RecordAsync(Browsers, CancellationToken.None);
        return folder;
    }

    public static async Task<RunResult> TestAsync(string recording, string url, TempFolder temp, TestOptions? options = null)
    {
        await using var site = await Site.OpenAsync(url, CancellationToken.None);
        var run = new TestRun(
            Recording.Load(RecordingLocation.Of(recording)),
            site,
            (options ?? new()) with
            {
                ReportDirectory = temp["reports"],
            }
        );
        return await run.RunAsync(Browsers, CancellationToken.None);
    }
}
