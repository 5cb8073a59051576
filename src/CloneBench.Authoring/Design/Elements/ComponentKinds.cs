namespace CloneBench.Authoring.Design.Elements;

/// <summary>What an element is to a designer, in the order that components are listed.</summary>
internal enum ComponentKind
{
    None,
    Button,
    Link,
    Input,
    Card,
    Header,
    Sidebar,
    NavItem,
    Tab,
    Badge,
    Overlay,
}

/// <summary>Tells components by role and by shape, since many sites build everything from divs.</summary>
internal static class ComponentKinds
{
    private const int MaxControlHeight = 72;

    public static string Noun(this ComponentKind kind) =>
        kind switch
        {
            ComponentKind.NavItem => "navigation item",
            ComponentKind.Overlay => "pop-up",
            _ => kind.ToString().ToLowerInvariant(),
        };

    public static void Assign(StyledScreen screen)
    {
        var shown = screen.Parts.Skip(1).Where(part => part.Shown > 0).ToList();
        foreach (var part in shown)
            part.Kind = Of(part);

        // A field with no box of its own is drawn by the element around it.
        foreach (var field in shown.Where(part => part is { Kind: ComponentKind.Input, IsBoxed: false, Edges: [] }).ToList())
        {
            if (
                field.Lineage.Take(4).FirstOrDefault(part => part.IsBoxed)
                    is { Kind: ComponentKind.None or ComponentKind.Card } box
                && box.Bounds.Height <= 3 * field.Bounds.Height
            )
                (box.Kind, field.Kind) = (ComponentKind.Input, ComponentKind.None);
        }

        foreach (var navigation in shown.Where(part => part.Role == "navigation" || part.Kind == ComponentKind.Sidebar))
            MarkItems(navigation);
    }

    public static bool IsField(StyledElement part) => part.Role is "textbox" or "searchbox" or "combobox" or "spinbutton";

    private static ComponentKind Of(StyledElement part) =>
        part switch
        {
            _ when IsField(part) => ComponentKind.Input,
            { Role: "tab" } => ComponentKind.Tab,
            { Role: "button" or "link", Bounds.Height: <= MaxControlHeight } => part.Role == "button" || part.IsBoxed
                ? ComponentKind.Button
                : ComponentKind.Link,
            { Role: "cell" or "row" or "table" or "grid" or "columnheader" or "gridcell" }
            or { IsPicture: true }
            or { Tag: "html" or "body" } => ComponentKind.None,
            _ when IsHeader(part) => ComponentKind.Header,
            _ when IsSidebar(part) => ComponentKind.Sidebar,
            _ when IsBadge(part) => ComponentKind.Badge,
            _ when IsOverlay(part) => ComponentKind.Overlay,
            _ when IsCard(part) => ComponentKind.Card,
            _ => ComponentKind.None,
        };

    private static bool IsHeader(StyledElement part) =>
        part.Bounds is { Y: > -2 and < 60, Height: >= 36 and <= 140 }
        && part.Bounds.Width >= 0.6 * part.Screen.Frame.Width
        && (
            part.Role is "banner" or "header" or "navigation"
            || (part.IsBoxed && part.Bounds.Y < 2 && part.Bounds.Width >= 0.95 * part.Screen.Frame.Width)
        )
        && !Within(part, ComponentKind.Header)
        && !part.Lineage.Any(outer => outer.Role is "main" or "article");

    private static bool IsSidebar(StyledElement part) =>
        part.Bounds is { X: > -2 and < 2, Width: >= 48 }
        && part.Bounds.Width <= 0.35 * part.Screen.Frame.Width
        && part.Bounds.Height >= 0.6 * part.Screen.WindowHeight
        && (part.IsBoxed || part.Edges.Count > 0 || part.Role == "navigation")
        && !Within(part, ComponentKind.Sidebar)
        && part.Family.Count(inner => inner.Role is "link" or "button") >= 3;

    private static bool IsBadge(StyledElement part) =>
        part
            is {
                Fill: not null,
                IsBoxed: true,
                Radius: not null,
                Bounds: { Height: <= 30, Width: <= 160 },
                Role: not "tooltip",
                Caption: not null
            };

    private static bool IsOverlay(StyledElement part) =>
        part is { Fill: not null, Caption: not null }
        && part.Shown < 0.8 * part.Screen.Frame.Area
        && !Within(part, ComponentKind.Overlay)
        && (
            part.Lineage.Take(3).Any(outer => outer.Role is "dialog" or "alertdialog" or "menu" or "tooltip")
            || (
                part.Style("position") is "absolute" or "fixed"
                && part.IsBoxed
                && (part.Shadow is not null || part.Edges.Count == 4)
            )
        );

    private static bool IsCard(StyledElement part) =>
        part is { IsBoxed: true, Bounds: { Width: >= 120, Height: >= 56 }, Caption: not null }
        && (part.Edges.Count == 4 || part.Shadow is not null || part.Radius?.Contains(' ', StringComparison.Ordinal) == false);

    /// <summary>
    /// Items are plain, but for the current one. A boxed control without plain peers is a button that happens to stand here.
    /// </summary>
    private static void MarkItems(StyledElement navigation)
    {
        var controls = navigation.Family.Where(part =>
            part.Kind is ComponentKind.Button or ComponentKind.Link or ComponentKind.NavItem
            && part.Caption is not null
            && !Within(part, ComponentKind.Overlay, navigation)
        );
        foreach (
            var peers in controls
                .GroupBy(part => (part.Tag, part.Caption!.Font?.Size))
                .Where(peers => peers.Count(part => !part.IsBoxed) >= 2)
                .ToList()
        )
        {
            foreach (var item in peers)
                item.Kind = ComponentKind.NavItem;
        }
    }

    private static bool Within(StyledElement part, ComponentKind kind, StyledElement? below = null) =>
        part.Lineage.Skip(1).TakeWhile(outer => outer != below).Any(outer => outer.Kind == kind);
}
