using System.Text;
using CloneBench.Agents.Snapshots;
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
    private HiddenTourSet(IEnumerable<(string Recording, string Folder)> folders)
    {
        var filled = folders
            .Where(tours => Directory.Exists(tours.Folder) && RecordingLocation.FindAny(tours.Folder).Count > 0)
            .ToList();
        Folders = [.. filled.Select(tours => tours.Folder)];
        ByRecording = [.. filled.Select(tours => (tours.Recording, RecordingSet.Load(tours.Folder)))];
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

    /// <summary>Reads what <see cref="CopyTo"/> wrote.</summary>
    public static HiddenTourSet FromCopy(string folder, IEnumerable<string> recordingNames) =>
        new(recordingNames.Select(name => (name, Path.Combine(folder, name))));

    /// <summary>Copies the tours of each recording to a folder of its name.</summary>
    public void CopyTo(string folder)
    {
        foreach (var (recording, tours) in ByRecording)
            tours.CopyTo(Path.Combine(folder, recording));
    }
}
