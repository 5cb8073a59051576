namespace CloneBench;

/// <summary>When an assertion passes, and where its report goes.</summary>
public sealed record TestOptions
{
    /// <summary>The folder that report folders are made in. The default is <c>reports</c>.</summary>
    public string ReportDirectory { get; init; } = "reports";

    /// <summary>The lowest passing score, 0.85 by default. An assertion's own <c>min_score</c> replaces it.</summary>
    public double MinScore { get; init; } = 0.85;

    /// <summary>The lowest passing SSIM, if SSIM should count too.</summary>
    public double? MinSsim { get; init; }

    /// <summary>Whether any red pixel in the diff, or any finding, fails the assertion.</summary>
    public bool Strict { get; init; }

    /// <summary>
    /// Whether to fail a clone that shows the reference screenshot, serves the recorded DOM or loads the original site.
    /// </summary>
    public bool Integrity { get; init; }

    /// <summary>A Playwright storage-state file, whose cookies and local storage log the browser in.</summary>
    public string? StorageState { get; init; }

    /// <summary>Whether the browser may reach only the clone's origin.</summary>
    internal bool Confine { get; init; }

    /// <summary>Whether the recording's hidden tours are played too.</summary>
    internal bool Hidden { get; init; }
}
