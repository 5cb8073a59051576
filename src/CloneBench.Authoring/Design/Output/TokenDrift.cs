using CloneBench.Authoring.Design.Elements;
using CloneBench.Authoring.Design.Measuring;
using CloneBench.Common.Css;

namespace CloneBench.Authoring.Design.Output;

/// <summary>A token that has another value on a clone than on the original.</summary>
/// <param name="View">Where it shows.</param>
/// <param name="Token">The reference's token, or the clone's if the reference has nothing like it.</param>
/// <param name="Expected">The reference's value. Null for a value that only the clone uses.</param>
/// <param name="Actual">The clone's value. Null if the clone shows neither the value nor the elements that have it.</param>
internal sealed record TokenDrift(ViewSettings View, DesignToken Token, string? Expected, string? Actual)
{
    private static readonly string[] Headings = ["View", "Token", "Reference", "Clone", "Seen on"];

    /// <summary>View by view, in the order of the tokens, with the clone's own values last.</summary>
    public static List<TokenDrift> Between(DesignSystem reference, DesignSystem clone)
    {
        var drifts = reference.Views.SelectMany(expected =>
            clone.Views.FirstOrDefault(view => view.View == expected.View) is not { } actual
                ? expected.Tokens.Select(token => new TokenDrift(expected.View, token, token.Value, null))
            : expected.IsApproximate ? InPixels(expected, actual)
            : InStyles(expected, actual)
        );
        // One wrong rule shows in every view.
        return [.. drifts.DistinctBy(drift => (drift.Token.Group, drift.Expected, drift.Actual))];
    }

    /// <summary>Plain columns for a terminal.</summary>
    public static IEnumerable<string> Table(IReadOnlyList<TokenDrift> drifts)
    {
        const int MaxPadding = 32;
        List<string[]> rows = [Headings, .. drifts.Select(drift => drift.Cells())];
        var first = drifts.DistinctBy(drift => drift.View).Count() > 1 ? 0 : 1;
        var widths = Headings.Select((_, column) => Math.Min(MaxPadding, rows.Max(row => row[column].Length))).ToList();
        return rows.Select(row =>
            string.Join("  ", row.Select((cell, column) => cell.PadRight(widths[column])).Skip(first)).TrimEnd()
        );
    }

    private string[] Cells()
    {
        var example =
            Token.Example?.Label is { Length: > 0 } label && Token.Uses[0].IsText
                ? $", such as \"{TokenDescriptions.Short(label, 30)}\""
                : "";
        var place = Token.Uses.Count > 0 ? Token.SeenOn + example : "";
        return
        [
            View.ToString(),
            Expected is null ? $"{Token.GroupName} (extra)" : Token.Path,
            Expected ?? "not used",
            Actual ?? "not found",
            place,
        ];
    }

    private static List<TokenDrift> InStyles(MeasuredView expected, MeasuredView actual)
    {
        var counterparts = TokenCounterparts.OnClone(actual);
        var (wanted, used) = (ValuesIn(expected), ValuesIn(actual));
        string? ValueOf(DesignToken token) =>
            token.Group switch
            {
                TokenGroup.Layout => actual[token.Path]?.Value
                    ?? (actual.Screens.Any(screen => HasBox(screen, token)) ? token.Value : null),
                // The same distance can be made by a gap, a margin or a padding, on this element or the next.
                TokenGroup.Space => used.Contains(KeyOf(token)) ? token.Value : null,
                _ => counterparts.ValueOf(token)
                    ?? (
                        used.Contains(KeyOf(token)) || token.Coverage == 0 ? token.Value
                        : token.Name is "primary" or "text" or "body" or "base" ? actual[token.Path]?.Value
                        : null
                    ),
            };

        var drifts = expected
            .Tokens.Select(token => new TokenDrift(expected.View, token, token.Value, ValueOf(token)))
            .Where(drift => drift.Actual != drift.Expected)
            .ToList();
        var extras = actual.Tokens.Where(token =>
            token is { Group: TokenGroup.Color or TokenGroup.Font or TokenGroup.FontSize or TokenGroup.Radius, Uses.Count: > 0 }
            && !token.Uses.All(use => use is { Aspect: StyleAspect.Radius, Element.IsRound: true })
            && !wanted.Contains(KeyOf(token))
            && !drifts.Exists(drift => drift.Token.Group == token.Group && drift.Actual == token.Value)
        );
        return [.. drifts, .. extras.Select(token => new TokenDrift(expected.View, token, null, token.Value))];
    }

    private static IEnumerable<TokenDrift> InPixels(MeasuredView expected, MeasuredView actual) =>
        from token in expected.Tokens
        let colour = Colour.Parse(token.Value)!.Value
        let nearest = actual
            .Tokens.Select(other => (other.Value, Distance: Colour.Parse(other.Value)!.Value.Distance(colour)))
            .OrderBy(other => other.Distance)
            .FirstOrDefault()
        where nearest.Value is null || nearest.Distance >= 2 * PixelColours.SameColour
        select new TokenDrift(
            expected.View,
            token,
            token.Value,
            token.Name is "background" or "text" or "primary" ? actual[token.Path]?.Value
                : nearest.Distance < 0.15 ? nearest.Value
                : null
        );

    // A clone may build the same frame from elements that we do not recognise as one.
    private static bool HasBox(StyledScreen screen, DesignToken token) =>
        screen.Elements.Any(element =>
            CssValue.Px(
                Math.Round(token.Name.EndsWith("height", StringComparison.Ordinal) ? element.Bounds.Height : element.Bounds.Width)
            ) == token.Value
        );

    private static HashSet<(StyleAspect, string)> ValuesIn(MeasuredView measured) => [.. measured.Uses.Select(KeyOf)];

    private static (StyleAspect, string) KeyOf(DesignToken token) =>
        token.Uses is [var use, ..] ? KeyOf(use) : (StyleAspect.Fill, token.Value);

    private static (StyleAspect, string) KeyOf(ValueUse use) => (use.IsColour ? StyleAspect.Fill : use.Aspect, use.Value);
}
