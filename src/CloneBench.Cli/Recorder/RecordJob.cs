using CloneBench.Authoring.Recorder;
using CloneBench.Common;
using CloneBench.Recordings;
using CloneBench.Running;

namespace CloneBench.Cli.Recorder;

/// <summary>One recording to make. A command makes several for several viewports, or to update a folder of recordings.</summary>
/// <param name="Folder">Where it goes.</param>
/// <param name="Script">The file with its steps. Null if a person browses.</param>
/// <param name="Viewport">Null for the script's own, or the usual one.</param>
internal sealed record RecordJob(string Folder, string? Script, Viewport? Viewport)
{
    public static List<RecordJob> Plan(RecordRequest request, Settings settings)
    {
        var folder = request.Folder ?? UsualFolder(request, settings);
        var sizes = SizeFoldersIn(folder);
        if (request.Viewports.Count > 1 || (request.Viewports.Count == 1 && sizes.Count > 0))
            return AtEachSize(request, folder, request.Viewports, sizes);
        if (request is { Update: true, Script: not null } && sizes.Count > 0)
            return AtEachSize(
                request,
                folder,
                [.. sizes.Select(size => EnvironmentChoices.ParseViewport(Path.GetFileName(size)))],
                sizes
            );

        Viewport? viewport = request.Viewports is [var only] ? only : null;
        if (request is not { Update: true, Script: null, Image: null })
            return [new RecordJob(folder, request.Script, viewport)];

        var recordings = RecordingLocation.FindAll(folder);
        if (recordings.Count > 1 && viewport is not null)
            throw new CloneBenchException($"--viewport goes with one recording, and {folder} holds {recordings.Count}.");
        return [.. recordings.Select(found => new RecordJob(found.Folder, ScreenplayIn(found.Folder), viewport))];
    }

    public static string ScreenplayIn(string folder) => Path.Combine(folder, Screenplay.FileName);

    /// <summary>Among the project's recordings: named after the script or image, or the first free "tour".</summary>
    private static string UsualFolder(RecordRequest request, Settings settings)
    {
        var recordings = Path.GetRelativePath(".", settings.RecordingsPath());
        if (File.Exists(ScreenplayIn(recordings)))
            return recordings;
        if ((request.Script ?? request.Image) is { } source)
            return Path.Combine(recordings, Path.GetFileNameWithoutExtension(source));
        if (request.Update)
            return recordings;
        return Enumerable
            .Range(1, int.MaxValue)
            .Select(number => Path.Combine(recordings, number == 1 ? "tour" : $"tour-{number}"))
            .First(folder => !Path.Exists(folder));
    }

    private static List<string> SizeFoldersIn(string folder) =>
        Directory.Exists(folder)
            ? [.. Directory.GetDirectories(folder).Where(size => RecordingLocation.IsSize(Path.GetFileName(size))).Order()]
            : [];

    private static List<RecordJob> AtEachSize(
        RecordRequest request,
        string folder,
        IReadOnlyList<Viewport> viewports,
        List<string> existing
    )
    {
        if (request.Image is not null)
            throw new CloneBenchException(
                "--from-image makes one recording, so it takes one --viewport and a folder of its own."
            );
        if (File.Exists(ScreenplayIn(folder)))
        {
            throw new CloneBenchException(
                $"{folder} holds a recording of one size. For several, choose another folder and pass "
                    + $"--script {PlainText.ShellWord(ScreenplayIn(folder))}"
            );
        }

        // A size with no steps of its own plays those of another. If there is none, a person browses the first.
        var otherSize = existing.Select(ScreenplayIn).FirstOrDefault(File.Exists);
        List<RecordJob> jobs = [];
        foreach (var viewport in viewports.Distinct())
        {
            var own = Path.Combine(folder, $"{viewport.Width}x{viewport.Height}");
            var script = request.Script ?? (File.Exists(ScreenplayIn(own)) ? ScreenplayIn(own) : otherSize);
            jobs.Add(new RecordJob(own, script, viewport));
            otherSize ??= ScreenplayIn(own);
        }

        return jobs;
    }
}
