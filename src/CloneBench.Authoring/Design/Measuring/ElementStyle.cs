using CloneBench.Authoring.Design.Elements;
using CloneBench.Common.Css;

namespace CloneBench.Authoring.Design.Measuring;

/// <summary>A CSS declaration, with the element and the facet that it was read from.</summary>
internal sealed record StyleDeclaration(string Property, string Value, StyledElement Element, StyleAspect? Aspect = null)
{
    public override string ToString() => $"{Property}: {Value}";
}

/// <summary>The declarations that would draw an element again.</summary>
internal static class ElementStyle
{
    private static readonly string[] SideNames = ["top", "right", "bottom", "left"];

    /// <summary>Its paint, which is what tells one variant or state of a component from another.</summary>
    public static List<StyleDeclaration> PaintOf(StyledElement element)
    {
        List<StyleDeclaration> paint = [];
        void Add(string property, string? value, StyledElement source, StyleAspect? aspect = null)
        {
            if (value is not null)
                paint.Add(new StyleDeclaration(property, value, source, aspect));
        }

        Add("background-color", element.Fill?.ToString(), element, StyleAspect.Fill);
        Add("background-image", element.Gradient, element, StyleAspect.Gradient);
        var text = TextOf(element);
        if (
            !IsContainer(element)
            || element.SelfAndDescendants.Any(inner => inner.Text is not null && inner.TextColour == element.TextColour)
        )
            Add("color", text.TextColour?.ToString(), text, StyleAspect.TextColour);
        var edges = element.Borders.Where(edge => edge.Colour != element.Fill).ToList();
        var common = edges.Count == 4 ? edges.Rank(edge => edge.ToString(), _ => 1)[0].Key : null;
        Add("border", common, element, StyleAspect.Border);
        foreach (var edge in edges.Where(edge => edge.ToString() != common))
            Add($"border-{SideNames[edge.Side]}", edge.ToString(), element, StyleAspect.Border);
        Add("box-shadow", element.Shadow, element, StyleAspect.Shadow);
        if (IsLettered(element) && text.Font is { } font)
            Add("font-weight", CssValue.Show(font.Weight), text);
        Add("text-decoration-line", CssValue.Keyword(element.Style("textDecorationLine")), element);
        Add("opacity", CssValue.Number(element.Style("opacity")) is < 1 and var opacity ? CssValue.Show(opacity) : null, element);
        return paint;
    }

    /// <summary>Its size and shape.</summary>
    public static IEnumerable<StyleDeclaration> ShapeOf(StyledElement element)
    {
        var text = TextOf(element);
        if (IsLettered(element) && text.Font is { } font)
            yield return new("font-size", CssValue.Px(font.Size), text, StyleAspect.Size);
        if (element.Radius is { } radius)
            yield return new("border-radius", radius, element, StyleAspect.Radius);
        // Many a card or framed field leaves its padding to the body inside.
        var inside = element.Kind is ComponentKind.Card or ComponentKind.Input
            ? element.Children.MaxBy(child => child.Bounds.Area)
            : null;
        if ((CssValue.Lengths(element.Style("padding")) ?? CssValue.Lengths(inside?.Style("padding"))) is { } padding)
            yield return new("padding", padding, element);
        if (element.Kind is ComponentKind.Sidebar || element is { Kind: ComponentKind.Button, FirstText: null })
            yield return new("width", CssValue.Px(Math.Round(element.Bounds.Width, 1)), element);
        if (element.Kind is not (ComponentKind.Card or ComponentKind.Overlay or ComponentKind.Sidebar or ComponentKind.Link))
            yield return new("height", CssValue.Px(Math.Round(element.Bounds.Height, 1)), element);
    }

    public static string Key(StyledElement element) =>
        $"{element.Kind} {element.FirstText is null && element.Kind == ComponentKind.Button} "
        + $"{string.Join(';', PaintOf(element))} {element.Radius}";

    private static bool IsContainer(StyledElement element) =>
        element.Kind
            is ComponentKind.None
                or ComponentKind.Card
                or ComponentKind.Header
                or ComponentKind.Sidebar
                or ComponentKind.Overlay;

    private static bool IsLettered(StyledElement element) =>
        !IsContainer(element) && element is not { Kind: ComponentKind.Button, FirstText: null };

    private static StyledElement TextOf(StyledElement element) =>
        IsContainer(element) ? element
        : element.Kind == ComponentKind.Input ? element.SelfAndDescendants.FirstOrDefault(ComponentKinds.IsField) ?? element
        : element.FirstText ?? element;
}
