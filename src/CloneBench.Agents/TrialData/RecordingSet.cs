using System.Security.Cryptography;
using CloneBench.Agents.Snapshots;
using CloneBench.Authoring.Recorder;
using CloneBench.Common;
using CloneBench.Findings;
using CloneBench.Imaging;
using CloneBench.Recordings;
using CloneBench.Scoring;
using OpenCvSharp;

namespace CloneBench.Agents.TrialData;

/// <summary>The recordings of a benchmark as an agent sees them: without their hidden tours.</summary>
internal sealed class RecordingSet
{
    private readonly HashSet<string> _assets = [];
    private readonly Lazy<string> _assetPage;

    private RecordingSet(IReadOnlyList<Recording> recordings)
    {
        Recordings = recordings;
        _assetPage = new(() => AssetIndex.Page(recordings));
        List<SourceFile> digests = [];
        foreach (var (path, file) in AllFiles())
        {
            var digest = SHA256.HashData(Disk.ReadBytes(file, int.MaxValue));
            digests.Add(new SourceFile(path, digest));
            if (Path.GetFileName(Path.GetDirectoryName(file)) == "assets")
                _assets.Add(Convert.ToHexStringLower(digest));
        }

        Fingerprint = SourceTree.FingerprintOf(digests);
    }

    public IReadOnlyList<Recording> Recordings { get; }

    /// <summary>The same for the same names and files, wherever they lie.</summary>
    public string Fingerprint { get; }

    /// <summary>Which asset shows where, as Markdown. It takes seconds, so all trials share it.</summary>
    public string AssetPage => _assetPage.Value;

    public IReadOnlyList<string> Names => [.. Recordings.Select(recording => recording.Name)];

    /// <summary>A line on each recording, for the agent.</summary>
    public IEnumerable<string> Descriptions =>
        from recording in Recordings
        let size = recording.ReadEnvironment().Viewport
        select $"`recordings/{recording.Name}`: a window of {size.Width}×{size.Height}, "
            + $"screenshots: {recording.Assertions.Count}";

    /// <summary>
    /// A made-up value for each variable that a step types. The real password must reach neither the agent nor its pages.
    /// </summary>
    public IReadOnlyDictionary<string, string> StandIns =>
        Recordings
            .SelectMany(recording => recording.Screenplay.Variables())
            .Distinct()
            .ToDictionary(name => name, _ => "stand-in-123");

    /// <summary>Every assertion in order, with scores of 0.</summary>
    public IReadOnlyList<AssertionScore> Assertions =>
        [
            .. Recordings.SelectMany(recording =>
                recording.Assertions.Select(assertion => new AssertionScore
                {
                    Recording = recording.Name,
                    Number = assertion.Number,
                    Description = assertion.Step.Description,
                    Reference = $"recordings/{recording.Name}/{Path.GetRelativePath(recording.Folder, assertion.ImagePath)}",
                })
            ),
        ];

    public static RecordingSet Load(string path) =>
        new([.. RecordingLocation.FindAll(path).Select(location => Recording.Load(location))]);

    public bool IsAsset(string sha256) => _assets.Contains(sha256);

    /// <summary>Copies each recording to a folder of its name.</summary>
    public void CopyTo(string folder) => Disk.Change(folder, () =>
        {
            foreach (var (path, file) in AllFiles())
            {
                var copy = Path.Combine(folder, path);
                Directory.CreateDirectory(Path.GetDirectoryName(copy)!);
                File.Copy(file, copy, overwrite: true);
            }
        });

    /// <summary>What a white page scores: the floor of each measure.</summary>
    public Scores ScoreBlankPage() =>
        Scores.MeanOf([
            .. Recordings
                .SelectMany(recording => recording.Assertions)
                .Select(assertion =>
                {
                    using var reference = Picture.Load(assertion.ImagePath);
                    using var blank = new Picture(new Mat(reference.Height, reference.Width, MatType.CV_8UC3, Scalar.White));
                    using var comparison = ImageComparison.Of(reference, blank);
                    return new Scores(comparison.Score, comparison.Fidelity, comparison.Ssim);
                }),
        ]);

    /// <summary>By its path, and by where it leads if it is a link.</summary>
    private static bool IsInHiddenTours(Recording recording, string file) =>
        Path.GetRelativePath(recording.Folder, file).StartsWith($"{HiddenTourFolder.Name}/", StringComparison.OrdinalIgnoreCase)
        || Disk.Contains(HiddenTourFolder.Of(recording.Folder), file);

    private IEnumerable<(string Path, string File)> AllFiles() =>
        Recordings.SelectMany(recording =>
            Directory
                .EnumerateFiles(recording.Folder, "*", new EnumerationOptions { RecurseSubdirectories = true })
                .Where(file => !IsInHiddenTours(recording, file))
                .Select(file => (Path: $"{recording.Name}/{Path.GetRelativePath(recording.Folder, file)}", File: file))
                .OrderBy(entry => entry.Path, StringComparer.Ordinal)
        );
}
