using CloneBench.Browsing;
using CloneBench.Recordings;
using CloneBench.Results;
using CloneBench.Serving;

namespace CloneBench.Running;

/// <summary>Recordings against one clone, side by side in one browser. Every way into CloneBench ends here.</summary>
internal sealed record TestSuite(string Url, TestOptions Options)
{
    /// <summary>The command that starts the clone.</summary>
    public ServeCommand? Serve { get; init; }

    /// <summary>A screenplay to use in place of the recording's own.</summary>
    public string? ScreenplayPath { get; init; }

    /// <summary>The numbers of the assertions to test. Null for all.</summary>
    public IReadOnlySet<int>? OnlyAssertions { get; init; }

    /// <summary>Browsers that the caller keeps open. Without them a session starts and closes its own.</summary>
    public BrowserPool? SharedBrowsers { get; init; }

    /// <summary>Is told what the user should know, a line at a time.</summary>
    public Action<string> Note { get; init; } = _ => { };

    /// <summary>Called after each step, from any thread.</summary>
    public Action<Recording, StepEntry>? StepDone { get; init; }

    /// <summary>Called after each recording, from any thread.</summary>
    public Action<RecordingOutcome>? RecordingDone { get; init; }

    public Task<TestSession> OpenSessionAsync(CancellationToken cancellation) =>
        TestSession.OpenAsync(Url, Serve, Note, SharedBrowsers, cancellation);

    /// <summary>One outcome for each recording, in their order. A broken one does not stop the others.</summary>
    public async Task<IReadOnlyList<RecordingOutcome>> RunAsync(
        IReadOnlyList<RecordingLocation> locations,
        CancellationToken cancellation
    )
    {
        await using var session = await OpenSessionAsync(cancellation);
        return await RunAsync(session, locations, cancellation);
    }

    /// <summary>The same in a session that stays open. Each recording still gets a clean browser context.</summary>
    public async Task<IReadOnlyList<RecordingOutcome>> RunAsync(
        TestSession session,
        IReadOnlyList<RecordingLocation> locations,
        CancellationToken cancellation
    )
    {
        var warmUp = WarmUp.RunAsync();
        var outcomes = new RecordingOutcome[locations.Count];
        var parallel = new ParallelOptions
        {
            MaxDegreeOfParallelism = Math.Min(Environment.ProcessorCount, 4),
            CancellationToken = cancellation,
        };
        await Parallel.ForAsync(0, locations.Count, parallel, async (index, token) =>
        {
            outcomes[index] = await RunOneAsync(locations[index], session, token);
            RecordingDone?.Invoke(outcomes[index]);
        });
        await warmUp;
        session.Server?.TellIfItFailed(Note);
        return outcomes;
    }

    private async Task<RecordingOutcome> RunOneAsync(
        RecordingLocation location,
        TestSession session,
        CancellationToken cancellation
    )
    {
        try
        {
            var recording = Recording.Load(location, ScreenplayPath);
            var run = new TestRun(recording, session.Site, Options, step => StepDone?.Invoke(recording, step))
            {
                OnlyAssertions = OnlyAssertions,
                CanBeApproved = true,
            };
            return new(location, await run.RunAsync(session.Browsers, cancellation), null);
        }
        catch (CloneBenchException error)
        {
            return new(location, null, error);
        }
    }
}
