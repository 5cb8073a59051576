using System.Text.Json;
using System.Text.Json.Serialization;

namespace CloneBench.Recordings;

/// <summary>The contents of screenplay.json. docs/formats.md describes each field.</summary>
internal sealed record Screenplay
{
    public const string FileName = "screenplay.json";
    public const int CurrentVersion = 1;

    public int Version { get; init; } = CurrentVersion;

    public ScreenplayMetadata Metadata { get; init; } = new();

    public required IReadOnlyList<Step> Steps { get; init; }

    [JsonExtensionData]
    public Dictionary<string, JsonElement>? Others { get; init; }
}

internal sealed record ScreenplayMetadata
{
    public string? Title { get; init; }

    public string? Description { get; init; }

    public string? SourceUrl { get; init; }

    public string? SourceRecording { get; init; }

    public string? GeneratedAt { get; init; }

    /// <summary>Absent in Cloning Bench's recordings.</summary>
    public BrowserEnvironment? Environment { get; init; }

    [JsonExtensionData]
    public Dictionary<string, JsonElement>? Others { get; init; }
}

internal enum StepType
{
    Action,
    Assert,
    Wait,
}

internal enum ActionAuthor
{
    Rules,
    Model,
}

internal sealed record Step
{
    public required StepType Type { get; init; }

    public required string Description { get; init; }

    /// <summary>When the step happens in the recording's video.</summary>
    public VideoSpan? Reference { get; init; }

    /// <summary>Absent on a prose step.</summary>
    public IReadOnlyList<StepAction>? Actions { get; init; }

    /// <summary>Who turned the description into the actions, if <c>clonebench compile</c> wrote them.</summary>
    public ActionAuthor? ActionsBy { get; init; }

    /// <summary>The reference image, relative to the recording, with forward slashes.</summary>
    public string? Screenshot { get; init; }

    public bool? FullPage { get; init; }

    /// <summary>
    /// Set where the recorder saw the page arrive late. A replay waits up to this long, in real time, for it to look like the
    /// reference.
    /// </summary>
    public double? ExtraWaitSecs { get; init; }

    public double? MinScore { get; init; }

    public IReadOnlyList<Region>? Mask { get; init; }

    /// <summary>What the recorder saw vary between two loads.</summary>
    public IReadOnlyList<Region>? DynamicRegions { get; init; }

    /// <summary>Every part of the screenshot whose content is not compared.</summary>
    [JsonIgnore]
    public IEnumerable<Region> IgnoredRegions => [.. Mask ?? [], .. DynamicRegions ?? []];

    [JsonExtensionData]
    public Dictionary<string, JsonElement>? Others { get; init; }
}

internal sealed record VideoSpan(double? StartSecs, double? EndSecs);
