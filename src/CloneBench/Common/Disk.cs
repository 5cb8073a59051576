using System.Text;

namespace CloneBench.Common;

/// <summary>File operations whose failures name the file, and whose writes are whole or not at all.</summary>
internal static class Disk
{
    public static void WriteText(string path, string text) => WriteBytes(path, Encoding.UTF8.GetBytes(text));

    public static void WriteBytes(string path, byte[] bytes) => Change(path, () => Replace(path, bytes));

    /// <summary>Writes a file that only its owner can read, from its first byte on.</summary>
    public static void WriteSecret(string path, string text) =>
        Change(path, () => Replace(path, Encoding.UTF8.GetBytes(text), ownerOnly: true));

    /// <summary>Writes a draft beside the file and renames it, so that a failure leaves the earlier file whole.</summary>
    /// <exception cref="IOException">The caller words the error. <see cref="WriteBytes"/> does that itself.</exception>
    public static void Replace(string path, byte[] bytes, bool ownerOnly = false)
    {
        var folder = Directory.CreateDirectory(Path.GetDirectoryName(Path.GetFullPath(path))!);
        var draft = Path.Combine(folder.FullName, $".{Path.GetRandomFileName()}.tmp");
        var creation = new FileStreamOptions
        {
            Mode = FileMode.CreateNew,
            Access = FileAccess.Write,
            BufferSize = 0,
        };
        if (ownerOnly && !OperatingSystem.IsWindows())
            creation.UnixCreateMode = UnixFileMode.UserRead | UnixFileMode.UserWrite;
        try
        {
            using (var file = new FileStream(draft, creation))
                file.Write(bytes);
            File.Move(draft, path, overwrite: true);
        }
        finally
        {
            File.Delete(draft);
        }
    }

    public static byte[] ReadBytes(string path, long maxBytes)
    {
        try
        {
            var file = new FileInfo(path);
            if (!file.Exists)
                throw new CloneBenchException(
                    Directory.Exists(path) ? $"{path} is a folder, not a file." : $"{path} does not exist."
                );
            if (file.Length > maxBytes)
                throw new CloneBenchException($"{path} is {file.Length >> 20} MB, and the limit is {maxBytes >> 20} MB.");
            return File.ReadAllBytes(path);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new CloneBenchException($"Cannot read {path}: {error.Message}", error);
        }
    }

    public static void CopyFolder(string source, string destination) => Change(destination, () =>
        {
            foreach (var file in Directory.GetFiles(source, "*", SearchOption.AllDirectories))
            {
                var copy = Path.Combine(destination, Path.GetRelativePath(source, file));
                Directory.CreateDirectory(Path.GetDirectoryName(copy)!);
                File.Copy(file, copy, overwrite: true);
            }
        });

    /// <summary>Runs a change to <paramref name="path"/>, turning a full disk or a refusal into a clear error.</summary>
    public static void Change(string path, Action change)
    {
        try
        {
            change();
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new CloneBenchException($"Cannot write {path}: {error.Message}", error);
        }
    }

    /// <summary>Whether <paramref name="path"/> is the folder or lies in it, once every link is followed.</summary>
    public static bool Contains(string folder, string path)
    {
        var relative = Path.GetRelativePath(RealPath(folder), RealPath(path));
        return !Path.IsPathRooted(relative) && relative.Split(Path.DirectorySeparatorChar)[0] != "..";
    }

    private static string RealPath(string path)
    {
        try
        {
            return Resolve(path);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new CloneBenchException(
                $"Cannot use the path \"{path}\": {(path.Length == 0 ? "it is empty." : error.Message)}",
                error
            );
        }
    }

    private static string Resolve(string path)
    {
        var full = Path.TrimEndingDirectorySeparator(Path.GetFullPath(path));
        if (Path.GetDirectoryName(full) is not { } parent)
            return full;
        var entry = new FileInfo(Path.Combine(Resolve(parent), Path.GetFileName(full)));
        return entry.LinkTarget is null ? entry.FullName : Resolve(entry.ResolveLinkTarget(returnFinalTarget: true)!.FullName);
    }
}
