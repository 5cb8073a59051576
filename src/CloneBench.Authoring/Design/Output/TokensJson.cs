using System.Text.Json.Nodes;
using CloneBench.Authoring.Design.Elements;
using CloneBench.Authoring.Design.Measuring;
using CloneBench.Common;
using CloneBench.Common.Css;

namespace CloneBench.Authoring.Design.Output;

/// <summary>
/// The tokens in the Design Tokens Community Group's format, version 2025.10. What it has no type for goes under
/// <c>$extensions</c>.
/// </summary>
internal static class TokensJson
{
    private const int FormatVersion = 1;

    // The format wants a number, and this is about what browsers make of "normal".
    private const double NormalLineHeight = 1.2;

    public static string Write(DesignSystem design)
    {
        JsonObject cssOnly = [];
        var root = new JsonObject
        {
            ["$schema"] = "https://www.designtokens.org/schemas/2025.10/format.json",
            ["$description"] = $"{GeneratedFile.Stamp}. {TokenDescriptions.Source(design)}",
            ["$extensions"] = Extension(
                new()
                {
                    ["format_version"] = FormatVersion,
                    ["approximate"] = design.Main.IsApproximate,
                    ["css_only"] = cssOnly,
                }
            ),
        };
        foreach (var token in design.Main.Tokens)
        {
            if (ValueOf(design.Main, token) is not { } value)
            {
                cssOnly[token.Path] = token.Value;
                continue;
            }

            var facts = new JsonObject { ["css"] = token.Value };
            if (token.Group is not (TokenGroup.Space or TokenGroup.Layout))
                facts["coverage"] = Math.Round(token.Coverage, 5);
            foreach (var variant in design.Variants)
            {
                foreach (var change in variant.Changes.Where(change => change.Token.Path == token.Path))
                    (facts["views"] ??= new JsonObject())[$"{variant.View.Width}px-{variant.View.SchemeName}"] = change.Value;
            }

            (root[token.GroupName] ??= new JsonObject())[token.Name] = new JsonObject
            {
                ["$type"] = TypeOf(token.Group),
                ["$value"] = value,
                ["$description"] = token.Role,
                ["$extensions"] = Extension(facts),
            };
        }

        return Json.Format(root) + "\n";
    }

    private static string TypeOf(TokenGroup group) =>
        group switch
        {
            TokenGroup.Color => "color",
            TokenGroup.Gradient => "gradient",
            TokenGroup.Font => "fontFamily",
            TokenGroup.Type => "typography",
            TokenGroup.Shadow => "shadow",
            _ => "dimension",
        };

    private static JsonNode? ValueOf(MeasuredView main, DesignToken token) =>
        token.Group switch
        {
            TokenGroup.Color => ColourOf(Colour.Parse(token.Value)!.Value),
            TokenGroup.Gradient => GradientOf(token.Value),
            TokenGroup.Font => FamilyOf(token.Value),
            TokenGroup.Type => TypographyOf(main, token.Example!.Font!),
            TokenGroup.Shadow => new JsonArray([.. ShadowLayer.ParseAll(token.Value).Select(ShadowOf)]),
            _ => CssValue.Pixels(token.Value) is { } pixels ? Dimension(pixels) : null,
        };

    private static JsonObject ColourOf(Colour colour) =>
        new()
        {
            ["colorSpace"] = "srgb",
            ["components"] = new JsonArray(
                Math.Round(colour.R / 255.0, 4),
                Math.Round(colour.G / 255.0, 4),
                Math.Round(colour.B / 255.0, 4)
            ),
            ["alpha"] = colour.Alpha,
            ["hex"] = colour.Hex,
        };

    private static JsonArray? GradientOf(string gradient) =>
        CssValue.Stops(gradient).ToList() is { Count: > 1 } stops
            ? new JsonArray([
                .. stops.Select(
                    (stop, n) =>
                        new JsonObject
                        {
                            ["color"] = ColourOf(stop.Colour),
                            ["position"] = Math.Round(Math.Clamp(stop.Position ?? n / (stops.Count - 1.0), 0, 1), 4),
                        }
                ),
            ])
            : null;

    // A name in braces would be read as a reference to a token.
    private static JsonArray? FamilyOf(string stack) =>
        FontStack.Names(stack).Where(name => name[0] != '{').Select(name => (JsonNode)name).ToArray() is [_, ..] names
            ? new JsonArray(names)
            : null;

    private static JsonObject? TypographyOf(MeasuredView main, TextStyle font)
    {
        JsonNode? Alias(TokenGroup group, string value) =>
            main.In(group).Find(token => token.Value == value) is { } token ? $"{{{token.Path}}}" : null;
        return FamilyOf(font.Family) is not { } family
            ? null
            : new()
            {
                ["fontFamily"] = Alias(TokenGroup.Font, font.Family) ?? family,
                ["fontSize"] = Alias(TokenGroup.FontSize, CssValue.Px(font.Size)) ?? Dimension(font.Size),
                ["fontWeight"] = font.Weight,
                ["letterSpacing"] = Dimension(font.LetterSpacing),
                ["lineHeight"] = Math.Round(font.LineHeight / font.Size ?? NormalLineHeight, 4),
            };
    }

    private static JsonObject ShadowOf(ShadowLayer layer) =>
        new()
        {
            ["color"] = ColourOf(layer.Colour),
            ["offsetX"] = Dimension(layer.X),
            ["offsetY"] = Dimension(layer.Y),
            ["blur"] = Dimension(layer.Blur),
            ["spread"] = Dimension(layer.Spread),
            ["inset"] = layer.Inset,
        };

    private static JsonObject Dimension(double pixels) => new() { ["value"] = pixels, ["unit"] = "px" };

    private static JsonObject Extension(JsonObject facts) => new() { ["clonebench"] = facts };
}
