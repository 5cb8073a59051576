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
            .SelectMany(screen => screen.Elements)
            .Where(element =>
                element is { Kind: not ComponentKind.None, State: null, VisibleArea: > 0, Screen.Weight: > 0 }
                && (element.Kind != ComponentKind.Link || element.FirstText is not null)
            )
            .Rank(ElementStyle.Key, element => element.Screen.Share(element.VisibleArea))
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
            .Rank(element => string.Join(';', ElementStyle.ShapeOf(element)), element => element.Screen.Weight)[0]
            .Items.MaxBy(element => Math.Min(element.Label.Length, 4))!;

    private static string NameOf(StyledElement element, Colour? primary) =>
        element switch
        {
            { Kind: ComponentKind.Button, FirstText: null } => "Icon button",
            { Kind: ComponentKind.Button, Fill: not null } when element.Fill == primary => "Primary button",
            { Kind: ComponentKind.Button, Borders.Count: 4 } when element.Borders[0].Colour != element.Fill => "Outlined button",
            { Kind: ComponentKind.Button } => element.IsBoxed ? "Filled button" : "Text button",
            { Kind: ComponentKind.Link } when element.SelfAndAncestors.Any(outer => outer.Kind == ComponentKind.Overlay) =>
                "Link in a pop-up",
            { Kind: ComponentKind.Input, Tag: "select" } => "Select",
            { Kind: ComponentKind.NavItem, IsBoxed: true } => "Highlighted navigation item",
            { Kind: ComponentKind.Overlay, Role: "tooltip" } => "Tooltip",
            { Kind: ComponentKind.Overlay } => element
                .SelfAndAncestors.Take(3)
                .Any(outer => outer.Role is "dialog" or "alertdialog")
                ? "Dialog"
                : "Menu",
            _ => char.ToUpperInvariant(element.Kind.Noun()[0]) + element.Kind.Noun()[1..],
        };
}
