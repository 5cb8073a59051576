using CloneBench.Authoring.Design.Elements;
using CloneBench.Common.Css;

namespace CloneBench.Authoring.Design.Measuring;

/// <summary>One variant of a button, field, card or the like.</summary>
/// <param name="Name">Such as <c>Primary button</c>.</param>
/// <param name="Example">The element that stands for it.</param>
/// <param name="States">The states that were captured of it.</param>
internal sealed record Component(string Name, StyledElement Example, IReadOnlyList<ComponentState> States)
{
    private const int MaxVariants = 4;

    public ComponentKind Kind => Example.Kind;

    public IReadOnlyList<StyleDeclaration> Declarations => [.. ElementStyle.PaintOf(Example), .. ElementStyle.ShapeOf(Example)];

    public static List<Component> FindAll(
        IReadOnlyList<StyledScreen> screens,
        IReadOnlyList<ComponentState> states,
        Colour? primary
    )
    {
        var statesByLook = states.ToLookup(state => ElementStyle.Key(state.Rest));
        var variants = screens
            .SelectMany(screen => screen.Parts)
            .Where(part =>
                part is { Kind: not ComponentKind.None, State: null, Shown: > 0, Screen.Weight: > 0 }
                && (part.Kind != ComponentKind.Link || part.Caption is not null)
            )
            .Rank(ElementStyle.Key, part => part.Screen.Share(part.Shown))
            .Select(look => (Example: Typical(look.Items), States: statesByLook[look.Key].ToList()))
            .OrderBy(variant =>
                (
                    variant.Example.Kind,
                    variant.Example.Fill != primary,
                    variant.Example.Kind == ComponentKind.Button && !variant.Example.IsBoxed
                )
            )
            .GroupBy(variant => variant.Example.Kind)
            .SelectMany(kind => kind.Where((variant, rank) => rank < MaxVariants || variant.States.Count > 0));
        return
        [
            .. variants
                .GroupBy(variant => NameOf(variant.Example, primary))
                .SelectMany(alike =>
                    alike.Select(
                        (variant, n) =>
                            new Component(n == 0 ? alike.Key : $"{alike.Key} {n + 1}", variant.Example, variant.States)
                    )
                ),
        ];
    }

    /// <summary>One of the commonest size, and with words on it if any has.</summary>
    private static StyledElement Typical(IReadOnlyList<StyledElement> alike) =>
        alike
            .Rank(part => string.Join(';', ElementStyle.ShapeOf(part)), part => part.Screen.Weight)[0]
            .Items.MaxBy(part => Math.Min(part.Label.Length, 4))!;

    private static string NameOf(StyledElement part, Colour? primary) =>
        part switch
        {
            { Kind: ComponentKind.Button, Caption: null } => "Icon button",
            { Kind: ComponentKind.Button, Fill: not null } when part.Fill == primary => "Primary button",
            { Kind: ComponentKind.Button, Edges.Count: 4 } when part.Edges[0].Colour != part.Fill => "Outlined button",
            { Kind: ComponentKind.Button } => part.IsBoxed ? "Filled button" : "Text button",
            { Kind: ComponentKind.Link } when part.Lineage.Any(outer => outer.Kind == ComponentKind.Overlay) =>
                "Link in a pop-up",
            { Kind: ComponentKind.Input, Tag: "select" } => "Select",
            { Kind: ComponentKind.NavItem, IsBoxed: true } => "Highlighted navigation item",
            { Kind: ComponentKind.Overlay, Role: "tooltip" } => "Tooltip",
            { Kind: ComponentKind.Overlay } => part.Lineage.Take(3).Any(outer => outer.Role is "dialog" or "alertdialog")
                ? "Dialog"
                : "Menu",
            _ => char.ToUpperInvariant(part.Kind.Noun()[0]) + part.Kind.Noun()[1..],
        };
}
