using System.Text;
using CloneBench.Agents.Host;
using CloneBench.Agents.Snapshots;
using CloneBench.Common;
using CloneBench.Recordings;

namespace CloneBench.Agents.TrialData;

/// <summary>A recording's mean score over the assertions of its hidden tours.</summary>
internal sealed record HiddenRecordingScore(string Recording, double Score, int Assertions)
{
    /// <summary>The verifier's report folders, one for each tour.</summary>
    public IReadOnlyList<string> Reports { get; init; } = [];
}

/// <summary>The hidden tours of a benchmark. Nothing that an agent is given may be made from them.</summary>
internal sealed class HiddenTourSet
{
    /// <summary>
    /// Lies in a copy of recordings whose tours stayed behind, so that an agent's rules can still tell of them.
    /// </summary>
    private const string LeftBehindMark = ".more-tours-elsewhere";

    private HiddenTourSet(IEnumerable<(string Recording, string Folder)> folders)
    {
        var filled = folders
            .Where(own => Directory.Exists(own.Folder) && RecordingLocation.FindAny(own.Folder).Count > 0)
            .ToList();
        Folders = [.. filled.Select(own => Path.GetFullPath(own.Folder))];
        ByRecording = [.. filled.Select(own => (own.Recording, RecordingSet.Load(own.Folder)))];
    }

    /// <summary>Where they lie, so that a sandbox can keep those places out of sight.</summary>
    public IReadOnlyList<string> Folders { get; }

    /// <summary>The tours of each recording that has any.</summary>
    public IReadOnlyList<(string Recording, RecordingSet Tours)> ByRecording { get; }

    public bool IsEmpty => ByRecording.Count == 0;

    /// <summary>The same for the same names and files, wherever they lie. Null if there are no tours.</summary>
    public string? Fingerprint =>
        IsEmpty
            ? null
            : SourceTree.FingerprintOf(
                ByRecording.Select(own => new SourceFile(own.Recording, Encoding.ASCII.GetBytes(own.Tours.Fingerprint)))
            );

    public static HiddenTourSet Of(RecordingSet recordings) =>
        new(recordings.Recordings.Select(recording => (recording.Name, HiddenTourFolder.Of(recording.Folder))));

    /// <summary>The tours that a completed trial was scored on.</summary>
    public static HiddenTourSet StoredIn(TrialFolder trial, IEnumerable<string> recordingNames) =>
        new(recordingNames.Select(name => (name, Path.Combine(CopyIn(trial), FolderNameOf(name)))));

    /// <summary>Where a trial keeps its copy, with a folder for each recording.</summary>
    public static string CopyIn(TrialFolder trial) => trial["hidden/tours"];

    /// <summary>One level deep, even for a recording such as <c>shop/phone</c>.</summary>
    public static string FolderNameOf(string recording) => Uri.EscapeDataString(recording);

    public static bool WereLeftBehind(string recordingsFolder) => File.Exists(Path.Combine(recordingsFolder, LeftBehindMark));

    public void MarkAsLeftBehind(string copyOfRecordings)
    {
        if (!IsEmpty)
            Disk.WriteText(Path.Combine(copyOfRecordings, LeftBehindMark), "");
    }

    /// <summary>Replaces the trial's copy, unless these tours were read from it.</summary>
    public async Task CopyToAsync(TrialFolder trial, CancellationToken cancellation)
    {
        var copy = CopyIn(trial);
        if (Folders.All(folder => Disk.Contains(copy, folder)))
            return;
        await UntrustedFolder.DeleteAsync(copy, cancellation);
        foreach (var (recording, tours) in ByRecording)
            tours.CopyTo(Path.Combine(copy, FolderNameOf(recording)));
    }

    /// <exception cref="CloneBenchException">An agent would get the tours with its own folder or with the starter.</exception>
    public void RequireOutOfSight(IEnumerable<string> agentFolders, string? starterFolder, SourceTree starter)
    {
        foreach (var tours in Folders)
        {
            // A starter's folder of recordings is not copied, so it may hold them.
            var inStarter = starterFolder is null ? null : $"{Path.GetRelativePath(starterFolder, tours)}/";
            var shown =
                inStarter is not null && starter.Files.Any(file => file.Path.StartsWith(inStarter, StringComparison.Ordinal))
                    ? starterFolder
                    : agentFolders.FirstOrDefault(folder => Disk.Contains(folder, tours));
            if (shown is not null)
                throw new CloneBenchException(
                    $"The hidden tours in {tours} lie inside {shown}, which agents see. Move the recordings out of it."
                );
        }
    }
}
