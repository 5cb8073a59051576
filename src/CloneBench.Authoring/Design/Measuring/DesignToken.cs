using CloneBench.Authoring.Design.Elements;

namespace CloneBench.Authoring.Design.Measuring;

internal enum TokenGroup
{
    Color,
    Gradient,
    Font,
    FontSize,
    Type,
    Space,
    Layout,
    Radius,
    Shadow,
}

/// <param name="Group">What sort of value it is.</param>
/// <param name="Name">Unique in its group, and made of our own words alone.</param>
/// <param name="Value">As CSS. For a type style, the <c>font</c> shorthand without the family.</param>
/// <param name="Role">What it is for, in a few words.</param>
/// <param name="Uses">Where it was seen.</param>
internal sealed record DesignToken(TokenGroup Group, string Name, string Value, string Role, IReadOnlyList<ValueUse> Uses)
{
    public string GroupName => Group == TokenGroup.FontSize ? "font-size" : Group.ToString().ToLowerInvariant();

    public string Path => $"{GroupName}.{Name}";

    public string Variable => $"--{GroupName}-{Name}";

    /// <summary>The share of the screen that it covers, from 0 to 1.</summary>
    public double Coverage { get; init; }

    /// <summary>The element that shows the most of it.</summary>
    public StyledElement? Example => Uses.MaxBy(use => use.Weight)?.Element;

    /// <summary>Such as <c>button fill, link text</c>.</summary>
    public string SeenOn => string.Join(", ", Uses.Rank(PlaceOf, use => use.Weight).Take(3).Select(place => place.Key));

    /// <summary>Names for ascending steps around the one at <paramref name="middle"/>: <c>2xs xs sm base lg xl 2xl</c>.</summary>
    public static string StepName(int index, int middle) =>
        (index - middle) switch
        {
            0 => "base",
            -1 => "sm",
            -2 => "xs",
            1 => "lg",
            2 => "xl",
            < 0 and var below => $"{-below - 1}xs",
            var above => $"{above - 1}xl",
        };

    private static string PlaceOf(ValueUse use)
    {
        var noun = use.Element switch
        {
            _ when use.IsText && TypeScale.HeadingOf(use.Element) is not null => "heading",
            _ when use.Kind != ComponentKind.None => use.Kind.Noun(),
            _ when use.IsText => "body",
            { IsPicture: true } => "image",
            _ when use.Element.VisibleArea >= 0.7 * use.Element.Screen.Frame.Area => "page",
            { Tag: "td" or "th" or "tr" or "table" } => "table",
            { Tag: "footer" } => "footer",
            { Tag: "mark" } => "highlight",
            { Tag: "blockquote" } => "quote",
            { Bounds: { Width: < 64, Height: < 64 } } => "icon",
            _ => "section",
        };
        return use.Aspect switch
        {
            StyleAspect.Fill => $"{noun} fill",
            StyleAspect.TextColour => $"{noun} text",
            StyleAspect.Border => $"{noun} border",
            _ => noun,
        };
    }
}
