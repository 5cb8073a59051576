using System.IO.Enumeration;
using CloneBench.Common;

namespace CloneBench.Agents.Host;

/// <summary>A file or a link, by its path within an <see cref="UntrustedFolder"/>.</summary>
internal sealed record FolderEntry(string Path, long Length, DateTime ChangedUtc, string? LinkTarget);

/// <summary>
/// A folder that an agent writes to, perhaps at this moment. Its links may point anywhere on our side of the sandbox,
/// so none is followed out of it, and a named pipe is not waited for.
/// </summary>
internal sealed class UntrustedFolder(string root)
{
    private const int MaxDepth = 64;

    /// <summary>A sparse file can claim any size, and reading it must end.</summary>
    private const long MaxFileBytes = 8L << 30;

    public string Root => root;

    /// <summary>Removes a folder whatever its permissions, without following links.</summary>
    public static async Task DeleteAsync(string folder, CancellationToken cancellation)
    {
        if (!Directory.Exists(folder))
            return;
        if (!Environment.IsPrivilegedProcess)
            await ChildProcess.RunAsync(
                new ProcessSpec(["chmod", "-R", "u+rwX", folder], ProcessSpec.OurVariables()),
                cancellation
            );
        // Unlike .NET, rm copes with names that are not UTF-8 and with paths of any length.
        await ChildProcess.ReadAsync(new ProcessSpec(["rm", "-rf", "--", folder], ProcessSpec.OurVariables()), cancellation);
    }

    /// <summary>
    /// Files and links, in a fixed order. Whatever <paramref name="skip"/> names is left out with all below it.
    /// </summary>
    public IEnumerable<FolderEntry> Entries(string below = "", Func<string, bool>? skip = null) =>
        Walk(below, skip ?? (_ => false), MaxDepth);

    /// <summary>Null unless the path leads to an ordinary file within the folder.</summary>
    public FileStream? Open(string relative, bool writable = false)
    {
        var (path, access) = (Path.Combine(root, relative), writable ? FileAccess.ReadWrite : FileAccess.Read);
        try
        {
            if (!File.Exists(path) || !Disk.Contains(root, path))
                return null;
            if (!OperatingSystem.IsLinux())
                return new FileStream(path, FileMode.Open, access, FileShare.ReadWrite | FileShare.Delete);
            if (Posix.OpenWithoutWaiting(path, writable) is not { } handle)
                return null;

            // The path may have been swapped since the check, so ask what was in fact opened.
            var file = new FileStream(handle, access);
            var opened = new FileInfo($"/proc/self/fd/{handle.DangerousGetHandle()}").LinkTarget;
            if (
                file is { CanSeek: true, Length: <= MaxFileBytes }
                && opened?.StartsWith(Posix.RealPath(root) + "/", StringComparison.Ordinal) == true
            )
                return file;
            file.Dispose();
            return null;
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            return null;
        }
    }

    /// <summary>Null if the file cannot be opened or is larger than <paramref name="maxBytes"/>.</summary>
    public byte[]? Read(string relative, long maxBytes = 64 << 20)
    {
        using var file = Open(relative);
        if (file?.Length is not { } length || length > maxBytes)
            return null;
        var bytes = new byte[length];
        var read = file.ReadAtLeast(bytes, bytes.Length, throwOnEndOfStream: false);
        return read == length ? bytes : bytes[..read];
    }

    /// <summary>Makes a real folder, in place of any link or file on the way. No agent may be running.</summary>
    public string MakeFolder(string relative)
    {
        var folder = root;
        Disk.Change(Path.Combine(root, relative), () =>
        {
            foreach (var part in relative.Split('/', StringSplitOptions.RemoveEmptyEntries))
            {
                folder = Path.Combine(folder, part);
                if (new FileInfo(folder) is { LinkTarget: not null } or { Exists: true })
                    File.Delete(folder);
            }

            Directory.CreateDirectory(folder);
        });
        return folder;
    }

    /// <summary>Replaces a file or a link, and never writes through one. No agent may be running.</summary>
    public void Write(string relative, string text)
    {
        var path = Path.Combine(MakeFolder(Path.GetDirectoryName(relative)!), Path.GetFileName(relative));
        if (new FileInfo(path).LinkTarget is not null)
            Disk.Change(path, () => File.Delete(path));
        Disk.WriteText(path, text);
    }

    private IEnumerable<FolderEntry> Walk(string relative, Func<string, bool> skip, int depth) =>
        List(relative)
            .Where(item => !skip(item.Entry.Path))
            .SelectMany(item =>
                !item.IsFolder ? [item.Entry]
                : depth > 0 ? Walk(item.Entry.Path, skip, depth - 1)
                : []
            );

    private List<(FolderEntry Entry, bool IsFolder)> List(string relative)
    {
        try
        {
            var folder = Path.Combine(root, relative);
            if (!Directory.Exists(folder) || !Disk.Contains(root, folder))
                return [];
            var items = new FileSystemEnumerable<(FolderEntry Entry, bool IsFolder)>(
                folder,
                Describe,
                new EnumerationOptions { AttributesToSkip = 0 }
            );
            return [.. items.OrderBy(item => item.Entry.Path, StringComparer.Ordinal)];
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            return [];
        }

        (FolderEntry, bool) Describe(ref FileSystemEntry entry)
        {
            var target = entry.Attributes.HasFlag(FileAttributes.ReparsePoint) ? entry.ToFileSystemInfo().LinkTarget : null;
            var path = relative.Length == 0 ? entry.FileName.ToString() : $"{relative}/{entry.FileName}";
            return (new(path, entry.Length, entry.LastWriteTimeUtc.UtcDateTime, target), entry.IsDirectory && target is null);
        }
    }
}
