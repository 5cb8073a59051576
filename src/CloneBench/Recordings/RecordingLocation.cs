using System.Globalization;
using System.Text.RegularExpressions;

namespace CloneBench.Recordings;

/// <summary>A folder that looks like a recording. It has not been read, so it may still be broken.</summary>
/// <param name="Name">Its path from where the search began, such as <c>chat</c> or <c>shop/phone</c>.</param>
/// <param name="Folder">Its path, as the user spelt it.</param>
internal sealed partial record RecordingLocation(string Name, string Folder)
{
    private const int MaxDepth = 4;

    private static readonly StringComparer Natural = StringComparer.Create(
        CultureInfo.InvariantCulture,
        CompareOptions.NumericOrdering
    );

    /// <summary>Such as <c>390x844</c>, if this is one of a tour's several sizes.</summary>
    public string? Size => Name.Split('/') is [_, .., var last] && IsSize(last) ? last : null;

    /// <summary>The name without its <see cref="Size"/>.</summary>
    public string TourName => Size is null ? Name : Name[..Name.LastIndexOf('/')];

    public static RecordingLocation Of(string folder) => Named(FolderName(folder), folder);

    public static bool IsSize(string folderName) => SizePattern().IsMatch(folderName);

    public static bool IsZip(string path) => File.Exists(path) && path.EndsWith(".zip", StringComparison.OrdinalIgnoreCase);

    /// <summary>The recording at <paramref name="path"/>, or all below it, by name. Finding none is an error.</summary>
    public static IReadOnlyList<RecordingLocation> FindAll(string path)
    {
        if (File.Exists(path) && Path.GetFileName(path) == Screenplay.FileName)
            return [Of(Path.GetDirectoryName(Path.GetFullPath(path))!)];
        if (IsZip(path))
            throw new CloneBenchException($"{path} is a zip, which only a test can read. Unzip it, and give the folder.");
        if (!Directory.Exists(path))
            throw new CloneBenchException(
                $"No recordings: {path} {(File.Exists(path) ? "is a file, not a folder" : "does not exist")}."
            );

        var found = FindAny(path);
        return found.Count > 0
            ? found
            : throw new CloneBenchException(
                $"No recordings in {path}: a recording is a folder with a {Screenplay.FileName}. Make one with: clonebench record"
            );
    }

    /// <summary>The recording in a folder that exists, or all below it, by name. There may be none.</summary>
    public static IReadOnlyList<RecordingLocation> FindAny(string folder)
    {
        if (LooksLikeOne(folder))
            return [Of(folder)];
        return
        [
            .. Below(folder, MaxDepth)
                .Select(found => Named(Path.GetRelativePath(folder, found).Replace('\\', '/'), found))
                .OrderBy(location => location.Name, Natural),
        ];
    }

    /// <summary>A size alone does not say which tour it is, so it gets the name of the folder above.</summary>
    private static RecordingLocation Named(string name, string folder) =>
        new(IsSize(name) ? $"{FolderName(Path.Combine(folder, ".."))}/{name}" : name, folder);

    private static string FolderName(string folder) =>
        Path.GetFileName(Path.TrimEndingDirectorySeparator(Path.GetFullPath(folder)));

    [GeneratedRegex("^[0-9]+x[0-9]+$")]
    private static partial Regex SizePattern();

    // A recording that lost its screenplay must fail, not vanish from the run.
    private static bool LooksLikeOne(string folder) =>
        File.Exists(Path.Combine(folder, Screenplay.FileName))
        || File.Exists(Path.Combine(folder, "markers.json"))
        || File.Exists(Path.Combine(folder, "screenshots", "0", "screenshot.png"));

    // Reports hold a copy of the screenplay too.
    private static bool IsReport(string folder) =>
        Directory.Exists(Path.Combine(folder, "asserts")) || File.Exists(Path.Combine(folder, "execution-log.json"));

    private static IEnumerable<string> Below(string parent, int depth) =>
        Directory
            .EnumerateDirectories(parent, "*", new EnumerationOptions())
            .Where(folder => Path.GetFileName(folder) is not (['.', ..] or "node_modules") && !IsReport(folder))
            .SelectMany(folder =>
                LooksLikeOne(folder) ? [folder]
                : depth > 1 ? Below(folder, depth - 1)
                : []
            );
}
