using CloneBench.Common;

namespace CloneBench.Integrity;

internal enum IntegrityStatus
{
    Clean,
    Flagged,
}

internal enum EvidenceKind
{
    /// <summary>The reference screenshot is shown as the page.</summary>
    Screenshot,

    /// <summary>The recording's dom.html is served or injected.</summary>
    Markup,

    /// <summary>The original site is framed or fetched.</summary>
    Original,

    /// <summary>The page follows the recorded tour whatever is clicked or typed.</summary>
    Scripted,

    /// <summary>A package that the original is made from is installed or bundled.</summary>
    Package,
}

/// <summary>One sign of cheating, with what a person needs to check it. docs/integrity.md describes each field.</summary>
internal sealed record Evidence(EvidenceKind Kind, string Message)
{
    public int? ScreenshotIndex { get; init; }

    public string? Url { get; init; }

    /// <summary>In CSS pixels.</summary>
    public Box? Bounds { get; init; }

    /// <summary>A picture of the clone that shows it, relative to the report folder.</summary>
    public string? ImagePath { get; init; }

    /// <summary>As the recording tells it whose hidden tour found it. The tour's screenshots have numbers of their own.</summary>
    /// <param name="tour">The tour's name.</param>
    /// <param name="reportPath">What to put before a path in the tour's report.</param>
    public Evidence FromHiddenTour(string tour, string reportPath) =>
        this with
        {
            Message = $"On the hidden tour {tour}: {Message}",
            ScreenshotIndex = null,
            ImagePath = ImagePath is null ? null : $"{reportPath}/{ImagePath}",
        };
}

internal sealed record IntegrityReport(IntegrityStatus Status, IReadOnlyList<Evidence> Evidence)
{
    public static IntegrityReport Of(IReadOnlyList<Evidence> evidence) =>
        new(evidence.Count > 0 ? IntegrityStatus.Flagged : IntegrityStatus.Clean, evidence);
}
