using System.Globalization;
using System.Text.RegularExpressions;

namespace CloneBench.Common.Css;

/// <summary>
/// Reads computed values. A recording may come from anyone, so no value is passed on as it came: each is parsed and written anew,
/// and what cannot be parsed is dropped.
/// </summary>
internal static partial class CssValue
{
    public static double? Number(string? text) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var number) && Math.Abs(number) < 1e9
            ? number
            : null;

    public static double? Pixels(string? text) => text is [.. var number, 'p', 'x'] ? Number(number) : null;

    public static string Px(double pixels) => $"{Show(pixels)}px";

    // Adding zero turns -0 into 0.
    public static string Show(double number) => (Math.Round(number, 3) + 0.0).ToString("0.###", CultureInfo.InvariantCulture);

    /// <summary>One to four lengths or percentages, such as a padding. Null if all are zero.</summary>
    public static string? Lengths(string? text)
    {
        var lengths = Split(text, ' ')
            .ConvertAll(length =>
                Pixels(length) is { } pixels ? Px(pixels)
                : length is [.. var share, '%'] && Number(share) is { } percent ? $"{Show(percent)}%"
                : null
            );
        return lengths.Count > 4 || lengths.Contains(null) || lengths.All(length => length == "0px")
            ? null
            : string.Join(' ', lengths);
    }

    /// <summary>A value that is only words, such as <c>uppercase</c>.</summary>
    public static string? Keyword(string? text) =>
        text is { Length: > 0 and < 40 } && text.All(c => c is (>= 'a' and <= 'z') or '-' or ' ') ? text : null;

    /// <summary>The top, right, bottom and left of a shorthand.</summary>
    public static string?[] Sides(string? text) =>
        Split(text, ' ') switch
        {
            [var all] => [all, all, all, all],
            [var y, var x] => [y, x, y, x],
            [var top, var x, var bottom] => [top, x, bottom, x],
            [var top, var right, var bottom, var left] => [top, right, bottom, left],
            _ => new string?[4],
        };

    /// <summary>Splits at the separators that are outside brackets.</summary>
    public static List<string> Split(string? text, char separator)
    {
        List<string> parts = [];
        var (start, depth) = (0, 0);
        text += separator;
        for (var at = 0; at < text.Length; at++)
        {
            depth += text[at] switch
            {
                '(' => 1,
                ')' => -1,
                _ => 0,
            };
            if (text[at] != separator || depth != 0)
                continue;
            if (text[start..at].Trim() is { Length: > 0 } part)
                parts.Add(part);
            start = at + 1;
        }

        return parts;
    }

    /// <summary>The first layer of a background, if that is a gradient.</summary>
    public static string? Gradient(string? text)
    {
        if (Split(text, ',') is not [var layer, ..] || GradientFunction().Match(layer) is not { Success: true } match)
            return null;
        static string? Word(string word) =>
            Colour.Parse(word)?.ToString()
            ?? (
                word == "rgba(0, 0, 0, 0)" ? "transparent"
                : PlainWord().IsMatch(word) ? word
                : null
            );
        var stops = Split(match.Groups[2].Value, ',').ConvertAll(stop => Split(stop, ' ').ConvertAll(Word));
        return stops.Any(stop => stop.Contains(null))
            ? null
            : $"{match.Groups[1].Value}({string.Join(", ", stops.Select(stop => string.Join(' ', stop)))})";
    }

    /// <summary>The colours of a gradient, each with its place from 0 to 1 if that is given as a percentage.</summary>
    public static IEnumerable<(Colour Colour, double? Position)> Stops(string gradient) =>
        from stop in Split(GradientFunction().Match(gradient).Groups[2].Value, ',')
        let words = Split(stop, ' ')
        let colour = words is ["transparent", ..] ? new Colour(0, 0, 0, 0) : Colour.Parse(words.FirstOrDefault())
        where colour is not null
        select (colour.Value, words is [_, [.. var share, '%'], ..] ? Number(share) / 100 : null);

    [GeneratedRegex(@"^((?:repeating-)?(?:linear|radial|conic)-gradient)\((.+)\)\z")]
    private static partial Regex GradientFunction();

    [GeneratedRegex(@"^[-a-z0-9.%]+\z")]
    private static partial Regex PlainWord();
}
