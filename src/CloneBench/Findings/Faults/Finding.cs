using System.Text.Json.Serialization;
using CloneBench.Common;

namespace CloneBench.Findings.Faults;

internal enum FindingKind
{
    Missing,
    Extra,
    Moved,
    Resized,
    Text,
    Style,
    Region,
}

internal sealed record FindingElement(string Role, string Name);

/// <summary>One thing to repair in the clone, as reports hold it. docs/findings.md describes each field.</summary>
internal sealed record Finding
{
    public required FindingKind Kind { get; init; }

    /// <summary>The whole finding in one line, without the fix.</summary>
    public required string Message { get; init; }

    public FindingElement? Element { get; init; }

    /// <summary>In the clone. For a missing element, what should hold it.</summary>
    public string? Selector { get; init; }

    /// <summary>On the reference, in CSS pixels.</summary>
    public Box Bounds { get; init; }

    /// <summary>On the clone's screenshot, in CSS pixels.</summary>
    public Box CloneBounds { get; init; }

    /// <summary>How many elements have this fault, if more than one.</summary>
    public int? Count { get; init; }

    public string? Property { get; init; }

    public string? Expected { get; init; }

    public string? Actual { get; init; }

    /// <summary>A CSS rule to append to the clone's style sheet.</summary>
    public string? Fix { get; init; }

    /// <summary>The score that the fix won. Without a fix, an estimate of what the repair would win.</summary>
    public double Impact { get; init; }

    /// <summary>Known only in the run that tried the fix.</summary>
    [JsonIgnore]
    public TrialFacts? Trial { get; init; }
}
