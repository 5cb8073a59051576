using CloneBench.Agents.Host;
using CloneBench.Agents.Sandboxes;
using CloneBench.Common;

namespace CloneBench.Agents.TrialData;

/// <summary>Where a trial keeps what. docs/agents.md describes each part.</summary>
internal sealed record TrialFolder(string Root)
{
    public string Result => this[TrialResult.FileName];

    public string Progress => this["progress.json"];

    public string AgentLog => this["agent.log"];

    /// <summary>What the gateway refused.</summary>
    public string GatewayLog => this["gateway.log"];

    /// <summary>The calls of the model that the gateway counted.</summary>
    public string Calls => this["calls.jsonl"];

    public string Session => this["session.txt"];

    public string Workspace => this["workspace"];

    public string Home => this["home"];

    public string Tools => this["tools"];

    public string Recordings => this["recordings"];

    public string Snapshots => this["snapshots.git"];

    public string Checks => this["checks"];

    /// <summary>The verifier's working files, removed when the trial completes.</summary>
    public string Scratch => this["scratch"];

    public Mount RecordingsMount => new(Recordings, "/workspace/recordings");

    public string this[string relative] => Path.Combine(Root, relative);

    public static string CheckName(string checksName, string commit) => $"{checksName}/{commit[..12]}";

    /// <summary>The trial at <paramref name="path"/>, or those of the agent or the run there.</summary>
    public static IReadOnlyList<TrialFolder> FindAll(string path) => [.. Find(Path.GetFullPath(path), 2)];

    /// <summary>Takes the trial until the lock is disposed or this process dies. Null if another process has it.</summary>
    public IDisposable? TryLock()
    {
        Disk.Change(Root, () => Directory.CreateDirectory(Root));
        try
        {
            return new FileStream(this["lock"], FileMode.OpenOrCreate, FileAccess.ReadWrite, FileShare.None);
        }
        catch (IOException) when (File.Exists(this["lock"]))
        {
            return null;
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new CloneBenchException($"Cannot write {Root}: {error.Message}", error);
        }
    }

    /// <summary>Removes what an attempt left in which no agent did any work.</summary>
    public async Task ClearAsync(CancellationToken cancellation)
    {
        foreach (var folder in (string[])[Workspace, Home, Tools, Recordings, Snapshots, Checks, Scratch])
            await UntrustedFolder.DeleteAsync(folder, cancellation);
        foreach (var file in (string[])[Session, Calls])
            Disk.Change(file, () => File.Delete(file));
    }

    // It stops at a trial, so a result.json that an agent left in its workspace is never found.
    private static IEnumerable<TrialFolder> Find(string folder, int depth) =>
        true switch
        {
            _ when File.Exists(Path.Combine(folder, TrialResult.FileName)) => [new(folder)],
            _ when depth == 0 || !Directory.Exists(folder) || File.Exists(Path.Combine(folder, "lock")) => [],
            _ => Directory
                .EnumerateDirectories(folder, "*", new EnumerationOptions())
                .Order(StringComparer.Ordinal)
                .SelectMany(inner => Find(inner, depth - 1)),
        };
}
