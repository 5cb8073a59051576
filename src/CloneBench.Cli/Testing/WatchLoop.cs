using CloneBench.Common;
using CloneBench.Recordings;
using CloneBench.Running;

namespace CloneBench.Cli.Testing;

/// <summary><c>test --watch</c>: runs the suite after each change, with the browser and the server kept open.</summary>
internal sealed class WatchLoop(
    TestSuite suite,
    TestOutput output,
    WatchedFiles files,
    Func<IReadOnlyList<RecordingLocation>> findRecordings
)
{
    /// <summary>How many reports of each recording are kept. Only those that this loop made are removed.</summary>
    private const int ReportsKept = 5;

    /// <summary>After so many runs in a row that changed files and no score, the runs are what changes the files.</summary>
    private const int MaxSelfStartedRuns = 2;

    private readonly Dictionary<string, List<RunResult>> _history = [];

    /// <summary>Ends only by cancellation, or if the first session cannot be opened.</summary>
    public async Task<int> RunAsync(CancellationToken cancellation)
    {
        var session = await suite.OpenSessionAsync(cancellation);
        try
        {
            var selfStartedRuns = 0;
            while (true)
            {
                var scoresChanged = false;
                try
                {
                    if (session.Server is { HasFailed: true })
                        session = await ReopenAsync(session, cancellation);
                    scoresChanged = await RunOnceAsync(session, cancellation);
                }
                catch (CloneBenchException error)
                {
                    // The next save may mend it.
                    Terminal.Error(error);
                }

                var duringRun = files.TakeChanges();
                selfStartedRuns = duringRun.Count > 0 && !scoresChanged ? selfStartedRuns + 1 : 0;
                if (selfStartedRuns > MaxSelfStartedRuns)
                {
                    Terminal.Progress($"{Describe(duringRun)} changes during every run, so it does not start another.");
                    duringRun.Clear();
                }

                Terminal.Progress($"Watching {files.Folder}. Press Ctrl-C to stop.");
                var changed = await files.WaitForChangesAsync(duringRun, cancellation);
                Terminal.Progress($"Changed: {Describe(changed)}");
            }
        }
        finally
        {
            await session.DisposeAsync();
        }
    }

    private static string Describe(List<string> paths) =>
        Path.GetRelativePath(".", paths[0]) + (paths.Count > 1 ? $" and {paths.Count - 1} more" : "");

    private async Task<TestSession> ReopenAsync(TestSession failed, CancellationToken cancellation)
    {
        var session = await suite.OpenSessionAsync(cancellation);
        await failed.DisposeAsync();
        return session;
    }

    /// <summary>Returns whether a score changed.</summary>
    private async Task<bool> RunOnceAsync(TestSession session, CancellationToken cancellation)
    {
        var isFirst = _history.Count == 0;
        var outcomes = await (isFirst ? suite : suite with { StepDone = null }).RunAsync(session, findRecordings(), cancellation);
        output.Report(outcomes);

        var changes = outcomes.Select(outcome => outcome.Result).OfType<RunResult>().SelectMany(Remember).ToList();
        if (!isFirst)
        {
            output.Say("");
            output.Say(changes.Count > 0 ? "Since the last run:" : "No score changed since the last run.");
            changes.ForEach(line => output.Say($"  {line}"));
        }

        return changes.Count > 0;
    }

    /// <summary>Returns how the result differs from the recording's previous one.</summary>
    private IEnumerable<string> Remember(RunResult result)
    {
        if (!_history.TryGetValue(result.Name, out var earlier))
            _history[result.Name] = earlier = [];
        var changes = earlier is [.., var previous] ? ScoreChanges.Between(previous, result) : [];

        earlier.Add(result);
        if (earlier.Count > ReportsKept)
        {
            var oldest = earlier[0].ReportPath;
            earlier.RemoveAt(0);
            if (Directory.Exists(oldest))
                Disk.Change(oldest, () => Directory.Delete(oldest, recursive: true));
        }

        return changes;
    }
}
