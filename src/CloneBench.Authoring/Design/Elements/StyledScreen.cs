using CloneBench.Capture;
using CloneBench.Common;
using CloneBench.Common.Css;
using CloneBench.Recordings;

namespace CloneBench.Authoring.Design.Elements;

/// <summary>A way of looking at a site. Screens of one view are measured together.</summary>
internal readonly record struct ViewSettings(int Width, ColorScheme Scheme)
{
    public string SchemeName => Scheme == ColorScheme.Dark ? "dark" : "light";

    public override string ToString() => $"{Width}px, {SchemeName}";
}

/// <summary>What one assertion showed, as a tree of elements.</summary>
internal sealed class StyledScreen
{
    /// <summary>
    /// A snapshot from another moment than its screenshot still holds the site's values, but perhaps of a page it only
    /// passed.
    /// </summary>
    public const double DoubtfulWeight = 0.25;

    // Deeper elements hang from the last ancestor within the limit, so that no file can exhaust the stack.
    private const int MaxDepth = 200;

    public StyledScreen(StyleSnapshot snapshot, MeasuredTour tour, int stepIndex, double weight = 1)
    {
        (Tour, StepIndex, Weight) = (tour, stepIndex, weight);
        var (width, height) = tour.ViewportAt(stepIndex);
        View = new ViewSettings(width, tour.Environment.ColorScheme);
        WindowHeight = height;
        var bottom =
            tour.Steps[stepIndex].FullPage == true
                ? snapshot.Elements.Select(element => element.Bounds.Bottom).DefaultIfEmpty().Max()
                : 0;
        Frame = new Box(0, 0, width, Math.Max(height, Math.Min(bottom, Viewport.MaxSide)));
        Parts = Build(snapshot.Elements);
        VisibleFills.Measure(this);
        ComponentKinds.Assign(this);
        PageColour = Parts.Last(LiesBehindMost).Surface;
    }

    public MeasuredTour Tour { get; }

    public int StepIndex { get; }

    /// <summary>How much the screen counts, where a sound one is 1. One that is there only for a state is 0.</summary>
    public double Weight { get; }

    /// <summary>That of the browser, unless the site's own switch has changed the theme.</summary>
    public ViewSettings View { get; set; }

    public int WindowHeight { get; }

    /// <summary>What the screenshot covers, in CSS pixels.</summary>
    public Box Frame { get; }

    /// <summary>The browser's canvas, then every element in document order.</summary>
    public IReadOnlyList<StyledElement> Parts { get; }

    /// <summary>The innermost fill that lies behind most of the screen. Cards on it may well show more.</summary>
    public Colour PageColour { get; }

    /// <summary>Square pixels as a weighted share of the screen.</summary>
    public double Share(double area) => Weight * area / Frame.Area;

    private bool LiesBehindMost(StyledElement part) =>
        part.Parent is null
        || (
            part is { Fill.IsOpaque: true, Opacity: 1, Kind: ComponentKind.None, IsPicture: false }
            && part.Shown >= 0.7 * Frame.Area
        );

    private List<StyledElement> Build(IReadOnlyList<PageElement> elements)
    {
        List<StyledElement> parts = [new StyledElement(Canvas(elements), this, null)];
        Dictionary<int, StyledElement> byId = [];
        foreach (var element in elements)
        {
            // Cloning Bench names no parents, but lists in document order: the parent is the last open element that holds
            // this one.
            var parent = element is { Tag: null, Parent: null }
                ? parts[^1]
                    .Lineage.FirstOrDefault(open =>
                        open.Bounds.Inflate(8).Intersect(element.Bounds).Area >= 0.9 * element.Bounds.Area
                    )
                : byId.GetValueOrDefault(element.Parent ?? -1);
            var part = new StyledElement(element, this, parent is { Depth: >= MaxDepth } ? parent.Parent : parent ?? parts[0]);
            parts.Add(byId[element.Id] = part);
        }

        foreach (var part in parts)
            part.Text =
                OwnText(part) is { } text && !string.IsNullOrWhiteSpace(text)
                    ? string.Join(' ', text.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries))
                    : null;
        return parts;
    }

    // Cloning Bench's name is all the text inside an element, or a picture's description. The innermost element that has it
    // shows it.
    private static string? OwnText(StyledElement part) =>
        part.Element is not { Tag: null, Text: null } ? part.Element.Text
        : part.IsPicture
        || part.Tag is "svg" or "body" or "html" or "iframe"
        || part.Children.Any(child => child.Tag is "svg" or "img" || child.Element.Name.Length > 0)
            ? null
        : part.Element.Name;

    /// <summary>
    /// The root's or the body's background spreads over the whole window. Without one, the browser's own shows.
    /// </summary>
    private PageElement Canvas(IReadOnlyList<PageElement> elements)
    {
        var roots = elements.Take(2).Where(element => (element.Tag ?? element.Role) is "html" or "body").ToList();
        var own = roots
            .Select(root => Colour.Parse(root.Styles.GetValueOrDefault("backgroundColor")))
            .FirstOrDefault(colour => colour is not null);
        var darkByDefault =
            roots is [{ Tag: "html" } html, ..]
            && View.Scheme == ColorScheme.Dark
            && Colour.Parse(html.Styles.GetValueOrDefault("color")) == Colour.White;
        var usual = darkByDefault ? new Colour(18, 18, 18) : Colour.White;
        var styles = new Dictionary<string, string> { ["backgroundColor"] = (own?.Over(usual) ?? usual).Hex };
        return new PageElement
        {
            Role = "html",
            Tag = "html",
            Selector = ":root",
            Bounds = Frame,
            Styles = styles,
        };
    }
}
