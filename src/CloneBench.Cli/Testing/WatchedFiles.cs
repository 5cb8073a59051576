using System.Diagnostics;
using System.IO.Enumeration;
using CloneBench.Common;
using CloneBench.Running;

namespace CloneBench.Cli.Testing;

/// <summary>
/// The files whose change starts another run. They are listed again and again, because the system's own notifications
/// cannot leave out node_modules, and do not cross into a container or WSL.
/// </summary>
internal sealed class WatchedFiles(IReadOnlyList<string> roots, IReadOnlySet<string> ownOutput)
{
    /// <summary>Listing takes at most a tenth of the time, however large the project.</summary>
    private const int RestFactor = 9;

    private static readonly TimeSpan ShortestPause = TimeSpan.FromMilliseconds(100);

    private static readonly string[] SkippedFolders =
    [
        ".*",
        "node_modules",
        "bin",
        "obj",
        "target",
        "vendor",
        "venv",
        "__pycache__",
        "TestResults",
        "log",
        "logs",
        "tmp",
    ];

    // What editors and running servers write.
    private static readonly string[] SkippedFiles =
    [
        ".*",
        "*~",
        "*.tmp",
        "*.log",
        "*.pid",
        "*.db",
        "*.sqlite*",
        "*-wal",
        "*-shm",
        "*-journal",
        "nohup.out",
    ];

    private Dictionary<string, (DateTimeOffset Written, long Length)> _seen = [];
    private TimeSpan _pause = ShortestPause;

    /// <summary>The clone's folder.</summary>
    public string Folder => roots[0];

    /// <summary>The folder that is served, or else the project's, and the recordings.</summary>
    public static WatchedFiles Of(TestSuite suite, Settings settings, string recordings)
    {
        static string Full(string path) => Path.TrimEndingDirectorySeparator(Path.GetFullPath(path));

        var clone =
            Directory.Exists(suite.Url) ? suite.Url
            : File.Exists(suite.Url) ? Path.GetDirectoryName(Full(suite.Url))!
            : settings.ProjectFolder ?? ".";
        string?[] ownOutput = [suite.Options.ReportDirectory, settings.Text("Junit")];
        var files = new WatchedFiles([Full(clone), Full(recordings)], ownOutput.OfType<string>().Select(Full).ToHashSet());
        files.TakeChanges();
        return files;
    }

    /// <summary>The files that were written, added or removed since the last call.</summary>
    public List<string> TakeChanges()
    {
        var time = Stopwatch.StartNew();
        var before = _seen;
        _seen = [];
        foreach (var (path, written, length) in roots.Where(Directory.Exists).SelectMany(FilesIn))
            _seen[path] = (written, length);
        _pause = time.Elapsed * RestFactor > ShortestPause ? time.Elapsed * RestFactor : ShortestPause;

        var changed = _seen.Where(file => before.GetValueOrDefault(file.Key) != file.Value).Select(file => file.Key);
        return [.. changed.Concat(before.Keys.Except(_seen.Keys))];
    }

    /// <summary>Waits for a change, and then for a moment without one, so that a build or a "save all" is over.</summary>
    /// <param name="changed">Changes that are known already.</param>
    /// <param name="cancellation">Ends the wait.</param>
    public async Task<List<string>> WaitForChangesAsync(List<string> changed, CancellationToken cancellation)
    {
        while (true)
        {
            await Task.Delay(_pause, cancellation);
            // A file that is written without end must not hold the run back, so only other files prolong the wait.
            var further = TakeChanges().Except(changed).ToList();
            if (further.Count == 0 && changed.Count > 0)
                return changed;
            changed = [.. changed, .. further];
        }
    }

    private static bool Matches(string[] patterns, ReadOnlySpan<char> name)
    {
        foreach (var pattern in patterns)
        {
            if (FileSystemName.MatchesSimpleExpression(pattern, name))
                return true;
        }

        return false;
    }

    private FileSystemEnumerable<(string Path, DateTimeOffset Written, long Length)> FilesIn(string root) =>
        new(
            root,
            (ref file) => (file.ToFullPath(), file.LastWriteTimeUtc, file.Length),
            new EnumerationOptions { RecurseSubdirectories = true }
        )
        {
            ShouldIncludePredicate = (ref file) =>
                !file.IsDirectory && !Matches(SkippedFiles, file.FileName) && !ownOutput.Contains(file.ToFullPath()),
            // A link may lead in a circle.
            ShouldRecursePredicate = (ref folder) =>
                !Matches(SkippedFolders, folder.FileName)
                && !folder.Attributes.HasFlag(FileAttributes.ReparsePoint)
                && !ownOutput.Contains(folder.ToFullPath()),
        };
}
