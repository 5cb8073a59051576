using System.Net;
using System.Text.RegularExpressions;

namespace CloneBench.Integrity;

/// <summary>
/// Tells a page that is a recording's dom.html. It goes by the live DOM, so it does not matter how the markup got there,
/// and leaves out what a copy has to change to work: addresses, scripts and the head.
/// </summary>
internal static partial class CopiedMarkupCheck
{
    /// <summary>Fewer different tags than this can be the same by chance.</summary>
    private const int LeastTags = 12;

    private const double LeastShare = 0.9;

    private static readonly string[] Changeable =
    [
        "src",
        "srcset",
        "href",
        "xlink:href",
        "action",
        "poster",
        "style",
        "nonce",
        "value",
    ];

    /// <summary>What a clone is asked to match, and so proves nothing.</summary>
    private static readonly string[] Public =
    [
        "role",
        "alt",
        "title",
        "placeholder",
        "type",
        "width",
        "height",
        "hidden",
        "lang",
    ];

    /// <summary>The tag with its attributes in order. Empty if none of them is the page's own choice.</summary>
    public static string StartTag(string tag, IEnumerable<(string Name, string Value)> attributes)
    {
        var own = attributes
            .Select(attribute => (Name: attribute.Name.ToLowerInvariant(), attribute.Value))
            .Where(attribute =>
                !Changeable.Contains(attribute.Name)
                && !Public.Contains(attribute.Name)
                && !attribute.Name.StartsWith("aria-", StringComparison.Ordinal)
            )
            .Select(attribute => $" {attribute.Name}=\"{attribute.Value}\"")
            .Order(StringComparer.Ordinal)
            .ToList();
        return own.Count == 0 ? "" : $"<{tag}{string.Concat(own)}>";
    }

    /// <summary>A sentence that says how the page copies the recorded DOM, or null if it does not.</summary>
    public static string? Copying(string recorded, string served, HashSet<string> liveTags)
    {
        if (recorded.Trim() is { Length: > 0 } whole && served.Contains(whole, StringComparison.Ordinal))
            return "The page is served with the very text of";
        var tags = StartTagsIn(recorded);
        var shared = tags.FindAll(liveTags.Contains);
        return tags.Count >= LeastTags && shared.Count >= LeastShare * tags.Count
            ? $"The page has {shared.Count} of the {tags.Count} different start tags, "
                + $"such as {shared.Where(tag => tag.Length <= 120).MaxBy(tag => tag.Length)}, of"
            : null;
    }

    // A browser wrote this HTML, so every attribute is in double quotes. An icon's shapes are the recording's to give.
    private static List<string> StartTagsIn(string html) =>
        [
            .. Tag()
                .Matches(Unrendered().Replace(html, ""))
                .Select(tag =>
                    StartTag(
                        tag.Groups[1].Value.ToLowerInvariant(),
                        tag.Groups[2]
                            .Captures.Zip(tag.Groups[3].Captures, (name, value) =>
                                (name.Value, WebUtility.HtmlDecode(value.Value))
                            )
                    )
                )
                .Where(tag => tag.Length > 0)
                .Distinct(),
        ];

    [GeneratedRegex(
        @"<!--.*?-->|<head[\s>].*?</head>|<script[\s>].*?</script>|<style[\s>].*?</style>|<noscript[\s>].*?</noscript>|<svg[\s>].*?</svg>"
            + @"|<template shadowroot[^>]*>|<template[\s>].*?</template>",
        RegexOptions.Singleline | RegexOptions.NonBacktracking
    )]
    private static partial Regex Unrendered();

    [GeneratedRegex("""<([a-zA-Z][^\s<>]*)(?>\s+([^\s"=<>]+)="([^"]*)")+\s*/?>""")]
    private static partial Regex Tag();
}
