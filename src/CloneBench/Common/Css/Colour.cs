using System.Globalization;
using System.Text.RegularExpressions;

namespace CloneBench.Common.Css;

/// <summary>A colour in sRGB, which is what a screenshot shows of any other space.</summary>
internal readonly partial record struct Colour(byte R, byte G, byte B, double Alpha = 1)
{
    public static Colour White => new(255, 255, 255);

    public string Hex => $"#{R:x2}{G:x2}{B:x2}";

    public bool IsOpaque => Alpha >= 1;

    /// <summary>OKLab chroma: 0 for a grey, about 0.05 for a slate or a pastel, 0.1 and more for a brand colour.</summary>
    public double Chroma => double.Hypot(Oklab.A, Oklab.B);

    public bool IsVivid => Chroma >= 0.07;

    public bool IsDark => Luminance < 0.18;

    private double Luminance => 0.2126 * Linear(R / 255.0) + 0.7152 * Linear(G / 255.0) + 0.0722 * Linear(B / 255.0);

    private (double L, double A, double B) Oklab
    {
        get
        {
            var (r, g, b) = (Linear(R / 255.0), Linear(G / 255.0), Linear(B / 255.0));
            var l = Math.Cbrt(0.4122214708 * r + 0.5363325363 * g + 0.0514459929 * b);
            var m = Math.Cbrt(0.2119034982 * r + 0.6806995451 * g + 0.1073969566 * b);
            var s = Math.Cbrt(0.0883024619 * r + 0.2817188376 * g + 0.6299787005 * b);
            return (
                0.2104542553 * l + 0.7936177850 * m - 0.0040720468 * s,
                1.9779984951 * l - 2.4285922050 * m + 0.4505937099 * s,
                0.0259040371 * l + 0.7827717662 * m - 0.8086757660 * s
            );
        }
    }

    /// <summary>
    /// Reads the forms that a browser computes, and <c>#rrggbb</c>. Null for anything else, and for no colour at all.
    /// </summary>
    public static Colour? Parse(string? text) => ParseEvenIfTransparent(text) is { Alpha: > 0 } colour ? colour : null;

    public static Colour? ParseEvenIfTransparent(string? text)
    {
        if (
            text is ['#', _, _, _, _, _, _]
            && int.TryParse(text.AsSpan(1), NumberStyles.AllowHexSpecifier, CultureInfo.InvariantCulture, out var rgb)
        )
            return new Colour((byte)(rgb >> 16), (byte)(rgb >> 8), (byte)rgb);
        if (Function().Match(text ?? "") is not { Success: true } match)
            return null;

        var n = match.Groups["n"].Captures.Select(number => CssValue.Number(number.Value) ?? 0).ToArray();
        var (a, b) = (n[1] * Math.Cos(double.DegreesToRadians(n[2])), n[1] * Math.Sin(double.DegreesToRadians(n[2])));
        var colour = match.Groups["space"].Value switch
        {
            "oklab(" => FromOklab(n[0], n[1], n[2]),
            "oklch(" => FromOklab(n[0], a, b),
            "lab(" => FromLab(n[0], n[1], n[2]),
            "lch(" => FromLab(n[0], a, b),
            "color(srgb " => new Colour(ToByte(n[0]), ToByte(n[1]), ToByte(n[2])),
            "color(display-p3 " => FromP3(Linear(n[0]), Linear(n[1]), Linear(n[2])),
            _ => new Colour(ToByte(n[0] / 255), ToByte(n[1] / 255), ToByte(n[2] / 255)),
        };
        var alpha = n.Length > 3 ? Math.Round(Math.Min(n[3], 1), 3) : 1;
        return colour with { Alpha = Math.Max(alpha, 0) };
    }

    /// <summary>The WCAG contrast ratio, from 1 to 21.</summary>
    public double Contrast(Colour backdrop)
    {
        var (own, other) = (Over(backdrop).Luminance + 0.05, backdrop.Luminance + 0.05);
        return Math.Max(own, other) / Math.Min(own, other);
    }

    /// <summary>Distance in OKLab. About 0.02 can just be seen.</summary>
    public double Distance(Colour other)
    {
        var (own, theirs) = (Oklab, other.Oklab);
        return double.Hypot(own.L - theirs.L, double.Hypot(own.A - theirs.A, own.B - theirs.B));
    }

    public Colour Over(Colour backdrop) => new(Mix(backdrop.R, R, Alpha), Mix(backdrop.G, G, Alpha), Mix(backdrop.B, B, Alpha));

    public override string ToString() => IsOpaque ? Hex : FormattableString.Invariant($"rgba({R}, {G}, {B}, {Alpha})");

    private static Colour FromOklab(double lightness, double a, double b)
    {
        var l = Math.Pow(lightness + 0.3963377774 * a + 0.2158037573 * b, 3);
        var m = Math.Pow(lightness - 0.1055613458 * a - 0.0638541728 * b, 3);
        var s = Math.Pow(lightness - 0.0894841775 * a - 1.2914855480 * b, 3);
        return FromLinear(
            4.0767416621 * l - 3.3077115913 * m + 0.2309699292 * s,
            -1.2684380046 * l + 2.6097574011 * m - 0.3413193965 * s,
            -0.0041960863 * l - 0.7034186147 * m + 1.7076147010 * s
        );
    }

    // CSS's Lab has the D50 white point.
    private static Colour FromLab(double lightness, double a, double b)
    {
        static double Expand(double f) => f > 6.0 / 29 ? f * f * f : 108.0 / 841 * (f - 4.0 / 29);
        var middle = (lightness + 16) / 116;
        var (x, y, z) = (0.96422 * Expand(middle + a / 500), Expand(middle), 0.82521 * Expand(middle - b / 200));
        return FromLinear(
            3.1338561 * x - 1.6168667 * y - 0.4906146 * z,
            -0.9787684 * x + 1.9161415 * y + 0.0334540 * z,
            0.0719453 * x - 0.2289914 * y + 1.4052427 * z
        );
    }

    private static Colour FromP3(double r, double g, double b) =>
        FromLinear(1.22494 * r - 0.22494 * g, -0.04206 * r + 1.04206 * g, -0.01964 * r - 0.07864 * g + 1.09828 * b);

    private static Colour FromLinear(double r, double g, double b)
    {
        static byte Encode(double light) => ToByte(light <= 0.0031308 ? 12.92 * light : 1.055 * Math.Pow(light, 1 / 2.4) - 0.055);
        return new(Encode(r), Encode(g), Encode(b));
    }

    private static double Linear(double value) => value <= 0.04045 ? value / 12.92 : Math.Pow((value + 0.055) / 1.055, 2.4);

    private static byte ToByte(double fraction) =>
        (byte)Math.Round(Math.Clamp(fraction, 0, 1) * 255, MidpointRounding.AwayFromZero);

    private static byte Mix(byte under, byte over, double alpha) => (byte)Math.Round(double.Lerp(under, over, alpha));

    [GeneratedRegex(
        @"^(?<space>rgba?\(|(ok)?(lab|lch)\(|color\((srgb|display-p3) )(?<n>[-0-9.e]+|none)([ ,/]+(?<n>[-0-9.e]+|none)){2,3}\)\z"
    )]
    private static partial Regex Function();
}
