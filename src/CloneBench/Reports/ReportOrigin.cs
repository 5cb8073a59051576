using CloneBench.Common;

namespace CloneBench.Reports;

/// <summary>The contents of origin.json, which tells <c>approve</c> where a report's references came from.</summary>
/// <param name="Recording">The recording's folder, for the report of a run.</param>
/// <param name="Reference">The reference image, for the report of a <c>VisualAssert</c>.</param>
internal sealed record ReportOrigin(string? Recording = null, string? Reference = null)
{
    public const string FileName = "origin.json";

    /// <summary>With full paths. Null if the report does not say.</summary>
    public static ReportOrigin? Read(string reportFolder)
    {
        var path = Path.Combine(reportFolder, FileName);
        if (!File.Exists(path))
            return null;
        var file = JsonFile.Load(path);
        string? FullPath(string key) =>
            file.Text(key) is { } relative && !relative.Contains('\0', StringComparison.Ordinal)
                ? Path.GetFullPath(Path.Combine(reportFolder, relative))
                : null;

        return new ReportOrigin(FullPath("recording"), FullPath("reference"));
    }

    /// <summary>Paths are stored from the report's folder, so that they hold in another checkout.</summary>
    public void Save(string reportFolder)
    {
        string? Relative(string? path) => path is null ? null : Path.GetRelativePath(reportFolder, path).Replace('\\', '/');

        Json.Save(Path.Combine(reportFolder, FileName), new ReportOrigin(Relative(Recording), Relative(Reference)));
    }
}
