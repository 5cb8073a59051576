namespace CloneBench.Recordings;

/// <summary>The folder of a recording that holds its hidden tours. Each of them is a recording too.</summary>
internal static class HiddenTourFolder
{
    public const string Name = "hidden";

    public static string Of(string recordingFolder) => Path.Combine(recordingFolder, Name);

    /// <summary>The hidden tours of a recording, by name. It may have none.</summary>
    public static IReadOnlyList<RecordingLocation> FindTours(string recordingFolder) =>
        Directory.Exists(Of(recordingFolder)) ? RecordingLocation.FindAny(Of(recordingFolder)) : [];
}
