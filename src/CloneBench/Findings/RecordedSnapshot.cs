using System.Text.Json;
using CloneBench.Capture;
using CloneBench.Common;
using CloneBench.Findings.Matching;
using CloneBench.Imaging;
using CloneBench.Recordings;

namespace CloneBench.Findings;

/// <summary>Reads the styles.json beside a reference screenshot, ours or Cloning Bench's.</summary>
internal static class RecordedSnapshot
{
    private static readonly JsonSerializerOptions Strict = new(Json.Compact) { RespectNullableAnnotations = true };
    private static readonly string[] PictureTags = ["img", "image", "svg", "canvas", "video"];

    /// <summary>The folder of an assertion's snapshots, for both spellings of its screenshot's path.</summary>
    public static string FolderOf(Assertion assertion) =>
        Path.GetFileNameWithoutExtension(assertion.ImagePath) is var name && name.All(char.IsAsciiDigit)
            ? Path.Combine(Path.GetDirectoryName(assertion.ImagePath)!, name)
            : Path.GetDirectoryName(assertion.ImagePath)!;

    /// <summary>
    /// The snapshot, if there is one that shows what the screenshot does. Otherwise why not, if a file is at fault.
    /// </summary>
    public static (StyleSnapshot? Snapshot, string? Problem) Load(Assertion assertion, Picture screenshot, double scale)
    {
        var screen = new Box(0, 0, screenshot.Width / scale, screenshot.Height / scale);
        return LoadFirst(assertion, PageTree.Surroundings(screen), snapshot =>
            snapshot.FormatVersion is not null || SnapshotCheck.Agrees(new PageTree(snapshot, screen), screenshot, scale)
        );
    }

    /// <summary>The whole snapshot, whether or not it was taken at the moment of its screenshot.</summary>
    public static StyleSnapshot? LoadUnchecked(Assertion assertion) =>
        LoadFirst(assertion, new Box(0, 0, 0, 0).Inflate(1e6), _ => true).Snapshot;

    private static (StyleSnapshot? Snapshot, string? Problem) LoadFirst(
        Assertion assertion,
        Box area,
        Func<StyleSnapshot, bool> isAccepted
    )
    {
        string[] paths =
        [
            Path.Combine(FolderOf(assertion), "full", "styles.json"),
            Path.Combine(FolderOf(assertion), "viewport", "styles.json"),
        ];
        string? problem = null;
        foreach (var path in paths.Where(File.Exists))
        {
            int? version = null;
            try
            {
                var file = JsonFile.Load(path);
                version = file.Integer("format_version", 1, int.MaxValue);
                FormatVersions.RequireKnown(path, version, StyleSnapshot.CurrentFormatVersion);
                var snapshot = Read(file, version, area);
                if (isAccepted(snapshot))
                    return (snapshot, null);
                problem ??= $"{path} does not show what its screenshot does.";
            }
            catch (CloneBenchException error) when (!(version > StyleSnapshot.CurrentFormatVersion))
            {
                problem ??= error.Message;
            }
            catch (Exception error) when (error is JsonException or InvalidOperationException or KeyNotFoundException)
            {
                problem ??= $"{path} is not a style snapshot.";
            }
        }

        return (null, problem);
    }

    private static StyleSnapshot Read(JsonFields file, int? version, Box area)
    {
        var near = (file.Take("elements") ?? throw file.Error("there are no \"elements\"."))
            .EnumerateArray()
            .Where(element =>
                element.TryGetProperty("bounds", out var bounds) && bounds.Deserialize<Box>(Strict).Intersect(area).Area > 0
            );
        var elements = version is null
            ? Completed([.. near.Select(ReadBase)])
            : [.. near.Select(element => element.Deserialize<PageElement>(Strict)!)];
        return new StyleSnapshot(default, elements) { FormatVersion = version, SourceHash = file.Text("source_hash") };
    }

    private static PageElement ReadBase(JsonElement element, int index)
    {
        string Text(string key) => element.TryGetProperty(key, out var value) ? value.ToString() : "";

        return new PageElement
        {
            Id = index,
            Role = Text("role"),
            Name = string.Join(' ', Text("name").Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries)),
            Bounds = element.GetProperty("bounds").Deserialize<Box>(Strict),
            Styles = element
                .GetProperty("styles")
                .EnumerateObject()
                .DistinctBy(style => style.Name)
                .ToDictionary(style => style.Name, style => style.Value.ToString()),
            Image = PictureTags.Contains(Text("role")) ? Text("role") : null,
        };
    }

    /// <summary>
    /// Works out what Cloning Bench leaves out: parents from order and geometry, and own text from the innermost names.
    /// </summary>
    private static List<PageElement> Completed(List<PageElement> elements)
    {
        List<PageElement> open = [],
            placed = [];
        foreach (var element in elements)
        {
            var holder = open.FindLastIndex(other =>
                other.Bounds.Inflate(2).Intersect(element.Bounds).Area >= 0.9 * element.Bounds.Area
            );
            if (holder >= 0 && open[holder].Image is not null)
                continue;
            open.RemoveRange(holder + 1, open.Count - holder - 1);
            placed.Add(element with { Parent = holder < 0 ? null : open[holder].Id });
            open.Add(element);
        }

        var hasNamedInside = new HashSet<int?>();
        foreach (
            var element in Enumerable
                .Reverse(placed)
                .Where(element => (element.Name.Length > 0 && element.Image is null) || hasNamedInside.Contains(element.Id))
        )
            hasNamedInside.Add(element.Parent);
        return placed.ConvertAll(element =>
            hasNamedInside.Contains(element.Id) || element.Image is not null ? element : element with { Text = element.Name }
        );
    }
}
