using CloneBench.Authoring.Recorder;
using CloneBench.Recordings;

namespace CloneBench.Cli.Recorder;

/// <summary>What the flags of <c>record</c> ask for. Its <c>--help</c> describes each.</summary>
internal sealed record RecordRequest
{
    public string? Url { get; init; }

    /// <summary>Null where the user named none.</summary>
    public string? Folder { get; init; }

    public string? Script { get; init; }

    public string? Image { get; init; }

    public bool Update { get; init; }

    public bool FullPage { get; init; }

    public int? HiddenTours { get; init; }

    public string? SaveStorageState { get; init; }

    public IReadOnlyList<Viewport> Viewports { get; init; } = [];

    /// <summary>Without the viewport, which each <see cref="RecordJob"/> has for itself.</summary>
    public EnvironmentChoices Choices { get; init; } = new();

    public RecordOptions Options { get; init; } = new();
}
