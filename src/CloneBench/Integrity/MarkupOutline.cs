namespace CloneBench.Integrity;

/// <summary>
/// What a page's author chose in its body. It leaves out what a copy has to change to work, such as addresses and scripts,
/// and the shapes of icons, which are the recording's to give.
/// </summary>
internal sealed class MarkupOutline
{
    private static readonly string[] UnrenderedTags = ["head", "script", "style", "noscript", "template", "link", "meta", "slot"];

    private static readonly string[] ChangeableAttributes =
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
    private static readonly string[] PublicAttributes =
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

    /// <param name="elements">Each after its parent.</param>
    public MarkupOutline(IEnumerable<DomNode> elements)
    {
        HashSet<DomNode> leftOut = [];
        List<DomNode> kept = [];
        foreach (var element in elements)
        {
            if (
                UnrenderedTags.Contains(element.Tag)
                || (element.Parent is { } parent && (parent.Tag == "svg" || leftOut.Contains(parent)))
            )
                leftOut.Add(element);
            else
                kept.Add(element);
        }

        var children = kept.ToLookup(element => element.Parent);
        StartTags = [.. kept.Where(element => element.Tag != "svg").Select(StartTagOf).Where(tag => tag.Length > 0)];
        Nestings =
        [
            .. kept.Where(children.Contains).Select(element => $"{element.Parent?.Tag}>{NestingOf(element, children, depth: 2)}"),
        ];
    }

    /// <summary>Each different start tag that has an attribute of the author's own, such as a class.</summary>
    public HashSet<string> StartTags { get; }

    /// <summary>
    /// Each different way in which tags are nested: an element's parent, children and grandchildren, such as
    /// <c>ul&gt;li(a(img span))</c>. Renaming classes changes none of them.
    /// </summary>
    public HashSet<string> Nestings { get; }

    private static string StartTagOf(DomNode element)
    {
        var own =
            from attribute in element.Attributes
            let name = attribute.Name.ToLowerInvariant()
            where
                !ChangeableAttributes.Contains(name)
                && !PublicAttributes.Contains(name)
                && !name.StartsWith("aria-", StringComparison.Ordinal)
            select $" {name}=\"{attribute.Value}\"";
        var attributes = string.Concat(own.Order(StringComparer.Ordinal));
        return attributes.Length == 0 ? "" : $"<{element.Tag}{attributes}>";
    }

    private static string NestingOf(DomNode element, ILookup<DomNode?, DomNode> children, int depth) =>
        depth == 0 || !children.Contains(element)
            ? element.Tag
            : $"{element.Tag}({string.Join(' ', children[element].Select(child => NestingOf(child, children, depth - 1)))})";
}
