using CloneBench.Common.Css;

namespace CloneBench.Authoring.Design.Elements;

/// <summary>What a value does on an element.</summary>
internal enum StyleAspect
{
    Fill,
    Ink,
    Border,
    Gradient,
    Family,
    Size,
    Type,
    Space,
    Radius,
    Shadow,
}

/// <summary>One sighting of a value, weighted by the share of the screen that it covers.</summary>
internal sealed record ValueUse(StyledElement Part, StyleAspect Facet, string Value, double Weight)
{
    // Larger distances centre or place things, and are no part of a spacing scale.
    private const int MaxSpace = 96;

    // Cloning Bench cuts text at this length, so a longer one is judged by the lines that its box holds.
    private const int BaseNameLength = 45;

    public bool IsColour => Facet is StyleAspect.Fill or StyleAspect.Ink or StyleAspect.Border;

    public bool IsText => Facet is StyleAspect.Ink or StyleAspect.Family or StyleAspect.Size or StyleAspect.Type;

    public Colour Colour { get; } =
        Facet is StyleAspect.Fill or StyleAspect.Ink or StyleAspect.Border ? Colour.Parse(Value) ?? default : default;

    /// <summary>The component that the element is, or is the nearest part of.</summary>
    public ComponentKind Kind =>
        IsText ? Part.Lineage.Take(4).Select(part => part.Kind).FirstOrDefault(kind => kind != ComponentKind.None) : Part.Kind;

    public static IEnumerable<ValueUse> On(StyledElement part) =>
        part.Shown > 0
            ? Areas(part)
                .Where(use => use.Value is not null && use.Area > 0)
                .Select(use => new ValueUse(part, use.Facet, use.Value!, part.Screen.Share(use.Area)))
            : [];

    private static IEnumerable<(StyleAspect Facet, string? Value, double Area)> Areas(StyledElement part)
    {
        var box = part.Visible;
        double Length(int side) => side % 2 == 0 ? box.Width : box.Height;

        yield return (StyleAspect.Fill, part.IsPicture ? null : part.Fill?.ToString(), part.Exposed);
        yield return (StyleAspect.Gradient, part.Gradient, part.Shown);
        yield return (StyleAspect.Shadow, part.Shadow, part.Shown);
        if (
            (part.IsBoxed || part.IsPicture || part.Kind == ComponentKind.Card)
            && part.Radius is { } radius
            && !radius.Contains(' ', StringComparison.Ordinal)
        )
            yield return (StyleAspect.Radius, radius, part.Shown);
        foreach (var edge in part.Edges.Where(edge => edge.Colour != part.Fill))
            yield return (StyleAspect.Border, edge.Colour.ToString(), edge.Width * Length(edge.Side));

        // A distance weighs as much as the edge it runs along, or the widest would always win.
        var (paddings, margins) = (CssValue.Sides(part.Style("padding")), CssValue.Sides(part.Style("margin")));
        var gaps = CssValue
            .Split(part.Children.Count > 1 ? part.Style("gap") : null, ' ')
            .Select(gap => ((string?)gap, Math.Min(box.Width, box.Height)));
        foreach (
            var (space, length) in paddings
                .Select((padding, side) => (padding, Length(side)))
                .Concat([(margins[0], box.Width), (margins[2], box.Width), .. gaps])
        )
            yield return (
                StyleAspect.Space,
                CssValue.Pixels(space) is >= 2 and <= MaxSpace and var pixels ? CssValue.Px(pixels) : null,
                length
            );

        if (part is not { Text: { } text, Font: { } font })
            yield break;
        // A glyph is about half as wide as the font's size.
        var lettered = text.Length * font.Size * font.Size / 2;
        if (part.Element.Tag is null && text.Length >= BaseNameLength)
        {
            var lines =
                (part.Bounds.Height - (CssValue.Pixels(paddings[0]) + CssValue.Pixels(paddings[2]) ?? 0))
                / Math.Max(font.Size, font.LineHeight ?? 1.2 * font.Size);
            lettered = Math.Max(lettered, lines < 1.5 ? 0 : (lines - 0.5) * part.Bounds.Width * font.Size);
        }

        var area = Math.Min(1, lettered / part.Bounds.Area) * part.Shown;
        yield return (StyleAspect.Ink, part.Ink?.ToString(), area);
        yield return (StyleAspect.Family, font.Family, area);
        yield return (StyleAspect.Size, CssValue.Px(font.Size), area);
        yield return (StyleAspect.Type, font.Shorthand, area);
    }
}
