using CloneBench.Authoring.Design.Elements;
using CloneBench.Authoring.Design.Measuring;
using CloneBench.Common.Css;

namespace CloneBench.Authoring.Design.Output;

/// <summary>
/// The sections of DESIGN.md. Values are safe as they stand (see <see cref="CssValue"/>); a page's words go through
/// <see cref="Text"/>.
/// </summary>
internal static class DesignDocument
{
    /// <summary>
    /// Every section by its marker's name. One with nothing to say is empty, and keeps its place for a later run.
    /// </summary>
    public static List<(string Name, string Markdown)> Sections(DesignSystem design)
    {
        var main = design.Main;
        return
        [
            (
                "theme",
                Join(
                    $"# Design of {Text(design.Title, 80)}",
                    TokenDescriptions.Source(design),
                    Section("Theme", TokenDescriptions.Theme(main, Code), Bullets(design.Notes.Select(note => Text(note, 400))))
                )
            ),
            (
                "colours",
                Section(
                    main.IsApproximate ? "Colours (approximate)" : "Colours",
                    Colours(main),
                    Values(main, TokenGroup.Gradient)
                )
            ),
            ("typography", Section("Typography", Fonts(main), TypeStyles(main))),
            (
                "components",
                Section(
                    "Components",
                    [
                        ClickCaveat(main),
                        .. main.Components.GroupBy(component => HeadingOf(component.Kind)).Select(Components),
                        OtherStates(main),
                    ]
                )
            ),
            ("layout", Section("Layout and spacing", Layout(main), Spacing(main))),
            ("shapes", Section("Radii and shadows", Values(main, TokenGroup.Radius), Values(main, TokenGroup.Shadow))),
            (
                "differences",
                main.IsApproximate
                    ? ""
                    : Section(
                        "Viewports and colour schemes",
                        [.. design.Variants.Select(variant => Differences(main, variant)), Unseen(design)]
                    )
            ),
            ("prompt", Section("For a prompt", $"```text\n{string.Join('\n', TokenDescriptions.Prompt(design))}\n```")),
        ];
    }

    private static string Colours(MeasuredView main) =>
        Table(
            ["Token", "Value", "Role", "Seen on", "Screen"],
            main.In(TokenGroup.Color)
                .Select(token =>
                    new[]
                    {
                        Code(token.Name),
                        Code(token.Value),
                        token.Role,
                        token.SeenOn,
                        TokenDescriptions.Percent(token.Coverage),
                    }
                )
        );

    private static string Fonts(MeasuredView main) =>
        Bullets([
            .. main.In(TokenGroup.Font).Select(font => $"{font.Role}: {Code(font.Value)}"),
            .. main.In(TokenGroup.FontSize) is [_, ..] sizes
                ? [$"Type scale: {string.Join(' ', sizes.Select(size => Code(size.Value)))}"]
                : Array.Empty<string>(),
        ]);

    private static string TypeStyles(MeasuredView main) =>
        Table(
            ["Role", "Font", "Size", "Weight", "Line height", "Also", "Example"],
            from token in main.In(TokenGroup.Type)
            let font = token.Example!.Font!
            let also = new[]
            {
                font.Italic ? "italic" : null,
                font.Transform,
                font.LetterSpacing == 0 ? null : $"letter spacing {CssValue.Px(font.LetterSpacing)}",
            }
            select new[]
            {
                Code(token.Name),
                Code(CssValue.Split(font.Family, ',')[0]),
                CssValue.Px(font.Size),
                CssValue.Show(font.Weight),
                font.Leading,
                string.Join(", ", also.OfType<string>()),
                Text(token.Example!.Label, 32),
            }
        );

    private static string HeadingOf(ComponentKind kind) =>
        kind switch
        {
            ComponentKind.Button or ComponentKind.Link => "Buttons and links",
            ComponentKind.Input => "Inputs",
            ComponentKind.Card => "Cards",
            ComponentKind.Badge => "Badges",
            ComponentKind.Overlay => "Dialogs, menus and tooltips",
            _ => "Navigation",
        };

    private static string Components(IGrouping<string, Component> components) =>
        Join(
            $"### {components.Key}",
            Bullets(
                components.Select(component =>
                    $"**{component.Name}**{Where(component.Example)}: "
                    + Css(component.Declarations)
                    + string.Concat(component.States.Select(state => $"\n  - {state.Name}: {Css(state.Changes)}"))
                )
            )
        );

    private static string ClickCaveat(MeasuredView main) =>
        main.Components.Any(component => component.States.Any(state => state.Trigger == StateTrigger.Click))
            ? "A state “after a click” may be the element's hover, its focus or its being selected: "
                + "a click brings on all three."
            : "";

