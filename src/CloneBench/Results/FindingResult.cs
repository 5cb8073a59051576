using System.Drawing;
using CloneBench.Common;
using CloneBench.Findings.Faults;

namespace CloneBench;

/// <summary>One thing to repair in the clone.</summary>
public sealed class FindingResult
{
    private readonly Finding _finding;

    internal FindingResult(Finding finding) => _finding = finding;

    /// <summary>As summary.json spells it, such as <c>missing</c>, <c>moved</c>, <c>text</c> or <c>style</c>.</summary>
    public string Kind => Json.NameOf(_finding.Kind);

    /// <summary>The whole finding in one line, without the fix.</summary>
    public string Message => _finding.Message;

    /// <summary>The element in the clone. For a missing element, what should hold it.</summary>
    public string? Selector => _finding.Selector;

    /// <summary>Where it is on the reference, in CSS pixels.</summary>
    public RectangleF Bounds => _finding.Bounds.ToRectangle();

    /// <summary>The CSS property that differs, if one does.</summary>
    public string? Property => _finding.Property;

    /// <summary>The original's value or text.</summary>
    public string? Expected => _finding.Expected;

    /// <summary>The clone's value or text.</summary>
    public string? Actual => _finding.Actual;

    /// <summary>A CSS rule to append to the clone's style sheet, if one was tried and raised the score.</summary>
    public string? Fix => _finding.Fix;

    /// <summary>The score that the fix won when it was tried. Without a fix, an estimate of what the repair would win.</summary>
    public double Impact => _finding.Impact;

    /// <inheritdoc/>
    public override string ToString() => Message;
}
