using System.Security.Cryptography;
using System.Text;
using System.Text.Json;
using CloneBench.Common;
using CloneBench.Findings;
using CloneBench.Findings.Assets;
using CloneBench.Imaging;
using CloneBench.Recordings;
using CloneBench.Results;
using CloneBench.Scoring;

namespace CloneBench.Running;

/// <summary>What a recording whose steps are not exact cannot give a clone, each by the numbers of its screenshots.</summary>
/// <param name="Unexplained">Those that differ from the one before, with no step between.</param>
/// <param name="StaleSnapshots">Those whose styles.json does not show what they do.</param>
/// <param name="WithoutAssets">Those with a photo or a video's frame that is in no asset.</param>
internal sealed record RecordingFlaws(
    IReadOnlyList<int> Unexplained,
    IReadOnlyList<int> StaleSnapshots,
    IReadOnlyList<int> WithoutAssets
)
{
    /// <summary>Anything smaller, in square CSS pixels, is an avatar or a thumbnail, and too small to be sure of.</summary>
    private const int SmallestPicture = 120 * 120;

    /// <summary>Searching the assets takes seconds, so the answer for a recording that has some is kept.</summary>
    public static RecordingFlaws Of(Recording recording, double scale)
    {
        if (!Directory.Exists(Path.Combine(recording.Folder, "assets")))
            return Find(recording, scale);
        var path = Path.Combine(UserCache.Folder, "recording-flaws", $"{FingerprintOf(recording)}.json");
        if (ReadKept(path) is { } kept)
            return kept;
        var flaws = Find(recording, scale);
        try
        {
            Json.Save(path, flaws);
        }
        catch (CloneBenchException error)
        {
            VerboseLog.Write($"The recording's flaws will be looked for again next time: {error.Message}");
        }

        return flaws;
    }

    /// <summary>One warning for the whole run, with what its replay had to allow for. Null if there is nothing to say.</summary>
    public string? Warning(IEnumerable<StepEntry> steps)
    {
        var assertions = steps.Select(step => step.Assertion).OfType<AssertionEntry>().ToList();
        IEnumerable<int> Where(Func<AssertionEntry, bool> holds) => assertions.Where(holds).Select(own => own.ScreenshotIndex);

        (string Flaw, IEnumerable<int> Screenshots)[] kinds =
        [
            ("A change that no step explains", Unexplained),
            ("A scroll that no step names, which the clone was lined up with", Where(own => own.PanesLinedUp == true)),
            ("Taken before its step took effect", Where(own => own.ComparedState == ComparedState.BeforeStep)),
            ("A snapshot (styles.json) of another moment, so trust the pixels", StaleSnapshots),
            ("A picture for which no asset was found, such as a video's frame", WithoutAssets),
        ];
        var sentences = kinds
            .Where(kind => kind.Screenshots.Any())
            .Select(kind => $"{kind.Flaw}: {Name([.. kind.Screenshots])}.");
        return string.Join(' ', sentences) is { Length: > 0 } text ? $"{Summary.RecordingFlawsOpening} {text}" : null;
    }

    private static string Name(List<int> numbers) =>
        $"{(numbers.Count == 1 ? "screenshot" : "screenshots")} {string.Join(", ", numbers)}";

    private static RecordingFlaws Find(Recording recording, double scale)
    {
        using var assets = new RecordedAssets(recording.Folder);
        AssetFeatureSearch? search = null;
        List<int> stale = [],
            withoutAssets = [];
        try
        {
            foreach (var assertion in recording.Assertions)
            {
                using var screenshot = Picture.Load(assertion.ImagePath);
                if (RecordedSnapshot.Load(assertion, screenshot, scale) is (null, not null))
                    stale.Add(assertion.Number);
                var photos = PageScores.PhotosIn(screenshot, scale).FindAll(photo => photo.Area >= SmallestPicture);
                if (photos.Count > 0 && !AreAllAssets(photos, screenshot, search ??= new(assets.Pictures), scale))
                    withoutAssets.Add(assertion.Number);
            }
        }
        finally
        {
            search?.Dispose();
        }

        return new([.. UnexplainedChanges.In(recording, scale).Select(assertion => assertion.Number)], stale, withoutAssets);
    }

    private static bool AreAllAssets(List<Box> photos, Picture screenshot, AssetFeatureSearch search, double scale)
    {
        const double LeastCoveredShare = 0.3;
        var places = search.FindIn(screenshot.Pixels).ConvertAll(found => found.Placement.Scale(1 / scale));
        return photos.TrueForAll(photo => places.Sum(place => place.Intersect(photo).Area) > LeastCoveredShare * photo.Area);
    }

    /// <summary>Changes with the screenplay, with the name, size or date of any file, and with this library.</summary>
    private static string FingerprintOf(Recording recording)
    {
        var files = new DirectoryInfo(recording.Folder)
            .EnumerateFiles("*", new EnumerationOptions { RecurseSubdirectories = true })
            .Append(new FileInfo(recording.ScreenplayPath))
            .Select(file => FormattableString.Invariant($"{file.FullName} {file.Length} {file.LastWriteTimeUtc.Ticks}"))
            .Order(StringComparer.Ordinal);
        var text = string.Join('\n', files.Append(typeof(RecordingFlaws).Assembly.FullName));
        return Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(text)));
    }

    private static RecordingFlaws? ReadKept(string path)
    {
        try
        {
            var kept = File.Exists(path)
                ? JsonSerializer.Deserialize<RecordingFlaws>(File.ReadAllBytes(path), Json.Compact)
                : null;
            return kept is { Unexplained: not null, StaleSnapshots: not null, WithoutAssets: not null } ? kept : null;
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or JsonException)
        {
            VerboseLog.Write($"{path} could not be read, and is made again: {error.Message}");
            return null;
        }
    }
}
