using System.Security.Cryptography;
using System.Text;
using CloneBench.Agents.Host;
using CloneBench.Common;

namespace CloneBench.Agents.Snapshots;

internal enum SourceKind
{
    File,
    Program,
    Link,
}

/// <summary>A file of a clone. A link's bytes are its target.</summary>
internal sealed record SourceFile(string Path, byte[] Bytes, SourceKind Kind = SourceKind.File);

/// <summary>A clone's files at one moment, without what is installed, built or laid out by us.</summary>
internal sealed class SourceTree(IReadOnlyList<SourceFile> files)
{
    public const int MaxFiles = 20_000;
    public const long MaxBytes = 256 << 20;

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

    public IReadOnlyList<SourceFile> Files => files;

    /// <summary>The same for the same files.</summary>
    public string Fingerprint => field ??= FingerprintOf(files);

    public static SourceTree BuiltInStarter() =>
        new([.. BuiltInFiles.Below("starter").Select(path => new SourceFile(path, BuiltInFiles.Bytes($"starter/{path}")))]);

    /// <summary>Null if the folder is over the limits.</summary>
    public static SourceTree? Read(UntrustedFolder folder, KeyRedactor secrets)
    {
        var built = CloneProject.HasBuild(folder.Read("package.json"));
        bool Skip(string path) =>
            Path.GetFileName(path).ToLowerInvariant() is ".git" or ".gitmodules" or "node_modules"
            || Ours.Contains(path)
            || (built && path == "dist");

        var (files, room) = (new List<SourceFile>(), MaxBytes);
        foreach (var entry in folder.Entries(skip: Skip))
        {
            if (entry.Length > room || files.Count == MaxFiles)
                return null;
            var bytes = entry.LinkTarget is { } target ? Encoding.UTF8.GetBytes(target) : folder.Read(entry.Path, room);
            if (bytes is null)
                continue;
            secrets.Hide(bytes);
            room -= bytes.Length;
            var kind =
                entry.LinkTarget is not null ? SourceKind.Link
                : bytes is [(byte)'#', (byte)'!', ..] ? SourceKind.Program
                : SourceKind.File;
            files.Add(new SourceFile(secrets.Hide(entry.Path), bytes, kind));
        }

        return new SourceTree(files);
    }

    public static string FingerprintOf(IEnumerable<SourceFile> files)
    {
        using var hash = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
        foreach (var file in files)
        {
            hash.AppendData(
                Encoding.UTF8.GetBytes(FormattableString.Invariant($"{file.Path}\0{file.Kind}\0{file.Bytes.Length}\0"))
            );
            hash.AppendData(file.Bytes);
        }

        return Convert.ToHexStringLower(hash.GetHashAndReset())[..16];
    }

    public byte[]? Find(string path) => files.FirstOrDefault(file => file.Path == path && file.Kind != SourceKind.Link)?.Bytes;

    /// <summary>Writes the files into a new folder.</summary>
    public void WriteTo(string folder) => Disk.Change(folder, () =>
        {
            Directory.CreateDirectory(folder);
            var target = new UntrustedFolder(folder);
            // Links come last, and each file's folder is made real first, so nothing is written through one.
            foreach (var file in files.OrderBy(file => file.Kind == SourceKind.Link))
            {
                var path = Path.Combine(target.MakeFolder(Path.GetDirectoryName(file.Path)!), Path.GetFileName(file.Path));
                if (file.Kind == SourceKind.Link)
                    File.CreateSymbolicLink(path, Encoding.UTF8.GetString(file.Bytes));
                else
                    File.WriteAllBytes(path, file.Bytes);
                if (file.Kind == SourceKind.Program && !OperatingSystem.IsWindows())
                    File.SetUnixFileMode(path, Posix.Executable);
            }
        });
}
