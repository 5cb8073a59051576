using CloneBench.Capture;
using CloneBench.Common;
using CloneBench.Recordings;
using OpenCvSharp;

namespace CloneBench.Authoring.Recorder;

/// <summary>
/// Writes a recording's files. A new recording is valid after every assertion, so an interruption keeps what there is.
/// A replacement is made aside, and the old one stays until <see cref="Finish"/>.
/// </summary>
internal sealed class RecordingWriter
{
    // The screenplay comes last: it is what makes the others a recording.
    private static readonly string[] Entries =
    [
        "assets",
        "screenshots",
        UploadFile.FolderName,
        ScreenVideo.FileName,
        "markers.json",
        Screenplay.FileName,
    ];

    private readonly string _folder;
    private readonly bool _madeFolder;
    private readonly DateTimeOffset _startedAt = DateTimeOffset.UtcNow;
    private readonly List<Marker> _markers = [];
    private readonly Dictionary<int, string[]> _assets = [];
    private DateTimeOffset? _endedAt;

    private RecordingWriter(string folder, bool replacing)
    {
        (_folder, _madeFolder) = (folder, !Directory.Exists(folder));
        WorkFolder = replacing ? Path.Combine(folder, $".update-{Path.GetRandomFileName()}") : folder;
        Disk.Change(folder, () => Directory.CreateDirectory(WorkFolder));
    }

    /// <summary>Where files are being written.</summary>
    public string WorkFolder { get; }

    public string Name => RecordingLocation.Of(_folder).Name;

    public bool IsReplacing => WorkFolder != _folder;

    public int AssertionCount => _markers.Count;

    public static RecordingWriter Open(string folder, bool mayReplace)
    {
        var existing = Entries.Reverse().FirstOrDefault(entry => Path.Exists(Path.Combine(folder, entry)));
        if (existing == Screenplay.FileName && !mayReplace)
            throw new CloneBenchException(
                $"{folder} already holds a recording. Pass --update to capture it again, or choose another folder."
            );
        if (existing is not (null or Screenplay.FileName))
            throw new CloneBenchException(
                $"{folder} is not a recording, and its \"{existing}\" would be overwritten. Choose another folder."
            );
        return new RecordingWriter(folder, replacing: existing is not null);
    }

    public double SecondsAt(DateTimeOffset time) => Math.Round((time - _startedAt).TotalSeconds, 3);

    /// <summary>Keeps the files that an action uploads, and returns the action with their new paths.</summary>
    public StepAction KeepUploads(StepAction action)
    {
        foreach (var file in action.Uploads ?? [])
            Disk.WriteBytes(Path.Combine(WorkFolder, file.PathInRecording), file.Bytes);
        return action with
        {
            Files = action.Uploads?.Select(file => file.PathInRecording).ToList(),
            Or = action.Or is null ? null : KeepUploads(action.Or),
        };
    }

    /// <summary>Writes the next assertion's files, and returns the screenshot's path for the screenplay.</summary>
    public string AddAssertion(Mat image, PageSnapshot? snapshot, DateTimeOffset time)
    {
        var number = _markers.Count;
        WriteAssertion(number, image, snapshot);
        _markers.Add(new Marker(number, SecondsAt(time)));
        return $"{FolderOf(number)}/screenshot.png";
    }

    /// <summary>Writes an assertion's files over those it has, and removes assets that no assertion uses any more.</summary>
    public void WriteAssertion(int number, Mat image, PageSnapshot? snapshot)
    {
        var folder = Path.Combine(WorkFolder, FolderOf(number));
        Disk.WriteBytes(Path.Combine(folder, "screenshot.png"), ReferenceImage.Encode(image));
        if (snapshot is null)
            return;
        snapshot.Save(folder, Path.Combine(WorkFolder, "assets"));

        var before = _assets.GetValueOrDefault(number) ?? [];
        _assets[number] = [.. snapshot.Assets.Select(AssetPath)];
        foreach (var unused in before.Except(_assets.Values.SelectMany(paths => paths)))
            Disk.Change(unused, () => File.Delete(unused));
    }

    /// <summary>Marks the end of the visit, where more work follows before <see cref="Finish"/>.</summary>
    public void StopClock() => _endedAt ??= DateTimeOffset.UtcNow;

    /// <summary>Writes the screenplay so far, with its markers.</summary>
    public void Save(Screenplay screenplay)
    {
        Json.Save(Path.Combine(WorkFolder, Screenplay.FileName), screenplay);
        Json.Save(
            Path.Combine(WorkFolder, "markers.json"),
            new
            {
                Url = screenplay.Metadata.SourceUrl,
                RecordedAt = _startedAt,
                DurationSeconds = SecondsAt(_endedAt ?? DateTimeOffset.UtcNow),
                Markers = _markers,
            }
        );
    }

    public void Finish(Screenplay screenplay)
    {
        Save(screenplay);
        if (IsReplacing)
            new RecordingUpdate(_folder, WorkFolder).Apply(Entries);
    }

    /// <summary>Removes what was written, and leaves the folder as it was found.</summary>
    public void Discard() => Disk.Change(_folder, () =>
        {
            IEnumerable<string> made =
                IsReplacing || _madeFolder ? [WorkFolder] : Entries.Select(entry => Path.Combine(_folder, entry));
            foreach (var path in made)
            {
                if (Directory.Exists(path))
                    Directory.Delete(path, recursive: true);
                else
                    File.Delete(path);
            }
        });

    private static string FolderOf(int number) => FormattableString.Invariant($"screenshots/{number}");

    private string AssetPath(Asset asset) => Path.Combine(WorkFolder, "assets", asset.Hash);

    private sealed record Marker(int Index, double TimestampSeconds);
}
