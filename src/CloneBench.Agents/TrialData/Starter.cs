using CloneBench.Agents.Host;
using CloneBench.Agents.Snapshots;

namespace CloneBench.Agents.TrialData;

/// <summary>What a workspace begins with.</summary>
/// <param name="Tree">Its files.</param>
/// <param name="Packages">Its own <c>node_modules</c>, if it has been installed.</param>
/// <param name="From">The snapshot that it is, as <c>agent/trial@commit</c>.</param>
internal sealed record Starter(SourceTree Tree, string? Packages = null, string? From = null)
{
    public static async Task<Starter> LoadAsync(BenchOptions options, CancellationToken cancellation) =>
        options switch
        {
            { From: not null, Starter: not null } => throw new CloneBenchException("Give --starter or --from, not both."),
            { From: { } from } => await BranchAsync(from, cancellation),
            { Starter: { } folder } => Read(folder),
            _ => new Starter(SourceTree.BuiltInStarter()),
        };

    private static Starter Read(string folder)
    {
        if (!Directory.Exists(folder))
            throw new CloneBenchException($"--starter {folder} is not a folder.");
        var snapshot = new SnapshotReader(new UntrustedFolder(folder), new KeyRedactor([])).Read();
        if (snapshot.OverLimits is { } overLimits)
            throw new CloneBenchException($"--starter {folder} is too large for a clone. {overLimits}");
        var packages = Path.GetFullPath(Path.Combine(folder, "node_modules"));
        return new Starter(snapshot.Tree, Directory.Exists(packages) ? packages : null);
    }

    private static async Task<Starter> BranchAsync(string from, CancellationToken cancellation)
    {
        var at = from.LastIndexOf('@');
        var (run, commit) = at > 0 ? (from[..at], from[(at + 1)..].ToLowerInvariant()) : (from, "");
        if (commit.Length < 4 || !commit.All(char.IsAsciiHexDigit))
            throw new CloneBenchException(
                $"--from takes RUN@COMMIT, such as runs/claude/1@3f2a9c1, but is \"{from}\". "
                    + "The commits are in result.json's timeline."
            );

        foreach (var trial in TrialFolder.FindAll(run))
        {
            var result = TrialResult.Load(trial.Result);
            if (result.Timeline.FirstOrDefault(point => point.Commit.StartsWith(commit, StringComparison.Ordinal)) is { } point)
                return new Starter(
                    await new SnapshotStore(trial.Snapshots).ReadAsync(point.Commit, cancellation),
                    From: $"{result.Agent}/{result.Trial}@{point.Commit}"
                );
        }

        throw new CloneBenchException($"No trial in {run} has a snapshot {commit}. The commits are in result.json's timeline.");
    }
}
