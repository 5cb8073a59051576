using CloneBench.Common;

namespace CloneBench.Findings.Matching;

/// <summary>Matches boxes that hold the same matched text and pictures, by role, size and look.</summary>
internal static class BoxMatcher
{
    private static readonly string[] Telling =
    [
        "display",
        "padding",
        "margin",
        "background-color",
        "border-radius",
        "border-width",
    ];

    public static void Match(PageTree expected, PageTree actual)
    {
        var leaves = expected.Pieces.Where(piece => piece is { Twin: not null, Children.Count: 0 }).ToList();
        Dictionary<PagePart, int> held = [];
        foreach (var box in leaves.SelectMany(leaf => leaf.Ancestors.Concat(leaf.Twin!.Ancestors)))
            held[box] = held.GetValueOrDefault(box) + 1;

        Dictionary<(PagePart Expected, PagePart Actual), int> shared = [];
        foreach (var leaf in leaves)
        {
            var others = leaf.Twin!.Ancestors.Where(box => box.Twin is null).Select(box => (Box: box, Held: held[box])).ToList();
            foreach (var one in leaf.Ancestors.Where(box => box.Twin is null))
            {
                var count = held[one];
                foreach (var (other, _) in others.Where(other => other.Held <= 2 * count && count <= 2 * other.Held))
                    shared[(one, other)] = shared.GetValueOrDefault((one, other)) + 1;
            }
        }

        var layers = Layers(expected, held).Concat(Layers(actual, held)).ToDictionary();
        PageMatcher.LinkCheapest(
            from entry in shared
            let one = entry.Key.Expected
            let other = entry.Key.Actual
            let agreement = (double)entry.Value / (held[one] + held[other] - entry.Value)
            // Boxes that hold partly the same are one thing only if they also have the same shape.
            where
                agreement == 1
                || (
                    agreement >= 0.5 && SizeDifference(one.Bounds, other.Bounds) < (one.IsPainted && other.IsPainted ? 0.5 : 0.02)
                )
            select (one, other, 100 * (1 - agreement) + Unlikeness(one, other) + LayerCost(layers[one], layers[other]))
        );
    }

    /// <summary>From 0 for one size, to 2.</summary>
    public static double SizeDifference(Box one, Box other) =>
        Math.Abs(one.Width - other.Width) / Math.Max(1, Math.Max(one.Width, other.Width))
        + Math.Abs(one.Height - other.Height) / Math.Max(1, Math.Max(one.Height, other.Height));

    private static double Unlikeness(PagePart one, PagePart other) =>
        30 * SizeDifference(one.Bounds, other.Bounds)
        + (one.Element.Role == other.Element.Role ? 0 : 5)
        + (one.IsPainted == other.IsPainted ? 0 : 8)
        + Telling.Count(property => one[property] != other[property]);

    /// <summary>
    /// Where both pages wrap the same content equally often, the wrappers most likely answer each other in order.
    /// </summary>
    private static double LayerCost((int Place, int Count) one, (int Place, int Count) other) =>
        one.Place == other.Place ? 0
        : one.Count == other.Count ? 20
        : 0.1 * Math.Abs(one.Place - other.Place);

    /// <summary>Each box's place among the boxes around the very same content.</summary>
    private static IEnumerable<(PagePart, (int Place, int Count))> Layers(PageTree scene, Dictionary<PagePart, int> held) =>
        scene
            .Pieces.Where(held.ContainsKey)
            .GroupBy(box => box.Ancestors.TakeWhile(outer => held[outer] == held[box]).LastOrDefault() ?? box)
            .SelectMany(layers => layers.Select((box, place) => (box, (place, layers.Count()))));
}
