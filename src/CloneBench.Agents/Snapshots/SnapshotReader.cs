using System.Text;
using CloneBench.Agents.Host;
using static System.FormattableString;

namespace CloneBench.Agents.Snapshots;

/// <summary>A workspace at one moment.</summary>
/// <param name="Tree">Its files, or a stand-in if it is over the limits.</param>
/// <param name="OverLimits">Which limit it is over, and what is to blame.</param>
/// <param name="LeftOut">The large ignored files and folders that are not in the tree.</param>
internal sealed record Snapshot(SourceTree Tree, string? OverLimits, IReadOnlyList<string> LeftOut);

/// <summary>
/// Copies a workspace into memory, without what is installed, built, laid out by us, or ignored and not needed.
/// </summary>
internal sealed class SnapshotReader(UntrustedFolder workspace, KeyRedactor secrets)
{
    public const int MaxFiles = 20_000;
    public const int MaxMegabytes = 256;

    /// <summary>
    /// An ignored file or folder is taken to be needed up to this size, and above it only if the source names it.
    /// </summary>
    public const int LargeMegabytes = 16;

    private const int LargeFileCount = 2000;
    private const long Megabyte = 1 << 20;

    /// <summary>The listing stops here, so that a folder of any size is read in bounded time and memory.</summary>
    private const int MaxListed = 10 * MaxFiles;

    private static readonly string[] Ours =
    [
        "recordings",
        "reports",
        "AGENTS.md",
        "CLAUDE.md",
        "GEMINI.md",
        ".agents",
        ".claude",
    ];
    private static readonly string[] NeverCopied =
    [
        ".git",
        ".gitmodules",
        "node_modules",
        ".next",
        ".nuxt",
        ".svelte-kit",
        ".angular",
        ".turbo",
        ".parcel-cache",
    ];

    public static string Limits { get; } = Invariant($"{MaxFiles:N0} files and {MaxMegabytes} MB");

    public Snapshot Read()
    {
        var hasBuild = PackageManifest.Parse(workspace.Read(PackageManifest.FileName))?.HasBuild == true;
        var listed = workspace.Entries(skip: path => IsGenerated(path) || (hasBuild && path == "dist")).Take(MaxListed).ToList();
        var unneeded = FindUnneeded(listed);
        var kept = listed.Except(unneeded.SelectMany(group => group.Entries)).ToList();
        var culprits = listed.Count == MaxListed ? listed : kept;
        if (!Fits(culprits))
            return OverLimits(culprits);
        return new Snapshot(
            ReadFiles(kept),
            null,
            [.. unneeded.Where(group => group.IsLarge).Select(group => secrets.Hide(group.Path))]
        );
    }

    private static bool Fits(List<FolderEntry> entries) =>
        entries.Count <= MaxFiles && SizeOf(entries) <= MaxMegabytes * Megabyte;

    // As a double, since sparse files can claim sizes whose sum no integer holds.
    private static double SizeOf(IEnumerable<FolderEntry> entries) => entries.Sum(entry => (double)entry.Length);

    private static bool IsLog(FolderEntry entry) =>
        Path.GetExtension(entry.Path) == ".log" || Path.GetFileName(entry.Path) == "nohup.out";

    private bool IsGenerated(string path)
    {
        var name = Path.GetFileName(path).ToLowerInvariant();
        if (name is not ("bin" or "obj"))
            return NeverCopied.Contains(name) || Ours.Contains(path);
        using var signOfDotnet = workspace.Open(Path.Join(SourceTree.FolderOf(path), "obj/project.assets.json"));
        return signOfDotnet is not null;
    }

