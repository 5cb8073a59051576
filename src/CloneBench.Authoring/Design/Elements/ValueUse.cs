using CloneBench.Common.Css;

namespace CloneBench.Authoring.Design.Elements;

/// <summary>What a value does on an element.</summary>
internal enum StyleAspect
{
    Fill,
    TextColour,
    Border,
    Gradient,
    Family,
    Size,
    Type,
    Space,
    Radius,
    Shadow,
}

/// <summary>One place where a value is used, weighted by the share of the screen that it covers.</summary>
internal sealed record ValueUse(StyledElement Element, StyleAspect Aspect, string Value, double Weight)
{
    // Larger distances centre or place things, and are no part of a spacing scale.
    private const int MaxSpace = 96;

    // Cloning Bench cuts text at this length, so a longer one is judged by the lines that its box holds.
    private const int BaseNameLength = 45;

    public bool IsColour => Aspect is StyleAspect.Fill or StyleAspect.TextColour or StyleAspect.Border;

    public bool IsText => Aspect is StyleAspect.TextColour or StyleAspect.Family or StyleAspect.Size or StyleAspect.Type;

    public Colour Colour { get; } =
        Aspect is StyleAspect.Fill or StyleAspect.TextColour or StyleAspect.Border ? Colour.Parse(Value) ?? default : default;

    /// <summary>The component that the element is, or is the nearest part of.</summary>
    public ComponentKind Kind =>
        IsText
            ? Element.SelfAndAncestors.Take(4).Select(element => element.Kind).FirstOrDefault(kind => kind != ComponentKind.None)
            : Element.Kind;

    public static IEnumerable<ValueUse> On(StyledElement element) =>
        element.VisibleArea > 0
            ? Areas(element)
                .Where(use => use.Value is not null && use.Area > 0)
                .Select(use => new ValueUse(element, use.Aspect, use.Value!, element.Screen.Share(use.Area)))
            : [];

    private static IEnumerable<(StyleAspect Aspect, string? Value, double Area)> Areas(StyledElement element)
    {
        var box = element.Visible;
        double Length(int side) => side % 2 == 0 ? box.Width : box.Height;

        yield return (StyleAspect.Fill, element.IsPicture ? null : element.Fill?.ToString(), element.UncoveredArea);
        yield return (StyleAspect.Gradient, element.Gradient, element.VisibleArea);
        yield return (StyleAspect.Shadow, element.Shadow, element.VisibleArea);
        if (
            (element.IsBoxed || element.IsPicture || element.Kind == ComponentKind.Card)
            && element.Radius is { } radius
            && !radius.Contains(' ', StringComparison.Ordinal)
        )
            yield return (StyleAspect.Radius, radius, element.VisibleArea);
        foreach (var edge in element.Borders.Where(edge => edge.Colour != element.Fill))
            yield return (StyleAspect.Border, edge.Colour.ToString(), edge.Width * Length(edge.Side));

        // A distance weighs as much as the edge that it runs along. By area, the largest distance would always win.
        var (paddings, margins) = (CssValue.Sides(element.Style("padding")), CssValue.Sides(element.Style("margin")));
        var gaps = CssValue
            .Split(element.Children.Count > 1 ? element.Style("gap") : null, ' ')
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

        if (element is not { Text: { } text, Font: { } font })
            yield break;
        // A glyph is about half as wide as the font's size.
        var letterArea = text.Length * font.Size * font.Size / 2;
        if (element.Recorded.Tag is null && text.Length >= BaseNameLength)
        {
            var lines =
                (element.Bounds.Height - (CssValue.Pixels(paddings[0]) + CssValue.Pixels(paddings[2]) ?? 0))
                / Math.Max(font.Size, font.LineHeight ?? 1.2 * font.Size);
            letterArea = Math.Max(letterArea, lines < 1.5 ? 0 : (lines - 0.5) * element.Bounds.Width * font.Size);
        }

        var area = Math.Min(1, letterArea / element.Bounds.Area) * element.VisibleArea;
        yield return (StyleAspect.TextColour, element.TextColour?.ToString(), area);
        yield return (StyleAspect.Family, font.Family, area);
        yield return (StyleAspect.Size, CssValue.Px(font.Size), area);
        yield return (StyleAspect.Type, font.Shorthand, area);
    }
}
