using System.Text.RegularExpressions;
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
internal sealed partial class StyledElement
{
    public StyledElement(PageElement recorded, StyledScreen screen, StyledElement? parent)
    {
        (Recorded, Screen, Parent) = (recorded, screen, parent);
        Opacity = (parent?.Opacity ?? 1) * Math.Clamp(CssValue.Number(Style("opacity")) ?? 1, 0, 1);
        Gradient = CssValue.Gradient(Style("backgroundImage"));
        var firstStop = CssValue.Stops(Gradient ?? "").Select(stop => (Colour?)stop.Colour).FirstOrDefault();
        Fill = Colour.Parse(Style("backgroundColor")) ?? (firstStop is { IsOpaque: true } ? firstStop : null);
        Backdrop = parent?.Surface ?? Colour.White;
        Font = TextStyle.Read(Style);
        Shadow = ShadowLayer.Clean(Style("boxShadow"));
        Borders = [.. ReadBorders()];
        Depth = parent?.Depth + 1 ?? 0;
        parent?.Children.Add(this);
    }

    /// <summary>The element as styles.json has it.</summary>
    public PageElement Recorded { get; }

    public StyledScreen Screen { get; }

    public StyledElement? Parent { get; }

    public List<StyledElement> Children { get; } = [];

    public int Depth { get; }

    public Box Bounds => Recorded.Bounds;

    public string Tag => Recorded.Tag ?? Recorded.Role;

    /// <summary>The ARIA role. Cloning Bench gives the tag unless the page spells the role out.</summary>
    public string Role =>
        Recorded.Role switch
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

    /// <summary>Set if the element looks as it does only while it is hovered or focused, and says which.</summary>
    public StateTrigger? State { get; set; }

    /// <summary>The square pixels of its fill that nothing covers.</summary>
    public double UncoveredArea { get; set; }

    public double Opacity { get; }

    public Colour? Fill { get; }

    /// <summary>The opaque colour behind the element.</summary>
    public Colour Backdrop { get; }

    /// <summary>The opaque colour behind its content.</summary>
    public Colour Surface => Fill?.Over(Backdrop) ?? Backdrop;

    public Colour? TextColour => Colour.Parse(Style("color"));

    public TextStyle? Font { get; }

    public string? Gradient { get; }

    public string? Shadow { get; }

    public string? Radius => CssValue.Lengths(Style("borderRadius"));

    /// <summary>Whether it is a circle or a pill. Any large radius gives that shape, so its radius says nothing.</summary>
    public bool IsRound =>
        Radius == "50%"
            ? Math.Abs(Bounds.Width - Bounds.Height) < 1
            : CssValue.Pixels(Radius) >= Math.Min(Bounds.Width, Bounds.Height) / 2;

    public IReadOnlyList<BorderSide> Borders { get; }

    public bool IsPicture => Tag is "img" or "video" or "canvas" or "picture";

    /// <summary>Whether its own outline can be seen.</summary>
    public bool IsBoxed => Surface != Backdrop || Borders.Count == 4 || Shadow is not null;

    /// <summary>The square pixels of it that are on the screen. None for text that is there for screen readers alone.</summary>
    public double VisibleArea => Opacity < 0.05 || Bounds.Area <= 4 ? 0 : Visible.Area;

    public Box Visible => Bounds.Intersect(Recorded.Clip ?? Bounds).Intersect(Screen.Frame);

    /// <summary>The element, then its parent, and so on up.</summary>
    public IEnumerable<StyledElement> SelfAndAncestors
    {
        get
        {
            for (var element = this; element is not null; element = element.Parent)
                yield return element;
        }
    }

    /// <summary>The element and all in it, in document order.</summary>
    public IEnumerable<StyledElement> SelfAndDescendants => Children.SelectMany(child => child.SelfAndDescendants).Prepend(this);

    /// <summary>The first element that shows text: this one, or one inside that is not a badge on it.</summary>
    public StyledElement? FirstText =>
        SelfAndDescendants.FirstOrDefault(element =>
            element is { Text: not null, VisibleArea: > 0 } && (element == this || element.Kind != ComponentKind.Badge)
        );

    public string Label => FirstText?.Text ?? Recorded.Name.Trim();

    /// <summary>What tells this element from others on the same site, from one screen to the next.</summary>
    public (string Selector, string Name) Identity => (RootClasses().Replace(Recorded.Selector, ""), Recorded.Name);

    public string? Style(string name) => Recorded.Styles.GetValueOrDefault(name);

    // A theme switch or an open dialog sets a class on html or body, and so changes the selector of everything inside.
    [GeneratedRegex(@"(?<=(^|> )(html|body))\.\S+")]
    private static partial Regex RootClasses();

    private IEnumerable<BorderSide> ReadBorders()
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
