using CloneBench.Common;
using CloneBench.Recordings;
using CloneBench.Running;

namespace CloneBench;

/// <summary>Tests a clone from code, as <c>clonebench test</c> does.</summary>
public static class VisualTest
{
    /// <summary>Replays a recording against a clone, scores each assertion and writes a report folder.</summary>
    /// <param name="recording">The recording's folder.</param>
    /// <param name="url">The clone's address, or a folder to serve.</param>
    /// <param name="options">If null, read from the <c>CLONEBENCH_</c> variables.</param>
    /// <param name="cancellation">Stops the replay and closes the browser.</param>
    /// <returns>The result, also when the clone is wrong or down.</returns>
    /// <exception cref="CloneBenchException">The recording, the address or the machine's set-up is at fault.</exception>
    public static async Task<RunResult> RunAsync(
        string recording,
        string url,
        TestOptions? options = null,
        CancellationToken cancellation = default
    )
    {
        var suite = new TestSuite(url, options ?? new Settings().ReadTestOptions());
        var outcome = (await suite.RunAsync([RecordingLocation.Of(recording)], cancellation))[0];
        return outcome.Result ?? throw outcome.Error!;
    }
}
