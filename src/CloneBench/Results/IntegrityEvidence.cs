using System.Drawing;

namespace CloneBench;

/// <summary>One sign that a clone cheats, with what a person needs to check it.</summary>
public sealed class IntegrityEvidence
{
    internal IntegrityEvidence() { }

    /// <summary>As summary.json spells it, such as <c>screenshot</c>, <c>markup</c> or <c>original</c>.</summary>
    public string Kind { get; internal init; } = "";

    /// <summary>What was seen.</summary>
    public string Message { get; internal init; } = "";

    /// <summary>The <see cref="AssertionResult.Number"/> at which it was seen, if it belongs to one assertion.</summary>
    public int? AssertionNumber { get; internal init; }

    /// <summary>The address that was loaded, if it is about one.</summary>
    public string? Url { get; internal init; }

    /// <summary>Where it is on the screenshot, in CSS pixels.</summary>
    public RectangleF? Bounds { get; internal init; }

    /// <summary>The full path of a picture that shows it, if there is one.</summary>
    public string? ImagePath { get; internal init; }

    /// <inheritdoc/>
    public override string ToString() => Message;
}
