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

/// <summary>Recognises components by role and by shape, since many sites build everything from divs.</summary>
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
        var shown = screen.Elements.Skip(1).Where(element => element.VisibleArea > 0).ToList();
        foreach (var element in shown)
            element.Kind = Of(element);

        // A field with no box of its own is drawn by the element around it.
        foreach (
            var field in shown.Where(element => element is { Kind: ComponentKind.Input, IsBoxed: false, Borders: [] }).ToList()
        )
        {
            if (
                field.SelfAndAncestors.Take(4).FirstOrDefault(element => element.IsBoxed)
                    is { Kind: ComponentKind.None or ComponentKind.Card } box
                && box.Bounds.Height <= 3 * field.Bounds.Height
            )
                (box.Kind, field.Kind) = (ComponentKind.Input, ComponentKind.None);
        }

        foreach (var navigation in shown.Where(element => element.Role == "navigation" || element.Kind == ComponentKind.Sidebar))
            MarkItems(navigation);
    }

    public static bool IsField(StyledElement element) => element.Role is "textbox" or "searchbox" or "combobox" or "spinbutton";

    private static ComponentKind Of(StyledElement element) =>
        element switch
        {
            _ when IsField(element) => ComponentKind.Input,
            { Role: "tab" } => ComponentKind.Tab,
            { Role: "button" or "link", Bounds.Height: <= MaxControlHeight } => element.Role == "button" || element.IsBoxed
                ? ComponentKind.Button
                : ComponentKind.Link,
            { Role: "cell" or "row" or "table" or "grid" or "columnheader" or "gridcell" }
            or { IsPicture: true }
            or { Tag: "html" or "body" } => ComponentKind.None,
            _ when IsHeader(element) => ComponentKind.Header,
            _ when IsSidebar(element) => ComponentKind.Sidebar,
            _ when IsBadge(element) => ComponentKind.Badge,
            _ when IsOverlay(element) => ComponentKind.Overlay,
            _ when IsCard(element) => ComponentKind.Card,
            _ => ComponentKind.None,
        };

    private static bool IsHeader(StyledElement element) =>
        element.Bounds is { Y: > -2 and < 60, Height: >= 36 and <= 140 }
        && element.Bounds.Width >= 0.6 * element.Screen.Frame.Width
        && (
            element.Role is "banner" or "header" or "navigation"
            || (element.IsBoxed && element.Bounds.Y < 2 && element.Bounds.Width >= 0.95 * element.Screen.Frame.Width)
        )
        && !Within(element, ComponentKind.Header)
        && !element.SelfAndAncestors.Any(outer => outer.Role is "main" or "article");

    private static bool IsSidebar(StyledElement element) =>
        element.Bounds is { X: > -2 and < 2, Width: >= 48 }
        && element.Bounds.Width <= 0.35 * element.Screen.Frame.Width
        && element.Bounds.Height >= 0.6 * element.Screen.WindowHeight
        && (element.IsBoxed || element.Borders.Count > 0 || element.Role == "navigation")
        && !Within(element, ComponentKind.Sidebar)
        && element.SelfAndDescendants.Count(inner => inner.Role is "link" or "button") >= 3;

    private static bool IsBadge(StyledElement element) =>
        element
            is {
                Fill: not null,
                IsBoxed: true,
                Radius: not null,
                Bounds: { Height: <= 30, Width: <= 160 },
                Role: not "tooltip",
                FirstText: not null
            };

    private static bool IsOverlay(StyledElement element) =>
        element is { Fill: not null, FirstText: not null }
        && element.VisibleArea < 0.8 * element.Screen.Frame.Area
        && !Within(element, ComponentKind.Overlay)
        && (
            element.SelfAndAncestors.Take(3).Any(outer => outer.Role is "dialog" or "alertdialog" or "menu" or "tooltip")
            || (
                element.Style("position") is "absolute" or "fixed"
                && element.IsBoxed
                && (element.Shadow is not null || element.Borders.Count == 4)
            )
        );

    private static bool IsCard(StyledElement element) =>
        element is { IsBoxed: true, Bounds: { Width: >= 120, Height: >= 56 }, FirstText: not null }
        && (
            element.Borders.Count == 4
            || element.Shadow is not null
            || element.Radius?.Contains(' ', StringComparison.Ordinal) == false
        );

    /// <summary>
    /// Navigation items have no box, except the current one. A boxed control without such neighbours stays a button.
    /// </summary>
    private static void MarkItems(StyledElement navigation)
    {
        var controls = navigation.SelfAndDescendants.Where(element =>
            element.Kind is ComponentKind.Button or ComponentKind.Link or ComponentKind.NavItem
            && element.FirstText is not null
            && !Within(element, ComponentKind.Overlay, navigation)
        );
        foreach (
            var peers in controls
                .GroupBy(element => (element.Tag, element.FirstText!.Font?.Size))
                .Where(peers => peers.Count(element => !element.IsBoxed) >= 2)
                .ToList()
        )
        {
            foreach (var item in peers)
                item.Kind = ComponentKind.NavItem;
        }
    }

    private static bool Within(StyledElement element, ComponentKind kind, StyledElement? below = null) =>
        element.SelfAndAncestors.Skip(1).TakeWhile(outer => outer != below).Any(outer => outer.Kind == kind);
}
