using System.Collections.Concurrent;
using CloneBench.Capture;
using CloneBench.Common;

namespace CloneBench.Findings.Matching;

internal enum PagePartKind
{
    Box,
    Text,
    Picture,
}

/// <summary>
/// An element's box or its own text. They are matched apart, because one page puts a button's label in the button and
/// another in a span inside it.
/// </summary>
internal sealed class PagePart(PageElement element, PagePartKind kind, PagePart? parent, Box screen)
{
    private static readonly ConcurrentDictionary<string, string> CamelCaseNames = new();

    private bool? _isPainted;

    public PageElement Element => element;

    public PagePartKind Kind => kind;

    public PagePart? Parent => parent;

    public List<PagePart> Children { get; } = [];

    public Box Bounds { get; } = BoundsOf(element, kind);

    /// <summary>The part that the screenshot can show.</summary>
    public Box Shown { get; } = BoundsOf(element, kind).Intersect(element.Clip ?? screen).Intersect(screen);

    /// <summary>The place in drawing order.</summary>
    public int Order { get; set; }

    /// <summary>The <see cref="Order"/> of the last piece inside.</summary>
    public int Last { get; set; }

    /// <summary>The same thing on the other page.</summary>
    public PagePart? Twin { get; set; }

    public string Text => element.Text ?? "";

    /// <summary>Text of which only the element's box is known.</summary>
    public bool IsLoose => kind == PagePartKind.Text && element.TextBounds is null;

    public bool IsShown => Shown.Area > 0;

    public bool IsInline => kind == PagePartKind.Box && this["display"] == "inline";

    public bool IsOutOfFlow => kind != PagePartKind.Text && this["position"] is "absolute" or "fixed";

    /// <summary>A character of an icon font.</summary>
    public bool IsGlyph => kind == PagePartKind.Picture && element.Image is ['"', ..];

    /// <summary>Whether it draws a background, a border or a shadow.</summary>
    public bool IsPainted =>
        _isPainted ??=
            kind != PagePartKind.Text
            && (
                HasOwnColour
                || this["background-image"] != "none"
                || this["box-shadow"] != "none"
                || this["border-width"] is not ("0px" or "")
            );

    public bool HasInk => kind != PagePartKind.Box || IsPainted;

    public bool IsInShadowRoot => element.Handles?.Inside == "a shadow root";

    public bool IsInFrame => element.Handles?.Inside == "a frame";

    /// <summary>Its tag and classes, which the rows of a list share.</summary>
    public string Signature => field ??= element.Tag + string.Concat(element.Handles?.Classes ?? []);

    /// <summary>The area to which text is confined if its element hides what overflows, as one with an ellipsis does.</summary>
    public Box ClipOfOwnText =>
        Host.IsInline ? Bounds : Bounds.Intersect(Host.Bounds with { Y = Host.Bounds.Y - 4, Height = Host.Bounds.Height + 8 });

    /// <summary>The box of the element that this is, or is the text of.</summary>
    public PagePart Host => kind == PagePartKind.Text ? parent! : this;

    public IEnumerable<PagePart> Ancestors
    {
        get
        {
            for (var ancestor = parent; ancestor is not null; ancestor = ancestor.Parent)
                yield return ancestor;
        }
    }

    /// <summary>The background colour of the nearest ancestor that has one.</summary>
    public string? ColourBehind =>
        Ancestors.Select(outer => outer["background-color"]).FirstOrDefault(colour => !ComputedCss.IsTransparent(colour));

    // White on white draws nothing, unless it floats over other things.
    private bool HasOwnColour =>
        this["background-color"] is var colour
        && !ComputedCss.IsTransparent(colour)
        && (
            IsOutOfFlow
            || ComputedCss.Channels(colour) is not [.., 1]
            || Ancestors.Any(outer => outer["background-image"] != "none")
            || colour != (ColourBehind ?? "rgb(255, 255, 255)")
        );

    /// <summary>A computed style by its CSS name.</summary>
    public string this[string property] =>
        element.Styles.GetValueOrDefault(CamelCaseNames.GetOrAdd(property, ComputedCss.CamelCase)) ?? ComputedCss.Usual(property);

    public string? Declared(string property) => element.Declared?.GetValueOrDefault(property);

    public bool Holds(PagePart other) => Order <= other.Order && other.Order <= Last;

    private static Box BoundsOf(PageElement element, PagePartKind kind) =>
        kind == PagePartKind.Text ? element.TextBounds ?? element.Bounds : element.Bounds;
}
