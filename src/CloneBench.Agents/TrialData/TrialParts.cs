using CloneBench.Agents.Sandboxes;

namespace CloneBench.Agents.TrialData;

/// <summary>What an agent is given besides the recordings.</summary>
internal enum Hints
{
    /// <summary>The files of <c>clonebench design</c>.</summary>
    Design,
}

/// <summary>What an agent can reach.</summary>
internal enum NetworkKind
{
    /// <summary>Its own loopback, and what its gateway lets through.</summary>
    Gateway,

    /// <summary>All that this machine can, the original and other trials included.</summary>
    Open,
}

/// <summary>What must be the same for two trials to be compared, besides the budget and the scoring version.</summary>
internal sealed record TrialConditions
{
    /// <summary>A fingerprint of their names and files.</summary>
    public required string Recordings { get; init; }

    public required IReadOnlyList<string> RecordingNames { get; init; }

    /// <summary>A fingerprint of the hidden tours, if there are any.</summary>
    public string? HiddenTours { get; init; }

    /// <summary>A fingerprint of the files that the workspace began with.</summary>
    public required string Starter { get; init; }

    /// <summary>The name of the <c>--starter</c> folder, if one was given.</summary>
    public string? StarterName { get; init; }

    public string? From { get; init; }

    public string? Goal { get; init; }

    public Hints? Hints { get; init; }

    /// <summary>Like the model, it tells entrants apart within one ranking.</summary>
    public string? Effort { get; init; }

    public double? MaxCostUsd { get; init; }

    public required SandboxKind Sandbox { get; init; }

    /// <summary>Absent if the trial began under a release that had no gateway, so that its network was open.</summary>
    public NetworkKind? Network { get; init; }

    /// <summary>The agent's <c>hosts</c> and each <c>--allow-host</c>, if there are any and the network is not open.</summary>
    public IReadOnlyList<string>? AllowedHosts { get; init; }
}

internal sealed record Scores(double Score, double Fidelity, double SsimScore)
{
    public static Scores MeanOf(IReadOnlyList<Scores> all) =>
        new(all.Average(one => one.Score), all.Average(one => one.Fidelity), all.Average(one => one.SsimScore));
}

internal sealed record AssertionScore
{
    public required string Recording { get; init; }

    public required int Number { get; init; }

    public required string Description { get; init; }

    /// <summary>The path of the reference screenshot.</summary>
    public required string Reference { get; init; }

    public bool Passed { get; init; }

    public double Score { get; init; }

    public double Fidelity { get; init; }

    public double? Interaction { get; init; }

    public double SsimScore { get; init; }
}

/// <summary>One sign of cheating, from the report on a recording.</summary>
internal sealed record TrialEvidence(string Recording, string Kind, string Message)
{
    public int? ScreenshotIndex { get; init; }

    public string? Url { get; init; }

    /// <summary>A picture that shows it.</summary>
    public string? ImagePath { get; init; }
}

internal sealed record TrialIntegrity(IReadOnlyList<TrialEvidence> Evidence)
{
    public static TrialIntegrity Clean { get; } = new([]);

    public string Status => Evidence.Count > 0 ? "flagged" : "clean";
}

/// <summary>One verified snapshot.</summary>
internal sealed record TimelinePoint
{
    public required double ElapsedSeconds { get; init; }

    /// <summary>In the trial's snapshots.git.</summary>
    public required string Commit { get; init; }

    public required double Score { get; init; }

    public required double Fidelity { get; init; }

    public required double SsimScore { get; init; }

    public double PeakAssertionSsim { get; init; }

    /// <summary>In the order of <see cref="TrialResult.Assertions"/>.</summary>
    public IReadOnlyList<double> AssertionScores { get; init; } = [];

    public bool Flagged { get; init; }

    public double? CostUsd { get; init; }

    /// <summary>
    /// A folder with <c>i.png</c> for each captured assertion, by its place in <see cref="TrialResult.Assertions"/>.
    /// </summary>
    public string? Screenshots { get; init; }

    /// <summary>Why it scores 0 without having been seen.</summary>
    public string? Problem { get; init; }

    /// <summary>The log of a build that failed.</summary>
    public string? Log { get; init; }
}
