using System.Globalization;
using System.Text.RegularExpressions;
using CloneBench.Common;
using CloneBench.Recordings;
using CloneBench.Reports.Page;
using CloneBench.Results;
using CloneBench.Serving;

namespace CloneBench.Reports;

/// <summary>The folder of one run, which no other run shares.</summary>
internal sealed partial class ReportFolder
{
    /// <summary>In a <see cref="SnapshotFolder"/>: the assert step with the masks that fit the clone.</summary>
    public const string StepFileName = "step.json";

    private const int MaxHostLength = 80;

    private ReportFolder(string root) => Root = root;

    public string Root { get; }

    public string this[string relative] => Path.GetFullPath(Path.Combine(Root, relative));

    /// <summary>The path within a report of <c>recording</c>, <c>subject</c> or <c>diff</c>.</summary>
    public static string ImageName(int assertion, string kind) => FormattableString.Invariant($"asserts/{assertion}/{kind}.png");

    /// <summary>The path within a report of the clone's snapshot, which is kept where its assertion fails.</summary>
    public static string SnapshotFolder(int assertion) => FormattableString.Invariant($"asserts/{assertion}/snapshot");

    /// <summary>Where the name is taken, the next second's is used, so that names keep their pattern and their order.</summary>
    public static ReportFolder Create(string parent, Recording recording, DateTime time)
    {
        var source = Site.ParseUrl(recording.Screenplay.Metadata.SourceUrl ?? "")?.Authority ?? recording.Name;
        var host = UnsafeInAName().Replace(source[..Math.Min(source.Length, MaxHostLength)], "_");
        ReportFolder? folder = null;
        Disk.Change(parent, () =>
        {
            for (; folder is null; time = time.AddSeconds(1))
                folder = TryClaim(
                    Path.Combine(parent, $"{host}_{time.ToString("yyyy-MM-dd_HH-mm-ss", CultureInfo.InvariantCulture)}_test")
                );
        });
        return folder!;
    }

    /// <summary>Saves one of an assertion's images, and returns its path within the report.</summary>
    public string SaveImage(int assertion, string kind, byte[] png)
    {
        var name = ImageName(assertion, kind);
        Disk.WriteBytes(this[name], png);
        return name;
    }

    public void Write(Recording recording, RunResult result)
    {
        Json.Save(this[Screenplay.FileName], recording.Screenplay);
        Json.Save(this[ExecutionLog.FileName], result.Log);
        Disk.WriteText(this["summary.txt"], ScoreTable.ToText(result));
        Disk.WriteText(this[ReportPage.FileName], ReportPage.Render(recording, result));
        // Last, so that a folder with a summary is whole.
        Json.Save(this[Summary.FileName], result.Summary);
    }

    /// <summary>Copies the report to <c>SITE_TEST_ARCHIVE_DIR</c>, if that is set.</summary>
    public void Archive()
    {
        if (Environment.GetEnvironmentVariable("SITE_TEST_ARCHIVE_DIR") is not { Length: > 0 } archive)
            return;
        var name = Path.GetFileName(Root);
        var copy = Path.GetFullPath(Path.Combine(archive, name));
        if (copy == Root)
            return;
        // Runs that report to different folders can still share a name.
        for (var n = 2; Directory.Exists(copy); n++)
            copy = Path.Combine(archive, $"{name[..^"_test".Length]}-{n}_test");
        Disk.CopyFolder(Root, copy);
    }

    /// <summary>Removes the folder of a run that ended without a result.</summary>
    public void Discard() => Disk.Change(Root, () => Directory.Delete(Root, recursive: true));

    // Making a folder succeeds for everyone who tries. Making a new file succeeds for one.
    private static ReportFolder? TryClaim(string path)
    {
        var claim = Path.Combine(Directory.CreateDirectory(path).FullName, ExecutionLog.FileName);
        try
        {
            File.Open(claim, FileMode.CreateNew).Dispose();
            return new ReportFolder(Path.GetFullPath(path));
        }
        catch (IOException) when (File.Exists(claim))
        {
            return null;
        }
    }

    [GeneratedRegex(@"[^\w.-]")]
    private static partial Regex UnsafeInAName();
}
