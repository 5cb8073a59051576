using CloneBench.Recordings;
using CloneBench.Reports;
using CloneBench.Results;

namespace CloneBench.Authoring.Approving;

/// <summary>Finds the reports that the user means, and the references that each was made with.</summary>
/// <param name="ProjectRecordings">
/// Where a recording is looked for by name, if the report has been moved or is an old one.
/// </param>
internal sealed record ReportApprover(string ProjectRecordings)
{
    /// <summary>The recording to change, if the user names it.</summary>
    public string? RecordingFolder { get; init; }

    /// <summary>The numbers of the assertions to approve. Null for those that failed.</summary>
    public IReadOnlySet<int>? Assertions { get; init; }

    /// <summary>The report at this path. For a folder of reports, the newest of each recording.</summary>
    public static List<string> FindReports(string path)
    {
        var isFileOfReport = File.Exists(path) && Path.GetFileName(path) is "index.html" or Summary.FileName;
        var folder = isFileOfReport ? Path.GetDirectoryName(Path.GetFullPath(path))! : path;
        if (!Directory.Exists(folder))
            throw new CloneBenchException(
                $"No report: {path} {(File.Exists(path) ? "is a file, not a folder" : "does not exist")}."
            );
        if (StoredReport.ReadSummary(folder) is not null || ReportOrigin.Read(folder)?.Reference is not null)
            return [folder];

        var newest = Directory
            .GetDirectories(folder)
            .Select(report => (Folder: report, Summary: StoredReport.ReadSummary(report)))
            .Where(report => report.Summary is not null)
            .GroupBy(report => ReportOrigin.Read(report.Folder)?.Recording ?? report.Summary!.SourceRecording)
            .Select(ofOneRecording => ofOneRecording.MaxBy(report => report.Summary!.StartedAt).Folder)
            .Order(StringComparer.Ordinal)
            .ToList();
        return newest.Count > 0
            ? newest
            : throw new CloneBenchException($"No report in {path}: a report is a folder that clonebench test has written.");
    }

    public Approval Plan(string report)
    {
        var origin = ReportOrigin.Read(report);
        if (origin?.Reference is { } reference)
            return ImageApproval.Plan(report, reference);

        var summary = StoredReport.ReadSummary(report)!;
        var recording = Recording.Load(FindRecording(report, origin, summary));
        return new RunApproval(report, summary, recording).Plan(Assertions);
    }

    private static bool IsRecording(string? folder) =>
        folder is not null && File.Exists(Path.Combine(folder, Screenplay.FileName));

    private RecordingLocation FindRecording(string report, ReportOrigin? origin, Summary summary)
    {
        var name = summary.SourceRecording;
        if (RecordingFolder is not null)
        {
            return RecordingLocation.FindAll(RecordingFolder) switch
            {
                [var only] => only,
                var several => Named(name, several)
                    ?? throw new CloneBenchException($"{RecordingFolder} holds no recording {name}."),
            };
        }

        if (origin?.Recording is { } stored && IsRecording(stored))
        {
            return ZippedRecordings.IsUnpackedCopy(stored)
                ? throw new CloneBenchException($"{name} was read from a zip. Unzip it, and name the folder with --recording.")
                : new RecordingLocation(name, BuildOutput.SourceOf(stored));
        }

        return Named(name, Directory.Exists(ProjectRecordings) ? RecordingLocation.FindAny(ProjectRecordings) : [])
            ?? throw new CloneBenchException($"Cannot find the recording {name} of {report}. Name its folder with --recording.");
    }

    /// <summary>A name is a path from where the test began its search, which may have been further down.</summary>
    private static RecordingLocation? Named(string name, IReadOnlyList<RecordingLocation> recordings) =>
        recordings.FirstOrDefault(found => found.Name == name)
        ?? (
            recordings.Where(found => found.Name.EndsWith($"/{name}", StringComparison.Ordinal)).ToList() is [var only]
                ? only
                : null
        );
}
