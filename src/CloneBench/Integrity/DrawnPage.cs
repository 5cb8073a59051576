using System.Text.RegularExpressions;
using CloneBench.Common;

namespace CloneBench.Integrity;

/// <summary>Something on the page that draws pixels of its own.</summary>
/// <param name="Tag">The element or pseudo-element.</param>
/// <param name="Url">The file, if it has one.</param>
/// <param name="FrameId">The frame that loaded the file.</param>
/// <param name="Bounds">In CSS pixels from the corner of the viewport.</param>
internal sealed record PixelSource(string Tag, string? Url, string FrameId, Box Bounds);

/// <summary>A text that is laid out on the screen and is not transparent. Something else may still lie over it.</summary>
internal sealed record LiveText(string Text, Box Bounds, bool IsInField);

/// <summary>What a clone's page holds at one moment.</summary>
/// <param name="nodes">Each after its parent.</param>
internal sealed partial class DrawnPage(IReadOnlyList<DomNode> nodes)
{
    private static readonly string[] DrawingTags = ["img", "canvas", "video", "object", "embed", "image", "svg"];

    public IEnumerable<DomNode> Elements => nodes.Where(node => node.IsElement);

    public List<PixelSource> PixelSources => field ??= [.. nodes.SelectMany(PixelSourcesOf)];

    /// <summary>The boxes that answer a click, or look as if they would.</summary>
    public IEnumerable<Box> Controls =>
        Elements
            .Where(element => element.IsClickable || element.Styles.GetValueOrDefault("cursor") == "pointer")
            .Select(element => element.Bounds)
            .OfType<Box>();

    /// <summary>In the order of the document.</summary>
    public List<LiveText> TextsOn(Box screen)
    {
        HashSet<DomNode> transparent = [];
        List<LiveText> texts = [];
        foreach (var node in nodes)
        {
            if (node.Styles.GetValueOrDefault("opacity") == "0" || (node.Parent is { } parent && transparent.Contains(parent)))
                transparent.Add(node);
            var isShown = !transparent.Contains(node) && node.Styles.GetValueOrDefault("visibility") == "visible";
            var text = node.FieldValue ?? node.Text;
            if (isShown && !string.IsNullOrWhiteSpace(text) && node.Bounds is { } bounds && bounds.Intersect(screen).Area > 1)
                texts.Add(new LiveText(text, bounds, IsInField: node.FieldValue is not null));
        }

        return texts;
    }

    private static IEnumerable<PixelSource> PixelSourcesOf(DomNode node)
    {
        if (node.Bounds is not { } bounds || node.Tag.StartsWith('#'))
            yield break;
        if (DrawingTags.Contains(node.Tag) || (node.Tag == "input" && node.Attributes.Any(IsImageType)))
            yield return new PixelSource(node.Tag, node.SourceUrl, node.FrameId, bounds);
        foreach (
            var url in DomSnapshotReader.ImageStyleNames.SelectMany(name =>
                Address().Matches(node.Styles.GetValueOrDefault(name, ""))
            )
        )
            yield return new PixelSource(node.Tag, url.Groups[1].Value, node.FrameId, bounds);
    }

    private static bool IsImageType((string Name, string Value) attribute) =>
        attribute.Name == "type" && attribute.Value.Equals("image", StringComparison.OrdinalIgnoreCase);

    [GeneratedRegex("url\\(\"([^\"]*)\"")]
    private static partial Regex Address();
}
