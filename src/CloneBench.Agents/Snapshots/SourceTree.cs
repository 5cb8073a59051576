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
    public IReadOnlyList<SourceFile> Files => files;

    /// <summary>The same for the same files.</summary>
    public string Fingerprint => field ??= FingerprintOf(files);

    private ILookup<string, SourceFile> ByPath => field ??= files.ToLookup(file => file.Path);

    public static SourceTree BuiltInStarter() =>
        new([.. BuiltInFiles.Below("starter").Select(path => new SourceFile(path, BuiltInFiles.Bytes($"starter/{path}")))]);

    /// <summary>Null if the folder is over the limits.</summary>
    public static SourceTree? Read(UntrustedFolder folder, KeyRedactor secrets) =>
        new SnapshotReader(folder, secrets).Read() is { OverLimits: null } snapshot ? snapshot.Tree : null;

    /// <summary>Empty for a path at the top.</summary>
    public static string FolderOf(string path) => path[..Math.Max(0, path.LastIndexOf('/'))];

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

    public byte[]? Find(string path) => ByPath[path].FirstOrDefault(file => file.Kind != SourceKind.Link)?.Bytes;

    /// <summary>Whether it has the same bytes at the same path.</summary>
    public bool Holds(SourceFile other) => ByPath[other.Path].Any(file => file.Bytes.AsSpan().SequenceEqual(other.Bytes));

    /// <summary>What is in a folder, with paths from there.</summary>
    public SourceTree Below(string folder)
    {
        if (folder.Length == 0)
            return this;
        var inside = files.Where(file => file.Path.StartsWith(folder + "/", StringComparison.Ordinal));
        return new([.. inside.Select(file => file with { Path = file.Path[(folder.Length + 1)..] })]);
    }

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
