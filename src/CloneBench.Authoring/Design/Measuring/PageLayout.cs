using CloneBench.Authoring.Design.Elements;
using CloneBench.Common;
using CloneBench.Common.Css;

namespace CloneBench.Authoring.Design.Measuring;

/// <summary>The frame that a site's pages share, and the columns they are divided into.</summary>
internal sealed record PageLayout(IReadOnlyList<DesignToken> Tokens, IReadOnlyList<string> Columns)
{
    private const int MaxColumnSets = 4;
    private const int MinColumnSide = 90;

    public static PageLayout Of(IReadOnlyList<StyledScreen> screens)
    {
        var elements = screens
            .SelectMany(screen => screen.Elements)
            .Where(element => element is { VisibleArea: > 0, Screen.Weight: > 0 })
            .ToList();
        static DesignToken? Measure(string name, string role, IEnumerable<StyledElement> found, Func<Box, double> side) =>
            found.Rank(element => Math.Round(side(element.Bounds)), element => element.Screen.Weight) is [var usual, ..]
                ? new DesignToken(
                    TokenGroup.Layout,
                    name,
                    CssValue.Px(usual.Key),
                    usual.Items[0].Style("position") is "sticky" or "fixed" ? $"{role}, which stays in place" : role,
                    []
                )
                : null;

        DesignToken?[] tokens =
        [
            Measure(
                "header-height",
                "Height of the header",
                elements.Where(element => element.Kind == ComponentKind.Header),
                box => box.Height
            ),
            Measure(
                "sidebar-width",
                "Width of the sidebar",
                elements.Where(element => element.Kind == ComponentKind.Sidebar),
                box => box.Width
            ),
            Measure(
                "content-width",
                "Width of the centred content, with its padding",
                screens.Select(screen => screen.Elements.FirstOrDefault(IsCentredContent)).OfType<StyledElement>(),
                box => box.Width
            ),
        ];
        var columns = elements
            .Select(element => (Element: element, Text: ColumnsOf(element)))
            .Where(entry => entry.Text is not null)
            .Rank(entry => entry.Text!, entry => entry.Element.Screen.Share(entry.Element.VisibleArea));
        return new([.. tokens.OfType<DesignToken>()], [.. columns.Take(MaxColumnSets).Select(set => set.Key)]);
    }

    private static bool IsCentredContent(StyledElement element) =>
        CssValue.Sides(element.Style("margin")).Select(CssValue.Pixels).ToArray() is [_, > 8 and var right, _, > 8 and var left]
        && Math.Abs(left - right) <= 1
        && element.Bounds.Width >= 0.4 * element.Screen.Frame.Width
        && element.Bounds.Height >= 0.5 * element.Screen.WindowHeight
        && !element.SelfAndAncestors.Any(outer =>
            outer.Kind is ComponentKind.Overlay or ComponentKind.Card || outer.Role == "dialog"
        );

    private static string? ColumnsOf(StyledElement element)
    {
        if (element.Style("display") is not ("grid" or "flex") || element.Bounds.Width < 0.6 * element.Screen.Frame.Width)
            return null;
        var blocks = element
            .Children.Select(child => child.Bounds)
            .Where(box => box is { Width: >= MinColumnSide, Height: >= MinColumnSide })
            .ToList();
        // Sticky columns slide, so a row is what overlaps the first block's height.
        var row = blocks
            .Where(box => box.Y < blocks[0].Bottom - 1 && box.Bottom > blocks[0].Y + 1)
            .OrderBy(box => box.X)
            .ToList();
        if (row.Count < 2 || row.Zip(row.Skip(1)).Any(pair => pair.First.Right > pair.Second.X + 1))
            return null;

        var widths = row.ConvertAll(box => CssValue.Px(Math.Round(box.Width)));
        var gap = Math.Round(row[1].X - row[0].Right);
        var sizes = widths.Distinct().Count() == 1 ? widths[0] : string.Join(" + ", widths);
        return $"{row.Count} columns of {sizes}{(gap > 0 ? $", {CssValue.Px(gap)} apart" : "")}";
    }
}