    /// <summary>Of the ignored files: logs, what is large and never named, and then the largest until the rest fits.</summary>
    private List<EntryGroup> FindUnneeded(List<FolderEntry> listed)
    {
        if (!listed.Exists(IsLog) && !new EntryGroup("", listed).IsLarge)
            return [];
        // On the thread pool, so that waiting cannot block a caller's synchronization context.
        var ignored = Task.Run(() => IgnoredFiles.FindAsync(workspace, listed.ConvertAll(entry => entry.Path)))
            .GetAwaiter()
            .GetResult();
        var sources = listed.FindAll(entry => !ignored.Contains(entry.Path));
        var logs = listed.FindAll(entry => ignored.Contains(entry.Path) && IsLog(entry));
        var groups = GroupByIgnoredFolder(listed.Except(sources).Except(logs), sources).OrderBy(group => SizeOf(group.Entries));

        var unneeded = logs.ConvertAll(log => new EntryGroup(log.Path, [log]));
        var (files, bytes) = (sources.Count, SizeOf(sources));
        foreach (var group in groups)
        {
            var fits = files + group.Entries.Count <= MaxFiles && bytes + SizeOf(group.Entries) <= MaxMegabytes * Megabyte;
            if (fits && (!group.IsLarge || IsNamedIn(sources, Path.GetFileName(group.Path))))
                (files, bytes) = (files + group.Entries.Count, bytes + SizeOf(group.Entries));
            else
                unneeded.Add(group);
        }

        return unneeded;
    }

    /// <summary>Each file goes with its outermost folder that holds nothing but ignored files, or else stands alone.</summary>
    private static IEnumerable<EntryGroup> GroupByIgnoredFolder(IEnumerable<FolderEntry> ignored, List<FolderEntry> sources)
    {
        static IEnumerable<string> Steps(string path) => path.Length == 0 ? [] : Steps(SourceTree.FolderOf(path)).Append(path);

        var usedBySources = sources.SelectMany(entry => Steps(entry.Path)).ToHashSet();
        return ignored.GroupBy(
            entry => Steps(entry.Path).First(path => !usedBySources.Contains(path)),
            (path, entries) => new EntryGroup(path, [.. entries])
        );
    }

    private bool IsNamedIn(List<FolderEntry> sources, string name)
    {
        var text = Encoding.UTF8.GetBytes(name);
        return sources
            .Where(entry => Path.GetFileName(entry.Path) != ".gitignore")
            .Any(entry => workspace.Read(entry.Path, maxBytes: Megabyte).AsSpan().IndexOf(text) >= 0);
    }

    private Snapshot OverLimits(List<FolderEntry> entries)
    {
        var fullest = entries.CountBy(entry => entry.Path.Split('/')[0]).MaxBy(folder => folder.Value);
        var largest = entries.MaxBy(entry => entry.Length)!;
        var (culprit, blame) =
            entries.Count > MaxFiles
                ? (fullest.Key, Invariant($"{fullest.Key} alone has {fullest.Value:N0} files or more"))
                : (
                    largest.Path,
                    Invariant($"Its largest file is {largest.Path}, with {(double)largest.Length / Megabyte:0.#} MB")
                );
        var standIn = new SourceTree([new SourceFile("too-large", Encoding.UTF8.GetBytes(secrets.Hide(culprit)))]);
        return new Snapshot(standIn, secrets.Hide($"It is over the limits of {Limits}. {blame}."), []);
    }

    private SourceTree ReadFiles(List<FolderEntry> entries)
    {
        List<SourceFile> files = [];
        var room = MaxMegabytes * Megabyte;
        foreach (var entry in entries)
        {
            // A file may have gone or grown since it was listed.
            var bytes = entry.LinkTarget is { } target ? Encoding.UTF8.GetBytes(target) : workspace.Read(entry.Path, room);
            if (bytes is null)
                continue;
            secrets.Hide(bytes);
            room -= bytes.Length;
            var kind = bytes is [(byte)'#', (byte)'!', ..] ? SourceKind.Program : SourceKind.File;
            files.Add(new SourceFile(secrets.Hide(entry.Path), bytes, entry.LinkTarget is null ? kind : SourceKind.Link));
        }

        return new SourceTree(files);
    }

    /// <summary>A file, or a folder with all that is in it.</summary>
    private sealed record EntryGroup(string Path, IReadOnlyList<FolderEntry> Entries)
    {
        public bool IsLarge => Entries.Count > LargeFileCount || SizeOf(Entries) > LargeMegabytes * Megabyte;
    }
}
