namespace CloneBench.Recordings;

/// <summary>The folder of a recording that holds its hidden tours. Each of them is a recording too.</summary>
internal static class HiddenTourFolder
{
    public const string Name = "hidden";

    /// <summary>In a copy of a tour that lies apart from its recording, a link of this name leads to the recording.</summary>
    public const string LinkToRecording = ".visible";

    public static string Of(string recordingFolder) => Path.Combine(recordingFolder, Name);

    /// <summary>The hidden tours of a recording, by name. It may have none.</summary>
    public static IReadOnlyList<RecordingLocation> FindTours(string recordingFolder) =>
        Directory.Exists(Of(recordingFolder)) ? RecordingLocation.FindAny(Of(recordingFolder)) : [];

    /// <summary>The recording that a hidden tour belongs to. Null if this is no hidden tour.</summary>
    public static Recording? FindVisibleRecording(Recording tour)
    {
        // Never a link in a folder above: in a benchmark those are the agent's, and a hidden tour is not probed.
        List<string> candidates = [Path.Combine(tour.Folder, LinkToRecording)];
        for (var folder = new DirectoryInfo(tour.Folder); folder.Parent is { } parent; folder = parent)
        {
            if (folder.Name == Name)
                candidates.Add(parent.FullName);
        }

        var visible = candidates.Find(folder => File.Exists(Path.Combine(folder, Screenplay.FileName)));
        return visible is null ? null : Recording.Load(RecordingLocation.Of(visible));
    }
}
