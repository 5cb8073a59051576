using System.Text.Json.Serialization;

namespace CloneBench.Recordings;

internal enum ActionKind
{
    Goto,
    Click,
    DoubleClick,
    RightClick,
    Hover,
    Fill,
    Select,
    Check,
    Uncheck,
    Press,
    KeyDown,
    KeyUp,
    Scroll,
    Drag,
    Back,
    Viewport,
    Wait,
    ClickAway,
    Dismiss,
    Upload,
}

internal enum ScrollDirection
{
    Up,
    Down,
    Either,
}

/// <summary>One thing a user does. Which fields apply depends on <see cref="Do"/>; see docs/formats.md.</summary>
internal sealed record StepAction
{
    /// <summary>A screenplay may come from anyone, so it can type only variables that were set for CloneBench.</summary>
    public const string ValueEnvPrefix = "CLONEBENCH_";

    public required ActionKind Do { get; init; }

    public string? Url { get; init; }

    public Target? Target { get; init; }

    /// <summary>Where a drag ends.</summary>
    public Target? To { get; init; }

    public string? Value { get; init; }

    /// <summary>The environment variable that holds the value, for secrets.</summary>
    public string? ValueEnv { get; init; }

    /// <summary>The paths of the files to upload, from the screenplay's folder.</summary>
    public IReadOnlyList<string>? Files { get; init; }

    /// <summary>Those files, once <see cref="UploadFile.LoadAll"/> has read them.</summary>
    [JsonIgnore]
    public IReadOnlyList<UploadFile>? Uploads { get; init; }

    public string? Key { get; init; }

    public double? X { get; init; }

    public double? Y { get; init; }

    public int? Width { get; init; }

    public int? Height { get; init; }

    public double? Seconds { get; init; }

    /// <summary>How far to scroll down from where the page stands.</summary>
    public double? By { get; init; }

    /// <summary>Which way to scroll until the page lines up with the next reference screenshot.</summary>
    public ScrollDirection? Direction { get; init; }

    /// <summary>What people call the part to scroll, such as <c>left sidebar</c>.</summary>
    public string? Pane { get; init; }

    /// <summary>What to do if this action cannot be done.</summary>
    public StepAction? Or { get; init; }

    /// <summary>This action, and each that may be done in its place.</summary>
    public IEnumerable<StepAction> WithAlternatives() => [this, .. Or?.WithAlternatives() ?? []];
}
