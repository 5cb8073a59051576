using System.Security.Cryptography;
using CloneBench.Common;

namespace CloneBench.Recordings;

/// <summary>A file that an <c>upload</c> action gives to the page.</summary>
internal sealed record UploadFile(string Name, byte[] Bytes)
{
    public const string FolderName = "uploads";
    public const int MaxFilesInAction = 20;
    public const int MaxBytes = 10 << 20;

    /// <summary>Where a recording keeps it. Two files may have one name, so each has a folder named after its content.</summary>
    public string PathInRecording => $"{FolderName}/{Convert.ToHexStringLower(SHA256.HashData(Bytes))[..12]}/{Name}";

    /// <summary>Reads a script, with the files that lie beside it.</summary>
    public static Screenplay LoadScript(string path) =>
        LoadAll(ScreenplayReader.Load(path), path, Path.GetDirectoryName(Path.GetFullPath(path))!);

    /// <summary>Gives each upload action of a screenplay the files that it names.</summary>
    /// <param name="screenplay">As it was read.</param>
    /// <param name="screenplayPath">What errors call it.</param>
    /// <param name="folder">
    /// Where the paths start. They may not leave it: a screenplay may come from anyone, and must not send a site your files.
    /// </param>
    /// <exception cref="CloneBenchException">A file is missing, too large or outside the folder.</exception>
    public static Screenplay LoadAll(Screenplay screenplay, string screenplayPath, string folder)
    {
        StepAction WithFiles(StepAction action, string place) =>
            action with
            {
                Uploads = action.Files?.Select(path => Load(folder, path, place)).ToList(),
                Or = action.Or is null ? null : WithFiles(action.Or, place),
            };

        Step StepWithFiles(Step step, int index) =>
            step with
            {
                Actions = step
                    .Actions?.Select(action => WithFiles(action, ScreenplayReader.PlaceOfStep(screenplayPath, index)))
                    .ToList(),
            };

        return screenplay with
        {
            Steps = [.. screenplay.Steps.Select(StepWithFiles)],
        };
    }

    private static UploadFile Load(string folder, string path, string place)
    {
        try
        {
            var file = Path.Combine(folder, path);
            return Disk.Contains(folder, file)
                ? new UploadFile(Path.GetFileName(file), Disk.ReadBytes(file, MaxBytes))
                : throw new CloneBenchException($"It lies outside {folder}. Copy it there.");
        }
        catch (CloneBenchException error)
        {
            throw new CloneBenchException($"{place}: cannot upload \"{path}\". {error.Message}", error);
        }
    }
}
