using System.Net;
using System.Text.RegularExpressions;

namespace CloneBench.Integrity;

/// <summary>
/// The elements of a recording's dom.html. A browser wrote that file, so every tag is closed and every attribute is in double
/// quotes, and it needs none of the repairs that an HTML parser makes.
/// </summary>
internal static partial class RecordedMarkup
{
    private static readonly string[] VoidTags =
    [
        "area",
        "base",
        "br",
        "col",
        "embed",
        "hr",
        "img",
        "input",
        "link",
        "meta",
        "source",
        "track",
        "wbr",
    ];

    /// <summary>Every element after its parent. That of the title and those with text before any child have their text.</summary>
    public static List<DomNode> ElementsOf(string html)
    {
        List<DomNode> elements = [];
        Stack<DomNode> open = [];
        foreach (Match tag in Tag().Matches(Unrendered().Replace(html, "")))
        {
            var name = tag.Groups["name"].Value.ToLowerInvariant();
            if (tag.Groups["end"].Success)
            {
                if (open.TryPeek(out var innermost) && innermost.Tag == name)
                    open.Pop();
                continue;
            }

            var attributes = tag.Groups["attribute"].Captures.Zip(tag.Groups["value"].Captures);
            var element = new DomNode(name, open.TryPeek(out var parent) ? parent : null, frameId: "")
            {
                Attributes = [.. attributes.Select(pair => (pair.First.Value, WebUtility.HtmlDecode(pair.Second.Value)))],
                Text = tag.Groups["text"].Value.Trim(),
            };
            elements.Add(element);
            if (!VoidTags.Contains(name))
                open.Push(element);
        }

        return elements;
    }

    /// <summary>The start tag of a shadow root goes and its contents stay, as in the page that the browser draws.</summary>
    [GeneratedRegex(
        @"<!--.*?-->|<script[\s>].*?</script>|<style[\s>].*?</style>|<noscript[\s>].*?</noscript>"
            + @"|<template shadowroot[^>]*>|<template[\s>].*?</template>",
        RegexOptions.Singleline | RegexOptions.NonBacktracking
    )]
    private static partial Regex Unrendered();

    [GeneratedRegex(
        """<(?<end>/)?(?<name>[a-zA-Z][^\s<>/]*)(?>\s+(?<attribute>[^\s"=<>]+)="(?<value>[^"]*)")*\s*/?>(?<text>[^<]*)"""
    )]
    private static partial Regex Tag();
}
