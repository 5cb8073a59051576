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
    /// The weight of a snapshot that does not match its screenshot. It still holds the site's values, but perhaps those of
    /// a page that was still loading.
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
                ? snapshot.Elements.Select(recorded => recorded.Bounds.Bottom).DefaultIfEmpty().Max()
                : 0;
        Frame = new Box(0, 0, width, Math.Max(height, Math.Min(bottom, Viewport.MaxSide)));
        Elements = Build(snapshot.Elements);
        VisibleFills.Measure(this);
        ComponentKinds.Assign(this);
        PageColour = FindPageColour();
    }

    public MeasuredTour Tour { get; }

    public int StepIndex { get; }

    /// <summary>How much the screen counts: usually 1, and 0 if it was captured only to show a hover or a focus.</summary>
    public double Weight { get; }

    /// <summary>The browser's width and colour scheme, unless the site's own switch has changed the theme.</summary>
    public ViewSettings View { get; set; }

    public int WindowHeight { get; }

    /// <summary>What the screenshot covers, in CSS pixels.</summary>
    public Box Frame { get; }

    /// <summary>The browser's canvas, then every element in document order.</summary>
    public IReadOnlyList<StyledElement> Elements { get; }

    /// <summary>The innermost fill that lies behind most of the screen. Cards on it may well show more.</summary>
    public Colour PageColour { get; }

    /// <summary>Square pixels as a weighted share of the screen.</summary>
    public double Share(double area) => Weight * area / Frame.Area;

    // An app may let a colour show only in the gaps between its panels. That is a border, and the panels are the page.
    private Colour FindPageColour()
    {
        var behindMost = Elements.Last(LiesBehindMost).Surface;
        var showing = Elements
            .Where(element => element is { Fill.IsOpaque: true, IsPicture: false })
            .Rank(element => element.Surface, element => element.UncoveredArea / Frame.Area);
        var isOnlyInGaps = !showing.Exists(colour => colour.Key == behindMost && colour.Weight >= 0.05);
        return isOnlyInGaps && showing is [{ Weight: >= 0.4 } largest, ..] ? largest.Key : behindMost;
    }

    private bool LiesBehindMost(StyledElement element) =>
        element.Parent is null
        || (
            element is { Fill.IsOpaque: true, Opacity: 1, Kind: ComponentKind.None, IsPicture: false }
            && element.VisibleArea >= 0.7 * Frame.Area
        );

    private List<StyledElement> Build(IReadOnlyList<PageElement> snapshotElements)
    {
        List<StyledElement> elements = [new StyledElement(Canvas(snapshotElements), this, null)];
        Dictionary<int, StyledElement> byId = [];
        foreach (var recorded in snapshotElements)
        {
            // Cloning Bench names no parents, but lists in document order: the parent is the last open element that holds
            // this one.
            var parent = recorded is { Tag: null, Parent: null }
                ? elements[^1]
                    .SelfAndAncestors.FirstOrDefault(open =>
                        open.Bounds.Inflate(8).Intersect(recorded.Bounds).Area >= 0.9 * recorded.Bounds.Area
                    )
                : byId.GetValueOrDefault(recorded.Parent ?? -1);
            var element = new StyledElement(
                recorded,
                this,
                parent is { Depth: >= MaxDepth } ? parent.Parent : parent ?? elements[0]
            );
            elements.Add(byId[recorded.Id] = element);
        }

        foreach (var element in elements)
            element.Text =
                OwnText(element) is { } text && !string.IsNullOrWhiteSpace(text)
                    ? string.Join(' ', text.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries))
                    : null;
        return elements;
    }

    // Cloning Bench's name is all the text inside an element, or a picture's description. The innermost element that has it
    // shows it.
    private static string? OwnText(StyledElement element) =>
        element.Recorded is not { Tag: null, Text: null } ? element.Recorded.Text
        : element.IsPicture
        || element.Tag is "svg" or "body" or "html" or "iframe"
        || element.Children.Any(child => child.Tag is "svg" or "img" || child.Recorded.Name.Length > 0)
            ? null
        : element.Recorded.Name;

    /// <summary>
    /// The root's or the body's background spreads over the whole window. Without one, the browser's own shows.
    /// </summary>
    private PageElement Canvas(IReadOnlyList<PageElement> snapshotElements)
    {
        var roots = snapshotElements.Take(2).Where(recorded => (recorded.Tag ?? recorded.Role) is "html" or "body").ToList();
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
