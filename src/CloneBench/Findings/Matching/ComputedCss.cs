using System.Globalization;
using System.Text.RegularExpressions;
using CloneBench.Common.Css;

namespace CloneBench.Findings.Matching;

/// <summary>
/// Writes computed CSS values for findings and fixes. <see cref="CssValue"/> and <see cref="Colour"/> do the parsing.
/// </summary>
internal static partial class ComputedCss
{
    public static readonly string[] SideNames = ["top", "right", "bottom", "left"];

    /// <summary>What a snapshot means by leaving a style out. Capture/Scripts/snapshot.js has the same list.</summary>
    public static string Usual(string property) =>
        property switch
        {
            "background-image"
            or "border-style"
            or "box-shadow"
            or "text-decoration-line"
            or "text-transform"
            or "transform"
            or "translate" => "none",
            "align-items" or "font-style" or "gap" or "justify-content" or "letter-spacing" => "normal",
            "box-sizing" => "border-box",
            "flex-direction" => "row",
            "opacity" => "1",
            "position" => "static",
            "text-align" => "start",
            _ => "",
        };

    public static string CamelCase(string property) => Hyphen().Replace(property, match => match.Value[1..].ToUpperInvariant());

    public static string Length(double pixels) =>
        (Math.Round(pixels, 2) + 0.0).ToString("0.##", CultureInfo.InvariantCulture) + "px";

    /// <summary>Spreads a shorthand over top, right, bottom and left.</summary>
    public static string[] Sides(string shorthand) => Array.ConvertAll(CssValue.Sides(shorthand), side => side ?? "0px");

    public static double[] Lengths(string shorthand) => Array.ConvertAll(Sides(shorthand), side => CssValue.Pixels(side) ?? 0);

    public static string Shorthand(string[] sides) =>
        string.Join(
            ' ',
            sides[
                ..(
                    sides[1] != sides[3] ? 4
                    : sides[0] != sides[2] ? 3
                    : sides[0] != sides[1] ? 2
                    : 1
                )
            ]
        );

    public static bool IsTransparent(string colour) =>
        colour is "" or "transparent" || Colour.ParseEvenIfTransparent(colour) is { Alpha: 0 };

    /// <summary>Red, green and blue from 0 to 255 and alpha from 0 to 1.</summary>
    public static double[]? Channels(string colour) =>
        Colour.ParseEvenIfTransparent(colour) is { } parsed ? [parsed.R, parsed.G, parsed.B, parsed.Alpha] : null;

    /// <summary>The value with its colours as people write them.</summary>
    public static string Readable(string value) =>
        Rgb()
            .Replace(value, match => Colour.ParseEvenIfTransparent(match.Value) switch
                {
                    { R: 0, G: 0, B: 0, Alpha: 0 } => "transparent",
                    { IsOpaque: true } opaque => opaque.Hex,
                    _ => match.Value,
                });

    /// <summary>The value with each address cut down to its file's name, because a clone serves its files elsewhere.</summary>
    public static string WithFileNames(string value) => Address().Replace(value, "url(\"$1\")");

    /// <summary>Whether the value stays inside a declaration. A recording is not trusted to write other rules.</summary>
    public static bool IsPlain(string value) => !Escape().IsMatch(value);

    [GeneratedRegex(@"[{};<…\n\\]|/\*")]
    private static partial Regex Escape();

    [GeneratedRegex("-[a-z]")]
    private static partial Regex Hyphen();

    [GeneratedRegex(@"rgba?\([^()]*\)")]
    private static partial Regex Rgb();

    [GeneratedRegex("""url\("(?:data:[^"]*|(?:[^"?]*/)?([^"/?]*)[^"]*)(?:"\)|$)""")]
    private static partial Regex Address();
}
