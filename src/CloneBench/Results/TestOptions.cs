namespace CloneBench;

/// <summary>
/// When an assertion passes, and where its report goes. A property that is not set takes its value from the
/// <c>CLONEBENCH_</c> variables, then from clonebench.json, and then has the default given here.
/// </summary>
public sealed record TestOptions
{
    /// <summary>The folder that report folders are made in. The default is <c>reports</c>.</summary>
    public string ReportDirectory
    {
        get => OwnReportDirectory ?? "reports";
        init => OwnReportDirectory = value;
    }

    /// <summary>
    /// The lowest passing score, 0.85 by default. An assertion's own <c>min_score</c> replaces it. Unless one of them is set,
    /// wrong words fail an assertion whatever its score.
    /// </summary>
    public double MinScore
    {
        get => OwnMinScore ?? 0.85;
        init => OwnMinScore = value;
    }

    /// <summary>The lowest passing SSIM, if SSIM should count too.</summary>
    public double? MinSsim { get; init; }

    /// <summary>Whether any red pixel in the diff, or any finding, fails the assertion.</summary>
    public bool Strict
    {
        get => OwnStrict ?? false;
        init => OwnStrict = value;
    }

    /// <summary>
    /// Whether to fail a clone that shows the reference screenshot, serves the recorded DOM or loads the original site.
    /// </summary>
    public bool Integrity
    {
        get => OwnIntegrity ?? false;
        init => OwnIntegrity = value;
    }

    /// <summary>Whether the browser may reach only the clone's origin.</summary>
    public bool Confine
    {
        get => OwnConfine ?? false;
        init => OwnConfine = value;
    }

    /// <summary>A Playwright storage-state file, whose cookies and local storage log the browser in.</summary>
    public string? StorageState { get; init; }

    /// <summary>Whether the recording's hidden tours are played too.</summary>
    internal bool Hidden { get; init; }

    /// <summary>Whether findings are looked for, which costs screenshots and a second replay.</summary>
    internal bool Diagnose { get; init; } = true;

    // Each of these is null until the user sets it: in code, by a flag, a variable, a run parameter or clonebench.json.
    internal string? OwnReportDirectory { get; init; }

    internal double? OwnMinScore { get; init; }

    internal bool? OwnStrict { get; init; }

    internal bool? OwnIntegrity { get; init; }

    internal bool? OwnConfine { get; init; }
}