    private static string OtherStates(MeasuredView main) =>
        main switch
        {
            { OtherStates: [_, ..] states } => Join(
                "### Other states",
                Bullets(
                    states.Select(state =>
                        $"{Code(CssValue.Keyword(state.Rest.Role) ?? "element")}{Where(state.Rest)}, {state.Name}: "
                        + $"{Css(state.Changes)}"
                    )
                )
            ),
            { Components: [_, ..] } when main.Components.All(component => component.States.Count == 0) =>
                "No hover or focus state was captured. To get one, assert right after a `hover` or a `fill`.",
            _ => "",
        };

    private static string Where(StyledElement element) =>
        element.Kind is ComponentKind.Header or ComponentKind.Sidebar
            ? ""
            : $" ({(element.Label.Length > 0 ? $"“{Text(element.Label, 28)}” " : "")}on {Code(element.Backdrop.Hex)})";

    private static string Layout(MeasuredView view) =>
        Bullets([.. view.In(TokenGroup.Layout).Select(token => $"{token.Role}: {Code(token.Value)}"), .. view.Columns]);

    private static string Spacing(MeasuredView main)
    {
        var spaces = main.In(TokenGroup.Space);
        static string List(IEnumerable<DesignToken> tokens) => string.Join(' ', tokens.Select(token => Code(token.Value)));
        return spaces.Count == 0
            ? ""
            : $"Paddings, margins and gaps: {List(spaces)}. "
                + $"The most used are {List(spaces.OrderByDescending(space => space.Coverage).Take(3))}."
                + (SizeScales.GridOf(spaces) is { } unit ? $" Nearly all are multiples of {unit}px." : "");
    }

    private static string Values(MeasuredView main, TokenGroup group) =>
        Table(
            [group.ToString(), "Value", "Seen on"],
            main.In(group).Select(token => new[] { Code(token.Name), Code(token.Value), token.SeenOn })
        );

    private static string Differences(MeasuredView main, ViewVariant variant)
    {
        var changes = Table(
            ["Token", main.View.ToString(), variant.View.ToString()],
            variant.Changes.Select(change => new[] { Code(change.Token.Path), Code(change.Token.Value), Code(change.Value) })
        );
        var isNarrower = variant.View.Width != main.View.Width;
        var gone = main.In(TokenGroup.Layout)
            .Where(token => variant.Measured[token.Path] is null)
            .Select(token =>
                token.Name == "content-width" ? "The content fills the width" : $"No {token.Name.Split('-')[0]} was seen"
            );
        var columns = variant.Measured.Columns.Count == 0 && main.Columns.Count > 0 ? ["One column"] : variant.Measured.Columns;
        return Join(
            $"### At {variant.View}",
            changes.Length > 0 ? changes : "No token differs.",
            isNarrower ? Bullets([.. gone, .. columns]) : ""
        );
    }

    private static string Unseen(DesignSystem design) =>
        design.Variants.Count > 0
            ? ""
            : $"Only one view was recorded: {design.Main.View}. Put recordings of others in one folder with this one, "
                + "and measure the folder.";

    private static string Css(IEnumerable<StyleDeclaration> declarations) => Code(string.Join("; ", declarations));

    private static string Code(string value) => $"`{value}`";

    private static string Text(string text, int length) =>
        string.Concat(
            TokenDescriptions
                .Short(text, length)
                .Select(c =>
                    c switch
                    {
                        '<' => "&lt;",
                        '&' => "&amp;",
                        _ => "\\`*_[]>|~#$".Contains(c, StringComparison.Ordinal) ? $"\\{c}" : c.ToString(),
                    }
                )
        );

    private static string Section(string heading, params string[] blocks) =>
        Join(blocks) is { Length: > 0 } body ? $"## {heading}\n\n{body}" : "";

    private static string Join(params string[] blocks) => string.Join("\n\n", blocks.Where(block => block.Length > 0));

    private static string Bullets(IEnumerable<string> items) => string.Join('\n', items.Select(item => $"- {item}"));

    /// <summary>Leaves out the columns that are empty throughout.</summary>
    private static string Table(string[] headings, IEnumerable<string[]> cells)
    {
        var rows = cells.ToList();
        string Row(string[] row) =>
            $"| {string.Join(" | ", row.Where((_, column) => rows.Exists(other => other[column].Length > 0)))} |";
        return rows.Count == 0
            ? ""
            : string.Join('\n', [Row(headings), Row(Array.ConvertAll(headings, _ => "---")), .. rows.Select(Row)]);
    }
}
