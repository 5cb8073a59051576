namespace CloneBench;

/// <summary>How a clone did at one assertion. Scores are 0 where no screenshot could be taken.</summary>
public sealed class AssertionResult
{
    internal AssertionResult() { }

    /// <summary>The <c>n</c> of <c>screenshots/n</c> in the recording and of <c>asserts/n</c> in the report.</summary>
    public int Number { get; internal init; }

    /// <summary>What the screenplay says should be seen.</summary>
    public string Description { get; internal init; } = "";

    /// <summary>Whether the screenshot met every threshold.</summary>
    public bool Passed { get; internal init; }

    /// <summary>
    /// Null if all is well. Otherwise what a failed test should say: the scores, the thresholds, the top findings and the
    /// diff's path. It is also set where the screenshot passed but an action that leads to it failed, or the integrity check
    /// flagged the run.
    /// </summary>
    public string? Failure { get; internal init; }

    /// <summary>Structural similarity, as Cloning Bench computes it.</summary>
    public double SsimScore { get; internal init; }

    /// <summary>
    /// From 0 to 1: how much of the reference's content is shown in the right place and colour, and how little is added.
    /// </summary>
    public double Fidelity { get; internal init; }

    /// <summary>
    /// Fidelity where the reference changed since the previous assertion. Null for the first, or if nothing changed.
    /// </summary>
    public double? Interaction { get; internal init; }

    /// <summary>The lower of <see cref="Fidelity"/> and <see cref="Interaction"/>.</summary>
    public double Score { get; internal init; }

    /// <summary>The full path of the report's copy of the reference screenshot.</summary>
    public string RecordingPath { get; internal init; } = "";

    /// <summary>The full path of the clone's screenshot, if one was taken.</summary>
    public string? SubjectPath { get; internal init; }

    /// <summary>The full path of the overlay, if a screenshot was taken.</summary>
    public string? DiffPath { get; internal init; }

    /// <summary>What to repair, with the largest impact first.</summary>
    public IReadOnlyList<FindingResult> Findings { get; internal init; } = [];

    /// <summary>The paths of the reference, the clone's screenshot and the overlay, as far as they exist.</summary>
    internal IEnumerable<string> Images => new[] { RecordingPath, SubjectPath, DiffPath }.OfType<string>();

    /// <summary>The time since the previous assertion.</summary>
    internal TimeSpan Duration { get; init; }
}
