using CloneBench.Browsing;
using CloneBench.Recordings;
using CloneBench.Results;
using CloneBench.Serving;

namespace CloneBench.Running;

/// <summary>Recordings against one clone, side by side in one browser. Every way into CloneBench ends here.</summary>
internal sealed record TestSuite(string Url, TestOptions Options)
{
    /// <summary>A screenplay to use in place of the recording's own.</summary>
    public string? ScreenplayPath { get; init; }

    /// <summary>Called after each step, from any thread.</summary>
    public Action<Recording, StepEntry>? StepDone { get; init; }

    /// <summary>Called after each recording, from any thread.</summary>
    public Action<RecordingOutcome>? RecordingDone { get; init; }

    /// <summary>One outcome for each recording, in their order. A broken one does not stop the others.</summary>
    public async Task<IReadOnlyList<RecordingOutcome>> RunAsync(
        IReadOnlyList<RecordingLocation> locations,
        CancellationToken cancellation
    )
    {
        await using var browsers = new BrowserPool();
        await using var site = await Site.OpenAsync(Url, cancellation);
        var rehearsal = WarmUp.RunAsync();
        var outcomes = new RecordingOutcome[locations.Count];
        var parallel = new ParallelOptions
        {
            MaxDegreeOfParallelism = Math.Min(Environment.ProcessorCount, 4),
            CancellationToken = cancellation,
        };
        await Parallel.ForAsync(0, locations.Count, parallel, async (index, token) =>
        {
            outcomes[index] = await RunOneAsync(locations[index], browsers, site, token);
            RecordingDone?.Invoke(outcomes[index]);
        });
        await rehearsal;
        return outcomes;
    }

    private async Task<RecordingOutcome> RunOneAsync(
        RecordingLocation location,
        BrowserPool browsers,
        Site site,
        CancellationToken cancellation
    )
    {
        try
        {
            var recording = Recording.Load(location, ScreenplayPath);
            var run = new TestRun(recording, site, Options, step => StepDone?.Invoke(recording, step));
            return new(location, await run.RunAsync(browsers, cancellation), null);
        }
        catch (CloneBenchException error)
        {
            return new(location, null, error);
        }
    }
}
