using CloneBench.Authoring.Design.Elements;
using CloneBench.Authoring.Design.Measuring;
using CloneBench.Common.Css;

namespace CloneBench.Authoring.Design.Output;

/// <summary>The tokens as CSS custom properties.</summary>
internal static class TokensCss
{
    public static string Write(DesignSystem design)
    {
        static string Root(IEnumerable<(string Name, string Value)> properties, string indent)
        {
            var lines = properties.Select(property => $"{indent}  {property.Name}: {property.Value};\n");
            return $"{indent}:root {{\n{string.Concat(lines)}{indent}}}\n";
        }

        var main = design.Main;
        var variants = design
            .Variants.Where(variant => variant.Changes.Count > 0)
            .Select(variant =>
                $"\n{CaveatOf(main.View, variant.View)}@media {QueryOf(main.View, variant.View)} "
                + "{\n"
                + Root(variant.Changes.Select(change => (change.Token.Variable, ValueOf(main, change.Token, change.Value))), "  ")
                + "}\n"
            );
        return $"/* {GeneratedFile.Stamp}. {TokenDescriptions.Source(design)} "
            + $"*/\n{Root(main.Tokens.SelectMany(token => PropertiesOf(main, token)), "")}{string.Concat(variants)}";
    }

    /// <summary>A type style is a value for <c>font</c>, and refers to the tokens of its size and family.</summary>
    public static string ValueOf(MeasuredView main, DesignToken token, string value)
    {
        if (token.Group != TokenGroup.Type)
            return value;
        var family = token.Example!.Font!.Family;
        var sized = main.In(TokenGroup.FontSize)
            .Aggregate(value, (font, size) =>
                font.Replace($" {size.Value}/", $" var({size.Variable})/", StringComparison.Ordinal)
            );
        var familyToken = main.In(TokenGroup.Font).Find(font => font.Value == family);
        return familyToken is null ? $"{sized} {family}" : $"{sized} var({familyToken.Variable})";
    }

    public static string QueryOf(ViewSettings main, ViewSettings other) =>
        string.Join(
            " and ",
            new[]
            {
                other.Width == main.Width ? null : $"(max-width: {other.Width}px)",
                other.Scheme == main.Scheme ? null : $"(prefers-color-scheme: {other.SchemeName})",
            }.OfType<string>()
        );

    private static string CaveatOf(ViewSettings main, ViewSettings other) =>
        other.Width == main.Width
            ? ""
            : $"/* Seen at {other.Width}px. The site's own breakpoint lies between that and {main.Width}px. */\n";

    private static IEnumerable<(string, string)> PropertiesOf(MeasuredView main, DesignToken token)
    {
        yield return (token.Variable, ValueOf(main, token, token.Value));
        if (token is { Group: TokenGroup.Type, Example.Font.LetterSpacing: not 0 and var spacing })
            yield return ($"{token.Variable}-letter-spacing", CssValue.Px(spacing));
    }
}
