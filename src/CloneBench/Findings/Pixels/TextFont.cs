using CloneBench.Common.Css;
using CloneBench.Findings.Matching;

namespace CloneBench.Findings.Pixels;

/// <summary>The styles that decide the shape of a text, as computed CSS values.</summary>
internal sealed record TextFont(double Size, string Weight, string Family, string Style, string LetterSpacing, string Transform)
{
    public static TextFont Of(PagePart text) =>
        new(
            CssValue.Pixels(text["font-size"]) ?? 16,
            text["font-weight"],
            text["font-family"],
            text["font-style"],
            text["letter-spacing"],
            text["text-transform"]
        );

    public IEnumerable<(string Property, string Value)> Declarations =>
        [
            ("font-size", ComputedCss.Length(Size)),
            ("font-weight", Weight),
            ("font-family", Family),
            ("font-style", Style),
            ("letter-spacing", LetterSpacing),
            ("text-transform", Transform),
        ];

    /// <summary>The fonts that a clone is likely to have missed when it took this one.</summary>
    /// <param name="families">The families that the clone uses anywhere.</param>
    public IEnumerable<TextFont> LikelyAlternatives(IEnumerable<string> families)
    {
        var otherWeight = this with { Weight = string.CompareOrdinal(Weight, "500") > 0 ? "400" : "700" };
        double[] steps = [-1, 1, -2, 2, -3, 3, -4, 4, -6, 6, -8, 8];
        var sizes = steps.Select(step => Size + step).Concat(steps.Take(4).Append(0).Select(step => Math.Round(Size) + step));
        IEnumerable<TextFont> alternatives =
        [
            otherWeight,
            .. sizes.Select(size => this with { Size = size }),
            .. families.Concat(["sans-serif", "serif", "monospace"]).Select(family => this with { Family = family }),
            this with
            {
                Style = Style == "normal" ? "italic" : "normal",
            },
            this with
            {
                Transform = Transform == "none" ? "uppercase" : "none",
            },
            this with
            {
                LetterSpacing = LetterSpacing == "normal" ? "1px" : "normal",
            },
            .. steps.Take(4).Select(step => otherWeight with { Size = Size + step }),
        ];
        return alternatives.Where(font => font != this && font.Size >= 6).Distinct();
    }
}
