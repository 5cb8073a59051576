using CloneBench.Common;
using CloneBench.Imaging;

namespace CloneBench.Scoring;

/// <summary>What a comparison knows besides its two images. Boxes are in image pixels; the caller keeps the pictures.</summary>
internal sealed record CompareOptions
{
    /// <summary>The reference of the assertion before this one. Without it there is no interaction score.</summary>
    public Picture? PreviousReference { get; init; }

    /// <summary>The clone's capture at the assertion before this one.</summary>
    public Picture? PreviousSubject { get; init; }

    /// <summary>Whether interaction passes over what only moved by one pixel since the previous reference.</summary>
    public bool IgnoreNudges { get; init; }

    /// <summary>Drawn cyan, and left out of fidelity and interaction but never out of SSIM.</summary>
    public IReadOnlyList<Box> Ignored { get; init; } = [];

    /// <summary>Dynamic regions found missing or resized: red all over and scored, even where they are also ignored.</summary>
    public IReadOnlyList<Box> Flagged { get; init; } = [];

    /// <summary>Image pixels per CSS pixel, so that a page is judged alike at any density.</summary>
    public double DeviceScale { get; init; } = 1;
}
