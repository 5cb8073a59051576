using CloneBench.Common;

namespace CloneBench.Findings.Faults;

/// <summary>A finding that has no impact yet, and whose fix has not been tried.</summary>
/// <param name="Finding">What would be reported.</param>
/// <param name="Areas">Where it shows on either screenshot, together with all that it pushes.</param>
internal sealed record Candidate(Finding Finding, IReadOnlyList<Box> Areas)
{
    /// <summary>Its claim on the loss where other candidates show too.</summary>
    public double Weight { get; init; } = 1;

    /// <summary>Whether it was read from pixels or from a doubtful snapshot, so that only a trial can vouch for it.</summary>
    public bool IsGuess { get; init; }

    /// <summary>Whether it moves other things.</summary>
    public bool Pushes { get; init; }

    /// <summary>Whether its rule belongs in a shadow root.</summary>
    public bool IsInShadowRoot { get; init; }
}
