using CloneBench.Capture;
using CloneBench.Common;
using CloneBench.Findings.Matching;
using CloneBench.Imaging;
using CloneBench.Recordings;

namespace CloneBench.Authoring.Recorder;

/// <summary>Puts a fresh recording in the place of an old one, and leaves alone each file that has nothing new to say.</summary>
/// <param name="oldFolder">The recording that is updated.</param>
/// <param name="freshFolder">The fresh recording, which is gone afterwards.</param>
internal sealed class RecordingUpdate(string oldFolder, string freshFolder)
{
    /// <summary>These tell when each step happened, so they are replaced together or not at all.</summary>
    private static readonly string[] TimedFiles = [ScreenVideo.FileName, "markers.json", Screenplay.FileName];

    private static readonly string[] CapturedFolders = ["assets", "screenshots"];

    /// <param name="entries">The files and folders that make a recording, with the screenplay last.</param>
    public void Apply(IReadOnlyList<string> entries) => Disk.Change(oldFolder, () =>
        {
            if (TryLoad(oldFolder) is { } old && TryLoad(freshFolder) is { } fresh)
                KeepWhatOnlySeemsNew(old, fresh);
            foreach (
                var file in entries.SelectMany(entry => FilesOf(freshFolder, entry).Union(FilesOf(oldFolder, entry))).ToList()
            )
                ReplaceIfDifferent(file);
            Directory.Delete(freshFolder, recursive: true);
        });

    /// <summary>Null for a damaged recording, which an update is there to mend.</summary>
    private static Recording? TryLoad(string folder)
    {
        try
        {
            return Recording.Load(RecordingLocation.Of(folder));
        }
        catch (CloneBenchException error)
        {
            VerboseLog.Write($"The update compares only bytes: {error.Message}");
            return null;
        }
    }

    private static IEnumerable<string> FilesOf(string recording, string entry)
    {
        var path = Path.Combine(recording, entry);
        var files = Directory.Exists(path) ? Directory.GetFiles(path, "*", SearchOption.AllDirectories) : [path];
        return files.Where(File.Exists).Select(file => Path.GetRelativePath(recording, file));
    }

    private static string WithoutTimes(Screenplay screenplay) =>
        Json.Format(
            screenplay with
            {
                Metadata = screenplay.Metadata with { GeneratedAt = null },
                Steps = [.. screenplay.Steps.Select(step => step with { Reference = null })],
            }
        );

    /// <summary>Whether each region of one step overlaps a region of the other. Their edges move with their content.</summary>
    private static bool IgnoreTheSamePlaces(Step one, Step other)
    {
        static bool Covers(Step step, Region region) =>
            region.Box is { } box
            && step.IgnoredRegions.Any(own => own.Target == region.Target && own.Box?.Intersect(box).Area > 0);

        return one.IgnoredRegions.All(region => Covers(other, region)) && other.IgnoredRegions.All(region => Covers(one, region));
    }

    private static Difference Compare(Assertion old, Assertion fresh, double scale)
    {
        try
        {
            using Picture before = Picture.Load(old.ImagePath),
                after = Picture.Load(fresh.ImagePath);
            if (ReferenceImage.HaveSamePixels(before, after))
                return Difference.None;
            List<Box> ignored = [.. old.Step.IgnoredRegions.Select(region => region.Box).OfType<Box>()];
            var onlyVaries =
                ignored.Count > 0
                && IgnoreTheSamePlaces(old.Step, fresh.Step)
                && new ScreenshotPair(before, after, ignored, scale).AreAlike();
            return onlyVaries ? Difference.InIgnoredRegions : Difference.Real;
        }
        catch (CloneBenchException error)
        {
            VerboseLog.Write($"The update replaces a screenshot that it cannot read: {error.Message}");
            return Difference.Real;
        }
    }

