using System.Globalization;
using System.Text;
using CloneBench.Authoring.Design.Elements;
using CloneBench.Authoring.Design.Measuring;
using CloneBench.Common;
using CloneBench.Common.Css;

namespace CloneBench.Authoring.Design.Output;

/// <summary>Says in sentences what the tokens are.</summary>
internal static class TokenDescriptions
{
    /// <summary>
    /// Text from a page on one line, cut between characters, without the control characters that reverse or hide text.
    /// </summary>
    public static string Short(string text, int length)
    {
        var visible = text.EnumerateRunes()
            .Where(rune => Rune.GetUnicodeCategory(rune) != UnicodeCategory.Format)
            .Select(rune => Rune.IsControl(rune) || Rune.IsWhiteSpace(rune) ? new Rune(' ') : rune);
        return PlainText.Shorten(string.Concat(visible).Trim(), length);
    }

    public static string Count(int count, string noun) => $"{count} {noun}{(count == 1 ? "" : "s")}";

    public static string Percent(double share) =>
        share switch
        {
            0 => "",
            < 0.001 => "under 0.1%",
            _ => (100 * share).ToString(share < 0.1 ? "0.0" : "0", CultureInfo.InvariantCulture) + "%",
        };

    /// <summary>The look in a paragraph. <paramref name="show"/> marks up each value.</summary>
    public static string Theme(MeasuredView main, Func<string, string> show)
    {
        string? With(string path, Func<DesignToken, string> phrase) => main[path] is { } token ? phrase(token) : null;

        var isDark = Colour.Parse(main["color.background"]?.Value)?.IsDark == true;
        var shadows = main.In(TokenGroup.Shadow);
        string?[] phrases =
        [
            $"A {(isDark ? "dark" : "light")} theme",
            With("color.background", page =>
                $": {With("color.text", text => $"{show(text.Value)} text on ")}a {show(page.Value)} page"
            ),
            With("color.primary", primary => $", with {show(primary.Value)} as the primary colour"),
            With("color.surface-inverse", panel =>
                panel.Coverage < 0.02 ? "" : $" and {(isDark ? "light" : "dark")} {show(panel.Value)} panels"
            ),
            ".",
            With("font.body", font =>
                $" It is set in {show(CssValue.Split(font.Value, ',')[0])}"
                + With("font-size.base", size => $" at {show(size.Value)}")
                + $"{With("font.heading", heading => $", with headings in {show(CssValue.Split(heading.Value, ',')[0])}")}."
            ),
            With("radius.base", radius => $" Most corners are rounded by {show(radius.Value)}.")
                ?? (main.IsApproximate || main.In(TokenGroup.Radius).Count > 0 ? null : " Corners are square."),
            shadows.Count == 0 ? null
            : shadows
                .SelectMany(shadow => shadow.Uses)
                .All(use => use.Element.Kind is ComponentKind.Overlay or ComponentKind.None)
                ? " Only what floats has a shadow."
            : " Shadows give it depth.",
        ];
        return string.Concat(phrases);
    }

    public static string Source(DesignSystem design) =>
        design.Main.IsApproximate
            ? "Approximate: there were no computed styles, so the palette was read from pixels, and its roles are guesses."
            : $"Measured from the computed styles of {Count(design.Views.Sum(view => view.Screens.Count), "screen")}. "
                + $"Values are those at {design.Main.View}.";

    /// <summary>A block for a prompt. It holds values and our own words, and no text of the site's.</summary>
    public static IEnumerable<string> Prompt(DesignSystem design)
    {
        var main = design.Main;
        static string? Line(string label, IEnumerable<string> items, string separator = ", ") =>
            string.Join(separator, items) is { Length: > 0 } list ? $"{label}: {list}." : null;
        static IEnumerable<string> Named(IEnumerable<DesignToken> tokens) =>
            tokens.Select(token => $"{token.Name} {token.Value}");
        static bool IsFirst(DesignToken token) =>
            !token.Name.Contains('-', StringComparison.Ordinal) || !char.IsDigit(token.Name[^1]);

        string?[] lines =
        [
            main.IsApproximate
                ? "Use this palette. It was read from pixels, so it is approximate."
                : "Build the interface with exactly these values.",
            Line("Colours", Named(main.In(TokenGroup.Color).Where(token => IsFirst(token) || main.IsApproximate))),
            Line("Fonts", Named(main.In(TokenGroup.Font)), "; "),
            Line("Type (weight size/line height)", Named(main.In(TokenGroup.Type).Where(IsFirst))),
            Line("Spacing", main.In(TokenGroup.Space).Select(token => token.Value), " "),
            Line("Layout", Named(main.In(TokenGroup.Layout))),
            Line("Radii", Named(main.In(TokenGroup.Radius))),
            Line("Shadow", main.In(TokenGroup.Shadow).Where(token => token.Name == "base").Select(token => token.Value)),
            .. main
                .Components.Where(component =>
                    component
                        is { Kind: ComponentKind.Input or ComponentKind.Card }
                            or { Kind: ComponentKind.Button, Example.IsBoxed: true }
                )
                .DistinctBy(component => component.Kind)
                .Select(component =>
                    Line(component.Name, component.Declarations.Select(declaration => declaration.ToString()), "; ")
                ),
            .. design.Variants.Select(variant =>
                Line(
                    $"At {variant.View}",
                    variant.Changes.Where(change => IsFirst(change.Token)).Select(change => $"{change.Token.Name} {change.Value}")
                )
            ),
        ];
        return lines.OfType<string>();
    }
}
