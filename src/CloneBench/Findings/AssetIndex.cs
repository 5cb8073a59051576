using System.Text.Json;
using CloneBench.Common;
using CloneBench.Findings.Assets;
using CloneBench.Findings.Faults;
using CloneBench.Findings.Matching;
using CloneBench.Imaging;
using CloneBench.Recordings;
using OpenCvSharp;

namespace CloneBench.Findings;

/// <summary>An asset in a screenshot.</summary>
/// <param name="Screenshot">The assertion's number.</param>
/// <param name="Asset">The file, from the recording's folder.</param>
/// <param name="Place">In CSS pixels. A picture that is cropped may reach beyond what shows.</param>
/// <param name="Name">The file's name on the original, if a manifest has it.</param>
internal sealed record ShownAsset(int Screenshot, string Asset, Box Place, string? Name);

/// <summary>Says which of a recording's assets shows where, in which screenshot.</summary>
internal static class AssetIndex
{
    /// <summary>The most small shapes of one screenshot that are compared with every asset.</summary>
    private const int MaxShapes = 80;

    public static List<ShownAsset> Of(Recording recording)
    {
        using var assets = new RecordedAssets(recording.Folder);
        using var features = new AssetFeatureSearch(assets.Pictures);
        var scale = recording.ReadEnvironment().DeviceScale;
        var names = recording
            .Assertions.SelectMany(ReadManifest)
            .Where(entry => File.Exists(Path.Combine(recording.Folder, entry.Asset)))
            .Distinct()
            .ToList();
        List<ShownAsset> index = [];
        foreach (var assertion in recording.Assertions)
        {
            using var screenshot = Picture.Load(assertion.ImagePath);
            var shown = NamedBySnapshot(assertion, screenshot, scale, names).ToList();
            var seen = assets.Pictures.Count == 0 ? [] : SeenInPixels(screenshot, scale, assets, features);
            foreach (var (picture, placement) in seen.OrderByDescending(one => one.Picture.Size.Width))
            {
                var place = placement.Scale(1 / scale);
                // A site loads one picture in several sizes. The largest stands for them all.
                if (!shown.Exists(other => other.Place.Overlap(place) > 0.5))
                    shown.Add(
                        new ShownAsset(
                            assertion.Number,
                            picture.Path,
                            place,
                            names.Find(entry => entry.Asset == picture.Path).Name
                        )
                    );
            }

            index.AddRange(shown.OrderBy(one => Math.Round(one.Place.Y)).ThenBy(one => one.Place.X));
        }

        return index;
    }

    /// <summary>A Markdown page with a table for each recording.</summary>
    public static string Page(IEnumerable<Recording> recordings) =>
        "# Which asset shows where\n"
        + string.Concat(recordings.Select(recording => $"\n## {Markdown.Text(recording.Name)}\n\n{Table(Of(recording))}"));

    /// <summary>An asset that stays in its place has one row for all its screenshots.</summary>
    private static string Table(List<ShownAsset> index)
    {
        if (index.Count == 0)
            return "No asset was found in its screenshots.\n";
        var rows =
            from shown in index
            group shown.Screenshot by (Place: FaultMessages.Place(shown.Place), shown.Asset, shown.Name) into same
            select new[] { string.Join(", ", same.Distinct()), same.Key.Place, same.Key.Asset, same.Key.Name ?? "" };
        return Markdown.Table(["Screenshots", "Size and place", "File", "Name on the original"], rows);
    }

    private static IEnumerable<(string Asset, string Name)> ReadManifest(Assertion assertion)
    {
        var path = Path.Combine(RecordedSnapshot.FolderOf(assertion), "manifest.json");
        try
        {
            var entries = File.Exists(path)
                ? JsonFile.Load(path).Take("assets")?.Deserialize<List<ManifestEntry?>>(Json.Compact)
                : null;
            return from entry in entries ?? []
                where entry is { Url: not null, Hash.Length: > 0 } && entry.Hash.All(char.IsAsciiLetterOrDigit)
                select ($"assets/{entry.Hash}", PlainText.Shorten(entry.Url!.Split('?', '#')[0].Split('/')[^1], 100));
        }
        catch (Exception error) when (error is CloneBenchException or JsonException)
        {
            VerboseLog.Write($"The asset index has no names from {path}: {error.Message}");
            return [];
        }
    }

    /// <summary>Our own snapshots give each picture's file name, which also finds those that are SVG.</summary>
    private static IEnumerable<ShownAsset> NamedBySnapshot(
        Assertion assertion,
        Picture screenshot,
        double scale,
        List<(string Asset, string Name)> names
    )
    {
        if (RecordedSnapshot.Load(assertion, screenshot, scale).Snapshot is not { FormatVersion: not null } snapshot)
            return [];
        var page = new PageTree(snapshot, new Box(0, 0, screenshot.Width / scale, screenshot.Height / scale));
        bool Shows(PagePart part, string name) =>
            part.Element.Image == name
            || ComputedCss.WithFileNames(part["background-image"]).Contains($"url(\"{name}\")", StringComparison.Ordinal);

        return from part in page.Pieces
            where
                part.IsShown
                && part.Kind != PagePartKind.Text
                && (part.Element.Image is not null || part["background-image"] != "none")
            let files = names.FindAll(entry => Shows(part, entry.Name))
            // Where files share a name, the pixels have to tell which it is.
            where files.Count > 0 && files.DistinctBy(file => file.Name).Count() == files.Count
            from file in files
            select new ShownAsset(assertion.Number, file.Asset, part.Bounds, file.Name);
    }

    private static IEnumerable<(AssetPicture Picture, Box Placement)> SeenInPixels(
        Picture screenshot,
        double scale,
        RecordedAssets assets,
        AssetFeatureSearch features
    )
    {
        using var square = Cv2.GetStructuringElement(MorphShapes.Rect, new Size(3, 3));
        using var steps = screenshot.Pixels.MorphologyEx(MorphTypes.Gradient, square);
        using var edges = BinaryMasks.Above(steps, 12);
        // Icons have too few points to be found by them, but they stand apart as roughly square shapes.
        var shapes = BinaryMasks
            .Regions(edges, 0)
            .Select(shape => shape.Inflate(-1))
            .Where(shape => shape.Height >= 15 * scale && shape.Width / shape.Height is > 0.7 and < 1.5)
            .Take(MaxShapes);
        var small = shapes.Select(shape => assets.ShownIn(screenshot.Pixels, shape)).OfType<(AssetPicture, Box)>();
        return [.. features.FindIn(screenshot.Pixels), .. small];
    }

    private sealed record ManifestEntry(string? Url, string? Hash);
}