    /// <summary>
    /// Copies old files over fresh ones that differ only in their encoding, their times or their dynamic content.
    /// </summary>
    private void KeepWhatOnlySeemsNew(Recording old, Recording fresh)
    {
        var scale = fresh.ReadEnvironment().DeviceScale;
        List<Step> steps = [.. fresh.Screenplay.Steps];
        foreach (var assertion in fresh.Assertions)
        {
            var image = Path.GetRelativePath(freshFolder, assertion.ImagePath);
            var before = old.Assertions.FirstOrDefault(other => Path.GetRelativePath(oldFolder, other.ImagePath) == image);
            var difference = before is null ? Difference.Real : Compare(before, assertion, scale);
            if (difference != Difference.Real)
                KeepOld(image);
            if (difference == Difference.InIgnoredRegions)
            {
                KeepOldSnapshot(Path.GetDirectoryName(image)!);
                steps[assertion.StepIndex] = assertion.Step with
                {
                    Mask = before!.Step.Mask,
                    DynamicRegions = before.Step.DynamicRegions,
                };
            }
        }

        RemoveUnusedAssets(fresh);
        var screenplay = fresh.Screenplay with { Steps = steps };
        Json.Save(fresh.ScreenplayPath, screenplay);
        var captured = CapturedFolders.SelectMany(entry => FilesOf(freshFolder, entry).Union(FilesOf(oldFolder, entry)));
        if (captured.All(IsUnchanged) && WithoutTimes(screenplay) == WithoutTimes(old.Screenplay))
            Array.ForEach(TimedFiles, KeepOld);
    }

    private void KeepOldSnapshot(string folder)
    {
        if (!PageSnapshot.FileNames.All(name => File.Exists(Path.Combine(oldFolder, folder, name))))
            return;
        foreach (var name in PageSnapshot.FileNames)
            KeepOld(Path.Combine(folder, name));
        foreach (var hash in AssetManifest.HashesIn(Path.Combine(oldFolder, folder)))
            KeepOld(Path.Combine("assets", hash));
    }

    private void RemoveUnusedAssets(Recording fresh)
    {
        var used = fresh.Assertions.SelectMany(assertion => AssetManifest.HashesIn(Path.GetDirectoryName(assertion.ImagePath)!));
        var stored = FilesOf(freshFolder, "assets").Select(file => Path.GetFileName(file)).Where(AssetManifest.IsHash);
        foreach (var hash in stored.Except(used).ToList())
            File.Delete(Path.Combine(freshFolder, "assets", hash));
    }

    /// <summary>Makes the fresh recording's file what the old one's is, or absent if that is.</summary>
    private void KeepOld(string file)
    {
        var (old, fresh) = (Path.Combine(oldFolder, file), Path.Combine(freshFolder, file));
        Directory.CreateDirectory(Path.GetDirectoryName(fresh)!);
        if (File.Exists(old))
            File.Copy(old, fresh, overwrite: true);
        else
            File.Delete(fresh);
    }

    private bool IsUnchanged(string file)
    {
        var (old, fresh) = (Path.Combine(oldFolder, file), Path.Combine(freshFolder, file));
        return File.Exists(old) && File.Exists(fresh) && File.ReadAllBytes(old).AsSpan().SequenceEqual(File.ReadAllBytes(fresh));
    }

    private void ReplaceIfDifferent(string file)
    {
        if (IsUnchanged(file))
            return;
        var (old, fresh) = (Path.Combine(oldFolder, file), Path.Combine(freshFolder, file));

        // Only renames, so that the old files are whole somewhere until the new ones are all in place.
        Move(old, Path.Combine(freshFolder, "old", file));
        Move(fresh, old);
        for (var folder = Path.GetDirectoryName(file); !string.IsNullOrEmpty(folder); folder = Path.GetDirectoryName(folder))
        {
            if (!Directory.EnumerateFileSystemEntries(Path.Combine(oldFolder, folder)).Any())
                Directory.Delete(Path.Combine(oldFolder, folder));
        }
    }

    private static void Move(string from, string to)
    {
        if (!File.Exists(from))
            return;
        Directory.CreateDirectory(Path.GetDirectoryName(to)!);
        File.Move(from, to);
    }

    private enum Difference
    {
        None,
        InIgnoredRegions,
        Real,
    }
}
