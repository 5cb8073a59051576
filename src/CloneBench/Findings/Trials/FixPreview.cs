using CloneBench.Common;
using CloneBench.Findings.Faults;
using CloneBench.Findings.Matching;

namespace CloneBench.Findings.Trials;

/// <summary>What a rule does to the page's layout.</summary>
/// <param name="Selected">The elements that it applies to.</param>
/// <param name="NewBounds">The parts that it moves or resizes, and where to.</param>
/// <param name="LosesPointer">Whether it puts another element under the pointer.</param>
internal sealed record FixPreview(
    IReadOnlyList<PagePart> Selected,
    IReadOnlyDictionary<PagePart, Box> NewBounds,
    bool LosesPointer
)
{
    private const double ShadowReach = 40;

    /// <summary>A control that moves no further sideways is still where a step expects it.</summary>
    private const double SlightMove = 16;

    /// <summary>Whether it leaves every pane as long as it was, and every control within reach.</summary>
    public bool MovesLittle =>
        !LosesPointer
        && NewBounds.All(moved =>
            Distance(moved.Key, moved.Value, Axis.Y) == 0 && Distance(moved.Key, moved.Value, Axis.X) <= SlightMove
        );

    public HashSet<(string Selector, bool IsAcross)> Moves =>
        [
            .. from moved in NewBounds
            from axis in Axis.Both
            where Distance(moved.Key, moved.Value, axis) >= 0.5
            select (moved.Key.Element.Selector, axis.IsX),
        ];

    /// <summary>Where the rule can change pixels, given the property that it sets.</summary>
    public IEnumerable<Box> Reach(string property, PageTree clone) =>
        NewBounds
            .SelectMany(moved => Sweep(moved.Key, moved.Value))
            .Concat(Selected.SelectMany(element => Repainted(element, property, clone)));

    private static double Distance(PagePart part, Box now, Axis axis) =>
        Math.Max(Math.Abs(axis.Start(now) - axis.Start(part.Bounds)), Math.Abs(axis.End(now) - axis.End(part.Bounds)));

    /// <summary>A plain box changes only where its edges pass.</summary>
    private static IEnumerable<Box> Sweep(PagePart part, Box now)
    {
        var was = part.Bounds;
        if (part.Kind != PagePartKind.Box || part["background-image"] != "none")
            return [was.Inflate(2), now.Inflate(2)];
        var margin = part["box-shadow"] == "none" ? 2 + ComputedCss.Lengths(part["border-width"]).Max() : ShadowReach;
        return was.Sides()
            .Zip(now.Sides())
            .Where(side => side.First != side.Second)
            .Select(side => side.First.Union(side.Second).Inflate(margin));
    }

    private static IEnumerable<Box> Repainted(PagePart element, string property, PageTree clone) =>
        property.Split('-')[0] switch
        {
            "background" when element.Element.Tag is "html" or "body" => [clone.Root.Bounds],
            "background" or "opacity" => [element.Shown],
            "border" => PaintFaults.Outline(element, property == "border-radius" ? 16 : 8),
            "box" => PaintFaults.Outline(element, ShadowReach),
            "color" or "fill" or "font" or "text" or "letter" => clone
                .Within(element)
                .Where(part => part.Kind != PagePartKind.Box && part.IsShown)
                .Select(part => part.Shown.Inflate(2)),
            // The page cannot say where a field draws its text.
            _ => element.Children.Where(part => part.IsLoose).Select(part => part.Shown),
        };
}
