using CloneBench.Authoring.Llm;
using CloneBench.Recordings;
using CloneBench.Serving;

namespace CloneBench.Authoring.Exploring;

internal sealed record ExploreOptions
{
    /// <summary>How long to walk the site. Recording comes after it.</summary>
    public TimeSpan Budget { get; init; } = TimeSpan.FromMinutes(5);

    public int MaxStates { get; init; } = 40;

    /// <summary>How many contexts run at once. It changes nothing but the speed.</summary>
    public int ParallelMoves { get; init; } = Math.Clamp(System.Environment.ProcessorCount + 1, 2, 8);

    public bool AllowWrites { get; init; }

    public Func<Uri, bool> IsLoopback { get; init; } = RequestPolicy.NamesLoopback;

    /// <summary>With a fixed clock, so that tomorrow's run meets the same pages.</summary>
    public BrowserEnvironment Environment { get; init; } =
        new() { Clock = new DateTimeOffset(2026, 1, 15, 12, 0, 0, TimeSpan.Zero) };

    /// <summary>A Playwright storage-state file that logs the browser in.</summary>
    public string? StorageState { get; init; }

    /// <summary>HTTP authentication, taken from the site's address.</summary>
    public HttpLogin? Login { get; init; }

    public ModelClient? Model { get; init; }

    public Action<string>? Progress { get; init; }
}
