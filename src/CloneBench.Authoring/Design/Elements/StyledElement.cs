using CloneBench.Capture;
using CloneBench.Common;
using CloneBench.Common.Css;

namespace CloneBench.Authoring.Design.Elements;

/// <param name="Side">0 to 3, clockwise from the top.</param>
/// <param name="Width">In CSS pixels.</param>
/// <param name="Style">Such as <c>solid</c>.</param>
/// <param name="Colour">Never transparent.</param>
internal sealed record BorderSide(int Side, double Width, string Style, Colour Colour)
{
    public override string ToString() => $"{CssValue.Px(Width)} {Style} {Colour}";
}

/// <summary>An element of a <see cref="StyledScreen"/>, with its styles parsed.</summary>
internal sealed class StyledElement
{
    public StyledElement(PageElement element, StyledScreen screen, StyledElement? parent)
    {
        (Element, Screen, Parent) = (element, screen, parent);
        Opacity = (parent?.Opacity ?? 1) * Math.Clamp(CssValue.Number(Style("opacity")) ?? 1, 0, 1);
        Gradient = CssValue.Gradient(Style("backgroundImage"));
        var firstStop = CssValue.Stops(Gradient ?? "").Select(stop => (Colour?)stop.Colour).FirstOrDefault();
        Fill = Colour.Parse(Style("backgroundColor")) ?? (firstStop is { IsOpaque: true } ? firstStop : null);
        Backdrop = parent?.Surface ?? Colour.White;
        Font = TextStyle.Read(Style);
        Shadow = ShadowLayer.Clean(Style("boxShadow"));
        Edges = [.. ReadEdges()];
        Depth = parent?.Depth + 1 ?? 0;
        parent?.Children.Add(this);
    }

    public PageElement Element { get; }

    public StyledScreen Screen { get; }

    public StyledElement? Parent { get; }

    public List<StyledElement> Children { get; } = [];

    public int Depth { get; }

    public Box Bounds => Element.Bounds;

    public string Tag => Element.Tag ?? Element.Role;

    /// <summary>The ARIA role. Cloning Bench gives the tag unless the page spells the role out.</summary>
    public string Role =>
        Element.Role switch
        {
            "a" => "link",
            "nav" => "navigation",
            "input" or "textarea" or "select" => "textbox",
            "td" or "th" => "cell",
            var role => role,
        };

    /// <summary>The text in the element itself.</summary>
    public string? Text { get; set; }

    public ComponentKind Kind { get; set; }

    /// <summary>The trigger, if the element looks as it does only for as long as the pointer or the focus is on it.</summary>
    public StateTrigger? State { get; set; }

    /// <summary>The square pixels of its fill that nothing covers.</summary>
    public double Exposed { get; set; }

    public double Opacity { get; }

    public Colour? Fill { get; }

    /// <summary>The opaque colour behind the element.</summary>
    public Colour Backdrop { get; }

    /// <summary>The opaque colour behind its content.</summary>
    public Colour Surface => Fill?.Over(Backdrop) ?? Backdrop;

    public Colour? Ink => Colour.Parse(Style("color"));

    public TextStyle? Font { get; }

    public string? Gradient { get; }

    public string? Shadow { get; }

    public string? Radius => CssValue.Lengths(Style("borderRadius"));

    /// <summary>Whether it is a circle or a pill, which many radii give alike.</summary>
    public bool IsRound =>
        Radius == "50%"
            ? Math.Abs(Bounds.Width - Bounds.Height) < 1
            : CssValue.Pixels(Radius) >= Math.Min(Bounds.Width, Bounds.Height) / 2;

    public IReadOnlyList<BorderSide> Edges { get; }

    public bool IsPicture => Tag is "img" or "video" or "canvas" or "picture";

    /// <summary>Whether its own outline can be seen.</summary>
    public bool IsBoxed => Surface != Backdrop || Edges.Count == 4 || Shadow is not null;

    /// <summary>The square pixels of it that are on the screen. None for text that is there for screen readers alone.</summary>
    public double Shown => Opacity < 0.05 || Bounds.Area <= 4 ? 0 : Visible.Area;

    public Box Visible => Bounds.Intersect(Element.Clip ?? Bounds).Intersect(Screen.Frame);

    /// <summary>The element, then its parent, and so on up.</summary>
    public IEnumerable<StyledElement> Lineage
    {
        get
        {
            for (var part = this; part is not null; part = part.Parent)
                yield return part;
        }
    }

    /// <summary>The element and all in it, in document order.</summary>
    public IEnumerable<StyledElement> Family => Children.SelectMany(child => child.Family).Prepend(this);

    /// <summary>The first element that shows text: this one, or one inside that is not a badge on it.</summary>
    public StyledElement? Caption =>
        Family.FirstOrDefault(part =>
            part is { Text: not null, Shown: > 0 } && (part == this || part.Kind != ComponentKind.Badge)
        );

    public string Label => Caption?.Text ?? Element.Name.Trim();

    /// <summary>What tells this element from others on the same site, from one screen to the next.</summary>
    public (string Selector, string Name) Identity => (Element.Selector, Element.Name);

    public string? Style(string name) => Element.Styles.GetValueOrDefault(name);

    private IEnumerable<BorderSide> ReadEdges()
    {
        var (widths, colours, styles) = (
            CssValue.Sides(Style("borderWidth")),
            CssValue.Sides(Style("borderColor")),
            CssValue.Sides(Style("borderStyle"))
        );
        for (var side = 0; side < 4; side++)
        {
            if (
                CssValue.Pixels(widths[side]) is > 0 and var width
                && Colour.Parse(colours[side]) is { } colour
                && styles[side] is not ("none" or "hidden")
            )
                yield return new BorderSide(side, width, CssValue.Keyword(styles[side]) ?? "solid", colour);
        }
    }
}
