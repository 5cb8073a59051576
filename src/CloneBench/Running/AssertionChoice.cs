using System.Collections.Concurrent;
using System.Globalization;
using CloneBench.Recordings;
using CloneBench.Results;

namespace CloneBench.Running;

/// <summary>Which assertion a case of a <c>[VisualTheory]</c> is, and against which clone. Both xUnit packages use it.</summary>
internal sealed record AssertionChoice(RecordingLocation Location, int Number, string Name, string? Url)
{
    public const string WrongParameters = $"A [VisualTheory] method takes one parameter, of type {nameof(AssertionResult)}.";

    private static readonly ConcurrentDictionary<(RecordingLocation, string, TestOptions), Lazy<Task<RecordingOutcome>>> Replays =
        new();

    /// <summary>Reads the screenplays, and starts no browser.</summary>
    /// <exception cref="CloneBenchException">There are no recordings.</exception>
    public static List<AssertionChoice> FindAll(string? recordings, string? url) =>
        [.. ProjectPaths.OfThisProgram().FindRecordings(recordings).SelectMany(location => In(location, url))];

    public IEnumerable<(string Name, string Value)> Traits()
    {
        yield return ("Recording", Location.Name);
        yield return ("Assertion", Number.ToString(CultureInfo.InvariantCulture));
        if (Location.Size is { } size)
            yield return ("Viewport", size);
    }

    /// <summary>Replays the recording, unless another of its cases has.</summary>
    public async Task<AssertionResult> ResultAsync(CancellationToken cancellation)
    {
        var suite = ProjectPaths.OfThisProgram().Suite(Url);
        async Task<RecordingOutcome> ReplayAsync() => (await suite.RunAsync([Location], cancellation))[0];

        var outcome = await Replays.GetOrAdd((Location, suite.Url, suite.Options), _ => new(() => Task.Run(ReplayAsync))).Value;
        var run = outcome.Result ?? throw outcome.Error!;
        return run.Assertions.FirstOrDefault(assertion => assertion.Number == Number)
            ?? throw new CloneBenchException($"{Location.Folder} has changed since its tests were listed. List them again.");
    }

    private static IEnumerable<AssertionChoice> In(RecordingLocation location, string? url)
    {
        try
        {
            var assertions = Recording.Load(location).Assertions;
            return assertions.Select(assertion => new AssertionChoice(
                location,
                assertion.Number,
                assertion.TestName(location.Name),
                url
            ));
        }
        catch (CloneBenchException)
        {
            // Running it fails with the reason.
            return [new AssertionChoice(location, 0, location.Name, url)];
        }
    }
}
