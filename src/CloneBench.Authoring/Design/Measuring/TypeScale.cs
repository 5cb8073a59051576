using CloneBench.Authoring.Design.Elements;
using CloneBench.Common.Css;

namespace CloneBench.Authoring.Design.Measuring;

/// <summary>Finds a site's fonts, its type scale, and the styles that its text is set in.</summary>
internal static class TypeScale
{
    private const int MaxFamilies = 4;
    private const int MaxSizes = 16;
    private const int MaxStylesOfARole = 3;

    public static List<DesignToken> Find(IReadOnlyList<StyledScreen> screens, IReadOnlyList<ValueUse> uses)
    {
        var texts = uses.Where(use => use.Aspect == StyleAspect.Type).ToList();
        if (texts.Count == 0)
            return [];

        var running = WithoutCode([.. texts.Where(use => RoleOf(use) is null)]);
        var styles = (running.Count > 0 ? running : texts).Rank(use => use.Element.Font!, use => use.Weight);
        // Captions may outweigh the main text, so the body's own style wins unless it is rare.
        var inherited = BodyOf(screens)?.Font;
        var body = (styles.Find(style => style.Key == inherited && style.Weight >= 0.3 * styles[0].Weight) ?? styles[0]).Key;
        return [.. Families(uses, body), .. Sizes(uses, body), .. Styles(texts, body)];
    }

    public static StyledElement? BodyOf(IEnumerable<StyledScreen> screens) =>
        screens.SelectMany(screen => screen.Elements).FirstOrDefault(element => element.Tag == "body");

    /// <summary>The heading that the element is or lies in, as <c>h1</c> to <c>h6</c>.</summary>
    public static string? HeadingOf(StyledElement element) =>
        element.SelfAndAncestors.Take(4).Select(outer => outer.Tag).FirstOrDefault(tag => tag is ['h', >= '1' and <= '6']);

    /// <summary>An editor's code is not the site's running text, unless there is hardly any other.</summary>
    private static List<ValueUse> WithoutCode(List<ValueUse> texts)
    {
        var prose = texts.FindAll(use => !use.Element.Font!.Family.Contains("mono", StringComparison.OrdinalIgnoreCase));
        return prose.Sum(use => use.Weight) >= 0.2 * texts.Sum(use => use.Weight) ? prose : texts;
    }

    private static IEnumerable<DesignToken> Families(IReadOnlyList<ValueUse> uses, TextStyle body)
    {
        static string NameOf(WeightedGroup<string, ValueUse> family) =>
            family.Key.Contains("mono", StringComparison.OrdinalIgnoreCase) ? "mono"
            : family.Items.Where(use => HeadingOf(use.Element) is not null).Sum(use => use.Weight) > family.Weight / 2 ? "heading"
            : "other";
        return uses.Where(use => use.Aspect == StyleAspect.Family)
            .ByValue()
            .OrderBy(family => family.Key != body.Family)
            .Take(MaxFamilies)
            .GroupBy(family => family.Key == body.Family ? "body" : NameOf(family))
            .SelectMany(role =>
                role.Select(
                    (family, n) =>
                        new DesignToken(
                            TokenGroup.Font,
                            WeightedGroup.Numbered(role.Key, n),
                            family.Key,
                            $"The {role.Key} font",
                            family.Items
                        )
                )
            );
    }

    private static IEnumerable<DesignToken> Sizes(IReadOnlyList<ValueUse> uses, TextStyle body)
    {
        var middle = CssValue.Px(body.Size);
        var sizes = uses.Where(use => use.Aspect == StyleAspect.Size)
            .ByValue()
            .OrderBy(size => size.Key != middle)
            .Take(MaxSizes)
            .OrderBy(size => CssValue.Pixels(size.Key))
            .ToList();
        return sizes.Select(
            (size, n) =>
                new DesignToken(
                    TokenGroup.FontSize,
                    DesignToken.StepName(n, sizes.FindIndex(other => other.Key == middle)),
                    size.Key,
                    "A step of the type scale",
                    size.Items
                )
        );
    }

    private static IEnumerable<DesignToken> Styles(List<ValueUse> texts, TextStyle body)
    {
        string Plain(TextStyle font) =>
            font switch
            {
                _ when font == body => "body",
                _ when font.Size >= 1.5 * body.Size => "display",
                _ when font.Size > body.Size => "large",
                _ when font.Size < body.Size => font.Weight > body.Weight ? "small-strong" : "small",
                _ => font.Weight > body.Weight ? "strong" : "body-alt",
            };
        return texts
            .GroupBy(use => RoleOf(use) ?? Plain(use.Element.Font!))
            .SelectMany(role =>
                role.Rank(use => use.Element.Font!, use => use.Weight)
                    .Take(MaxStylesOfARole)
                    .OrderByDescending(style => role.Key is ['h', _] ? style.Key.Size : 0)
                    .Select(
                        (style, n) =>
                            new DesignToken(
                                TokenGroup.Type,
                                WeightedGroup.Numbered(role.Key, n),
                                style.Key.Shorthand,
                                Describe(role.Key),
                                style.Items
                            )
                    )
            )
            .OrderByDescending(token => token.Example!.Font!.Size)
            .ThenByDescending(token => token.Example!.Font!.Weight);
    }

    private static string? RoleOf(ValueUse use) =>
        use switch
        {
            { Kind: ComponentKind.Button }
                when use.Element.SelfAndAncestors.First(element => element.Kind == ComponentKind.Button).IsBoxed => "button",
            { Element.Font: { Transform: "uppercase", Size: <= 14 } } => "overline",
            _ when HeadingOf(use.Element) is { } heading => heading,
            { Kind: ComponentKind.NavItem or ComponentKind.Tab } => "nav",
            { Kind: ComponentKind.Input } => "input",
            { Kind: ComponentKind.Badge } => "badge",
            { Element.Tag: "label" } => "label",
            { Element.Tag: "th" } => "table-head",
            { Element.Tag: "code" or "pre" or "kbd" } => "code",
            { Element.Tag: "blockquote" } => "quote",
            _ => null,
        };

    private static string Describe(string role) =>
        role switch
        {
            ['h', var level] => $"Heading {level}",
            "nav" => "Navigation",
            "table-head" => "Table heading",
            "small-strong" => "Small bold text",
            "body-alt" => "Body text, varied",
            "body" or "small" or "large" or "strong" or "display" => $"{char.ToUpperInvariant(role[0])}{role[1..]} text",
            _ => char.ToUpperInvariant(role[0]) + role[1..],
        };
}
