using System.Text.Json;
using System.Text.RegularExpressions;
using CloneBench.Common;

namespace CloneBench.Integrity;

/// <summary>Something on the page that draws pixels of its own.</summary>
/// <param name="Tag">The element or pseudo-element.</param>
/// <param name="Url">The file, if it has one.</param>
/// <param name="FrameId">The frame that loaded the file.</param>
/// <param name="Bounds">In CSS pixels from the corner of the viewport.</param>
internal sealed record PixelSource(string Tag, string? Url, string FrameId, Box Bounds);

/// <summary>Reads the browser's own DOM snapshots, which take in frames, closed shadow roots and pseudo-elements.</summary>
internal sealed partial class DrawnPage
{
    public static readonly string[] ImageStyles =
    [
        "background-image",
        "content",
        "border-image-source",
        "mask-image",
        "list-style-image",
    ];

    private static readonly string[] DrawingTags = ["img", "canvas", "video", "object", "embed", "image", "svg"];

    public DrawnPage(IEnumerable<JsonElement> snapshots)
    {
        foreach (var snapshot in snapshots)
        {
            string[] strings = [.. snapshot.GetProperty("strings").EnumerateArray().Select(TextOf)];
            Dictionary<int, Box> frames = [];
            foreach (var (index, document) in snapshot.GetProperty("documents").EnumerateArray().Index())
                Read(document, strings, frames.GetValueOrDefault(index), frames);
        }
    }

    /// <summary>Every element, as <see cref="CopiedMarkupCheck.StartTag"/> spells it.</summary>
    public HashSet<string> StartTags { get; } = [];

    public List<PixelSource> Surfaces { get; } = [];

    private static string TextOf(JsonElement text)
    {
        try
        {
            return text.GetString()!;
        }
        catch (InvalidOperationException)
        {
            // Half a surrogate pair.
            return "";
        }
    }

    private static bool IsImageType((string Name, string Value) attribute) =>
        attribute.Name == "type" && attribute.Value.Equals("image", StringComparison.OrdinalIgnoreCase);

    private static Dictionary<int, int> Sparse(JsonElement nodes, string name) =>
        nodes.TryGetProperty(name, out var column)
            ? column
                .GetProperty("index")
                .EnumerateArray()
                .Zip(column.GetProperty("value").EnumerateArray())
                .ToDictionary(cell => cell.First.GetInt32(), cell => cell.Second.GetInt32())
            : [];

    private void Read(JsonElement document, string[] strings, Box frame, Dictionary<int, Box> frames)
    {
        string Text(JsonElement index) => strings.ElementAtOrDefault(index.GetInt32()) ?? "";

        var (nodes, layout) = (document.GetProperty("nodes"), document.GetProperty("layout"));
        var tags = nodes.GetProperty("nodeName").EnumerateArray().Select(name => Text(name).ToLowerInvariant()).ToList();
        var attributes = nodes
            .GetProperty("attributes")
            .EnumerateArray()
            .Select(list => list.EnumerateArray().Select(Text).Chunk(2).Select(pair => (Name: pair[0], Value: pair[1])).ToList())
            .ToList();
        StartTags.UnionWith(tags.Zip(attributes, CopiedMarkupCheck.StartTag));

        var (sources, contents) = (Sparse(nodes, "currentSourceURL"), Sparse(nodes, "contentDocumentIndex"));
        var (x, y) = (
            frame.X - document.GetProperty("scrollOffsetX").GetDouble(),
            frame.Y - document.GetProperty("scrollOffsetY").GetDouble()
        );
        var frameId = Text(document.GetProperty("frameId"));
        foreach (
            var (index, bounds, styles) in layout
                .GetProperty("nodeIndex")
                .EnumerateArray()
                .Zip(layout.GetProperty("bounds").EnumerateArray(), layout.GetProperty("styles").EnumerateArray())
        )
        {
            var node = index.GetInt32();
            var box = new Box(bounds[0].GetDouble() + x, bounds[1].GetDouble() + y, bounds[2].GetDouble(), bounds[3].GetDouble());
            if (contents.TryGetValue(node, out var inner))
                frames[inner] = box;
            if (DrawingTags.Contains(tags[node]) || (tags[node] == "input" && attributes[node].Exists(IsImageType)))
                Surfaces.Add(
                    new PixelSource(
                        tags[node],
                        sources.TryGetValue(node, out var source) ? strings.ElementAtOrDefault(source) : null,
                        frameId,
                        box
                    )
                );
            if (!tags[node].StartsWith('#'))
                Surfaces.AddRange(
                    styles
                        .EnumerateArray()
                        .SelectMany(style => Address().Matches(Text(style)))
                        .Select(url => new PixelSource(tags[node], url.Groups[1].Value, frameId, box))
                );
        }
    }

    [GeneratedRegex("url\\(\"([^\"]*)\"")]
    private static partial Regex Address();
}
