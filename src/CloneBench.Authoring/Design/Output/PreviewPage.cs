using CloneBench.Authoring.Design.Elements;
using CloneBench.Authoring.Design.Measuring;
using CloneBench.Authoring.Embedding;
using CloneBench.Common.Css;
using CloneBench.Common.Html;

namespace CloneBench.Authoring.Design.Output;

/// <summary>Writes preview.html: one file, whose script builds the page from data and never from markup.</summary>
internal static class PreviewPage
{
    private static readonly string[] Scripts = ["showroom-tokens.js", "showroom-specimens.js", "showroom.js"];

    public static string Write(DesignSystem design)
    {
        var script = string.Join('\n', Scripts.Select(AuthoringFiles.Read));
        var page = new HtmlPage(
            "Design",
            AuthoringFiles.Read("showroom.html"),
            AuthoringFiles.Read("showroom.css"),
            script,
            DataOf(design)
        )
        {
            UsesTheme = false,
            Generator = GeneratedFile.Stamp,
        };
        return page.Render();
    }

    /// <summary>Resources/showroom.d.ts has the shape.</summary>
    private static object DataOf(DesignSystem design)
    {
        var main = design.Main;
        var owners = main
            .Tokens.SelectMany(token => token.Uses.Select(use => (Key: (use.Element, use.Aspect, use.Value), Token: token)))
            .ToLookup(owner => owner.Key, owner => owner.Token);

        // White may be both a card and a button's text, so a value is linked to the token that claimed it on this very element.
        string Linked(StyleDeclaration declaration)
        {
            string Length(TokenGroup group, string length) =>
                main.In(group).Find(token => token.Value == length) is { } token ? $"var({token.Variable})" : length;
            if (declaration.Property == "padding")
                return string.Join(' ', declaration.Value.Split(' ').Select(side => Length(TokenGroup.Space, side)));
            if (declaration is { Property: "width" or "height", Element.Kind: ComponentKind.Header or ComponentKind.Sidebar })
                return Length(TokenGroup.Layout, declaration.Value);

            var value = declaration.Aspect == StyleAspect.Border ? CssValue.Split(declaration.Value, ' ')[^1] : declaration.Value;
            var token = declaration.Aspect is not { } aspect
                ? null
                : owners[(declaration.Element, aspect, value)].FirstOrDefault()
                    ?? main.Tokens.FirstOrDefault(token => token.Value == value && token.Uses.Any(use => use.Aspect == aspect));
            return token is null
                ? declaration.Value
                : declaration.Value.Replace(value, $"var({token.Variable})", StringComparison.Ordinal);
        }

        string[][] Style(IEnumerable<StyleDeclaration> declarations) =>
            [.. declarations.Select(declaration => new[] { declaration.Property, Linked(declaration) })];
        string Behind(StyledElement element, bool isText) =>
            element.SelfAndAncestors.Skip(isText ? 0 : 1).FirstOrDefault(outer => outer.Fill is not null) is { } holder
                ? Linked(new("background", holder.Surface.Hex, holder, StyleAspect.Fill))
                : "var(--color-background)";

        return new
        {
            Title = TokenDescriptions.Short(design.Title, 80),
            Theme = TokenDescriptions.Theme(main, value => value),
            Source = TokenDescriptions.Source(design),
            Notes = design.Notes.Select(note => TokenDescriptions.Short(note, 400)),
            Css = TokensCss.Write(design),
            Tokens = main.Tokens.Select(token => new
            {
                Group = token.GroupName,
                token.Name,
                token.Variable,
                Value = TokensCss.ValueOf(main, token, token.Value),
                token.Role,
                token.SeenOn,
                token.Coverage,
                Aspect = token.Uses.DistinctBy(use => use.Aspect).ToList() is [var only] ? only.Aspect : (StyleAspect?)null,
                Backdrop = token is { Group: TokenGroup.Color, Example: { } example }
                    ? Behind(example, token.Uses[0].IsText)
                    : null,
                Sample = token.Group == TokenGroup.Type ? TokenDescriptions.Short(token.Example!.Label, 48) : null,
                Transform = token.Group == TokenGroup.Type ? token.Example!.Font!.Transform : null,
            }),
            Views = design
                .Variants.Where(variant => variant.Changes.Count > 0)
                .Select(variant => new
                {
                    Label = variant.View.ToString(),
                    Query = TokensCss.QueryOf(main.View, variant.View),
                    Values = variant.Changes.ToDictionary(
                        change => change.Token.Variable,
                        change => TokensCss.ValueOf(main, change.Token, change.Value)
                    ),
                })
                .Prepend(
                    new
                    {
                        Label = main.View.ToString(),
                        Query = "",
                        Values = new Dictionary<string, string>(),
                    }
                ),
            Components = main.Components.Select(component => new
            {
                component.Kind,
                component.Name,
                Label = component.Example is { Kind: ComponentKind.Button, FirstText: null }
                    ? ""
                    : TokenDescriptions.Short(component.Example.Label, 28),
                Backdrop = component.Kind is ComponentKind.Sidebar
                    ? "var(--color-background)"
                    : Behind(component.Example, isText: false),
                Style = Style(component.Declarations),
                States = component.States.Select(state => new { state.Name, Style = Style(state.Changes) }),
            }),
        };
    }
}
