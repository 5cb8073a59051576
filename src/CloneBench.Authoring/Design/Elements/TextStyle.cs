using CloneBench.Common.Css;

namespace CloneBench.Authoring.Design.Elements;

/// <summary>How a piece of text is set. Lengths are CSS pixels, and a line height of null is <c>normal</c>.</summary>
internal sealed record TextStyle(
    string Family,
    double Size,
    double Weight,
    double? LineHeight,
    double LetterSpacing,
    bool Italic,
    string? Transform
)
{
    public string Leading => LineHeight is { } height ? CssValue.Px(height) : "normal";

    /// <summary>The <c>font</c> shorthand without the family.</summary>
    public string Shorthand => $"{(Italic ? "italic " : "")}{CssValue.Show(Weight)} {CssValue.Px(Size)}/{Leading}";

    public static TextStyle? Read(Func<string, string?> style) =>
        FontStack.Clean(style("fontFamily")) is { } family && CssValue.Pixels(style("fontSize")) is >= 1 and var size
            ? new TextStyle(
                family,
                size,
                Math.Clamp(CssValue.Number(style("fontWeight")) ?? 400, 1, 1000),
                CssValue.Pixels(style("lineHeight")),
                CssValue.Pixels(style("letterSpacing")) ?? 0,
                style("fontStyle") == "italic",
                CssValue.Keyword(style("textTransform")) is not "none" and var transform ? transform : null
            )
            : null;
}
