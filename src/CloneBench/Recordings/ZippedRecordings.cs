using System.IO.Compression;
using System.Security.Cryptography;
using CloneBench.Common;

namespace CloneBench.Recordings;

/// <summary>Lets a test read recordings from a zip file, by unpacking it once into the user's cache.</summary>
internal static class ZippedRecordings
{
    private const long MaxUnpackedBytes = 4L << 30;

    private static string CacheFolder => Path.Combine(UserCache.Folder, "unzipped");

    /// <summary>As <see cref="RecordingLocation.FindAll"/>, but the path may be a zip. For callers that only read.</summary>
    public static IReadOnlyList<RecordingLocation> FindAll(string path)
    {
        if (!RecordingLocation.IsZip(path))
            return RecordingLocation.FindAll(path);
        var folder = Unpack(path);
        try
        {
            return RecordingLocation.FindAll(folder);
        }
        catch (CloneBenchException error)
        {
            throw new CloneBenchException($"No recordings in {path}: it holds no {Screenplay.FileName}.", error);
        }
    }

    /// <summary>Whether the folder is an unpacked copy, where a change would be lost.</summary>
    public static bool IsUnpackedCopy(string folder) => Disk.Contains(CacheFolder, folder);

    private static string Unpack(string path)
    {
        var draft = Path.Combine(CacheFolder, Path.GetRandomFileName());
        try
        {
            using var file = File.OpenRead(path);
            var hash = Convert.ToHexStringLower(SHA256.HashData(file))[..32];
            // Named after the zip, because a recording at its top takes its name from the folder.
            var folder = Path.Combine(CacheFolder, hash, Path.GetFileNameWithoutExtension(path));
            if (Directory.Exists(folder))
                return folder;

            using var zip = new ZipArchive(file, ZipArchiveMode.Read);
            if (zip.Entries.Sum(entry => (double)entry.Length) > MaxUnpackedBytes)
                throw new CloneBenchException($"{path} would unpack to more than {MaxUnpackedBytes >> 30} GB.");
            zip.ExtractToDirectory(Directory.CreateDirectory(draft).FullName);
            MoveIntoPlace(draft, folder);
            return folder;
        }
        catch (Exception error) when (error is InvalidDataException or IOException or UnauthorizedAccessException)
        {
            throw new CloneBenchException($"Cannot unpack {path}: {error.Message}", error);
        }
        finally
        {
            if (Directory.Exists(draft))
                Directory.Delete(draft, recursive: true);
        }
    }

    private static void MoveIntoPlace(string draft, string folder)
    {
        try
        {
            Directory.CreateDirectory(Path.GetDirectoryName(folder)!);
            Directory.Move(draft, folder);
        }
        catch (IOException) when (Directory.Exists(folder))
        {
            // Another run unpacked the same zip meanwhile.
        }
    }
}
