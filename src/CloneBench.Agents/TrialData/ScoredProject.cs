using CloneBench.Common;

namespace CloneBench.Agents.TrialData;

/// <summary>Where the verifier found the clone, and how it was served.</summary>
/// <param name="Folder">Empty for the top of the workspace.</param>
/// <param name="Server">The command of its own server. Null if its pages were served as files.</param>
internal sealed record ScoredProject(string Folder, string? Server = null);

/// <summary>The earlier snapshot that gives a result its scores, because the last one could not be tested.</summary>
/// <param name="Commit">The earlier snapshot.</param>
/// <param name="ElapsedSeconds">When it was taken.</param>
/// <param name="Problem">What is wrong with the last one.</param>
internal sealed record SnapshotFallback(string Commit, double ElapsedSeconds, string Problem)
{
    public string Describe() =>
        $"The result is the last snapshot that builds, {Commit[..Math.Min(7, Commit.Length)]} at "
        + $"{Durations.Show(TimeSpan.FromSeconds(ElapsedSeconds))}. The latest scores 0: {Problem}";
}
