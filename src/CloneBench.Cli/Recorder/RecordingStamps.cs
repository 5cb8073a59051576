namespace CloneBench.Cli.Recorder;

/// <summary>When each file of a recording was written, so that an update can say what it changed.</summary>
internal sealed class RecordingStamps(string folder)
{
    private readonly HashSet<(string Path, DateTime Written)> _before = Read(folder);

    /// <summary>Empty for a recording that was not there before.</summary>
    public string DescribeChanges()
    {
        if (_before.Count == 0)
            return "";
        var now = Read(folder);
        var changed = now.Except(_before).Concat(_before.Except(now)).Select(file => file.Path).Distinct().ToList();
        return changed.Count(path => Path.GetFileName(path) == "screenshot.png") switch
        {
            1 => ": 1 screenshot changed",
            > 1 and var count => $": {count} screenshots changed",
            _ when changed.Count > 0 => ": no screenshot changed, but other files did",
            _ => ": nothing changed",
        };
    }

    private static HashSet<(string Path, DateTime Written)> Read(string folder) =>
        File.Exists(RecordJob.ScreenplayIn(folder))
            ?
            [
                .. Directory
                    .GetFiles(folder, "*", SearchOption.AllDirectories)
                    .Select(path => (path, File.GetLastWriteTimeUtc(path))),
            ]
            : [];
}
