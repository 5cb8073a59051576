using System.Collections.Concurrent;
using CloneBench.Authoring.Recorder;
using CloneBench.Browsing;
using CloneBench.Common;
using CloneBench.Recordings;
using Microsoft.Playwright;

namespace CloneBench.Authoring.Exploring;

/// <param name="Path">The recording's folder, from the exploration's.</param>
/// <param name="Steps">How many steps act.</param>
/// <param name="States">The state that each assertion shows.</param>
internal sealed record RecordedTour(string Path, int Steps, IReadOnlyList<string> States);

/// <summary>Has the recorder play the tours, under the same request policy as the walk.</summary>
/// <param name="url">The site as the user gave it.</param>
/// <param name="isFolder">Whether that is a folder.</param>
/// <param name="walk">What to cover. It is told of what could not be.</param>
/// <param name="options">The walk's options.</param>
internal sealed class TourRecorder(string url, bool isFolder, ExplorationResult walk, ExploreOptions options)
{
    private readonly ConcurrentQueue<Task> _guards = new();

    /// <summary>Each as soon as it is on disk, so that an interruption keeps those before it.</summary>
    public List<RecordedTour> Recorded { get; } = [];

    public async Task RecordAsync(IEnumerable<PlannedTour> tours, ExplorationFolder folder, CancellationToken cancellation)
    {
        // A browser of its own, so that every context that the recorder opens in it can be guarded from the start.
        await using var browsers = new BrowserPool();
        var browser = await browsers.GetAsync(LaunchKind.For(options.Environment)).WaitAsync(cancellation);
        var policy = walk.Policy with { AnyPort = isFolder };
        browser.Context += (_, context) => _guards.Enqueue(GuardAsync(context, policy));

        foreach (var tour in tours)
            await RecordAsync(tour, folder, browsers, cancellation);
        await Task.WhenAll(_guards);
    }

    private static async Task GuardAsync(IBrowserContext context, RequestPolicy policy)
    {
        try
        {
            await new TrafficGuard(policy, postponeWrites: false).AttachAsync(context);
        }
        catch (PlaywrightException)
        {
            await context.CloseAsync();
        }
    }

    // The recorder keeps a password in a variable. Ours is made up, and a test should not have to be told it.
    private static Screenplay WithSampleValues(Screenplay recorded, Screenplay script) =>
        recorded with
        {
            Steps =
            [
                .. recorded.Steps.Zip(script.Steps, (step, planned) =>
                    step with
                    {
                        Actions = step
                            .Actions?.Zip(planned.Actions!, (done, sample) =>
                                done.ValueEnv is null ? done : done with { ValueEnv = null, Value = sample.Value }
                            )
                            .ToList(),
                    }
                ),
            ],
        };

    private async Task RecordAsync(
        PlannedTour tour,
        ExplorationFolder folder,
        BrowserPool browsers,
        CancellationToken cancellation
    )
    {
        var path = ExplorationFolder.TourPath(Recorded.Count + 1);
        var titles = string.Join(", ", tour.Covers.Select(state => state.Title).Distinct());
        var script = new Screenplay
        {
            Metadata = new() { Title = PageFaults.ShortenLine(titles), Environment = options.Environment },
            Steps = tour.Steps,
        };
        options.Progress?.Invoke($"Recording {path}: {script.Metadata.Title}");
        // A second visit finds dynamic content. A folder has none, and writing twice would make some.
        var recording = new RecordOptions
        {
            StorageState = options.StorageState,
            Revisit = !isFolder && !tour.Moves.Any(planned => planned.To.Outcome.Writes),
        };
        try
        {
            var recorded = await new ScriptRecorder(url, folder.PathOf(path), script, "The tour")
            {
                Options = recording,
            }.RecordAsync(browsers, cancellation);
            Json.Save(folder.PathOf($"{path}/{Screenplay.FileName}"), WithSampleValues(recorded, script));
            Recorded.Add(new(path, tour.Moves.Count, [.. tour.Covers.Select(state => state.Id)]));
        }
        catch (CloneBenchException error) when (error.InnerException is not (IOException or UnauthorizedAccessException))
        {
            walk.Warnings.Add($"No recording shows {string.Join(", ", tour.Covers.Select(state => state.Id))}. {error.Message}");
        }
    }
}
