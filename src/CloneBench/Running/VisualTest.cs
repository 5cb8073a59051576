using CloneBench.Running;

namespace CloneBench;

/// <summary>Tests a clone from code, as <c>clonebench test</c> does.</summary>
public static class VisualTest
{
    /// <summary>Replays a recording against a clone, scores each assertion and writes a report folder.</summary>
    /// <param name="recording">
    /// The recording's folder. A relative path is looked for in the current folder, and then in each folder above the program.
    /// </param>
    /// <param name="url">The clone's address, or a folder to serve, which is looked for in the same way.</param>
    /// <param name="options">What it leaves unset comes from the <c>CLONEBENCH_</c> variables and clonebench.json.</param>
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
        ArgumentNullException.ThrowIfNull(recording);
        ArgumentNullException.ThrowIfNull(url);
        var paths = ProjectPaths.OfThisProgram();
        var current = Environment.CurrentDirectory;
        var found = paths.FindRecordings(recording, tryFirst: current);
        if (found.Count > 1)
        {
            var names = string.Join(", ", found.Select(location => location.Name));
            throw new CloneBenchException($"{recording} holds {found.Count} recordings ({names}). Give the folder of one.");
        }

        var suite = paths.Suite(url, options, tryFirst: current);
        if (!RunsInItsOutputFolder())
        {
            // A program that a person started writes where that person is, as the command does.
            var reports = paths.Settings.ReadTestOptions(options).ReportDirectory;
            suite = suite with { Options = suite.Options with { ReportDirectory = reports } };
        }

        var outcome = (await suite.RunAsync(found, cancellation))[0];
        return outcome.Result ?? throw outcome.Error!;
    }

    /// <summary>Test frameworks make the build output folder the current one.</summary>
    private static bool RunsInItsOutputFolder() =>
        Path.GetRelativePath(AppContext.BaseDirectory, Environment.CurrentDirectory) == ".";
}
