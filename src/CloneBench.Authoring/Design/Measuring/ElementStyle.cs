using CloneBench.Authoring.Design.Elements;
using CloneBench.Common.Css;

namespace CloneBench.Authoring.Design.Measuring;

/// <summary>A CSS declaration, with the element and the facet that it was read from.</summary>
internal sealed record StyleDeclaration(string Property, string Value, StyledElement Part, StyleAspect? Facet = null)
{
    public override string ToString() => $"{Property}: {Value}";
}

/// <summary>The declarations that would draw an element again.</summary>
internal static class ElementStyle
{
    private static readonly string[] SideNames = ["top", "right", "bottom", "left"];

    /// <summary>Its paint, which is what tells one variant or state of a component from another.</summary>
    public static List<StyleDeclaration> PaintOf(StyledElement part)
    {
        List<StyleDeclaration> paint = [];
        void Add(string property, string? value, StyledElement source, StyleAspect? facet = null)
        {
            if (value is not null)
                paint.Add(new StyleDeclaration(property, value, source, facet));
        }

        Add("background-color", part.Fill?.ToString(), part, StyleAspect.Fill);
        Add("background-image", part.Gradient, part, StyleAspect.Gradient);
        var text = TextOf(part);
        if (!IsContainer(part) || part.Family.Any(inner => inner.Text is not null && inner.Ink == part.Ink))
            Add("color", text.Ink?.ToString(), text, StyleAspect.Ink);
        var edges = part.Edges.Where(edge => edge.Colour != part.Fill).ToList();
        var common = edges.Count == 4 ? edges.Rank(edge => edge.ToString(), _ => 1)[0].Key : null;
        Add("border", common, part, StyleAspect.Border);
        foreach (var edge in edges.Where(edge => edge.ToString() != common))
            Add($"border-{SideNames[edge.Side]}", edge.ToString(), part, StyleAspect.Border);
        Add("box-shadow", part.Shadow, part, StyleAspect.Shadow);
        if (IsLettered(part) && text.Font is { } font)
            Add("font-weight", CssValue.Show(font.Weight), text);
        Add("text-decoration-line", CssValue.Keyword(part.Style("textDecorationLine")), part);
        Add("opacity", CssValue.Number(part.Style("opacity")) is < 1 and var opacity ? CssValue.Show(opacity) : null, part);
        return paint;
    }

    /// <summary>Its size and shape.</summary>
    public static IEnumerable<StyleDeclaration> ShapeOf(StyledElement part)
    {
        var text = TextOf(part);
        if (IsLettered(part) && text.Font is { } font)
            yield return new("font-size", CssValue.Px(font.Size), text, StyleAspect.Size);
        if (part.Radius is { } radius)
            yield return new("border-radius", radius, part, StyleAspect.Radius);
        // Many a card or framed field leaves its padding to the body inside.
        var inside = part.Kind is ComponentKind.Card or ComponentKind.Input
            ? part.Children.MaxBy(child => child.Bounds.Area)
            : null;
        if ((CssValue.Lengths(part.Style("padding")) ?? CssValue.Lengths(inside?.Style("padding"))) is { } padding)
            yield return new("padding", padding, part);
        if (part.Kind is ComponentKind.Sidebar || part is { Kind: ComponentKind.Button, Caption: null })
            yield return new("width", CssValue.Px(Math.Round(part.Bounds.Width, 1)), part);
        if (part.Kind is not (ComponentKind.Card or ComponentKind.Overlay or ComponentKind.Sidebar or ComponentKind.Link))
            yield return new("height", CssValue.Px(Math.Round(part.Bounds.Height, 1)), part);
    }

    public static string Key(StyledElement part) =>
        $"{part.Kind} {part.Caption is null && part.Kind == ComponentKind.Button} "
        + $"{string.Join(';', PaintOf(part))} {part.Radius}";

    private static bool IsContainer(StyledElement part) =>
        part.Kind
            is ComponentKind.None
                or ComponentKind.Card
                or ComponentKind.Header
                or ComponentKind.Sidebar
                or ComponentKind.Overlay;

    private static bool IsLettered(StyledElement part) =>
        !IsContainer(part) && part is not { Kind: ComponentKind.Button, Caption: null };

    private static StyledElement TextOf(StyledElement part) =>
        IsContainer(part) ? part
        : part.Kind == ComponentKind.Input ? part.Family.FirstOrDefault(ComponentKinds.IsField) ?? part
        : part.Caption ?? part;
}
